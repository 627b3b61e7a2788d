"""`ambiguous-notation`: where the reader had to guess, what it guessed, and how to settle it either way."""

import re
from collections.abc import Iterator, Sequence

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.grammar.model import Block, Place, Rule, Symbol
from grammar_ls.notations.native.clues import POSTFIX, has_spaced_symbols
from grammar_ls.notations.native.dialect import DialectEvidence, first_in_each
from grammar_ls.notations.native.directives import DIRECTIVE, not_a_directive
from grammar_ls.notations.native.statements import Statement
from grammar_ls.notations.native.suspicions import SUSPICIONS, suspicious_text
from grammar_ls.notations.native.words import split_glued
from grammar_ls.notations.spelling import BAR, BRACKETS, DOUBTFUL_EMPTIES, RARE_EMPTIES
from grammar_ls.text.lines import LINE_END

_CODE = "ambiguous-notation"
_READINGS = {
    "bnf": "Read as BNF: words stay whole, and brackets and signs are terminals",
    "compact": "Read as compact: each character is a symbol",
    "ebnf": "Read as EBNF: brackets group, and * + ? repeat",
}


class Doubts:
    """Words the doubts about one file."""

    def __init__(self, evidence: DialectEvidence, blocks: Sequence[Block]) -> None:
        self.evidence = evidence
        self.blocks = blocks

    def remarks(self) -> tuple[Remark, ...]:
        if not self.evidence.names:
            return (*self.commented_rules(), *self.title())
        notation = () if self.evidence.declared_notation else self.notation()
        return (*self.title(), *notation, *self.terminator(), *self.empties(), *self.signs(), *self.suspicions())

    def block(self, statement: Statement) -> Block:
        return self.blocks[self.evidence.statements.numbers[statement]]

    def place(self, statement: Statement, token: Symbol) -> Place:
        return Place(self.block(statement), token.start, token.end)

    def every(self, text: str) -> Iterator[Place]:
        return (self.place(s, token) for s in self.evidence.intact_rules for token in s.tokens if token.text == text)

    def quote(self, text: str) -> Remedy:
        return Remedy(
            f'Read {text} as a terminal: write "{text}"', "", tuple((at, f'"{text}"') for at in self.every(text))
        )

    def title(self) -> Iterator[Remark]:
        lines = [self.place(*found) for found in self.evidence.showing("title")]
        if not lines:
            return
        if not self.evidence.names:
            yield Remark(
                "syntax-error", f"expected a rule: a name, `{self.evidence.arrow}` and its alternatives", lines[0]
            )
            return
        subject = "this line holds" if len(lines) == 1 else f"this line and {len(lines) - 1} more hold"
        message = f"{subject} no `{self.evidence.arrow}` rule, and {'are' if lines[1:] else 'is'} skipped as a title"
        if unknown := next(filter(None, (DIRECTIVE.match(line.block.text) for line in lines)), None):
            message += f"; {not_a_directive(unknown[0])}"
        remedy = Remedy("Turn the title into a comment", "", tuple((line._replace(end=0), "# ") for line in lines))
        yield Remark(_CODE, message, lines[0], (remedy,))

    def notation(self) -> Iterator[Remark]:
        evidence = self.evidence
        for other, places, message in (*self.against_ebnf(), *self.against_compact(), *self.against_bnf()):
            statement, token = places[0]
            more = f" (and likewise in {len(places) - 1} more)" if len(places) > 1 else ""
            message = f"{message}{more}; write `%notation {evidence.notation}` or `%notation {other}` to settle it"
            remedies = tuple(Remedy(_READINGS[name], f"%notation {name}") for name in (evidence.notation, other))
            yield Remark(_CODE, message, self.place(statement, token), remedies)

    def against_ebnf(self) -> Iterator[tuple[str, list[tuple[Statement, Symbol]], str]]:
        evidence = self.evidence
        if evidence.notation != "ebnf":
            outvoted = (vote for vote in evidence.showing("outvoted") if not _describes_itself(*vote))
            if votes := [*evidence.showing("ebnf")] or [*outvoted]:
                sign = f"{votes[0][1].text} {BRACKETS.get(votes[0][1].text, '')}".strip()
                yield "ebnf", votes, f"`{sign}` looks like EBNF, but bare brackets and `* + ?` are read as terminals"
            elif not evidence.count["bnf"] and (pairs := self.brackets()):
                pair = f"{pairs[0][1].text} {BRACKETS[pairs[0][1].text]}"
                yield "ebnf", pairs, f"`{pair}` is read as two terminals, but could be EBNF brackets"
            elif evidence.count["quotes"] and not evidence.count["bnf"] and (signs := [*evidence.showing("meta")]):
                yield "ebnf", signs, f"`{signs[0][1].text}` is read as a terminal, but unlike others it is not quoted"
            return
        bare = [*evidence.showing("bare"), *(() if evidence.dialect.commas else evidence.showing("commas"))]
        if bare := [(statement, token) for statement, token in bare if not self.block(statement).problems]:
            sign = bare[0][1].text
            if sign in ("(", "*", "+", "?"):
                yield "bnf", bare, f'`{sign}` is read as EBNF, but could be a terminal, which EBNF writes `"{sign}"`'
            else:
                yield "bnf", bare, f'`{sign}` is read as a terminal, but EBNF would write it `"{sign}"`'
        elif not any(evidence.count[clue] for clue in ("ebnf", "ebnf?", "hint", "commas")) and (
            pairs := self.brackets()
        ):
            opener = pairs[0][1].text
            meaning = {"(": "a group", "[": "an option", "{": "a loop"}[opener]
            yield "bnf", pairs, f"`{opener} {BRACKETS[opener]}` is read as {meaning}, but could be two terminals"

    def brackets(self) -> list[tuple[Statement, Symbol]]:
        return [*self.evidence.showing("brackets")] or [*self.evidence.showing("wrapped")]

    def against_compact(self) -> Iterator[tuple[str, list[tuple[Statement, Symbol]], str]]:
        evidence = self.evidence
        if evidence.notation == "compact" and (words := self.splittable(evidence.spaced) or evidence.split_words):
            word = words[0][1].text
            yield "bnf", words, f"`{word}` is read as `{self.parts(word)}`, but could be one word"

    def against_bnf(self) -> Iterator[tuple[str, list[tuple[Statement, Symbol]], str]]:
        evidence = self.evidence
        if evidence.notation == "compact":
            return
        words = evidence.glued
        if (
            not words
            and not evidence.long_names
            and not any(has_spaced_symbols(rule.tokens) for rule in evidence.intact_rules)
        ):
            words = self.splittable(evidence.intact_rules)
        if words := [(statement, token) for statement, token in words if token.text not in evidence.splits]:
            word = words[0][1].text
            yield "compact", words, f"`{word}` is read as one word, but could be `{self.parts(word)}`"

    def splittable(self, statements: list[Statement]) -> list[tuple[Statement, Symbol]]:
        return first_in_each(statements, lambda tokens: filter(self.evidence.is_splittable, tokens))

    def parts(self, word: str) -> str:
        return " ".join(split_glued(word, self.evidence.names, self.evidence.tokens))

    def terminator(self) -> Iterator[Remark]:
        evidence = self.evidence
        sign, certain = evidence.terminator
        if certain:
            return
        ended = [self.place(*found) for found in evidence.showing(f"last {sign}")]
        if evidence.count[f"inner {sign}"]:
            why, closing = "it also stands inside a rule", set(ended)
            settle = tuple((at, f'"{sign}"') for at in self.every(sign) if at not in closing)
        else:
            why = f"only {len(ended)} of the {len(evidence.intact_rules)} rules end with it"
            lacking = [rule for rule in evidence.intact_rules if f"last {sign}" not in rule.clues]
            lasts = [self.place(rule, last) for rule in lacking if (last := (rule.arrow, *rule.tokens)[-1])]
            settle = tuple((at._replace(start=at.end), f" {sign}") for at in lasts)
        message = f"`{sign}` is read as the end of a rule, but {why}, so it could be a terminal"
        yield Remark(_CODE, message, ended[0], (Remedy(f"End every rule with {sign}", "", settle), self.quote(sign)))

    def empties(self) -> Iterator[Remark]:
        for word in filter(self.evidence.doubtful_empty, DOUBTFUL_EMPTIES + RARE_EMPTIES):
            if word in RARE_EMPTIES and not any(
                self.is_only_base_case(s) for s, _ in self.evidence.showing(f"alone {word}")
            ):
                continue
            is_empty = word in self.evidence.dialect.empties
            taken, other = ("empty", "be a terminal") if is_empty else ("a terminal", "mean empty")
            empty = Remedy(f"Read {word} as empty", f"%epsilon {word}")
            remedies = (empty, self.quote(word)) if is_empty else (self.quote(word), empty)
            place = self.place(*next(self.evidence.showing(f"alone {word}")))
            yield Remark(_CODE, f"`{word}` is read as {taken}, but could {other}", place, remedies)

    def is_only_base_case(self, statement: Statement) -> bool:
        """Whether a rule is left- or right-recursive, and a lone symbol is its only base case."""
        name = statement.name.key if statement.name else ""
        rules = [block for block in map(self.block, self.evidence.names[name]) if isinstance(block, Rule)]
        bodies = [alternative.items for rule in rules for alternative in rule.alternatives]
        longer = [items for items in bodies if len(items) > 1]
        ends = (end for items in longer for end in (items[0], items[-1]))
        return len(bodies) - len(longer) == 1 and any(isinstance(end, Symbol) and end.key == name for end in ends)

    def has_choice(self) -> bool:
        intact_rules = self.evidence.intact_rules
        return len(intact_rules) > len(self.evidence.names) or any(
            token.key == BAR for s in intact_rules for token in s.tokens
        )

    def is_prose(self, text: str) -> bool:
        return not any(word in self.evidence.names or word in self.evidence.tokens for word in re.findall(r"\w+", text))

    def suspicions(self) -> Iterator[Remark]:
        evidence = self.evidence
        for clue, kind in () if evidence.declared_notation else SUSPICIONS.items():
            holders = evidence.count[clue]
            if not holders or (
                kind.needs_majority
                and (holders == 1 or 2 * holders <= len(evidence.intact_rules) or evidence.dialect.commas)
            ):
                continue
            if clue == "next line" and evidence.dialect.terminator:
                continue
            if (kind.needs_no_choices and self.has_choice()) or (kind.needs_ebnf and evidence.notation != "ebnf"):
                continue
            found = [
                (s, at)
                for s, _ in evidence.showing(clue)
                for key, at in suspicious_text(s.text, s.tokens)
                if key == clue
            ]
            if kind.needs_prose and not (found := [(s, at) for s, at in found if self.is_prose(at.text)]):
                continue
            changes = tuple((self.place(s, at), kind.replacement.replace("%s", at.text)) for s, at in found)
            keep = Remedy("Read it as part of the rule", f"%notation {evidence.notation}")
            text = " ".join(found[0][1].text.split())
            shown = text if len(text) <= 40 else f"{text[:38]} …"
            message = f"`{shown}` is read as part of the rule, but could be {kind.could_be}"
            remedies = (keep, Remedy(kind.remedy, "", changes)) if kind.remedy else (keep,)
            yield Remark(_CODE, message, changes[0][0], remedies)

    def commented_rules(self) -> Iterator[Remark]:
        """Some courses begin each rule with `#`, which leaves nothing to read."""
        head = re.compile(r"(#[ \t]*+)\w++[ \t]*+(?:->|→|::=|=(?=.*['|]))")
        found = ((s, head.match(s.text, *comment)) for s in self.evidence.statements for comment in s.comments)
        if signs := [Place(self.block(s), *match.span(1)) for s, match in found if match]:
            remedy = Remedy("Remove the # before each rule", "", tuple((sign, "") for sign in signs))
            yield Remark(_CODE, "`#` is read as the start of a comment, so this file has no rule", signs[0], (remedy,))

    def as_comments(self, sign: str) -> Iterator[tuple[Place, str]]:
        """The first `sign` of each line, spelled so that it cannot be a symbol."""
        done = set()
        for place in self.every(sign):
            text = place.block.text
            line_end = LINE_END.search(text, place.end)
            end = line_end.start() if line_end else len(text)
            if (line := (id(place.block), end)) not in done:
                done.add(line)
                rest = text[place.end : end].strip()
                opener = f"{sign} -" if rest.startswith(BAR) else "//" if rest in ("", ";", ".") else f"{sign} "
                yield place, " " * (not text[place.start - 1].isspace()) + opener

    def signs(self) -> Iterator[Remark]:
        evidence = self.evidence
        for statement, token in evidence.showing("comment sign"):
            if token.text in evidence.splits or token.key in evidence.tokens or evidence.doubtful_empty(token.text):
                continue
            place = self.place(statement, token)
            comment = Remedy(f"Read {token.text} as a comment", "", tuple(self.as_comments(token.text)))
            message = f"`{token.text}` is read as a terminal, but could begin a comment"
            yield Remark(_CODE, message, place, (self.quote(token.text), comment))
            break
        for statement, token in () if evidence.declared_notation else evidence.showing("padded"):
            place, quote = self.place(statement, token), token.text[0]
            sign = f"'{quote}'" if quote == '"' else f'"{quote}"'
            remedies = (
                Remedy("Read it as one terminal", f"%notation {evidence.notation}"),
                Remedy("Read the quotes as terminals", "", ((place, f"{sign}{token.text[1:-1]}{sign}"),)),
            )
            message = f"`{token.text}` is read as one terminal, but the quotes could be terminals themselves"
            yield Remark(_CODE, message, place, remedies)
            break


def _describes_itself(statement: Statement, sign: Symbol) -> bool:
    """`R -> R*` and `Type -> Type?` describe a language that has the sign. In EBNF they would say nothing."""
    before = next((token for token in statement.tokens if token.end == sign.start), None)
    return bool(sign.text in POSTFIX and before and statement.name and before.key == statement.name.key)
