"""Doubts about whether a file is in `bnf`, `compact` or `ebnf`."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.grammar.model import Symbol
from grammar_ls.notations.native.clues import POSTFIX, has_spaced_symbols
from grammar_ls.notations.native.dialect import DialectEvidence, Found, first_in_each
from grammar_ls.notations.native.doubts.reading import Reading
from grammar_ls.notations.native.statements import Statement
from grammar_ls.notations.native.words import split_glued
from grammar_ls.notations.spelling import BRACKETS, is_name

_READINGS = {
    "bnf": "Read as BNF: words stay whole, and brackets and signs are terminals",
    "compact": "Read as compact: each character is a symbol",
    "ebnf": "Read as EBNF: brackets group, and * + ? repeat",
}

_Objection = tuple[str, Found, str]
"""Another notation, the places that speak for it, and the message."""


def notation_doubts(reading: Reading, reported: list[Remark]) -> Iterator[Remark]:
    """A rule that a doubt in `reported` already explains is left out."""
    evidence = reading.evidence
    explained = {key for remark in reported for key in remark.rules}

    def showing(*clues: str) -> Found:
        found = (entry for clue in clues for entry in evidence.showing(clue))
        return [(s, at) for s, at in found if s.name and s.name.key not in explained and not reading.block(s).problems]

    between = _against_ebnf if evidence.notation == "ebnf" else _for_ebnf
    for other, found, message in (*between(evidence, showing), *_about_compact(evidence)):
        more = f" (and likewise in {len(found) - 1} more)" if len(found) > 1 else ""
        message = f"{message}{more}\nhelp: write `%notation {evidence.notation}` or `%notation {other}` to settle it"
        yield reading.doubt(
            message, found, *(Remedy(_READINGS[n], f"%notation {n}") for n in (evidence.notation, other))
        )


def _for_ebnf(evidence: DialectEvidence, showing: Callable[..., Found]) -> Iterator[_Objection]:
    outvoted = [vote for vote in showing("outvoted") if not _describes_itself(*vote)]
    if votes := showing("ebnf") + outvoted:
        sign = f"{votes[0][1].text} {BRACKETS.get(votes[0][1].text, '')}".strip()
        yield "ebnf", votes, f"`{sign}` looks like EBNF, but bare brackets and `* + ?` are read as terminals"
    elif evidence.count["bnf"]:
        return
    elif pairs := showing("brackets") or showing("wrapped"):
        pair = f"{pairs[0][1].text} {BRACKETS[pairs[0][1].text]}"
        yield "ebnf", pairs, f"`{pair}` is read as two terminals, but could be EBNF brackets"
    elif evidence.count["quotes"] and (signs := showing("meta")):
        yield "ebnf", signs, f"`{signs[0][1].text}` is read as a terminal, but unlike others it is not quoted"


def _against_ebnf(evidence: DialectEvidence, showing: Callable[..., Found]) -> Iterator[_Objection]:
    def is_settled(sign: str) -> bool:
        """A file that quotes an operator somewhere does not mean the terminal where it leaves it bare."""
        return sign in ("(", *POSTFIX) and not evidence.words.isdisjoint((f'"{sign}"', f"'{sign}'"))

    stray_commas = showing("stray comma") if evidence.dialect.commas else []
    bare = showing("bare", "bare group", *(() if evidence.dialect.commas else ("stray comma", "commas")))
    if bare := [(rule, sign) for rule, sign in bare if not is_settled(sign.text)]:
        sign = bare[0][1].text
        if sign in ("(", *POSTFIX):
            yield "bnf", bare, f'`{sign}` is read as EBNF, but could be a terminal, which EBNF writes `"{sign}"`'
        elif sign == "||":
            yield "bnf", bare, '`||` is read as two bars with an empty alternative between, but could be `"||"` or `|`'
        else:
            yield "bnf", bare, f'`{sign}` is read as a terminal, but EBNF would write it `"{sign}"`'
    elif evidence.dialect.commas and evidence.has_doubtful_commas and (commas := showing("commas")):
        yield "bnf", commas, '`,` is read as joining two symbols, but could be a terminal, which EBNF writes `","`'
    elif stray_commas:
        yield (
            "bnf",
            stray_commas,
            "`,` is read as joining two symbols, but this rule also has symbols with none between",
        )
    elif not any(evidence.count[clue] for clue in ("ebnf", "ebnf?", "hint", "commas")) and (
        pairs := showing("brackets") or showing("wrapped")
    ):
        opener = pairs[0][1].text
        meaning = {"(": "a group", "[": "an option", "{": "a loop"}[opener]
        yield "bnf", pairs, f"`{opener} {BRACKETS[opener]}` is read as {meaning}, but could be two terminals"


def _about_compact(evidence: DialectEvidence) -> Iterator[_Objection]:
    def splittable(rules: list[Statement]) -> Found:
        return first_in_each(rules, lambda tokens: filter(evidence.is_splittable, tokens))

    def parts(word: str) -> str:
        return " ".join(split_glued(word, evidence.names, evidence.tokens))

    if evidence.notation == "compact":
        if words := splittable(evidence.spaced) or evidence.split_words or _lone_glued_word(evidence):
            yield "bnf", words, f"`{(word := words[0][1].text)}` is read as `{parts(word)}`, but could be one word"
        return
    words = evidence.glued
    if not (words or evidence.long_names or any(has_spaced_symbols(rule.tokens) for rule in evidence.intact_rules)):
        words = splittable(evidence.intact_rules)
    if words := [(rule, token) for rule, token in words if token.text not in evidence.splits]:
        yield "compact", words, f"`{(word := words[0][1].text)}` is read as one word, but could be `{parts(word)}`"


def _lone_glued_word(evidence: DialectEvidence) -> Found:
    """The only glued word of a file, if it stands apart from a name as other symbols do. It may be a misspelling."""
    if len(evidence.glued) != 1 or not evidence.spaced:
        return []
    [(rule, word)] = evidence.glued
    pairs = (pair for pair in pairwise(rule.tokens) if word in pair and pair[0].end < pair[1].start)
    return evidence.glued if any(is_name(first.text) and is_name(second.text) for first, second in pairs) else []


def _describes_itself(statement: Statement, sign: Symbol) -> bool:
    """`R -> R*` and `Type -> Type?` describe a language that has the sign. In EBNF they would say nothing."""
    before = next((token for token in statement.tokens if token.end == sign.start), None)
    return bool(sign.text in POSTFIX and before and statement.name and before.key == statement.name.key)
