"""How files that are not read are recognised. In place of a name, each row has what follows "this looks like"."""

from grammar_ls.notations.evidence import ARROW, COLON_RULE, LINE, SPACING, TEXTBOOK_RULE, TOP, Evidence, Rank

_DPARSER, _GAP, _LPG = "a DParser grammar", "a GAP script", "an LPG grammar"
_PCCTS, _PLYPLUS, _QLALR = "a PCCTS grammar", "a PlyPlus grammar", "a qlalr grammar"

_ABNF, _JAVACC, _LATEX = "ABNF", "a JavaCC grammar", "LaTeX"
_LELWEL, _NEARLEY, _PAROL = "a lelwel grammar", "a nearley grammar", "a parol grammar"

_ABNF_RULE = rf"{LINE}[A-Za-z][\w-]*+[ \t]*+="
_NOT_ABNF = rf"{TEXTBOOK_RULE}|\n[^\n;]*?(?:[\s\w]\|[\s\w]|[^\s;] ?;[ \t]*+\n|\s\(/[\s\w\"']|(?:\s|[\")])\.[ \t]*+\n)"
"""Another arrow, a bar, ISO's `(/ option /)`, or a sign that ends a rule."""
_ABNF_CORE = "ALPHA|BIT|V?CHAR|CRLF|CTL|DIGIT|HEXDIG|HTAB|L?WSP|OCTET|SP"
_UNCOMMENTED = r"\n(?:[^\n#/\"']|/(?!/)){0,200}?"

