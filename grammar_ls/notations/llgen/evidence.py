"""How LLgen files are recognised."""

from grammar_ls.notations.evidence import TEXTBOOK_RULE, TOP, Evidence, Rank

ENDINGS: dict[str, str] = {}
EVIDENCE = (
    Evidence(
        "llgen", Rank.DIRECTIVE, "%start %first %token", r"\n%(?:start|first|token)\s++\w++(?:\s*+,\s*+\w++)++\s*+;"
    ),
    Evidence("llgen", Rank.DIRECTIVE, "%lexical %prefix %onerror", r"\n%(?:lexical|prefix|onerror)\s++\w++\s*+;"),
    Evidence("llgen", Rank.DIRECTIVE, "%if %while", r"%(?:if|while)\s*+\(", unless=TEXTBOOK_RULE),
    Evidence(
        "llgen",
        Rank.DIRECTIVE,
        "%pe %prefer %avoid %default",
        r"%(?:persistent|prefer|avoid|default)\s",
        ";",
        TEXTBOOK_RULE,
    ),
    Evidence("llgen", Rank.DIRECTIVE, "%token", r"\n%token[ \t]++\w++[ \t]*+;.*+\s++%token[ \t]++\w++[ \t]*+;"),
    Evidence(
        "llgen",
        Rank.RULES,
        "\n{",
        rf"{TOP}\{{",
        r"\n\w++[ \t]*+\([^()\n]*+\)\s*+(?:\{[^{}]*+\}\s*+)?:|\s\][*+?]\s",
        r"\$[$n\d]",
    ),
)
