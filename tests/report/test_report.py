"""What the page holds. tests/editors/page tries it in a browser."""

import json
import re
from html.parser import HTMLParser

import pytest
from hypothesis import given

from grammar_ls import limits
from grammar_ls.document import Document
from grammar_ls.report import sections
from grammar_ls.report.drawing import drawn
from grammar_ls.report.page import report_html
from tests.support.grammars import ebnf_texts
from tests.support.profiles import tries
from tests.support.project import example
from tests.support.system import needs

DANGLING_ELSE = example("dangling-else")


class Page(HTMLParser):
    """The text of each element that has an id. Fails on tags that do not pair up, and on links to nowhere."""

    def __init__(self, text, **options):
        super().__init__()
        self.parts, self.open, self.links = {}, [], []
        self.html = report_html(Document(text), "test.g", **options)
        self.feed(self.html)
        assert self.open == []
        assert {link.removeprefix("#") for link in self.links} <= set(self.parts)
        self.stepper = json.loads(self["stepper-data"])

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.links += [attributes[name] for name in ("href", "src") if name in attributes]
        if "id" in attributes:
            assert attributes["id"] not in self.parts
            self.parts[attributes["id"]] = []
        if tag not in ("meta", "input"):
            self.open.append((tag, attributes.get("id")))

    def handle_endtag(self, tag):
        assert self.open.pop()[0] == tag

    def handle_data(self, data):
        for _, name in self.open:
            self.parts.get(name, []).append(data)

    def __getitem__(self, name):
        return " ".join(" ".join(self.parts[name]).split())


@pytest.fixture(autouse=True)
def _without_graphviz(monkeypatch):
    monkeypatch.setattr(sections, "drawn", lambda source: None)


def test_a_conflict_is_in_every_section():
    page = Page(DANGLING_ELSE)
    assert page["verdict"] == "not LL(1): 1 conflict"
    assert "example: if c then if c then x • else" in page["findings"]
    assert "S if c then S if c then S x Else ε Else else S x" in page["findings"]
    assert "LR(1) no in state 14" in page["classes"]
    assert "3 Else → else S else 4 Else → ε else $" in page["rule-2"]
    assert "Else yes else ε else $" in page["sets"]
    assert "Else 3/4 4" in page["table-ll1"]
    assert "6 conflict on else S → if c then S • Else" in page["automaton-lr0"]
    assert "With Graphviz this is drawn" in page["automaton-lr0"]


@needs("dot")
def test_graphviz_draws_the_automata(monkeypatch):
    monkeypatch.setattr(sections, "drawn", drawn)
    assert Page(DANGLING_ELSE).html.count('class="scroll drawing"') == 4


def test_railroad_diagrams_link_to_rules():
    diagram = re.search(r'<svg class="railroad".*?</svg>', Page("S = a { A } [ b ] ;\nA = c ;\n").html)[0]
    assert sorted(re.findall(r">(\w)</text>", diagram)) == ["A", "a", "b"]
    assert re.findall(r'href="(.*?)"', diagram) == ["#rule-2"]


@pytest.mark.parametrize(
    ("text", "ways"),
    [
        ("S -> a S | b\n%accept a b\n", ["down", "up"]),
        ("S -> S a | b\n%accept b a\n", ["down", "up"]),
        ("S -> S a | b\n%reject b b\n", ["up"]),
        ("S -> S S | b\n%accept b b b\n", ["down"]),
        ("S -> S S | b\n%reject\n", []),
        ("S -> A\nA -> a\n%accept(A) a\n", ["down"]),
    ],
)
def test_a_sample_runs_on_each_parser_that_applies(text, ways):
    (sample,) = Page(text).stepper["samples"]
    assert [run["way"] for run in sample["runs"]] == ways
    assert all(run["steps"][-1]["action"] == ("accept" if sample["accepted"] else "error") for run in sample["runs"])


def test_a_long_sample_is_cut():
    for run in Page("S -> a S | b\n", tried="a " * 2000 + "b").stepper["samples"][0]["runs"]:
        assert (len(run["steps"]), run["note"]) == (1000, "Only the first 1,000 steps are shown.")


@tries(15)
@given(ebnf_texts())
def test_any_grammar_gives_a_sound_page(text):
    for sample in Page(text + "%accept a\n%accept a b\n%reject\n", embedded=True).stepper["samples"]:
        for run in sample["runs"] if sample["accepted"] else ():
            matched = [node["token"] for node in run["nodes"] if node["token"] is not None]
            assert sorted(matched) == [*range(len(sample["tokens"]) - 1)]
            assert sum(node["parent"] is None for node in run["nodes"]) == 1


@pytest.mark.parametrize(
    ("text", "verdict"),
    [("", "no rules"), ("%notation ebnf\nS = a B ;\nB = ( b ;\n%accept a b\n", "no verdict until it can all be read")],
)
def test_unfinished_text(text, verdict):
    assert Page(text)["verdict"] == verdict


def test_what_is_left_out_is_said(monkeypatch):
    monkeypatch.setattr(limits, "REPORT_RULES", 2)
    monkeypatch.setattr(sections, "MOST_STATES", 3)
    page = Page("S -> A B\nA -> a\nB -> b\n")
    assert "The page shows the first 2 rules" in page["rules"]
    assert "is left out" in page["tables"]
    assert "is left out" in page["automata"]


def test_control_characters_are_shown_and_not_obeyed():
    assert not re.search("[\x1b\u202e]", Page('S -> "\x1b\u202e" | "\x1b\u202e" a\n', tried="\u202e").html)


def test_the_samples_share_their_steps(monkeypatch):
    monkeypatch.setattr(limits, "PARSE_STEPS", 20_000)
    monkeypatch.setattr("grammar_ls.parsers.run.GENERAL_STEPS", 20_000)
    grammar, sample = "S -> S S | a\n", f"%accept {'a ' * 30}\n"
    assert Page(grammar + sample).stepper["samples"][0]["accepted"]
    tried, *samples = Page(grammar + sample * 19, tried="a " * 30).stepper["samples"]
    assert tried["accepted"]
    assert all(sample["outcome"].startswith("the general parser gave up after") for sample in samples)


def test_a_table_stops_where_its_cells_no_longer_fit(monkeypatch):
    monkeypatch.setattr(sections, "_MOST_FILLED", 5)
    assert "The table stops after 2 rows." in Page("A -> a | B\nB -> b | C\nC -> c | d\n")["table-ll1"]


def test_a_huge_set_is_counted_in_full(monkeypatch):
    monkeypatch.setattr("grammar_ls.report.page._MOST_TOKENS", 0)
    assert "88 more" in Page("S -> " + " | ".join(f"t{n}" for n in range(100)) + "\n")["sets"]


def test_a_backtick_in_a_terminal_does_not_end_the_code():
    assert "on <code>&#34;`&#34;</code>: " in Page('s = "`" a | "`" b ;\n').html


def test_a_broken_rule_is_listed_once_and_its_sets_are_left_open():
    page = Page('s = "a" t ;\nt = ( u ;\n')
    assert (page["rule-2"].count("t → …"), page["table-ll1"].count("t → …")) == (1, 1)
    assert "?" in page["sets"]
