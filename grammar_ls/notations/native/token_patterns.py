"""Right-hand sides that are regular expressions, such as that of `ident -> [a-z][a-z0-9]*`."""

import re

_SIGN_OF_A_PATTERN = r"""\[(?:\^|[^\]\s"']*?(?:\w-\w|#x))|\\[dws]\b"""
_PART = (
    r"""(?P<kept>\[\^?(?:\\.|[^\]\\\s])(?:\\.|[^\]\\])*+\]|\\.|\{\d++(?:,\d*+)?\})"""
    r"""|(?P<quote>["'])(?P<literal>(?:(?!(?P=quote))[^\[\\])++|\\(?=(?P=quote)))(?P=quote)"""
    r"""|(?P<syntax>[{}\[\]<>#]|[^\W\d]{2}|\.\.|(?<=\]) ?- ?(?=[\[(])|/[/*\[])"""
    r"""|(?P<spaced_dot>(?<=\s)\.(?=\s))|\s++|(?P<sign>.)"""
)


def token_pattern(body: str) -> str:
    """The `%token` pattern that a right-hand side seems to mean. Nothing if it reads like syntax."""
    if len(body) > 400 or not re.search(_SIGN_OF_A_PATTERN, body):
        return ""
    if slashed := re.fullmatch(r"/((?:\\.|\[(?:\\.|[^\]\\])*+\]|[^/\\\r\n])++)/", body):
        return slashed[1]
    pattern = ""
    for part in re.finditer(_PART, body):
        if part["syntax"]:
            return ""
        if text := part["literal"] or part["spaced_dot"]:
            pattern += re.escape(text) if len(text) == 1 else f"({re.escape(text)})"
        else:
            pattern += part["kept"] or part["sign"] or ""
    pattern = re.sub(r"#x([0-9A-Fa-f]+)", lambda code: f"\\U{int(code[1], 16):08X}", pattern)
    return re.sub(r"\\.|/", lambda found: r"\/" if found[0] == "/" else found[0], pattern)
