"""The preview's input, the untried alternatives, and decisions in the report."""

import re

from grammar_ls.document import Document
from grammar_ls.report.coverage import coverage_of
from grammar_ls.report.page import report_html
from grammar_ls.report.parsed_input import parsed_input

STATEMENTS = 'P = S* ;\nS = "let" id "=" id ";" | "show" id ";" ;\n%token id /[a-z𝔾]+/\n'
DECIDED = "S -> if S Else | E\nElse -> else S | ε\nE -> E + E | n\n%left +\n%greedy else\n%accept if n + n + n\n"


def test_every_error_of_an_input_is_marked():
    text = "let 𝔾 b;\r\nshow a; show a;\r\nshow a"
    data = parsed_input(Document(STATEMENTS), text)
    assert ("".join(data["pieces"]), data["pieces"][1::2]) == (text, ["b", ""])
    assert [error["range"] for error in data["errors"]] == ["0 7 0 8", "2 6 2 6"]
    assert [node["name"] for node in data["nodes"] if node["kind"] == "error"] == ['missing "="', 'missing ";"']


def test_a_node_leads_to_the_alternative_that_it_took():
    data = parsed_input(Document(STATEMENTS), "show a;")
    [node] = [node for node in data["nodes"] if node["name"] == "S"]
    assert (data["verdict"], data["sources"][node["source"]]) == ("accepted", {"data-range": "1 26 1 39"})


def test_an_input_that_cannot_be_parsed_says_why():
    data = parsed_input(Document(""), "a")
    assert (data["verdict"], data["pieces"]) == ("not parsed", ["a"])
    assert "rule" in data["note"]


def test_untried_alternatives():
    assert coverage_of(Document("S -> a | b\n%reject c\n")) is None
    document = Document("S -> a | b T\nT -> t | ε\nLost -> x\n%accept b\n%accept a a\n")
    total, untried = coverage_of(document)
    assert (total, [(document.analysis.cfg.spell(head), index) for head, index in untried]) == (4, [("S", 0), ("T", 0)])
    page = report_html(document, "a.g")
    assert "leave 2 of 4 alternatives untried" in page
    assert page.count(">untried<") == 2


def test_the_report_follows_decisions():
    page = report_html(Document(DECIDED), "a.g")
    body = page[page.index("<main") : page.index("</main>")]
    assert 'id="verdict" class="pill yes"' in body
    assert "<code>%greedy else</code>" in re.search(r'<section id="decisions">.*?</section>', body, re.DOTALL)[0]
    assert '<td class="settled">3</td>' in body
    assert "<mark>" not in body[body.index('id="rules"') : body.index('id="sets"')]
    assert re.findall(r'"way":"(\w+)"', page) == ["down", "up"]
