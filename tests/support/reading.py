"""A reading, in a form that is short to write down."""

from grammar_ls.document import Document
from grammar_ls.grammar.model import Rule, walk
from grammar_ls.output.sets.json import analysis_json


def rules_of(text):
    """`S: a·S |  / T: b`: symbols parted by dots, rules by slashes."""
    rules = analysis_json(Document(text).analysis)["rules"]
    return " / ".join(f"{r['name']}: " + " | ".join("·".join(a["symbols"]) for a in r["alternatives"]) for r in rules)


def marks(text, *codes, **options):
    """The code of each finding and the text that it marks."""
    document = Document(text, **options)
    found = [finding for finding in document.findings if not codes or finding.code in codes]
    return [(finding.code, text[slice(*document.grammar.span(finding.place))]) for finding in found]


def assert_read_as_fresh(grammar, fresh, text):
    """The blocks of an edited grammar make up its text, equal those of a fresh one, and hold all their parts."""
    assert "".join(block.text for block in grammar.blocks) == text
    assert list(map(vars, grammar.blocks)) == list(map(vars, fresh.blocks))
    for block in grammar.blocks:
        parts = [*block.comments, *block.problems, *block.declarations]
        if isinstance(block, Rule):
            parts += [block, block.name, *block.extras, *block.alternatives, *walk(block.alternatives)]
        assert all(0 <= part.start <= part.end <= len(block.text) for part in parts)
