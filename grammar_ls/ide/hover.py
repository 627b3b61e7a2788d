"""What is said about the text under the cursor."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.analysis.cfg import END, Kind
from grammar_ls.analysis.parts import Part, part_at
from grammar_ls.checks import phrases
from grammar_ls.checks.explain.display import shortest_text, why_text
from grammar_ls.checks.finding import Finding
from grammar_ls.grammar.comments import leading_comments
from grammar_ls.grammar.declarations import Sample
from grammar_ls.grammar.grammar import Grammar
from grammar_ls.grammar.model import Place, Rule, Symbol, source
from grammar_ls.grammar.occurrences import Occurrence, occurrence_at
from grammar_ls.ide.decision_hover import precedence, settlements
from grammar_ls.ide.token_lists import shown_tokens
from grammar_ls.text import prose
from grammar_ls.text.characters import truncated
from grammar_ls.text.edits import Span
from grammar_ls.text.lines import LINE_END
from grammar_ls.text.markup import Markup

_MOST_TOKENS = 20
_MOST_ALTERNATIVES = 12
_MOST_LINES = 8
_MOST_COLUMNS = 160

_MOVES = {Kind.OPTION: ("take it", "skip it"), Kind.LOOP: ("go round", "leave")}


class Hover(NamedTuple):
    text: str
    span: Span


def hover(analysis: Analysis, findings: Iterable[Finding], offset: int, markup: Markup) -> Hover | None:
    """What explains or settles a conflict at `offset`, and then the sets of the symbol or part there.

    Editors show the diagnostic above the hover, and about ten lines of both. So nothing is said twice, and what cannot
    be seen in the text comes first.
    """
    grammar, cfg = analysis.grammar, analysis.cfg
    block = grammar.block_at(offset)
    if block is None:
        return None
    inside = offset - grammar.offset(block)
    if any(start <= inside < end for start, end in (*block.comments, *block.code)):
        return None
    if directive := _directive_at(grammar, offset, markup):
        return directive
    writer = _Writer(analysis, markup)
    occurrence = occurrence_at(grammar, offset)
    part = part_at(cfg, block, inside) if isinstance(block, Rule) else None
    # A cursor just after a symbol means that symbol, unless it is on a sign, as in `x*`.
    if occurrence and (offset < grammar.span(occurrence.place).end or not part or block.text[inside].isspace()):
        place, paragraphs = occurrence.place, writer.symbol(occurrence)
    elif part:
        place, paragraphs = part.place, writer.part(part)
    else:
        return None
    near = [own for own in findings if own.place.block is block]
    if any(own.code == "undefined-symbol" and own.place == place for own in near):
        return None  # The analysis takes it for a terminal, but the diagnostic says what it is.
    if part:
        paragraphs = chain(settlements(analysis, cfg.owner(part.head), markup, place), paragraphs)
    if grammar.broken:
        paragraphs = chain(paragraphs, ["Some text cannot be read, so sets may lack tokens."])
    nearest = _nearest(near, place)
    explained = [text for own in nearest if own.explanation and (text := why_text(own.explanation, markup))]
    writer.brief = bool(nearest)
    sets = "\n\n".join(dict.fromkeys(filter(None, paragraphs)))
    return Hover(markup.sections(filter(None, [*explained, sets])), grammar.span(place))


def _directive_at(grammar: Grammar, offset: int, markup: Markup) -> Hover | None:
    line = grammar.lines.line_of(offset)
    margin = grammar.lines.starts[line]
    word = re.match(r"\s*(%(\w+))", grammar.lines.line(line))
    if not (word and word.start(1) <= offset - margin < word.end()):
        return None
    meaning = grammar.notation.syntax.directives.get(word[2])
    span = Span(margin + word.start(1), margin + word.end())
    return Hover(f"{markup.code(word[1])}: {meaning}.", span) if meaning else None


def sample_at(grammar: Grammar, offset: int) -> tuple[Sample, Span] | None:
    """The sample on this line, unless the cursor is on the name of the rule that it starts at."""
    block = grammar.block_at(offset)
    if block is None:
        return None
    origin, lines = grammar.offset(block), grammar.lines
    for entry in block.declarations:
        if isinstance(entry, Sample) and (line := lines.line_of(origin + entry.start)) == lines.line_of(offset):
            on_name = entry.symbol and entry.symbol.start <= offset - origin < entry.symbol.end
            return None if on_name else (entry, Span(lines.starts[line], max(origin + entry.end, offset)))
    return None


def _nearest(findings: Iterable[Finding], place: Place) -> list[Finding]:
    """Of the explained findings that overlap `place`, those whose span is closest to it."""
    here = [
        (abs(start - place.start) + abs(end - place.end), start, finding)
        for finding in findings
        if finding.explanation
        for _, start, end in [finding.place]
        if start < place.end and place.start < end
    ]
    best = min((entry[:2] for entry in here), default=None)
    return [entry[2] for entry in here if entry[:2] == best]


def _cut(text: str) -> str:
    return truncated(text, 60)


class _Writer:
    def __init__(self, analysis: Analysis, markup: Markup) -> None:
        self.analysis, self.markup = analysis, markup
        self.cfg, self.sets, self.grammar = analysis.cfg, analysis.sets, analysis.grammar
        self.brief = False
        """An explained conflict stands above, and leaves room only for the sets themselves."""

    def symbol(self, occurrence: Occurrence) -> Iterator[str]:
        mention = occurrence.symbol
        symbol = self.cfg.numbers.get(mention.key)
        if symbol is not None and not self.cfg.is_terminal(symbol):
            return self.rule(symbol, occurrence.defines)
        return self.terminal(mention, symbol)

    def rule(self, rule: int, at_definition: bool) -> Iterator[str]:
        definitions = self.cfg.definitions(rule)
        facts = self.facts(self.sets.first[rule], self.sets.nullable[rule], self.sets.follow[rule])
        if self.brief or at_definition:
            yield f"The rule {self.markup.code(_cut(self.cfg.spell(rule)))}"
        else:
            yield from self.definition(definitions)
        if self.brief:
            yield _bullets(facts)
            return
        yield from settlements(self.analysis, rule, self.markup)
        if not self.analysis.productive[rule]:
            facts.append("It derives no sentence.")
        elif not self.grammar.broken and (shortest := shortest_text(self.analysis, rule)):
            facts.append(f"Shortest sentence: {self.markup.code(shortest)}")
        yield _bullets(facts)
        yield from self.choices([rule])
        first = definitions[0]
        has_more = definitions[1:] or first.broken or leading_comments(self.grammar, Place.of(first, first))
        if at_definition and has_more:
            yield from self.definition(definitions)

    def definition(self, definitions: tuple[Rule, ...]) -> Iterator[str]:
        lines = [truncated(line, _MOST_COLUMNS) for line in islice(self.lines(definitions), _MOST_LINES + 1)]
        yield self.markup.block(lines if len(lines) <= _MOST_LINES else [*lines[:-2], "…"], "grammar")
        if (file := self.grammar.file_of(definitions[0])) is not self.grammar and file.path:
            yield f"From {self.markup.code(file.path.name)}."

    def lines(self, definitions: tuple[Rule, ...]) -> Iterator[str]:
        for rule in definitions:
            comments = leading_comments(self.grammar, Place.of(rule, rule))
            # However long the comment, there is room left for the rule.
            yield from islice(chain.from_iterable(map(LINE_END.split, comments)), _MOST_LINES // 2)
            yield from LINE_END.split(rule.text[rule.start : rule.end], _MOST_LINES + 1)

    def terminal(self, mention: Symbol, symbol: int | None) -> Iterator[str]:
        code, cfg, first = self.markup.code, self.cfg, self.sets.first
        pattern = self.grammar.tokens.get(mention.key)
        name, level = code(_cut(mention.text)), precedence(self.grammar, mention.key, self.markup)
        if definitions := self.grammar.token_rules.get(mention.key):
            yield from self.definition(definitions)
            if mention.key not in self.grammar.lexical:
                yield f"{name} spells a part of a token, so only the scanner uses it."
                return
        if level and (symbol is None or not cfg.users[symbol]):
            yield f"{name} is a name for {code('%prec')}. {level}"
            return
        what = (
            "the end of input" if symbol == END else "a token that the scanner reads" if definitions else "a terminal"
        )
        yield f"{name} is {what}{f' that matches {code(_cut(pattern))}' if pattern else ''}. {level}".rstrip()
        if self.brief:
            return
        bit = 0 if symbol is None else cfg.bits[symbol]
        rules = [rule for rule in cfg.rules if first[rule] & bit]
        names = [code(_cut(cfg.spell(rule))) for rule in rules[:_MOST_TOKENS]]
        names += [f"{len(rules) - len(names):,} more"] * (len(rules) > len(names))
        yield f"It can begin {prose.listed(names, most=len(names))}." if rules else "No rule can begin with it."

    def part(self, part: Part) -> Iterator[str]:
        cfg, sets, head, code = self.cfg, self.sets, part.head, self.markup.code
        if part.number is None:
            owner = code(_cut(cfg.spell(cfg.owner(head))))
            yield f"The {phrases.noun(cfg, head)} {code(_cut(cfg.spell(head)))} in {owner}"
            yield _bullets(self.facts(sets.first[head], sets.nullable[head], sets.follow[head]))
            item = cfg.helpers[head].item
            yield from self.choices([h for h in cfg.helpers_of(cfg.owner(head)) if cfg.helpers[h].item is item])
            return
        production, whole = cfg.productions[head][part.number], code(_cut(cfg.spell(head)))
        yield f"Alternative {part.number + 1} of {whole}: {self.alternative(head, part.number)}"
        first, nullable = sets.first_of(production)
        facts = self.facts(first, nullable)
        if nullable:
            facts.append(f"FOLLOW of {whole}: {self.tokens(sets.follow[head])}")
        yield _bullets([*facts, f"PREDICT: {self.predict(head, part.number, sets.clashes(head))}"])

    def facts(self, first: int, nullable: bool, follow: int | None = None) -> list[str]:
        begins = [self.tokens(first)] * bool(first or not nullable) + [self.markup.code("ε")] * nullable
        facts = [f"Nullable: {'yes' if nullable else 'no'}", f"FIRST: {' '.join(begins)}"]
        return facts if follow is None else [*facts, f"FOLLOW: {self.tokens(follow)}"]

    def choices(self, heads: list[int]) -> Iterator[str]:
        rows = [row for head in heads for row in self.rows(head)]
        if rows and not self.brief:
            yield "PREDICT, the next tokens that choose each way:"
            yield _bullets(rows)

    def rows(self, head: int) -> Iterator[str]:
        cfg, kind, clashes = self.cfg, self.cfg.kind(head), self.sets.clashes(head)
        if kind in _MOVES:
            yield from (f"{move} on {self.predict(head, index, clashes)}" for index, move in enumerate(_MOVES[kind]))
            return
        written = [index for index, (_, alternative) in enumerate(cfg.sources(head)) if alternative]
        if kind is not Kind.RULE and len(written) < 2:
            return
        # The alternatives that clash are left out last.
        ranked = sorted(written, key=lambda index: not self.sets.predict(head, cfg.productions[head][index]) & clashes)
        for index in sorted(ranked[:_MOST_ALTERNATIVES]):
            yield f"({index + 1}) {self.alternative(head, index)} on {self.predict(head, index, clashes)}"
        if len(written) > _MOST_ALTERNATIVES:
            yield f"and {prose.counted(len(written) - _MOST_ALTERNATIVES, 'more alternative')}"

    def alternative(self, head: int, index: int) -> str:
        rule, alternative = self.cfg.sources(head)[index]
        assert alternative
        return self.markup.phrase(_cut(" ".join(source(rule, item) for item in alternative.items[:60])) or "ε")

    def predict(self, head: int, index: int, clashes: int) -> str:
        tokens = self.sets.predict(head, self.cfg.productions[head][index])
        listed, clashing = self.tokens(tokens, clashes), tokens & clashes
        if not clashing:
            return listed
        return f"{listed} — clashes" + ("" if clashing == tokens else f" on {self.tokens(clashing, clashes)}")

    def tokens(self, tokens: int, clashing: int = 0) -> str:
        cfg, markup = self.cfg, self.markup
        shown, more = shown_tokens(cfg, tokens, clashing, _MOST_TOKENS)
        words = [markup.code(_cut(cfg.spell(token))) for token in shown]
        words = [markup.strong(w) if cfg.bits[t] & clashing else w for t, w in zip(shown, words, strict=True)]
        return " ".join([*words, f"and {more:,} more"] if more else words) or "no token"


def _bullets(lines: list[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)
