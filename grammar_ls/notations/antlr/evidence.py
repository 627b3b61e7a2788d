"""How ANTLR files are recognised."""

import re
from itertools import islice

from grammar_ls.notations.evidence import COLON_RULE, LINE, TEXTBOOK_RULE, Evidence, Rank

_GRAMMAR = rf"{LINE}(?:(?:lexer|parser|tree)[ \t]++)?grammar\b"
_ANTLR3_ONLY = r"->\s*+\^\(|\)\s*+=>|\b(?:output|backtrack|k)\s*+=\s*+\w++\s*+;|\btree\s++grammar\b"
_ANTLR4_ONLY = (
    r"->\s*+(?:(?:skip|more|popMode)\s*+[;,]|(?:channel|pushMode|mode|type)\s*+\()|<assoc\s*+=|\nmode\s++\w++\s*+;"
    r"|[ \t]#[ \t]*+\w++\s*+//.*+\s*+[|;]"
    r"|[\n;][ \t]*+(?:fragment\s++)?[A-Z]\w*+\s*+:(?:'(?:[^'\\\n]|\\.)*+'|[^'\";:{\[/])*+(?:(?<!\w)\[|(?<=[*+]\?))"
    r"|\.[*+]\?|\nchannels\s*+\{|\blocals\s*+\[|\ntokens\s*+\{\s*+\w++\s*+[,}]"
)

_MOST_SIGNS = 100


def _antlr3_or_4(seen: str, text: str) -> str:
    if "$channel" in seen or _in_grammar(_ANTLR3_ONLY, seen):
        return "antlr3"
    # A long parser grammar may show nothing but a label or a lazy loop, so the whole text is searched for those.
    signs = r"#(?<=[ \t]#)[ \t]*+\w++\s*+[|;]", r"\?(?<=[\w)][*+?]\?)[\s);]"
    return "antlr4" if re.search(_ANTLR4_ONLY, seen) or any(_in_grammar(sign, text) for sign in signs) else "antlr3"


def _in_grammar(sign: str, text: str) -> bool:
    """Whether a sign stands outside ANTLR's comments, strings and actions."""
    for found in islice(re.finditer(sign, text), _MOST_SIGNS):
        before = text[max(found.start() - 2000, 0) : found.start()]
        line = re.split("[\r\n]", before[-200:])[-1]
        outer, brace, inner = before.rpartition("{")
        in_action = brace and "}" not in inner and not outer.rstrip().endswith("options")
        in_comment = before.rfind("/*") > before.rfind("*/") or "//" in line
        if not (in_action or in_comment or line.count("'") % 2 or '"' in line):
            return True
    return False


ENDINGS = {".g4": "antlr4", ".g3": "antlr3"}
EVIDENCE = (
    Evidence(_antlr3_or_4, Rank.HEADER, "grammar", rf"{_GRAMMAR}\s++\w++\s*+;"),
    Evidence(
        "antlr2", Rank.HEADER, "extends", rf"{LINE}class\s++\w++\s++extends\s++[\w.]++\s*+(?:\([^()\n]*+\)\s*+)?;"
    ),
    Evidence(
        "antlr2",
        Rank.PARTIAL_HEADER,
        "extends",
        r"extends[ \t]++(?:Lexer|Parser|TreeParser)[ \t]*+[;\n]",
        unless=f"{_GRAMMAR}|{TEXTBOOK_RULE}",
    ),
    Evidence(
        "antlr2",
        Rank.PARTIAL_HEADER,
        "Vocab buildAST",
        r"(?:(?:ex|im)portVocab|charVocabulary|buildAST)\s*+=",
        unless=_GRAMMAR,
    ),
    Evidence(
        _antlr3_or_4,
        Rank.PARTIAL_HEADER,
        "grammar",
        rf"{_GRAMMAR}[ \t]*+(?!\d)\w*+[ \t;]*+\n\s*+[\w@/]",
        rf"{COLON_RULE}[^;]{{0,999}}+;",
        "\n%",
    ),
    Evidence(
        _antlr3_or_4,
        Rank.PARTIAL_HEADER,
        "@ fragment",
        r"\n(?:@(?:\w+::)?(?:header|members)\s*+\{|fragment\s++[A-Z]\w*+\s*+:)",
    ),
    Evidence("antlr2", Rank.PARTIAL_HEADER, "options header", r"\n(?:options|header)\s*+\{", r"\nclass\b"),
    Evidence(
        _antlr3_or_4,
        Rank.PARTIAL_HEADER,
        "\noptions \ntokens",
        r"\n(?:options|tokens)\s*+\{",
        COLON_RULE,
        TEXTBOOK_RULE,
    ),
)
