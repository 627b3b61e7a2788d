"""What was read from a text, in forms that are short to write down."""

from pathlib import Path

from grammar_ls.document import Document
from grammar_ls.grammar.declarations import Option
from grammar_ls.grammar.model import Group, Rule, Symbol, walk
from grammar_ls.output.sets.json import analysis_json

READING = ("syntax-error", "ambiguous-notation", "undefined-symbol", "unsupported-file")
"""The codes which say that a text may not be read as it was meant."""


def rules_of(text):
    """`S: a·S |  / T: b`: symbols parted by dots, rules by slashes."""
    rules = analysis_json(Document(text).analysis)["rules"]
    return " / ".join(f"{r['name']}: " + " | ".join("·".join(a["symbols"]) for a in r["alternatives"]) for r in rules)


def text_at(document, place):
    return document.text[slice(*document.grammar.span(place))]


def errors(text, path):
    return [finding.message for finding in Document(text, Path(path)).findings if finding.severity == "error"]


def comments(grammar):
    return [block.text[start:end] for block in grammar.blocks for start, end in block.comments]


def marks(text, *codes, **options):
    """The code of each finding and the text that it marks."""
    document = Document(text, **options)
    found = [finding for finding in document.findings if not codes or finding.code in codes]
    return [(finding.code, text_at(document, finding.place)) for finding in found]


def assert_read_as_fresh(grammar, fresh, text):
    """The blocks of an edited grammar make up its text, equal those of a fresh one, and hold all their parts."""
    assert "".join(block.text for block in grammar.blocks) == text
    assert list(map(vars, grammar.blocks)) == list(map(vars, fresh.blocks))
    for block in grammar.blocks:
        parts = [*block.comments, *block.problems, *block.declarations]
        if isinstance(block, Rule):
            parts += [block, block.name, *block.extras, *block.alternatives, *walk(block.alternatives)]
        assert all(0 <= part.start <= part.end <= len(block.text) for part in parts)


def rules(grammar):
    """Each rule's alternatives, without their extras."""
    return {key: [_sequence(a) for rule in own for a in rule.alternatives] for key, own in grammar.rules.items()}


def _sequence(alternative):
    return " ".join(map(_item, alternative.items))


def _item(item):
    if isinstance(item, Symbol):
        return item.key
    if isinstance(item, Group):
        return f"({' | '.join(map(_sequence, item.alternatives))}){item.repeat}"
    return f"{'~' * item.negated}[{' '.join(member.key for member in item.members)}]"


def extras(rule):
    inner = [a for item in walk(rule.alternatives) if isinstance(item, Group) for a in item.alternatives]
    found = {*rule.extras, *(extra for alternative in (*rule.alternatives, *inner) for extra in alternative.extras)}
    return [(extra.kind, rule.text[extra.start : extra.end]) for extra in sorted(found, key=lambda extra: extra.start)]


def problems(grammar):
    return [(p.message, block.text[p.start : p.end]) for block in grammar.blocks for p in block.problems]


def declared(grammar, kind):
    found = (entry for _, entry in grammar.declared(kind))
    return [
        own.symbol.key if own.symbol else f"{own.name}={own.value}" if kind is Option else own.name for own in found
    ]
