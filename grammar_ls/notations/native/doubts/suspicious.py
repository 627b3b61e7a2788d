"""Doubts about suspicious text. `suspicions.py` finds it in one rule, and here the whole file has its say."""

import re
from collections import Counter
from collections.abc import Iterator

from grammar_ls.grammar.grammar import Remark, Remedy
from grammar_ls.notations.native.dialect import Found
from grammar_ls.notations.native.doubts.reading import Reading
from grammar_ls.notations.native.suspicions import SUSPICIONS, Condition, suspicious_text
from grammar_ls.notations.spelling import BAR, is_name, is_usual, key_of
from grammar_ls.text.characters import abridged


def suspicious_doubts(reading: Reading, reported: list[Remark]) -> list[Remark]:
    """A rule that a doubt in `reported` already explains is left out."""
    explained = {key for remark in reported for key in remark.rules}
    return [remark for remark in _doubts(reading) if not remark.rules <= explained]


def _doubts(reading: Reading) -> Iterator[Remark]:
    evidence = reading.evidence
    for clue, suspicion in SUSPICIONS.items():
        if not evidence.count[clue] or not _holds_of_file(reading, clue, suspicion.only_if):
            continue
        rules = (rule for rule, _ in evidence.showing(clue))
        found = [(rule, at) for rule in rules for key, at in suspicious_text(rule.text, rule.tokens) if key == clue]
        if not (found := _holding(reading, found, suspicion.only_if)):
            continue
        remedies = [Remedy("Read it as part of the rule", f"%notation {evidence.notation}")]
        if suspicion.remedy:
            new = suspicion.replacement
            changes = [
                (reading.place(s, at), new(s.text, at) if callable(new) else new.replace("%s", at.text))
                for s, at in found
            ]
            remedies.insert(0, Remedy(suspicion.remedy, "", tuple(changes)))
        shown = abridged(" ".join(found[0][1].text.split()), 40)
        yield reading.doubt(
            f"`{shown}` is read as part of the rule, but could be {suspicion.could_be}", found, *remedies
        )


def _holds_of_file(reading: Reading, clue: str, condition: Condition) -> bool:
    evidence = reading.evidence
    count, rules = evidence.count, evidence.intact_rules
    match condition:
        case "in most rules":
            return 2 * count[clue] > max(len(rules), 2) and not evidence.dialect.commas
        case "no choices":
            has_choice = len(rules) > len(evidence.names) or any(t.key == BAR for rule in rules for t in rule.tokens)
            return not has_choice and not (clue == "next line" and evidence.dialect.terminator)
        case "no sequences":
            return evidence.notation == "bnf" and not count["juxtaposed"]
        case "ebnf":
            return evidence.notation == "ebnf"
        case "has classes":
            return evidence.notation == "ebnf" and bool(count["class"])
    return True


def _holding(reading: Reading, found: Found, condition: Condition) -> Found:
    """The places of which a condition holds."""
    evidence = reading.evidence

    def words(text: str) -> list[str]:
        return re.findall(r"\w[\w'-]*", text)

    def is_defined(word: str) -> bool:
        return key_of(word) in evidence.names or key_of(word) in evidence.tokens

    def are_unique(own: list[str], parts: Counter[str]) -> bool:
        """Whether the file has these words or signs nowhere else."""
        return all(evidence.word_counts[part] <= parts[part] for part in own)

    match condition:
        case "names nothing":
            return [(rule, at) for rule, at in found if not any(map(is_defined, words(at.text)))]
        case "unique words" | "has classes":
            parts = Counter(word for _, at in found for word in words(at.text))
            return [
                (rule, at)
                for rule, at in found
                if not any(map(is_defined, own := words(at.text)))
                and (len(own) > 1 or own[0].startswith(("eps", "lambda")) or not is_usual(own[0]))
                and are_unique([word for word in own if len(word) > 3 or len(own) == 1], parts)
            ]
        case "names a rule":
            return [(rule, at) for rule, at in found if key_of(at.text[1:-1]) in evidence.names]
        case "unique brackets" | "base case":
            parts = Counter(at.text[0] for _, at in found)
            unique = [(rule, at) for rule, at in found if are_unique([at.text[0]], parts)]
            return [
                (rule, at)
                for rule, at in unique
                if condition != "base case" or reading.is_only_base_case(rule, anywhere=True)
            ]
        case "no sequences":
            return found if _only_joins(reading, found) else []
    return found


def _only_joins(reading: Reading, found: Found) -> bool:
    """Whether a sign stands between all symbols. One alone, as in `id, list` or `id.path`, is likelier a terminal."""
    evidence, sign = reading.evidence, found[0][1].text
    signs = {word for word in evidence.words if not is_name(word) and key_of(word) not in (BAR, "")}
    twice = any(re.search(rf"[{sign}][^|\r\n]+[{sign}].", rule.text) for rule, _ in found)
    return signs <= {sign, evidence.dialect.terminator} and (twice or (sign != "," and not evidence.long_names))
