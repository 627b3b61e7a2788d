import pytest

from grammar_ls.document import Document
from tests.support.reading import marks

SUM = "E -> E + E | n\n"


@pytest.mark.parametrize(
    ("text", "said", "mended"),
    [
        (f"%left + /\n{SUM}", "`%left /` names nothing: no rule uses `/`", f"%left +\n{SUM}"),
        (f"%left / +\n{SUM}", "`%left /` names nothing", f"%left +\n{SUM}"),
        (f"%left +\n%right n\n{SUM}", "`%right n` settles nothing: `n` is no operator", f"%left +\n{SUM}"),
        (f"%left +\n%right +\n{SUM}", "`%right +` settles nothing: `+` is named above", f"%left +\n{SUM}"),
        ("%greedy a\nS -> a | b\n", "there is no FIRST/FOLLOW conflict on `a`", "S -> a | b\n"),
        ("%greedy a  # why\nS -> a | b\n", "settles nothing", "  # why\nS -> a | b\n"),
        ("%greedy S\nS -> a\n", "must name a token, but `S` is a rule", "S -> a\n"),
        ("S -> a | b\n%backtrack S", "`%backtrack S` settles nothing: `S` has no conflict", "S -> a | b\n"),
        ("%backtrack T\nS -> a\n", "there is no rule `T`", "S -> a\n"),
        ("%left +\nE -> E + E %prec P | n\n", "`%prec P` names nothing", f"%left +\n{SUM}"),
        ("%left +\nE -> E + E | n %prec +\n", "`%prec +` settles nothing", f"%left +\n{SUM}"),
    ],
)
def test_an_unused_directive_and_its_removal(text, said, mended):
    document = Document(text)
    [finding] = document.findings
    assert (finding.code, finding.severity) == ("unused-directive", "warning")
    assert said in finding.headline
    [(place, new)] = finding.remedies[0].replacements
    start, end = document.grammar.span(place)
    assert text[:start] + new + text[end:] == mended
    assert Document(mended).findings == []


@pytest.mark.parametrize(
    "text",
    [
        "%left -\n%right NEG\nE -> E - E | - E %prec NEG | n\n",
        "%left +\nE -> E + E | E * E | n\n",
        "%greedy a\nS -> S x | A a\nA -> a | ε\n",
        '%greedy "x"\ns = "a" ( ;\n',
        "%token N\n%left '+' '-'\n%%\ne : e '+' N | N ;\n",
    ],
)
def test_directives_that_are_or_may_be_used(text):
    assert marks(text, "unused-directive") == []
