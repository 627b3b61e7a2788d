import re

import pytest

from grammar_ls.document import Document
from grammar_ls.formatter import NotFormatted, OtherNotation, format_edits
from grammar_ls.text.edits import Edit, Span, apply_edits
from tests.support import tools
from tests.support.project import DOCS


def check(before, after):
    """Two `‸` mark a range."""
    text = before.replace("‸", "")
    span = Span(before.index("‸"), before.rindex("‸") - 1) if "‸" in before else None
    assert apply_edits(text, format_edits(Document(text), span)) == after
    assert span or format_edits(Document(after)) == []


def test_arrows_are_aligned_within_a_paragraph():
    check(
        "\n\n  Expr->T  E'\n  # rest\n  E' ->+ T E'|ε  \n\n\n\nT   ->\tid",
        "Expr -> T E'\n# rest\nE'   -> + T E' | ε\n\nT -> id\n",
    )


def test_wide_and_combining_characters_count_as_they_show():
    check("名前 -> a\ne\u0301 -> b\n", "名前 -> a\ne\u0301    -> b\n")


def test_a_very_long_name_does_not_push_its_neighbours():
    name = "x" * 33
    check(f"{name}  -> s\ns -> tt\ntt -> a\n", f"{name} -> s\ns  -> tt\ntt -> a\n")


def test_a_long_rule_gets_a_line_for_each_alternative():
    fits, long = "x" * 70, "x" * 71
    check(f"S ::= a | {fits} # note\n", f"S ::= a | {fits}  # note\n")
    check(f"S ::= a | {long}\n", f"S ::= a\n    | {long}\n")


def test_a_rule_on_several_lines_stays_so_with_its_bars_aligned():
    check("S -> a |\n b | c\n| d\n       e\n", "S -> a\n   | b\n   | c\n   | d\n     e\n")


def test_comments_keep_their_alternatives_and_are_aligned():
    check(
        "S -> a # one\n# two\n | b c d // three\n       # | put aside\nT -> t /* four */\n",
        "S -> a      # one\n   # two\n   | b c d  // three\n       # | put aside\nT -> t      /* four */\n",
    )
    check("S -> a |\n b | # bee\n c\n", "S -> a |\n     b |  # bee\n     c\n")


def test_line_numbers_stay_in_the_margin():
    check(
        "9. E->E+T\n10. -> T\n11. Term->id\n12 | x\n", "9.  E    -> E+T\n10.      -> T\n11. Term -> id\n12        | x\n"
    )


def test_a_rule_that_begins_below_its_name_is_indented():
    check('sum\n : a "+"\n| b\n;\nx :\n  c\n | d ;\n', 'sum\n    : a "+"\n    | b\n    ;\nx :\n      c\n    | d ;\n')


def test_lines_inside_a_group_follow_its_bracket():
    check(
        's = "+" ( a\n | b\n ) {\n c\n } ;\n',
        's = "+" ( a\n        | b\n        ) {\n          c\n        } ;\n',
    )


def test_what_is_glued_or_quoted_stays():
    check('s=(a|b)*   "x  y"  <p  q>;t="+";', 's = (a|b)* "x  y" <p  q>;\nt = "+";\n')
    check("S->aSb|bSa\n%accept a  b\n", "S -> aSb | bSa\n%accept a  b\n")


def test_a_rule_that_spaces_would_change_is_left():
    check("S->a|<<=\nT->b\n", "S->a|<<=\nT -> b\n")


def test_rules_that_share_an_ignore_comment_keep_their_line():
    text = 's = s "+" | t;  t = t "-" | ; # grammar-ls: ignore[left-recursion]\n'
    check(text, text)


def test_a_broken_rule_stays_and_its_neighbours_are_formatted():
    check('s="+" t;\n  t  =  ( "a" |  \nu="b";\n', 's = "+" t;\n  t  =  ( "a" |  \nu = "b";\n')


def test_each_line_keeps_its_end():
    check("\ufeffS->a\r\n|b\nT->c\rU->d", "\ufeffS -> a\r\n   | b\nT -> c\rU -> d\r\n")


@pytest.mark.parametrize("text", ["", "# only\n", "A  title\nS -> a\n"])
def test_a_tidy_text_is_left_as_it_is(text):
    check(text, text)


def test_edits_touch_only_the_spacing_that_changes():
    assert format_edits(Document("S -> a  b|c\n")) == [Edit(6, 8, " "), Edit(9, 9, " "), Edit(10, 10, " ")]


def test_a_range_formats_whole_rules_in_line_with_their_paragraph():
    check("Long->A\n A->‸a‸\n|b\nB->c\n\n\n", "Long->A\nA    -> a\n      | b\nB->c\n\n\n")
    check("A->a\n‸B->b\n‸C->c\n", "A->a\nB -> b\nC->c\n")


@pytest.mark.parametrize("text", [tools.YACC, tools.LARK, tools.YAPPS, tools.LLGEN, "grammar G; a:b;", '{"a": 1}'])
def test_other_files_are_left_alone(text):
    with pytest.raises(OtherNotation, match=r"written for|looks like"):
        format_edits(Document(text))


def test_a_layout_that_would_be_read_differently_is_refused():
    # The first rules count for the file's arrow only while they hold a bar on their first line.
    with pytest.raises(NotFormatted, match="give every rule the arrow `=`"):
        format_edits(Document("S = a |\n b\nS = c |\n d\nA -> e\n"))


def test_the_example_of_the_manual():
    check(*re.findall(r"(?s)```text\n(.*?)```", (DOCS / "format.md").read_text("utf-8")))


def test_precedence_lines_and_prec_are_kept():
    text = "  %left  + -\nE->E + E|- E  %prec  NEG|n\n"
    assert apply_edits(text, format_edits(Document(text))) == "%left  + -\nE -> E + E | - E %prec NEG | n\n"
