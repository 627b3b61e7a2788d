"""A whole grammar: the blocks of one file, and the files that it draws on."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from grammar_ls.grammar.declarations import Associativity, Declaration, Lexical, Option, Precedence, Start, Terminal
from grammar_ls.grammar.model import Block, Place, Rule, mentions
from grammar_ls.grammar.notation import Notation
from grammar_ls.graphs import reached
from grammar_ls.text.edits import Span
from grammar_ls.text.lines import LineIndex
from grammar_ls.text.series import Series

D = TypeVar("D", bound=Declaration)
Rules = dict[str, tuple[Rule, ...]]


class Level(NamedTuple):
    """A level of precedence. One of a higher rank binds tighter."""

    rank: int
    associativity: Associativity


class Remedy(NamedTuple):
    """A change that settles a finding: a directive line to add, text to replace, or both."""

    title: str
    directive: str = ""
    replacements: tuple[tuple[Place, str], ...] = ()


class Remark(NamedTuple):
    """What the reader has to say once it has seen the whole file."""

    code: str
    message: str
    place: Place
    remedies: tuple[Remedy, ...] = ()
    rules: frozenset[str] = frozenset()
    """Of a doubt: the keys of the rules that would read otherwise if it were settled the other way."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Grammar:
    text: str
    notation: Notation
    blocks: Series[Block]
    """Their texts, joined, are `text`."""
    instances: tuple[Rule, ...] = ()
    """The rules that the tool makes from templates. They are no blocks of the file."""
    remarks: tuple[Remark, ...] = ()
    arrow: str = ":"
    terminator: str = ""
    """The sign that ends this file's rules, if any."""
    commas: bool = False
    """Commas join the items of a sequence, as in ISO EBNF."""
    default_start: tuple[str, ...] = ()
    """The start rules if none is declared. With neither, every rule that nothing else leads to is one."""
    path: Path | None = None
    imports: "tuple[Grammar, ...]" = ()
    """Every other file that gives rules or tokens, directly or not. An earlier file's rule hides a later one's."""
    gives_rules: bool = True
    """False in an imported file from which only the tokens are taken."""
    lacks: frozenset[str] = frozenset()
    """`rules`, `tokens` or both, when a file that should give them was not found."""
    not_lexical: frozenset[str] = frozenset()
    """Rules that are kept in the syntax, though `%lexical` names them."""

    @property
    def native(self) -> bool:
        return self.notation.native

    @property
    def supported(self) -> bool:
        """False for a file that is not analysed. Its one remark then says why."""
        return self.notation.name != "unsupported"

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    def take_lines(self, lines: LineIndex) -> None:
        """Use an index that was kept up to date through the edits, which spares a scan of the whole text."""
        if lines.text == self.text:
            vars(self).setdefault("lines", lines)

    @cached_property
    def offsets(self) -> list[int]:
        """Where each block starts, and last the length of the text."""
        return [0, *accumulate(self.blocks.map(_length))]

    @cached_property
    def definitions(self) -> list[Rule]:
        """This file's own definitions, in order."""
        return [block for block in self.blocks if isinstance(block, Rule)]

    @cached_property
    def written_rules(self) -> Rules:
        """The definitions of each rule by key, in file order, imported rules last."""
        rules = cast("Rules", self.blocks.grouped(_rule_key))
        if self.instances:
            rules = rules.copy()
            for rule in reversed(self.instances):
                rules[rule.name.key] = (rule, *rules.get(rule.name.key, ()))
        for other in (other for other in self.imports if other.gives_rules):
            rules = rules | {key: definitions for key, definitions in other.rules.items() if key not in rules}
        return rules

    @cached_property
    def rules(self) -> Rules:
        """The rules of the syntax: all but the `token_rules`."""
        written, scanned = self.written_rules, self.token_rules
        return {key: own for key, own in written.items() if key not in scanned} if scanned else written

    @cached_property
    def lexical(self) -> tuple[str, ...]:
        """The rules that `%lexical` names. To the syntax they are terminals."""
        named = (entry.symbol.key for _, entry in self.declared(Lexical))
        return tuple(dict.fromkeys(key for key in named if key in self.written_rules and key not in self.not_lexical))

    @cached_property
    def token_rules(self) -> Rules:
        """The rules that belong to the scanner: the `lexical` ones, and those that only they use."""
        if not self.lexical:
            return {}
        written = self.written_rules
        spelling = _used_by(written, self.lexical)
        syntax = {key: own for key, own in written.items() if key not in self.lexical}
        starts = [entry.symbol.key for _, entry in self.declared(Start)]
        shared = _used_by(syntax, [*starts, *(syntax.keys() - spelling)])
        return {key: own for key, own in written.items() if key in spelling and key not in shared}

    def rules_changed_since(self, old: "Grammar") -> list[str]:
        """The keys of the rules whose definitions are not the same objects as in `old`."""
        alike = (self.imports, self.instances, [*self.token_rules]) == (old.imports, old.instances, [*old.token_rules])
        blocks = self.blocks.changes_since(old.blocks) if alike else None
        keys = old.rules | self.rules if blocks is None else dict.fromkeys(filter(None, map(_rule_key, blocks)))
        return [key for key in keys if old.rules.get(key) != self.rules.get(key)]

    @cached_property
    def faulty(self) -> list[Block]:
        """This file's blocks that have problems."""
        return list(self.blocks.where(_PROBLEMS))

    @cached_property
    def _own_declarations(self) -> list[tuple[Block, Declaration]]:
        return [(block, entry) for block in self.blocks.where(_DECLARATIONS) for entry in block.declarations]

    @cached_property
    def _declared(self) -> dict[object, list[tuple[Block, Any]]]:
        return {}

    def declared(self, *kinds: type[D]) -> Iterator[tuple[Block, D]]:
        """The declarations of these kinds, this file's first."""
        if kinds not in self._declared:
            own = [pair for pair in self._own_declarations if isinstance(pair[1], kinds)]
            self._declared[kinds] = own + [pair for other in self.imports for pair in other.declared(*kinds)]
        return iter(self._declared[kinds])

    @cached_property
    def options(self) -> list[tuple[Block, Option]]:
        """The options that this file sets outside its rules."""
        return [entry for entry in self.declared(Option) if not isinstance(entry[0], Rule) and self.owns(entry[0])]

    @cached_property
    def tokens(self) -> dict[str, str]:
        """The declared terminals, each with its pattern or an empty string."""
        tokens: dict[str, str] = {}
        for entry in self._own_terminals:
            tokens[entry.symbol.key] = tokens.get(entry.symbol.key) or entry.pattern
        for other in self.imports:
            tokens = tokens | other.tokens | {key: pattern for key, pattern in tokens.items() if pattern}
        return tokens

    @cached_property
    def aliases(self) -> dict[str, str]:
        """The name of each literal that has one."""
        aliases: dict[str, str] = {}
        for other in reversed(self.imports):
            aliases |= other.aliases
        return aliases | {entry.literal: entry.symbol.key for entry in reversed(self._own_terminals) if entry.literal}

    def terminal_key(self, key: str) -> str:
        """The key by which the analysis knows a symbol. For a literal that has a name, it is that name."""
        return self.aliases.get(key, key)

    @property
    def _own_terminals(self) -> list[Terminal]:
        """An imported file keeps what it has made of its own, which spares each edit a pass over a whole lexer."""
        return [entry for _, entry in self._own_declarations if isinstance(entry, Terminal)]

    @cached_property
    def precedence(self) -> dict[str, Level]:
        """The level of each operator and each name for `%prec`, by key. A literal that has a name is found by that."""
        levels: dict[str, Level] = {}
        rank = 0
        for _, entry in self.declared(Precedence):
            rank += entry.opens_level
            levels.setdefault(self.terminal_key(entry.symbol.key), Level(rank, entry.associativity))
        return levels

    @cached_property
    def start(self) -> tuple[str, ...]:
        """The start rules that the file or its notation names."""
        named = [entry.symbol.key for _, entry in self.declared(Start)]
        defined = [key for key in named if key in self.rules] or [k for k in self.default_start if k in self.rules]
        return tuple(dict.fromkeys(defined))

    @cached_property
    def broken(self) -> bool:
        """Some text could not be read or found, so the sets may lack tokens."""
        others = any(other.broken for other in self.imports if other.gives_rules)
        return others or "rules" in self.lacks or bool(self.faulty)

    def doubt_about(self, key: str) -> Remark | None:
        """The first remark that puts the reading of this rule in doubt."""
        return next((remark for remark in self.remarks if key in remark.rules), None)

    def owns(self, block: Block) -> bool:
        return _written(block) in self.blocks.numbers

    def file_of(self, block: Block) -> "Grammar":
        """This grammar, or the imported one that holds `block`."""
        return self if self.owns(block) else next(other for other in self.imports if other.owns(block))

    def offset(self, block: Block) -> int:
        """Where `block` starts in its own file."""
        file = self.file_of(block)
        return file.offsets[file.blocks.numbers[_written(block)]]

    def span(self, place: Place) -> Span:
        """Where `place` is in its own file."""
        offset = self.offset(place.block)
        return Span(offset + place.start, offset + place.end)

    def line_number(self, place: Place) -> int:
        """The line on which `place` starts in its own file, counted from 1."""
        return self.file_of(place.block).lines.line_of(self.span(place).start) + 1

    def extent(self, rule: Rule) -> Place:
        """A whole definition. A native rule's block begins at its line number, if it has one."""
        return Place(rule, 0 if self.native else rule.start, rule.end)

    def block_at(self, offset: int) -> Block | None:
        """The block that holds the character at `offset`, or the last block at the end of the text."""
        number = min(bisect_right(self.offsets, offset), len(self.blocks)) - 1
        return self.blocks[number] if number >= 0 else None


_PROBLEMS, _DECLARATIONS = attrgetter("problems"), attrgetter("declarations")


def _written(block: Block) -> Block:
    return block.template or block if isinstance(block, Rule) else block


def _used_by(rules: Rules, keys: Iterable[str]) -> set[str]:
    """Those of `rules` that `keys` name or lead to."""
    return rules.keys() & reached(
        keys, lambda key: (s.key for rule in rules.get(key, ()) for s in mentions(rule.alternatives))
    )


def _length(block: Block) -> int:
    return len(block.text)


def _rule_key(block: Block) -> str | None:
    return block.name.key if isinstance(block, Rule) else None
