"""Doubts about what one sign or word means: the end of a rule, empty, a comment, a bar or a quote."""

from collections.abc import Iterator

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.grammar.model import Place
from grammar_ls.notations.native.doubts.reading import Reading
from grammar_ls.notations.spelling import BAR, DOUBTFUL_EMPTIES, RARE_EMPTIES
from grammar_ls.text.lines import LINE_END


def terminator(reading: Reading) -> Iterator[Remark]:
    evidence = reading.evidence
    sign, certain = evidence.terminator
    if certain:
        return
    ended = evidence.showing(f"last {sign}")
    if evidence.count[f"inner {sign}"]:
        why, closing = "it also stands inside a rule", {reading.place(*end) for end in ended}
        settle = tuple((at, f'"{sign}"') for at in reading.every(sign) if at not in closing)
    else:
        why = f"only {len(ended)} of the {len(evidence.intact_rules)} rules end with it"
        lacking = [rule for rule in evidence.intact_rules if f"last {sign}" not in rule.clues]
        lasts = [reading.place(rule, last) for rule in lacking if (last := (rule.arrow, *rule.tokens)[-1])]
        settle = tuple((at._replace(start=at.end), f" {sign}") for at in lasts)
    message = f"`{sign}` is read as the end of a rule, but {why}, so it could be a terminal"
    yield reading.doubt(message, ended, Remedy(f"End every rule with {sign}", "", settle), reading.quote(sign))


def unfinished(reading: Reading) -> Iterator[Remark]:
    """Where nearly all rules end with a sign, one that stops at its arrow or a bar may be half typed."""
    evidence = reading.evidence
    sign, certain = evidence.terminator
    ended = evidence.count[f"last {sign}"]
    if not certain or 5 * ended < 4 * max(len(evidence.names), 3) or ended == len(evidence.intact_rules):
        return
    for rule in evidence.intact_rules:
        last = rule.tokens[-1] if rule.tokens else rule.arrow
        if last and (last.key == BAR or not rule.tokens):
            end = reading.place(rule, last)._replace(start=last.end)
            yield reading.doubt(
                f"the rule stops at `{last.text}` without its `{sign}`, which is read as an empty alternative",
                [(rule, last)],
                Remedy(f"End the rule with {sign}", "", ((end, f" {sign}"),)),
            )


def empties(reading: Reading) -> Iterator[Remark]:
    evidence = reading.evidence
    for word in filter(evidence.is_empty_in_doubt, DOUBTFUL_EMPTIES + RARE_EMPTIES):
        found = evidence.showing(f"alone {word}")
        base_cases = (
            reading.is_only_base_case(rule, anywhere) for rule, _ in found for anywhere in {False, len(word) > 1}
        )
        if word in RARE_EMPTIES and not any(base_cases):
            continue
        empty = Remedy(f"Read {word} as empty", f"%epsilon {word}")
        if word in evidence.dialect.empties:
            yield reading.doubt(
                f"`{word}` is read as empty, but could be a terminal", found, empty, reading.quote(word)
            )
        else:
            yield reading.doubt(
                f"`{word}` is read as a terminal, but could mean empty", found, reading.quote(word), empty
            )


def comment_signs(reading: Reading) -> Iterator[Remark]:
    evidence = reading.evidence
    found = [
        (rule, sign)
        for rule, sign in evidence.showing("comment sign")
        if not (sign.text in evidence.splits or sign.key in evidence.tokens or evidence.may_be_empty(sign.text))
    ]
    if found:
        sign = found[0][1].text
        comment = Remedy(f"Read {sign} as a comment", "", tuple(_as_comments(reading, sign)))
        message = f"`{sign}` is read as a terminal, but could begin a comment"
        yield reading.doubt(message, found, reading.quote(sign), comment)


def _as_comments(reading: Reading, sign: str) -> Iterator[tuple[Place, str]]:
    """The first `sign` of each line, spelled so that it cannot be a symbol."""
    done = set()
    for place in reading.every(sign):
        text = place.block.text
        line_end = LINE_END.search(text, place.end)
        end = line_end.start() if line_end else len(text)
        if (line := (id(place.block), end)) not in done:
            done.add(line)
            rest = text[place.end : end].strip()
            opener = f"{sign} -" if rest.startswith(BAR) else "//" if rest in ("", ";", ".") else f"{sign} "
            yield place, " " * (not text[place.start - 1].isspace()) + opener


def operator_comments(reading: Reading) -> Iterator[Remark]:
    if found := reading.evidence.showing("operator comment"):
        sign = found[0][1].text
        quotes = tuple((reading.place(rule, at), f'"{at.text}"') for rule, at in found)
        yield reading.doubt(
            f"`{sign}` is read as the start of a comment, but could be an operator",
            found,
            Remedy(f'Read {sign} as a terminal: write "{sign}"', "", quotes),
            Remedy("Read it as a comment", f"%notation {reading.evidence.notation}"),
        )


def mixed_bars(reading: Reading) -> Iterator[Remark]:
    if found := reading.evidence.showing("mixed bars"):
        sign = found[0][1].text
        plain = Remedy("Write | instead", "", tuple((at, BAR) for at in reading.every(sign)))
        yield reading.doubt(f"`{sign}` is read as `|`, but could be a terminal", found, plain, reading.quote(sign))


def padded_quotes(reading: Reading) -> Iterator[Remark]:
    if found := reading.evidence.showing("padded"):
        text = found[0][1].text
        sign = f"'{text[0]}'" if text[0] == '"' else f'"{text[0]}"'
        yield reading.doubt(
            f"`{text}` is read as one terminal, but the quotes could be terminals themselves",
            found,
            Remedy("Read it as one terminal", f"%notation {reading.evidence.notation}"),
            Remedy("Read the quotes as terminals", "", ((reading.place(*found[0]), f"{sign}{text[1:-1]}{sign}"),)),
        )
