import pytest

from grammar_ls.document import Document


def undefined(text):
    document = Document(text)
    found = [finding for finding in document.findings if finding.code == "undefined-symbol"]
    return [(document.text[slice(*document.grammar.span(finding.place))], finding.severity) for finding in found]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("grammar T;\ns : t A B ;\nA : 'a' ;", [("t", "error"), ("B", "warning")]),
        ("parser grammar T;\ns : A ;", []),
        ("grammar T;\ns : A EOF ;\nA : DIGIT+ ;", [("DIGIT", "error")]),
        ("grammar T;\ns : (t)=> A ;\nA : 'a' ;", [("t", "error")]),
        ("grammar T;\ntokens { A= }\ns : A B ;", []),
        ("class P extends Parser;\ns : t A ;", [("t", "error")]),
        ("class P extends Parser;\ns : A ;\nclass W extends TreeParser;\nt : s ;", [("s", "error")]),
        ("%token A\n%%\ns : A B error ;", [("B", "warning")]),
        ("%%\ns : A B ;", []),
        ("%declare A\n%ignore WS\nstart: A B /x+/", [("WS", "error"), ("B", "error")]),
        ('parser P:\n token A: "a"\n rule s: A B', [("B", "error")]),
        ("%token A, C;\ns : A B ;", [("B", "error")]),
        ("%token A, C;\ns : A B D E F G B ;", [("B", "warning")]),
    ],
)
def test_a_name_is_undefined_where_the_tool_minds(text, expected):
    assert undefined(text) == expected


def test_the_nearest_name_is_suggested():
    (finding,) = Document("grammar T;\ns : NUMBR ;\nNUMBER : '0'..'9'+ ;").findings
    assert finding.message.endswith("did you mean `NUMBER`?")
