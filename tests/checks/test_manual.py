from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from grammar_ls.checks.families import CODES
from grammar_ls.checks.manual import explanation_uri


def test_each_code_links_to_its_section_of_the_manual():
    for code in CODES:
        address = urlparse(explanation_uri(code))
        page = Path(url2pathname(address.path)).read_text(encoding="utf-8")
        assert (address.scheme, f"\n## {address.fragment}\n" in page) == ("file", True)
