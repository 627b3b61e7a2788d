"""`ambiguous-notation`: where the vote had to guess, what it guessed, and how to settle it either way."""

import re
from collections.abc import Iterator, Sequence

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.grammar.model import Block, Place, Rule, Symbol
from grammar_ls.notations.native.asides import ASIDES, asides
from grammar_ls.notations.native.dialect import Poll, first_in_each
from grammar_ls.notations.native.directives import DIRECTIVE, not_a_directive
from grammar_ls.notations.native.evidence import POSTFIX, has_spaced_symbols
from grammar_ls.notations.native.statements import Statement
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
    def __init__(self, poll: Poll, blocks: Sequence[Block]) -> None:
        self.poll = poll
        self.blocks = blocks

    def remarks(self) -> tuple[Remark, ...]:
        if not self.poll.names:
            return (*self.commented_rules(), *self.title())
        notation = () if self.poll.declared_notation else self.notation()
        return (*self.title(), *notation, *self.terminator(), *self.empties(), *self.signs(), *self.asides())

    def block(self, statement: Statement) -> Block:
        return self.blocks[self.poll.statements.numbers[statement]]

    def place(self, statement: Statement, token: Symbol) -> Place:
        return Place(self.block(statement), token.start, token.end)

    def every(self, text: str) -> Iterator[Place]:
        return (self.place(s, token) for s in self.poll.voters for token in s.tokens if token.text == text)

    def quote(self, text: str) -> Remedy:
        return Remedy(
            f'Read {text} as a terminal: write "{text}"', "", tuple((at, f'"{text}"') for at in self.every(text))
        )

    def title(self) -> Iterator[Remark]:
        lines = [self.place(*witness) for witness in self.poll.witnesses("title")]
        if not lines:
            return
        if not self.poll.names:
            yield Remark("syntax-error", f"expected a rule: a name, `{self.poll.arrow}` and its alternatives", lines[0])
            return
        subject = "this line holds" if len(lines) == 1 else f"this line and {len(lines) - 1} more hold"
        message = f"{subject} no `{self.poll.arrow}` rule, and {'are' if lines[1:] else 'is'} skipped as a title"
        if unknown := next(filter(None, (DIRECTIVE.match(line.block.text) for line in lines)), None):
            message += f"; {not_a_directive(unknown[0])}"
        remedy = Remedy("Turn the title into a comment", "", tuple((line._replace(end=0), "# ") for line in lines))
        yield Remark(_CODE, message, lines[0], (remedy,))

    def notation(self) -> Iterator[Remark]:
        poll = self.poll
        for other, witnesses, message in (*self.against_ebnf(), *self.against_compact(), *self.against_bnf()):
            statement, token = witnesses[0]
            more = f" (and likewise in {len(witnesses) - 1} more)" if len(witnesses) > 1 else ""
            message = f"{message}{more}; write `%notation {poll.notation}` or `%notation {other}` to settle it"
            remedies = tuple(Remedy(_READINGS[name], f"%notation {name}") for name in (poll.notation, other))
            yield Remark(_CODE, message, self.place(statement, token), remedies)

    def against_ebnf(self) -> Iterator[tuple[str, list[tuple[Statement, Symbol]], str]]:
        poll = self.poll
        if poll.notation != "ebnf":
            outvoted = (vote for vote in poll.witnesses("outvoted") if not _describes_itself(*vote))
            if votes := [*poll.witnesses("ebnf")] or [*outvoted]:
                sign = f"{votes[0][1].text} {BRACKETS.get(votes[0][1].text, '')}".strip()
                yield "ebnf", votes, f"`{sign}` looks like EBNF, but bare brackets and `* + ?` are read as terminals"
            elif not poll.count["bnf"] and (pairs := self.brackets()):
                pair = f"{pairs[0][1].text} {BRACKETS[pairs[0][1].text]}"
                yield "ebnf", pairs, f"`{pair}` is read as two terminals, but could be EBNF brackets"
            elif poll.count["quotes"] and not poll.count["bnf"] and (signs := [*poll.witnesses("meta")]):
                yield "ebnf", signs, f"`{signs[0][1].text}` is read as a terminal, but unlike others it is not quoted"
            return
        bare = [*poll.witnesses("bare"), *(() if poll.dialect.commas else poll.witnesses("commas"))]
        if bare := [(statement, token) for statement, token in bare if not self.block(statement).problems]:
            sign = bare[0][1].text
            if sign in ("(", "*", "+", "?"):
                yield "bnf", bare, f'`{sign}` is read as EBNF, but could be a terminal, which EBNF writes `"{sign}"`'
            else:
                yield "bnf", bare, f'`{sign}` is read as a terminal, but EBNF would write it `"{sign}"`'
        elif not any(poll.count[clue] for clue in ("ebnf", "ebnf?", "hint", "commas")) and (pairs := self.brackets()):
            opener = pairs[0][1].text
            meaning = {"(": "a group", "[": "an option", "{": "a loop"}[opener]
            yield "bnf", pairs, f"`{opener} {BRACKETS[opener]}` is read as {meaning}, but could be two terminals"

    def brackets(self) -> list[tuple[Statement, Symbol]]:
        return [*self.poll.witnesses("brackets")] or [*self.poll.witnesses("wrapped")]

    def against_compact(self) -> Iterator[tuple[str, list[tuple[Statement, Symbol]], str]]:
        poll = self.poll
        if poll.notation == "compact" and (words := self.unusual(poll.spaced) or poll.wordy):
            word = words[0][1].text
            yield "bnf", words, f"`{word}` is read as `{self.parts(word)}`, but could be one word"

    def against_bnf(self) -> Iterator[tuple[str, list[tuple[Statement, Symbol]], str]]:
        poll = self.poll
        if poll.notation == "compact":
            return
        words = poll.glued
        if not words and not poll.long_names and not any(has_spaced_symbols(voter.tokens) for voter in poll.voters):
            words = self.unusual(poll.voters)
        if words := [(statement, token) for statement, token in words if token.text not in poll.splits]:
            word = words[0][1].text
            yield "compact", words, f"`{word}` is read as one word, but could be `{self.parts(word)}`"

    def unusual(self, statements: list[Statement]) -> list[tuple[Statement, Symbol]]:
        return first_in_each(statements, lambda tokens: filter(self.poll.is_unusual, tokens))

    def parts(self, word: str) -> str:
        return " ".join(split_glued(word, self.poll.names, self.poll.tokens))

    def terminator(self) -> Iterator[Remark]:
        poll = self.poll
        sign, certain = poll.terminator
        if certain:
            return
        ended = [self.place(*witness) for witness in poll.witnesses(f"last {sign}")]
        if poll.count[f"inner {sign}"]:
            why, closing = "it also stands inside a rule", set(ended)
            settle = tuple((at, f'"{sign}"') for at in self.every(sign) if at not in closing)
        else:
            why = f"only {len(ended)} of the {len(poll.voters)} rules end with it"
            lacking = [voter for voter in poll.voters if f"last {sign}" not in voter.evidence]
            lasts = [self.place(voter, last) for voter in lacking if (last := (voter.arrow, *voter.tokens)[-1])]
            settle = tuple((at._replace(start=at.end), f" {sign}") for at in lasts)
        message = f"`{sign}` is read as the end of a rule, but {why}, so it could be a terminal"
        yield Remark(_CODE, message, ended[0], (Remedy(f"End every rule with {sign}", "", settle), self.quote(sign)))

    def empties(self) -> Iterator[Remark]:
        for word in filter(self.poll.doubtful_empty, DOUBTFUL_EMPTIES + RARE_EMPTIES):
            if word in RARE_EMPTIES and not any(self.only_way_out(s) for s, _ in self.poll.witnesses(f"alone {word}")):
                continue
            is_empty = word in self.poll.dialect.empties
            taken, other = ("empty", "be a terminal") if is_empty else ("a terminal", "mean empty")
            empty = Remedy(f"Read {word} as empty", f"%epsilon {word}")
            remedies = (empty, self.quote(word)) if is_empty else (self.quote(word), empty)
            place = self.place(*next(self.poll.witnesses(f"alone {word}")))
            yield Remark(_CODE, f"`{word}` is read as {taken}, but could {other}", place, remedies)

    def only_way_out(self, statement: Statement) -> bool:
        """Its rule has one alternative that is a lone symbol, and one that begins or ends with the rule itself."""
        name = statement.name.key if statement.name else ""
        rules = [block for block in map(self.block, self.poll.names[name]) if isinstance(block, Rule)]
        bodies = [alternative.items for rule in rules for alternative in rule.alternatives]
        longer = [items for items in bodies if len(items) > 1]
        ends = (end for items in longer for end in (items[0], items[-1]))
        return len(bodies) - len(longer) == 1 and any(isinstance(end, Symbol) and end.key == name for end in ends)

    def has_choice(self) -> bool:
        voters = self.poll.voters
        return len(voters) > len(self.poll.names) or any(token.key == BAR for s in voters for token in s.tokens)

    def is_prose(self, text: str) -> bool:
        return not any(word in self.poll.names or word in self.poll.tokens for word in re.findall(r"\w+", text))

    def asides(self) -> Iterator[Remark]:
        poll = self.poll
        for clue, aside in () if poll.declared_notation else ASIDES.items():
            holders = poll.count[clue]
            if not holders or (
                aside.habit and (holders == 1 or 2 * holders <= len(poll.voters) or poll.dialect.commas)
            ):
                continue
            if clue == "next line" and poll.dialect.terminator:
                continue
            if (aside.choiceless and self.has_choice()) or (aside.ebnf and poll.notation != "ebnf"):
                continue
            found = [(s, at) for s, _ in poll.witnesses(clue) for kind, at in asides(s.text, s.tokens) if kind == clue]
            if aside.prose and not (found := [(s, at) for s, at in found if self.is_prose(at.text)]):
                continue
            changes = tuple((self.place(s, at), aside.replacement.replace("%s", at.text)) for s, at in found)
            keep = Remedy("Read it as part of the rule", f"%notation {poll.notation}")
            text = " ".join(found[0][1].text.split())
            shown = text if len(text) <= 40 else f"{text[:38]} …"
            message = f"`{shown}` is read as part of the rule, but could be {aside.could_be}"
            remedies = (keep, Remedy(aside.remedy, "", changes)) if aside.remedy else (keep,)
            yield Remark(_CODE, message, changes[0][0], remedies)

    def commented_rules(self) -> Iterator[Remark]:
        """Some courses begin each rule with `#`, which leaves nothing to read."""
        head = re.compile(r"(#[ \t]*+)\w++[ \t]*+(?:->|→|::=|=(?=.*['|]))")
        found = ((s, head.match(s.text, *comment)) for s in self.poll.statements for comment in s.comments)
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
        poll = self.poll
        for statement, token in poll.witnesses("comment sign"):
            if token.text in poll.splits or token.key in poll.tokens or poll.doubtful_empty(token.text):
                continue
            place = self.place(statement, token)
            comment = Remedy(f"Read {token.text} as a comment", "", tuple(self.as_comments(token.text)))
            message = f"`{token.text}` is read as a terminal, but could begin a comment"
            yield Remark(_CODE, message, place, (self.quote(token.text), comment))
            break
        for statement, token in () if poll.declared_notation else poll.witnesses("padded"):
            place, quote = self.place(statement, token), token.text[0]
            sign = f"'{quote}'" if quote == '"' else f'"{quote}"'
            remedies = (
                Remedy("Read it as one terminal", f"%notation {poll.notation}"),
                Remedy("Read the quotes as terminals", "", ((place, f"{sign}{token.text[1:-1]}{sign}"),)),
            )
            message = f"`{token.text}` is read as one terminal, but the quotes could be terminals themselves"
            yield Remark(_CODE, message, place, remedies)
            break


def _describes_itself(statement: Statement, sign: Symbol) -> bool:
    """`R -> R*` and `Type -> Type?` describe a language that has the sign. In EBNF they would say nothing."""
    before = next((token for token in statement.tokens if token.end == sign.start), None)
    return bool(sign.text in POSTFIX and before and statement.name and before.key == statement.name.key)
