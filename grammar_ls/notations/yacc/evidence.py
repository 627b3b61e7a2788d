"""How yacc files are recognised."""

from grammar_ls.notations.evidence import COLON_RULE, LINE, SPACING, TEXTBOOK_RULE, Evidence, Rank

ENDINGS = {".y": "yacc", ".yy": "yacc"}
EVIDENCE = (
    Evidence("yacc", Rank.DIRECTIVE, "%%", rf"{LINE}%%[ \t]*+(?:\n|/[*/])", rf"{COLON_RULE}|;[ \t]*+\n"),
    Evidence("yacc", Rank.DIRECTIVE, "%%", rf"{LINE}%%{SPACING}\w*+\s*+\Z", unless=TEXTBOOK_RULE),
    Evidence("yacc", Rank.DIRECTIVE, "%{ %union %type", r"\n%(?:\{|union\s*+\{|type[ \t]*+<\w)"),
)
