"""How Lark files are recognised."""

from grammar_ls.notations.evidence import LINE, TEXTBOOK_RULE, Evidence, Rank

_ENDED = r";[ \t]*+\n"
_REGEX = r"(?<=[ \t(:])/(?=[^\s/]{0,80}?[\\\[])[^*/\s|](?:[^/\\\n]|\\.){0,200}+/"

ENDINGS = {".lark": "lark"}
EVIDENCE = (
    Evidence(
        "lark",
        Rank.DIRECTIVE,
        "%import %ignore",
        rf'{LINE}%(?:import[ \t]++[\w.]|ignore[ \t]++["/A-Z_])',
        unless=TEXTBOOK_RULE,
    ),
    Evidence(
        "lark",
        Rank.DIRECTIVE,
        "%declare %extend %override",
        rf"{LINE}%(?:declare|extend|override) \w",
        unless=TEXTBOOK_RULE,
    ),
    Evidence("lark", Rank.RULES, "\n? \n!", r"\n[?!]{1,2}[a-z_]\w*+(?:\.\d+)?[ \t]*+:(?![:=])"),
    Evidence("lark", Rank.RULES, "}:", r"\n[a-z_]\w*+\{\w++(?:, *+\w++)*+\}:(?![:=])"),
    Evidence(
        "lark", Rank.RULES, "/", r"\n[\w.]++[ \t]*+:[ \t]*+/[^*/\s|](?:[^/\\\n]|\\.)*+/[imslux]*+[+*?]?[ \t]*+(?:\n|//)"
    ),
    Evidence("lark", Rank.RULES, "/", rf"\n_?[A-Z][A-Z_\d.]++[ \t]*+:(?!:?=)[^\n;]{{0,200}}?{_REGEX}", unless=_ENDED),
    Evidence(
        "lark",
        Rank.RULES,
        "start:",
        r"\n[a-z_]\w*+\.-?\d++[ \t]*+:|[ \t]->[ \t]*+[a-z_]\w*+[ \t]*+(?:\n|//|#)|[\w\")] ?~ ?\d"
        rf"|{_REGEX}|{LINE}(?:[?!][a-z_]\w*+:|[A-Z_]++: *+/[^*/\s|][^/\n]*+/)",
        rf"{LINE}[?!]?start:(?!:?=)",
        TEXTBOOK_RULE,
    ),
)