ENDINGS = {
    ".abnf": _ABNF,
    ".jj": _JAVACC,
    ".jjt": _JAVACC,
    ".llw": _LELWEL,
    ".ne": _NEARLEY,
    ".par": _PAROL,
    ".pest": "a pest grammar",
    ".tex": _LATEX,
}
NAMESAKES = {
    ".y": (
        Evidence(
            "a Lemon grammar",
            Rank.HEADER,
            "::= %token_type %include",
            r"\n\w++(?:\(\w++\))?\s*+::=|\n%(?:token_type|include)\s*+\{",
            unless=r"\n%%",
        ),
        Evidence("a Happy grammar", Rank.HEADER, "%tokentype", r"\n(?:> )?%tokentype\s*+\{"),
    )
}
"""The tools that use the file ending of one that is read."""
EVIDENCE = (
    Evidence(_JAVACC, Rank.HEADER, "PARSER_BEGIN", rf"{LINE}PARSER_BEGIN\s*+\("),
    Evidence(
        _JAVACC,
        Rank.HEADER,
        "TOKEN SKIP",
        rf"{LINE}(?:TOKEN|SKIP)\s*+:\s*+\{{\s*+[<\"]",
        r"<\s*+#?\w++\s*+:|\)\s*+:\s*+\{",
    ),
    Evidence(
        _PAROL,
        Rank.HEADER,
        "%start",
        r"\n%(?:title|comment|line_comment|block_comment|grammar_type|user_type|scanner|allow_unmatched)\b"
        rf"|{COLON_RULE}\s*+/[^*/\s]",
        r"\n%%\s",
        r"\n%(?:token|lex|left)\b",
    ),
    Evidence(_LELWEL, Rank.HEADER, "\ntoken", r"\nstart[ \t]++\w++[ \t]*+;", r"\ntoken\s++[A-Z]\w*+(?:='|[\s;])"),
    Evidence(
        _NEARLEY,
        Rank.HEADER,
        "\n@",
        r'\n@(?:(?:builtin|include)[ \t]++"|(?:lexer|preprocessor)[ \t]++\w++\s++(?!\{)|\{%)',
        "->",
    ),
    Evidence(
        _LATEX,
        Rank.HEADER,
        "\\begin{ \\documentclass",
        rf"{LINE}(?:\$++|\\\[)?\\(?:begin\{{|documentclass)",
        # After a rule, it is a terminal in a grammar of LaTeX.
        unless=rf"\n%%|\A[^\\]*?(?:{TEXTBOOK_RULE}|\n\w++[ \t]*+[:=])",
    ),
    Evidence("a TatSu grammar", Rank.HEADER, "@@", r"\n@@\w++\s*+::"),
    Evidence("a GOLD grammar", Rank.HEADER, '"Start', r'\n"Start Symbol"\s*+='),
    Evidence(
        _NEARLEY,
        Rank.RULES,
        "{% :* :+ :?",
        rf"""{_UNCOMMENTED}\s->\s.*?(?:[\w)\]"]:[*+?][\s)]|\s\{{%\s)|\s%\}}[ \t]*+\n""",
        r"\n[\w\[\], ]++\s*+->\s",
        # No action begins an alternative, but the tags of a template language do.
        r"(?:->|\|)\s*+\{%",
    ),
    Evidence(
        _LATEX,
        Rank.RULES,
        "\\to \\right \\Right \\long",
        rf"{_UNCOMMENTED}\\(?:to|[Rr]ightarrow|longrightarrow)\b",
        unless=rf"{TEXTBOOK_RULE}|\n\w++\s*+[:=]",
    ),
    Evidence(
        _ABNF,
        Rank.RULES,
        "%x %d =/",
        rf"{_ABNF_RULE}(?:/[ \t]|[^\n;]*?(?<![\w\"'])%(?:x[0-9A-F]{{2}}|d\d))",
        unless=_NOT_ABNF,
    ),
    Evidence(
        _ABNF,
        Rank.RULES,
        "*",
        rf"""[\s(\[=](?:(?:[01]\*\d*+|\d++\*\d++)[A-Za-z("]|\d*+\*\d*+(?:\([^\n]*?["/]|(?:{_ABNF_CORE})\b))""",
        _ABNF_RULE,
        _NOT_ABNF,
    ),
    Evidence(_ABNF, Rank.RULES, '"', rf'{_ABNF_RULE}[^\n;]*?" ++/ ++"', unless=_NOT_ABNF),
    Evidence(
        "a pest grammar",
        Rank.RULES,
        "~",
        r"\n\w++ *+= *+[_@$!]?\{[^\n]*?[\w\")*+?] ~ [\w\"(!]",
        unless=rf"{TEXTBOOK_RULE}|\}} ?[.;][ \t]*+\n",
    ),
    Evidence(
        "HTML or XML", Rank.HEADER, "<! <? <html <HTML", r"(?i)\A\s*+<(?:!doctype|!--|\?xml|html>?\s++(?![-:=→]))"
    ),
    Evidence("JSON", Rank.HEADER, "{", rf"{TOP}(?:\[\s*+)?\{{{SPACING}(?:[\"'][^\"'\n]*+[\"']\s*+:|\w++:\s*+[{{\[`])"),
    Evidence(
        _PCCTS, Rank.HEADER, "#tok #header #lex", r'\n#(?:tok(?:en|defs)\s++(?:\w++\s++)?"|header\s*+<<|lexclass [A-Z])'
    ),
    Evidence(_DPARSER, Rank.PARTIAL_HEADER, "$n", r"\$n\d\b", COLON_RULE, r"\n%[a-z{]"),
    Evidence(_QLALR, Rank.DIRECTIVE, "%parser %decl %impl %merged", r"\n%(?:parser|decl|impl|merged_output)[ \t]++\w"),
    Evidence(_LPG, Rank.DIRECTIVE, "%Opt %opt %OPT", rf"(?i){LINE}%options[ \t]++\w", r"::=|%Options|\w=\w"),
    Evidence(
        _LPG,
        Rank.DIRECTIVE,
        "%End $End $end $END",
        rf"(?i){LINE}[%$]end\b",
        r"::=|\s/\.\s|[%$](?:Define|Terminals|Import)",
    ),
    Evidence("a qlalr or LPG grammar", Rank.DIRECTIVE, "\n/. \n/:", r"\n/[.:]\s", r"::=|\n[.:]/"),
    Evidence(_DPARSER, Rank.DIRECTIVE, "${", r"\$\{(?:declare|scanner|token|pass|scope)"),
    Evidence(
        _DPARSER,
        Rank.DIRECTIVE,
        "$left $right $term $name $unary $binary",
        r'\$(?:\w*(?:left|right)|term|name)\s++[-\d"]',
    ),
    Evidence(_PLYPLUS, Rank.DIRECTIVE, "(% @", rf"\(%(?:ignore|newline|unless)\b|{LINE}@\w++[ \t]*+:", r"\bstart\s*+:"),
    Evidence(_PCCTS, Rank.RULES, ">>", r"<<[ \t]*+\n|<<[\w$#][^\n|<]{0,200};[ \t]*+>>", r";\s*+>>|\n>>", TEXTBOOK_RULE),
    Evidence(_DPARSER, Rank.WEAK, "\n{", rf"{TOP}\{{[ \t]*+(?:\n|#\s*+(?:include|define))", r"\}\s++\w++\s*+:(?!:?=)"),
    Evidence(_DPARSER, Rank.WEAK, '"[', r'"\[[^\]"\n|]{2,80}\][^"\n]{0,80}"[^;\n]{0,80};', COLON_RULE),
    Evidence(_DPARSER, Rank.WEAK, "'/i \"/i", r"""\w['"]/i[\s;]""", rf"{COLON_RULE}[^;]{{0,999}}+;", TEXTBOOK_RULE),
    Evidence("a PEG", Rank.WEAK, "<-", r"\n\w++[ \t]*+<- .*+(?:\n.*+){0,20}?\n\w++[ \t]*+<- ", unless=TEXTBOOK_RULE),
    Evidence(
        "an OMeta grammar", Rank.WEAK, "->", r"\n\w++ *+= .{0,200}?[\w)*+]:[a-z]\w*+ .{0,200}?-> ", unless=TEXTBOOK_RULE
    ),
    Evidence(_GAP, Rank.WEAK, ":=", r"\n[A-Z]\w\w++\(.*\);", r"\n\w++ *+:= *+[A-Z]\w\w++\(", TEXTBOOK_RULE),
    Evidence(_GAP, Rank.WEAK, "function", r":=\s*+function\s*+\(", r"\bend\s*+[;,)]", "::="),
    Evidence(
        _GAP,
        Rank.WEAK,
        ");",
        r"\n(?:if (?:not |fail = )?)?[A-Z]\w\w++[ \t]?\(|:=[ \t]*+(?:[A-Z]\w\w++|rec)\(",
        unless=rf'{TEXTBOOK_RULE}|\n\w++[ \t]*+(?::(?!=)|=)|\n[^\n"#|]*+\|',
    ),
    Evidence(_GAP, Rank.WEAK, ":=", r":=[ \t]*+\[[\s\[]*+(?:-?\d++[ \t]*+,|\])|\w;;\s|\nquit;", unless=r"\||::="),
    Evidence(
        "a program",
        Rank.WEAK,
        "( { import",
        r"\n(?:(?:def|fn|func?|function|int|void|static|struct|class|local) [\w*. ]{1,60}?(?:\([\w)\n]|\s\{\n)"
        r"|(?:from [\w.]++ )?import \w)",
        unless=rf"{LINE}\||\n\w\S*+ ++(?:{ARROW})|\n[A-Z<]\S{{0,80}}?(?:{ARROW})|\n\w++\s*+:.*\s\|\s",
    ),
)
