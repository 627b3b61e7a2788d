"""Which terminals of two grammars are the same, though each may be written in its own notation."""

from collections import Counter
from collections.abc import Iterable

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg, alphabetical
from grammar_ls.analysis.sentences.reduced import FIRST_LETTER, alphabet_of
from grammar_ls.grammar.characters import class_chars, class_key, disjoint_parts, terminal_chars
from grammar_ls.grammar.model import literal_value
from grammar_ls.parsers.lexing.scanner import closing_token
from grammar_ls.parsers.result import CannotRun


class Alphabet:
    """Letters for the terminals of two grammars.

    Terminals are the same if they have the same name, or else if input spells them alike, as it does `if`, `"if"`
    and an `IF` that is declared as `'if'`, or else if they have the same pattern.
    A character class has one letter for each part that the others cut it into.
    """

    def __init__(self, first: Cfg, second: Cfg) -> None:
        self.cfgs = first, second
        self.ends = [*map(_end_of_input, self.cfgs)]
        """For each of the two grammars, the terminal that stands for the end of input."""
        names = [
            {t: cfg.keys[t] for t in alphabet_of(cfg) if t != self.ends[side]} for side, cfg in enumerate(self.cfgs)
        ]
        shared = set(names[0].values()).intersection(names[1].values())
        for cfg, own in zip(self.cfgs, names, strict=True):
            own |= _by_spelling(cfg, {terminal: key for terminal, key in own.items() if key not in shared}, shared)
        shared = set(names[0].values()).intersection(names[1].values())
        one, other = (_by_pattern(cfg, own, shared) for cfg, own in zip(self.cfgs, names, strict=True))
        names[1] |= {other[pattern]: names[0][terminal] for pattern, terminal in one.items() if pattern in other}
        parts = _parts(key for own in names for key in own.values())
        self.keys = sorted({part for own in parts.values() for part in own}, key=alphabetical)
        numbers = {key: letter for letter, key in enumerate(self.keys, FIRST_LETTER)}
        self.letters = [{t: tuple(map(numbers.__getitem__, parts[key])) for t, key in own.items()} for own in names]
        """For each of the two grammars, the letters that each terminal matches."""
        self._terminals = [{letter: t for t, own in side.items() for letter in own} for side in self.letters]

    def terminals(self, side: int, letters: Iterable[int]) -> list[int]:
        """The terminals of one grammar for these letters, with UNKNOWN for one that it lacks."""
        return [self._terminals[side].get(letter, UNKNOWN) for letter in letters]

    def identity(self, side: int, key: str) -> object:
        """A value that is equal for a symbol of one grammar and its counterpart in the other."""
        return self.letters[side].get(self.cfgs[side].numbers.get(key, -1), key)

    def lacking(self, side: int, letters: Iterable[int]) -> list[str]:
        """Those of the other grammar's letters for which this one has no terminal, spelled and quoted."""
        missing = (letter for letter in dict.fromkeys(letters) if letter not in self._terminals[side])
        return [f"`{self.spell(1 - side, letter)}`" for letter in missing]

    def spell(self, side: int, letter: int) -> str:
        """As that grammar writes it. A part of a class is written on its own."""
        terminal = self._terminals[side][letter]
        whole = len(self.letters[side][terminal]) == 1
        return self.cfgs[side].spell(terminal) if whole else self.keys[letter - FIRST_LETTER]


def _end_of_input(cfg: Cfg) -> int:
    try:
        return closing_token(cfg, cfg.nonterminals) or END
    except CannotRun:
        return END  # The rules have a language over tokens even where no scanner can be built.


def _by_spelling(cfg: Cfg, names: dict[int, str], taken: set[str]) -> dict[int, str]:
    """The literal that spells each of these terminals, where that mixes up no two of them."""
    literals = {name: literal for literal, name in cfg.grammar.aliases.items()}

    def spelling(key: str) -> str:
        plain = literal_value(key) is None and not key.startswith("[")
        return literals.get(key) or (f'"{key.strip("<>")}"' if plain else key)

    spellings = {terminal: spelling(key) for terminal, key in names.items()}
    counts = Counter(spellings.values())
    return {terminal: key for terminal, key in spellings.items() if counts[key] == 1 and key not in taken}


def _by_pattern(cfg: Cfg, names: dict[int, str], taken: set[str]) -> dict[str, int]:
    """The terminals whose names are not `taken`, by their patterns. Lark's `json.WORD` is also `json_WORD`."""
    keys = {terminal: cfg.keys[terminal] for terminal, name in names.items() if name not in taken}
    found = {key.replace(".", "_"): terminal for terminal, key in keys.items() if literal_value(key) is None}
    patterns = {terminal: cfg.grammar.tokens.get(key) for terminal, key in keys.items()}
    return found | {"/" + pattern.replace(r"\/", "/"): terminal for terminal, pattern in patterns.items() if pattern}


def _parts(keys: Iterable[str]) -> dict[str, list[str]]:
    parts = {key: [key] for key in keys}
    if any(map(class_chars, parts)):
        sets = {key: chars for key in parts if (chars := terminal_chars(key))}
        disjoint = disjoint_parts(sets.values())
        parts |= {key: [*map(class_key, disjoint[chars])] for key, chars in sets.items()}
    return parts
