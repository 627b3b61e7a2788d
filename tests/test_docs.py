"""The manual says what the program does."""

import re
from pathlib import Path

import pytest

from grammar_ls.checks.families import CODES
from grammar_ls.document import Document

ROOT = Path(__file__).parent.parent


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("code", CODES)
def test_each_diagnostic_has_an_example_that_shows_it_and_a_fix_that_is_clean(code):
    section = page("docs/diagnostics.md").partition(f"\n## {code}\n\n")[2].partition("\n## ")[0]
    example, *fixes = re.findall(r"```\n(.*?)```", section, re.DOTALL)
    assert section.startswith(CODES[code].severity.capitalize())
    assert Document(example).explained()[0].code == code
    assert [Document(fix).findings for fix in fixes] == [[]] * len(fixes)


@pytest.mark.parametrize("path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page(path), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (path.parent / target).exists()] == []
