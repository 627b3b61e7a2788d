"""Which reader a text gets: a table of evidence, then a look at whether most lines are rules.

This runs on every keystroke. It looks at both ends of the text only, and a pattern is compiled only once a plain
search has found one of its words.
"""

import re
from typing import NamedTuple

from grammar_ls.grammar.grammar import NATIVE_NOTATIONS, UNSUPPORTED

NATIVE = "native"
TOOL_NOTATIONS = ("antlr2", "antlr3", "antlr4", "lark", "llgen", "yacc", "yapps")


class Verdict(NamedTuple):
    notation: str
    """`native`, a tool's notation, or `unsupported`."""
    looks_like: str = ""
    """What an unsupported file seems to be, fit to follow "this looks like"."""


class Evidence(NamedTuple):
    """Patterns see each line after a `\\n`, without the block comments that begin a line."""

    verdict: Verdict
    words: str
    """`sign` can only match where one of these stands."""
    sign: str
    also: str = ""
    unless: str = ""

    def holds(self, text: str) -> bool:
        return (
            any(word in text for word in self.words.split(" "))
            and bool(re.search(self.sign, text))
            and bool(not self.also or re.search(self.also, text))
            and not (self.unless and re.search(self.unless, text))
        )


def _other(looks_like: str) -> Verdict:
    return Verdict(UNSUPPORTED, looks_like)


_ANTLR2, _ANTLR3, _ANTLR4, _LARK, _LLGEN, _YACC, _YAPPS = map(Verdict, TOOL_NOTATIONS)
_PCCTS, _DPARSER = _other("a PCCTS grammar"), _other("a DParser grammar")
_LPG, _GAP = _other("an LPG grammar"), _other("a GAP script")

_LINE = r"\n[ \t]*+"
_TOP = r"\A(?:\s++|//.*+)*+"
_TEXTBOOK_RULE = r"\n[\w<][^\s:=→-]*+[ \t]*+(?:-+>|→|::=|=+>)"
_YACC_RULE = rf"{_LINE}[\w.'-]++\s*+(?:\[\w+\]\s*+)?:"
_HEADER = rf"{_LINE}(?:(?:lexer|parser|tree)[ \t]++)?grammar\b"

