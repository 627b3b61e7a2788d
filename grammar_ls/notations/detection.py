"""Which reader a text gets: a table of evidence, then a look at whether most lines are rules.

This runs on every keystroke. It looks at both ends of the text, and a pattern is compiled only once a plain
search has found one of its words.
"""

import re
from itertools import islice
from typing import NamedTuple

from grammar_ls.notations.registry import NATIVE_NOTATIONS, TOOL_NOTATIONS

NATIVE = "native"
UNSUPPORTED = "unsupported"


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
        # A search for one character is many times faster than one for a word.
        return (
            any(word[0] in text and word[-1] in text and word in text for word in self.words.split(" "))
            and not (self.unless and re.search(self.unless, text))
            and bool(re.search(self.sign, text))
            and bool(not self.also or re.search(self.also, text))
        )


def _other(looks_like: str) -> Verdict:
    return Verdict(UNSUPPORTED, looks_like)


_ANTLR2, _ANTLR3, _ANTLR4, _LARK, _LLGEN, _YACC, _YAPPS = map(Verdict, TOOL_NOTATIONS)
_DPARSER, _GAP, _LPG = _other("a DParser grammar"), _other("a GAP script"), _other("an LPG grammar")
_PCCTS, _PLYPLUS, _QLALR = _other("a PCCTS grammar"), _other("a PlyPlus grammar"), _other("a qlalr grammar")

_LINE = r"\n[ \t]*+"
_SPACING = r"(?:\s++|(?://|#).*+){0,200}+"
_TOP = r"\A(?:\s++|//.*+)*+"
_ARROW = "[-–—]+>|[→⇒⟶]|::=|=+>"
_TEXTBOOK = rf"\n[\w<][^\s:=→⇒⟶–—-]*+[ \t]*+(?:{_ARROW})"
_COLON_RULE = rf"{_LINE}[\w.'-]++\s*+(?:\[\w+\]\s*+)?:(?!:?=)"
_GRAMMAR = rf"{_LINE}(?:(?:lexer|parser|tree)[ \t]++)?grammar\b"
_ENDED = r";[ \t]*+\n"
_REGEX = r"(?<=[ \t(:])/(?=[^\s/]{0,80}?[\\\[])[^*/\s|](?:[^/\\\n]|\\.){0,200}+/"
_PARSER = r"parser[ \t]++\w++[ \t]*+:"

