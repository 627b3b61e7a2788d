"""The terminals of Lark's modules `common`, `unicode` and `python`, written from what each is meant to match."""

_INT = "[0-9]+"
_DECIMAL = rf"(?:{_INT}\.[0-9]*|\.{_INT})"
_EXPONENT = f"[eE][+-]?{_INT}"
_FLOAT = f"(?:{_DECIMAL}(?:{_EXPONENT})?|{_INT}{_EXPONENT})"
_NUMBER = f"(?:{_FLOAT}|{_INT})"
_DIGITS = "[0-9](?:_?[0-9])*"
_POINT_FLOAT = rf"(?:{_DIGITS}\.(?:{_DIGITS})?|\.{_DIGITS})"
_PYTHON_FLOAT = f"(?:{_POINT_FLOAT}(?:[eE][+-]?{_DIGITS})?|{_DIGITS}[eE][+-]?{_DIGITS})"
_PREFIX = "(?i:r[bfu]?|[bfu]r?)?"

WITH_RULES = ("python",)
"""The module that also has names which are not listed here."""

LIBRARY: dict[tuple[str, ...], dict[str, str]] = {
    ("common",): {
        "DIGIT": "[0-9]",
        "HEXDIGIT": "[0-9A-Fa-f]",
        "INT": _INT,
        "SIGNED_INT": f"[+-]?{_INT}",
        "DECIMAL": _DECIMAL,
        "_EXP": _EXPONENT,
        "FLOAT": _FLOAT,
        "SIGNED_FLOAT": f"[+-]?{_FLOAT}",
        "NUMBER": _NUMBER,
        "SIGNED_NUMBER": f"[+-]?{_NUMBER}",
        "_STRING_INNER": r"[^\n]*?",
        "_STRING_ESC_INNER": r"(?:[^\\\n]|\\.)*?",
        "ESCAPED_STRING": r'"(?:[^"\\\n]|\\.)*"',
        "LCASE_LETTER": "[a-z]",
        "UCASE_LETTER": "[A-Z]",
        "LETTER": "[A-Za-z]",
        "WORD": "[A-Za-z]+",
        "CNAME": "[A-Za-z_][A-Za-z0-9_]*",
        "WS_INLINE": r"[ \t]+",
        "WS": r"[ \t\n\r\f]+",
        "CR": r"\r",
        "LF": r"\n",
        "NEWLINE": r"(?:\r?\n)+",
        "SH_COMMENT": "#.*",
        "CPP_COMMENT": "//.*",
        "C_COMMENT": r"/\*[\s\S]*?\*/",
        "SQL_COMMENT": "--.*",
    },
    ("unicode",): {"WS_INLINE": r"[ \t\xa0]+", "WS": r"[ \t\n\r\f\xa0]+"},
    WITH_RULES: {
        "NAME": r"[^\W\d]\w*",
        "COMMENT": "#.*",
        "STRING": _PREFIX + r"""(?:"(?!"")(?:[^"\\\n]|\\.)*"|'(?!'')(?:[^'\\\n]|\\.)*')""",
        "LONG_STRING": _PREFIX + r"""(?s:"{3}(?:[^\\]|\\.)*?"{3}|'{3}(?:[^\\]|\\.)*?'{3})""",
        "DEC_NUMBER": "(?:[1-9](?:_?[0-9])*|0(?:_?0)*(?![1-9]))",
        "HEX_NUMBER": "0[xX](?:_?[0-9A-Fa-f])+",
        "OCT_NUMBER": "0[oO](?:_?[0-7])+",
        "BIN_NUMBER": "0[bB](?:_?[01])+",
        "DECIMAL": _POINT_FLOAT,
        "FLOAT_NUMBER": _PYTHON_FLOAT,
        "IMAG_NUMBER": f"(?:{_PYTHON_FLOAT}|{_DIGITS})[jJ]",
    },
}