# The first row that holds decides. Most notations have several signs, so that one half-typed sign changes nothing.
_EVIDENCE = (
    Evidence(_other("a web page or XML"), "<! <? <html <HTML", r"(?i)\A\s*+<(?:!doctype|!--|\?xml|html>?\s+(?![-:=→]))"),
    Evidence(_ANTLR3, "grammar", rf"{_HEADER}\s++\w++\s*+;"),
    Evidence(_ANTLR2, "extends", rf"{_LINE}class\s++\w++\s++extends\s++[\w.]++\s*+(?:\(\s*+\"[^\"\n]*+\"\s*+\)\s*+)?;"),
    Evidence(_YAPPS, "parser", rf"{_LINE}parser[ \t]++\w++[ \t]*+:(?:\s++|#.*+)*+(?:(?:rule|token|ignore|option)\b|\Z)"),
    Evidence(_YAPPS, "parser", r"\n%%(?:\s++|#.*+){0,200}+parser[ \t]++\w++[ \t]*+:"),
    Evidence(_YAPPS, "rule", rf"{_LINE}rule[ \t]++\w++(?:<<.{{0,200}}>>)?:", rf"\{{\{{|{_LINE}(?:token \w|parser\b)"),
    Evidence(_other("JSON"), "{ [", rf"{_TOP}(?:\[\s*+)?\{{(?:\s++|//.*+)*+(?:[\"'][^\"'\n]*+[\"']\s*+:|\w++:\s*+[{{\[`])"),
    Evidence(_PCCTS, "#token #header #tok #lex", r'\n#(?:token\s++(?:\w++\s++)?"|header\s*+<<|tokdefs\s++"|lexclass [A-Z])'),
    Evidence(_ANTLR2, "extends", r"\nclass\b.{0,80}\bextends[ \t]++(?:Lexer|Parser|TreeParser)\b", unless=_HEADER),
    Evidence(_ANTLR3, "grammar", rf"{_HEADER}[ \t]*+\w*+[ \t]*+;?[ \t]*+\n", r"\n[A-Z]\w*+\s*+:|\noptions\s*+\{", "\n%|::=|\n\\w+ *->"),
    Evidence(_ANTLR3, "@ fragment", r"\n(?:@(?:\w+::)?(?:header|members)\s*+\{|fragment\s++[A-Z]\w*+\s*+:)"),
    Evidence(_ANTLR2, "options header", r"\n(?:options|header)\s*+\{", r"\nclass\b"),
    Evidence(_YACC, "%%", rf"{_LINE}%%[ \t]*+(?:\n|/[*/])", rf"{_YACC_RULE}(?!:?=)|;[ \t]*+\n"),
    Evidence(_YACC, "%%", rf"{_LINE}%%\s*+\w*+\s*+\Z", unless=_TEXTBOOK_RULE),
    Evidence(_YACC, "%{ %union %lex %type", r"\n%(?:\{|union\s*+\{|lex[ \t]*+\n|type[ \t]*+<\w)"),
    Evidence(_other("a qlalr grammar"), "%parser %decl %impl %merged", r"\n%(?:parser|decl|impl|merged_output)[ \t]++\w"),
    Evidence(_LPG, "%Opt %opt %OPT %End", rf"{_LINE}%(?:(?i:options)[ \t]++\w|End\b)", r"::=|%Options|\w=\w|%(?:Define|Terminals)"),
    Evidence(_LPG, "$End $end $END", rf"(?i){_LINE}\$(?:terminals|rules|define)\b"),
    Evidence(_other("a qlalr or LPG grammar"), "\n/. \n/:", r"\n/[.:]\s", "::="),
    Evidence(_LLGEN, "%start %first %token", r"\n%(?:start|first|token)\s++\w++(?:\s*+,\s*+\w++)++\s*+;"),
    Evidence(_LLGEN, "%lexical %prefix %onerror", r"\n%(?:lexical|prefix|onerror)\s++\w++\s*+;"),
    Evidence(_LLGEN, "%if %while %pe %prefer %avoid %default", r"[\s\[|:]%(?:(?:if|while)\s*+\(|(?:persistent|prefer|avoid|default)\s)", r":", _TEXTBOOK_RULE),
    Evidence(_LLGEN, "%token", r"\n%token[ \t]++\w++[ \t]*+;.*+\s++%token[ \t]++\w++[ \t]*+;"),
    Evidence(_PCCTS, ">>", r"<<[ \t]*+\n|<<[\w$#][^\n|<]{0,200};[ \t]*+>>", r";\s*+>>|\n>>", _TEXTBOOK_RULE),
    Evidence(_DPARSER, "${ $left $right $term $name $unary $binary", r"\$\{(?:declare|scanner|token|pass|scope)|\s\$(?:\w*(?:left|right)|term|name)\s++[-\d\"]"),
    Evidence(_other("a PlyPlus grammar"), "(% @", rf"\(%(?:ignore|newline|unless)\b|{_LINE}@\w++[ \t]*+:", r"\bstart\s*+:"),
    Evidence(_LARK, "%import %ignore %declare %extend %override", rf"{_LINE}%(?:import[ \t]++[\w.]|ignore[ \t]++[\"/A-Z_]|(?:declare|extend|override)[ \t]++\w)", unless=_TEXTBOOK_RULE),
    Evidence(_LARK, "? !", rf"{_LINE}[?!]{{1,2}}[a-z_]\w*+(?:\.\d+)?[ \t]*+:(?![:=])"),
    Evidence(_LARK, "/", rf"{_LINE}[\w.]++[ \t]*+:[ \t]*+/[^*/\s|](?:[^/\\\n]|\\.)*+/[imslux]*+[+*?]?[ \t]*+(?:\n|//)"),
    Evidence(_LLGEN, "{", rf"{_TOP}\{{", r"\n\w++[ \t]*+\([^()\n]*+\)\s*+(?::|\{[^{}]*+\}\s*+:)|\s\][*+?]\s", r"\$[$n\d]"),
    Evidence(_DPARSER, "{", rf"{_TOP}\{{\s*+(?:\n|#\s*+(?:include|define)|use |typedef|struct|static|extern|int )", r"\}\s++\w++\s*+:"),
    Evidence(_DPARSER, '"[', r'"\[[^\]"\n|]{2,80}\][^"\n]{0,80}"[^;\n]{0,80};', rf"{_YACC_RULE}(?!:?=)"),
    Evidence(_GAP, "function", r":=\s*+function\s*+\(", r"\bend\s*+[;,)]", r"::="),
    Evidence(
        _GAP,
        "(",
        r"\n(?:if (?:not |fail = )?)?[A-Z]\w\w++[ \t]?\(|:=[ \t]*+(?:[A-Z]\w\w++|rec)\(",
        r"\)\s*+;",
        rf"{_TEXTBOOK_RULE}|\n\w++[ \t]*+(?::(?!=)|=)|\n[^\n\"#|]*+\|",
    ),
    Evidence(_GAP, ":=", r":=[ \t]*+\[[\s\[]*+-?\d++[ \t]*+,", r"\]\s*+;", r"\||::="),
)  # fmt: skip

_ANTLR3_ONLY = r"\$channel\b|->\s*+\^\(|\)\s*+=>|\b(?:output|backtrack|k)\s*+=\s*+\w++\s*+;|\btree\s++grammar\b"
_ANTLR4_ONLY = (
    r"->\s*+(?:(?:skip|more|popMode)\s*+[;,]|(?:channel|pushMode|mode|type)\s*+\()|<assoc\s*+=|\nmode\s++\w++\s*+;"
    r"|[ \t]#[ \t]*+\w++\s*+(?://.*+\s*+)?[|;]"
    r"|\n(?:fragment\s++)?[ \t]*+[A-Z]\w*+\s*+:(?:'(?:[^'\\\n]|\\.)*+'|[^'\";:{\[/])*+(?:(?<!\w)\[|(?<=[*+]\?))"
    r"|\.[*+]\?"
)