# The first row that holds decides. Most notations have several signs, so that one half-typed sign changes nothing.
_EVIDENCE = (
    # Headers
    Evidence(_other("HTML or XML"), "<! <? <html <HTML", r"(?i)\A\s*+<(?:!doctype|!--|\?xml|html>?\s++(?![-:=→]))"),
    Evidence(_ANTLR3, "grammar", rf"{_GRAMMAR}\s++\w++\s*+;"),
    Evidence(_ANTLR2, "extends", rf"{_LINE}class\s++\w++\s++extends\s++[\w.]++\s*+(?:\([^()\n]*+\)\s*+)?;"),
    Evidence(_YAPPS, "parser", rf"{_LINE}{_PARSER}{_SPACING}(?:(?:rule|token|ignore|option)\b|\w*+\s*+\Z)"),
    Evidence(_YAPPS, "parser", rf"\n%%{_SPACING}{_PARSER}"),
    Evidence(_other("JSON"), "{", rf"{_TOP}(?:\[\s*+)?\{{{_SPACING}(?:[\"'][^\"'\n]*+[\"']\s*+:|\w++:\s*+[{{\[`])"),
    Evidence(_PCCTS, "#tok #header #lex", r'\n#(?:tok(?:en|defs)\s++(?:\w++\s++)?"|header\s*+<<|lexclass [A-Z])'),
    # What is left while a header is typed
    Evidence(_YAPPS, "rule", rf"{_LINE}rule[ \t]++\w++(?:<<.{{0,200}}>>)?:", rf"\{{\{{|{_LINE}(?:token \w|parser\b)"),
    Evidence(_YAPPS, "rule", rf"{_LINE}rule [^\W\d]\w*+:.*+\s++rule \w++:", unless="->|→|::="),
    Evidence(
        _ANTLR2, "extends", r"extends[ \t]++(?:Lexer|Parser|TreeParser)[ \t]*+[;\n]", unless=f"{_GRAMMAR}|{_TEXTBOOK}"
    ),
    Evidence(_ANTLR2, "Vocab buildAST", r"(?:(?:ex|im)portVocab|charVocabulary|buildAST)\s*+=", unless=_GRAMMAR),
    Evidence(
        _ANTLR3, "grammar", rf"{_GRAMMAR}[ \t]*+(?!\d)\w*+[ \t;]*+\n\s*+[\w@/]", rf"{_COLON_RULE}[^;]{{0,999}}+;", "\n%"
    ),
    Evidence(_ANTLR3, "@ fragment", r"\n(?:@(?:\w+::)?(?:header|members)\s*+\{|fragment\s++[A-Z]\w*+\s*+:)"),
    Evidence(_ANTLR2, "options header", r"\n(?:options|header)\s*+\{", r"\nclass\b"),
    Evidence(_ANTLR3, "\noptions \ntokens", r"\n(?:options|tokens)\s*+\{", _COLON_RULE, _TEXTBOOK),
    Evidence(_DPARSER, "$n", r"\$n\d\b", _COLON_RULE, r"\n%[a-z{]"),
    # Directives
    Evidence(_YACC, "%%", rf"{_LINE}%%[ \t]*+(?:\n|/[*/])", rf"{_COLON_RULE}|;[ \t]*+\n"),
    Evidence(_YACC, "%%", rf"{_LINE}%%{_SPACING}\w*+\s*+\Z", unless=_TEXTBOOK),
    Evidence(_YACC, "%{ %union %type", r"\n%(?:\{|union\s*+\{|type[ \t]*+<\w)"),
    Evidence(_QLALR, "%parser %decl %impl %merged", r"\n%(?:parser|decl|impl|merged_output)[ \t]++\w"),
    Evidence(_LPG, "%Opt %opt %OPT", rf"(?i){_LINE}%options[ \t]++\w", r"::=|%Options|\w=\w"),
    Evidence(_LPG, "%End $End $end $END", rf"(?i){_LINE}[%$]end\b", r"::=|\s/\.\s|[%$](?:Define|Terminals|Import)"),
    Evidence(_other("a qlalr or LPG grammar"), "\n/. \n/:", r"\n/[.:]\s", r"::=|\n[.:]/"),
    Evidence(_LLGEN, "%start %first %token", r"\n%(?:start|first|token)\s++\w++(?:\s*+,\s*+\w++)++\s*+;"),
    Evidence(_LLGEN, "%lexical %prefix %onerror", r"\n%(?:lexical|prefix|onerror)\s++\w++\s*+;"),
    Evidence(_LLGEN, "%if %while", r"%(?:if|while)\s*+\(", unless=_TEXTBOOK),
    Evidence(_LLGEN, "%pe %prefer %avoid %default", r"%(?:persistent|prefer|avoid|default)\s", ";", _TEXTBOOK),
    Evidence(_LLGEN, "%token", r"\n%token[ \t]++\w++[ \t]*+;.*+\s++%token[ \t]++\w++[ \t]*+;"),
    Evidence(_DPARSER, "${", r"\$\{(?:declare|scanner|token|pass|scope)"),
    Evidence(_DPARSER, "$left $right $term $name $unary $binary", r'\$(?:\w*(?:left|right)|term|name)\s++[-\d"]'),
    Evidence(_PLYPLUS, "(% @", rf"\(%(?:ignore|newline|unless)\b|{_LINE}@\w++[ \t]*+:", r"\bstart\s*+:"),
    Evidence(_LARK, "%import %ignore", rf'{_LINE}%(?:import[ \t]++[\w.]|ignore[ \t]++["/A-Z_])', unless=_TEXTBOOK),
    Evidence(_LARK, "%declare %extend %override", rf"{_LINE}%(?:declare|extend|override) \w", unless=_TEXTBOOK),
    # The look of the rules
    Evidence(_PCCTS, ">>", r"<<[ \t]*+\n|<<[\w$#][^\n|<]{0,200};[ \t]*+>>", r";\s*+>>|\n>>", _TEXTBOOK),
    Evidence(_LARK, "\n? \n!", r"\n[?!]{1,2}[a-z_]\w*+(?:\.\d+)?[ \t]*+:(?![:=])"),
    Evidence(_LARK, "}:", r"\n[a-z_]\w*+\{\w++(?:, *+\w++)*+\}:(?![:=])"),
    Evidence(_LARK, "/", r"\n[\w.]++[ \t]*+:[ \t]*+/[^*/\s|](?:[^/\\\n]|\\.)*+/[imslux]*+[+*?]?[ \t]*+(?:\n|//)"),
    Evidence(_LARK, "/", rf"\n_?[A-Z][A-Z_\d.]++[ \t]*+:(?!:?=)[^\n;]{{0,200}}?{_REGEX}", unless=_ENDED),
    Evidence(
        _LARK,
        "start:",
        r"\n[a-z_]\w*+\.-?\d++[ \t]*+:|[ \t]->[ \t]*+[a-z_]\w*+[ \t]*+(?:\n|//|#)|[\w\")] ?~ ?\d"
        rf"|{_REGEX}|{_LINE}(?:[?!][a-z_]\w*+:|[A-Z_]++: *+/[^*/\s|][^/\n]*+/)",
        rf"{_LINE}[?!]?start:(?!:?=)",
        _TEXTBOOK,
    ),
    Evidence(
        _LLGEN, "\n{", rf"{_TOP}\{{", r"\n\w++[ \t]*+\([^()\n]*+\)\s*+(?:\{[^{}]*+\}\s*+)?:|\s\][*+?]\s", r"\$[$n\d]"
    ),
    Evidence(_DPARSER, "\n{", rf"{_TOP}\{{[ \t]*+(?:\n|#\s*+(?:include|define))", r"\}\s++\w++\s*+:(?!:?=)"),
    Evidence(_DPARSER, '"[', r'"\[[^\]"\n|]{2,80}\][^"\n]{0,80}"[^;\n]{0,80};', _COLON_RULE),
    Evidence(_DPARSER, "'/i \"/i", r"""\w['"]/i[\s;]""", rf"{_COLON_RULE}[^;]{{0,999}}+;", _TEXTBOOK),
    Evidence(_other("a PEG"), "<-", r"\n\w++[ \t]*+<- .*+(?:\n.*+){0,20}?\n\w++[ \t]*+<- ", unless=_TEXTBOOK),
    Evidence(_other("an OMeta grammar"), "->", r"\n\w++ *+= .{0,200}?[\w)*+]:[a-z]\w*+ .{0,200}?-> ", unless=_TEXTBOOK),
    Evidence(_GAP, ":=", r"\n[A-Z]\w\w++\(.*\);", r"\n\w++ *+:= *+[A-Z]\w\w++\(", _TEXTBOOK),
    Evidence(_GAP, "function", r":=\s*+function\s*+\(", r"\bend\s*+[;,)]", "::="),
    Evidence(
        _GAP,
        ");",
        r"\n(?:if (?:not |fail = )?)?[A-Z]\w\w++[ \t]?\(|:=[ \t]*+(?:[A-Z]\w\w++|rec)\(",
        unless=rf'{_TEXTBOOK}|\n\w++[ \t]*+(?::(?!=)|=)|\n[^\n"#|]*+\|',
    ),
    Evidence(_GAP, ":=", r":=[ \t]*+\[[\s\[]*+(?:-?\d++[ \t]*+,|\])|\w;;\s|\nquit;", unless=r"\||::="),
    Evidence(
        _other("a program"),
        "( { import",
        r"\n(?:(?:def|fn|func?|function|int|void|static|struct|class|local) [\w*. ]{1,60}?(?:\([\w)\n]|\s\{\n)"
        r"|(?:from [\w.]++ )?import \w)",
        unless=rf"{_LINE}\||\n\w\S*+ ++(?:{_ARROW})|\n[A-Z<]\S{{0,80}}?(?:{_ARROW})|\n\w++\s*+:.*\s\|\s",
    ),
)

