"""How Yapps files are recognised."""

from grammar_ls.notations.evidence import LINE, SPACING, Evidence, Rank

_PARSER = r"parser[ \t]++\w++[ \t]*+:"

ENDINGS: dict[str, str] = {}
EVIDENCE = (
    Evidence("yapps", Rank.HEADER, "parser", rf"{LINE}{_PARSER}{SPACING}(?:(?:rule|token|ignore|option)\b|\w*+\s*+\Z)"),
    Evidence("yapps", Rank.HEADER, "parser", rf"\n%%{SPACING}{_PARSER}"),
    Evidence(
        "yapps",
        Rank.PARTIAL_HEADER,
        "rule",
        rf"{LINE}rule[ \t]++\w++(?:<<.{{0,200}}>>)?:",
        rf"\{{\{{|{LINE}(?:token \w|parser\b)",
    ),
    Evidence("yapps", Rank.PARTIAL_HEADER, "rule", rf"{LINE}rule [^\W\d]\w*+:.*+\s++rule \w++:", unless="->|→|::="),
)