_NAME = r"<[^<>\n]{1,80}>|(?:[\w'′’+\u0300-\u036f]|-(?!-?>))++"
_HEAD = rf"\n([ \t]*+)(?:\(?\d++[.:)][ \t]*+(?=[^\W\d]|<))?({_NAME})\s*+(?:(-+>|→|::=|=+>)|:=?|=)"
_ENDS = 40_000, 10_000
"""Characters looked at, from the start and from the end."""
_SAMPLE = 120
"""Lines that are sorted into rules and others."""


def detect(text: str) -> Verdict:
    seen = _window(text)
    if "%notation" in seen and (
        named := re.search(rf"{_LINE}(?:(?:#+|//|/?\*+|\(\*)[ \t]*+)?%notation[ \t]++(\w+)", seen)
    ):
        if named[1] in TOOL_NOTATIONS:
            return Verdict(named[1])
        if named[1] in NATIVE_NOTATIONS:
            return Verdict(NATIVE)
    if _binary(seen[:4096]):
        return _other("binary data")
    seen = _without_block_comments(seen)
    verdict = next((row.verdict for row in _EVIDENCE if row.holds(seen)), None) or _by_lines(seen)
    if verdict == _ANTLR3 and re.search(_ANTLR4_ONLY, seen) and not re.search(_ANTLR3_ONLY, seen):
        return _ANTLR4
    return verdict


def _window(text: str) -> str:
    head, tail = _ENDS
    if len(text) > head + tail:
        text = text[:head] + "\n" + text[-tail:].replace("\r", "\n").partition("\n")[2]
    for odd, plain in ("\r\n", "\n"), ("\r", "\n"), ("\xa0", " "), ("\u200b", ""), ("\ufeff", ""):
        if odd[0] in text:
            text = text.replace(odd, plain)
    return f"\n{text}\n"


def _binary(text: str) -> bool:
    controls = sum(map(text.count, "\0\1\2\3\4\5\6\7\b\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19"))
    return controls > 2 and controls * 50 > len(text)


def _without_block_comments(text: str) -> str:
    """Only those that begin a line: elsewhere the sign may stand in a string."""
    for opening, closing in ("/*", "*/"), ("(*", "*)"):
        if opening in text and (end := text.rfind(closing) + 2) > 1:
            comments = rf"(?s){_LINE}(?:{re.escape(opening)}.*?(?:{re.escape(closing)}|\Z)[ \t]*+)++"
            text = re.sub(comments, "\n", text[:end]) + text[end:]
    return text


def _by_lines(text: str) -> Verdict:
    """Native, unless the text is too long to be a beginning and most of its lines are no rule."""
    head = re.compile(_HEAD)
    first = head.search(text)
    if not first and re.search(r"\A\s*+;[ \w]|\n[GMT]\d++(?:\.\d)?(?: ++[A-Z][-\d.\"{]|[ \t]*+;|\n[GMT]\d)", text):
        return _other("G-code")
    # What stands above the first rule is a title.
    lines = text[first.start() if first else 0 :][: _SAMPLE * 200].split("\n", 4 * _SAMPLE)[:-1]
    lines = [line for line in lines if (bare := line.lstrip()) and not bare.startswith(("#", "//", "%"))][:_SAMPLE]
    if not first:
        short = len(lines) < 6 and sum(map(len, lines)) < 120
        return Verdict(NATIVE) if short else _other("text with no rules")
    heads, continued, others, indent = [], 0, 0, 0
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if found := head.match(f"\n{line}\n{following}"):
            heads.append(found)
            indent = len(found[1])
        elif line[: indent + 1].isspace() or line.lstrip(" \t0123456789.()").startswith(
            ("|", "->", "→", ":", "=", ";")
        ):
            continued += 1
        elif len(line.split()) > 1:
            others += 1
    if (others >= 6 and others > 2 * (len(heads) + continued)) or not _like_rules(heads, text):
        return _other("text in which most lines are no rule")
    return Verdict(NATIVE)


def _like_rules(heads: list[re.Match[str]], text: str) -> bool:
    """Settings and logs also hold `name: value` and `name = value`, but their names do not refer to each other."""
    if any(found[3] for found in heads) or text.count("\n") < 12 or " | " in text:
        return True
    sample = text[: _SAMPLE * 200]
    lines = [line for line in sample.split("\n") if line.strip() and not line.lstrip().startswith(("#", "//", "%"))]
    bodies = re.sub(_HEAD, "\n", "\n" + "\n".join(lines))
    used = set(re.findall(_NAME, bodies)) | set(re.findall(r"\w+", bodies))
    names = {found[2] for found in heads if not found[2].isdigit()}
    glued = all(len(name.rstrip("'′’")) == 1 and name.isupper() for name in names)
    return len(lines) < 10 or bool(names and (glued or 4 * len(names & used) >= len(names)))