_ANTLR3_ONLY = r"->\s*+\^\(|\)\s*+=>|\b(?:output|backtrack|k)\s*+=\s*+\w++\s*+;|\btree\s++grammar\b"
_ANTLR4_ONLY = (
    r"->\s*+(?:(?:skip|more|popMode)\s*+[;,]|(?:channel|pushMode|mode|type)\s*+\()|<assoc\s*+=|\nmode\s++\w++\s*+;"
    r"|[ \t]#[ \t]*+\w++\s*+//.*+\s*+[|;]"
    r"|[\n;][ \t]*+(?:fragment\s++)?[A-Z]\w*+\s*+:(?:'(?:[^'\\\n]|\\.)*+'|[^'\";:{\[/])*+(?:(?<!\w)\[|(?<=[*+]\?))"
    r"|\.[*+]\?|\nchannels\s*+\{|\blocals\s*+\[|\ntokens\s*+\{\s*+\w++\s*+[,}]"
)

_NAME = r"<[^<>\n]{1,80}>|\w(?:[\w'′’+\u0300-\u036f]|-(?!-?>))*+"
_NUMBER = rf"(?:[(\[]?\d++(?:[.:)\]]|(?=[ \t]++(?:{_NAME})[ \t]*+(?:{_ARROW})))[ \t]*+(?=[^\W\d]|<))"
_HEAD = rf"\n([ \t]*+){_NUMBER}?(?!\d++\b)({_NAME})\s*+(?:({_ARROW})|:(?!//\w)=?|=(?!=))"
_GOES_ON = ("|", "->", "-->", "→", "⇒", "⟶", ":", "=", ";")
_ENDS = 24_000, 6_000
"""Characters looked at, from the start and from the end."""
_SAMPLE = 100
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
    if verdict != _ANTLR3 or "$channel" in seen or _in_grammar(_ANTLR3_ONLY, seen):
        return verdict
    # A long parser grammar may show nothing but a label or a lazy loop, so the whole text is searched for those.
    signs = r"#(?<=[ \t]#)[ \t]*+\w++\s*+[|;]", r"\?(?<=[\w)][*+?]\?)[\s);]"
    return _ANTLR4 if re.search(_ANTLR4_ONLY, seen) or any(_in_grammar(sign, text) for sign in signs) else verdict


