"""The tools themselves take what was rewritten, and find no conflict in it."""

import subprocess

import pytest

from grammar_ls.document import Document
from grammar_ls.rewrites.fix import fix
from tests.support.system import needs

RULES = """\
list : list stmt SEMI  // more
     | stmt SEMI ;
stmt : assign | call ;
assign : name EQ sum ;
call : name LP RP | name LP sum RP ;
name : name DOT ID | ID ;
sum : sum PLUS atom // plus
    | sum MINUS atom // minus
    | atom
    ;
atom : NUM | NUM BANG | LP sum RP ;
"""
TOKENS = dict(SEMI=";", EQ="=", LP="<", RP=">", DOT=":", ID="x", PLUS="p", MINUS="m", NUM="1", BANG="!")  # noqa: C408
LEXER = "".join(f"{name} : '{text}' ;\n" for name, text in TOKENS.items())
YAPPS_RULES = "".join(f"rule {rule.strip()}\n" for rule in RULES.replace("//", "#").split(";")[:-1])
YAPPS_TOKENS = "".join(f'token {name}: "{text}"\n' for name, text in TOKENS.items())
FILES = {
    "antlr3": f"grammar T;\noptions {{ k=1; }}\ntop : list EOF ;\n{RULES}{LEXER}",
    "runantlr": f"class P extends Parser;\ntop : list EOF ;\n{RULES}class L extends Lexer;\n{LEXER}",
    "yapps2": f'parser T:\ntoken END: "$"\n{YAPPS_TOKENS}rule top: list END\n{YAPPS_RULES}',
    "bison": f"%token {' '.join(TOKENS)}\n%%\n{RULES}",
}


@pytest.mark.parametrize("tool", [pytest.param(tool, marks=needs(tool)) for tool in FILES])
def test_the_tool_accepts_the_fixed_grammar(tool, tmp_path):
    fixed = fix(Document(FILES[tool]))
    assert fixed.steps
    assert fixed.document.analysis.ll1
    (tmp_path / "T.g").write_text(fixed.document.text)
    result = subprocess.run([tool, "T.g"], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    said = (result.stdout + result.stderr).lower()
    assert result.returncode == 0, said
    assert not any(word in said for word in ("error", "warning", "conflict")), said
    assert len(list(tmp_path.iterdir())) > 1