def _in_grammar(sign: str, text: str) -> bool:
    """Whether a sign stands outside ANTLR's comments, strings and actions."""
    for found in islice(re.finditer(sign, text), _SAMPLE):
        before = text[max(found.start() - 2000, 0) : found.start()]
        line = re.split("[\r\n]", before[-200:])[-1]
        outer, brace, inner = before.rpartition("{")
        in_action = brace and "}" not in inner and not outer.rstrip().endswith("options")
        in_comment = before.rfind("/*") > before.rfind("*/") or "//" in line
        if not (in_action or in_comment or line.count("'") % 2 or '"' in line):
            return True
    return False


def _window(text: str) -> str:
    head, tail = _ENDS
    if len(text) > head + tail:
        text = text[:head] + "\n" + text[-tail:].replace("\r", "\n").partition("\n")[2]
    for odd, plain in ("\r\n", "\n"), ("\r", "\n"), ("\xa0", " "), ("\u202f", " "), ("\u200b", ""), ("\ufeff", ""):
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
    """Native, unless the text is no mere beginning and most of its lines are no rule."""
    head = re.compile(_HEAD)
    first = head.search(text)
    if not first:
        return _without_rules(text)
    lines = _lines(text[first.start() :])
    heads, bodies, others, indent, in_rule = [], [], 0, 0, True
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if found := head.match(f"\n{line}\n{following}"):
            heads.append(found)
            bodies.append(line[found.end() - 1 :])
            indent, in_rule = len(found[1]), True
        elif (in_rule and line[: indent + 1].isspace()) or line.lstrip(" \t0123456789.()[]").startswith(_GOES_ON):
            bodies.append(line)
        elif len(line.split(None, 1)) > 1:
            others, in_rule = others + 1, False
    # Any amount of title may stand above the rules, but `=` and `:` also begin the lines of settings and logs.
    sure = any(found[3] for found in heads) or (
        _like_rules({found[2] for found in heads}, "\n".join(bodies)) and not (others >= 6 and _like_output(bodies))
    )
    if (others >= 6 and others > 2 * len(bodies)) or not (sure or len(lines) + len(_lines(text[: first.start()])) < 10):
        return _other("text in which most lines are no rule")
    return Verdict(NATIVE)


def _lines(text: str) -> list[str]:
    """The first lines that are neither empty, comments nor directives."""
    lines = text[: _SAMPLE * 200].split("\n", 4 * _SAMPLE)[: 4 * _SAMPLE]
    return [line for line in lines if (bare := line.lstrip()) and not bare.startswith(("#", "//", "%"))][:_SAMPLE]


def _like_rules(names: set[str], bodies: str) -> bool:
    """Rules offer choices, quote terminals, are named as in textbooks, or refer to each other."""
    if re.search(r"(?<!\|)\|(?![|=])|[\"'] *+[;.]", bodies):
        return True
    if all(name[0] == "<" or (name[0].isupper() and len(name) <= 2) for name in names):
        return True
    return 4 * len(names.intersection(re.findall(_NAME, bodies))) >= len(names)


def _like_output(bodies: list[str]) -> bool:
    return 3 * sum(bool(re.search(r"\b\d", body)) for body in bodies) > 2 * len(bodies)


def _without_rules(text: str) -> Verdict:
    if re.search(r"\A\s*+;[ \w]|\n[GM]\d\d++\n|\n[GMT]\d++(?:\.\d)?(?: ++[A-Z][-\d.\"{]|[ \t]*+;|\n[GMT]\d)", text):
        return _other("G-code")
    lines = _lines(text)
    # A new grammar may so far be a title, or the start of a rule. The output of a program is full of numbers.
    typing = not lines or re.fullmatch(r"\s*+(?:\d++\W\s*+)?(?:<[^<>]*+>?|[^\W\d]\S*+)\s*+[-:]*+\s*+", lines[-1])
    short = len(lines) < 6 and sum(map(len, lines)) < 120
    if (
        short
        and not re.search(r"[\w)];[ \t]*+\n|\w\s++\{\n|\w://\w", "\n".join([*lines, ""]))
        and (typing or len(re.findall(r"\b\d+\b", " ".join(lines))) < 2)
    ):
        return Verdict(NATIVE)
    return _other("text with no rules")
