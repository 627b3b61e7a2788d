"""Why an input is rejected, in words."""

from grammar_ls.analysis.cfg import END, UNKNOWN, Cfg
from grammar_ls.checks.phrases import token_name
from grammar_ls.parsers.lexing.scanner import scanner_of
from grammar_ls.parsers.result import Failure, Parse, Token
from grammar_ls.text.lines import LineIndex
from grammar_ls.text.prose import listed, quoted

_MOST_EXPECTED = 8
_NUMBERS = ("num", "number", "int", "integer")
_CLASSES = (*_NUMBERS, "id", "ident", "identifier", "name")


def rejection(parse: Parse, failure: Failure, lines: LineIndex | None = None) -> str:
    """Such as "rejected at 1:9: found `id` where only `+` can come". `lines` is the input's."""
    line, column = (lines or LineIndex(parse.text)).position(parse.token(failure.at).start)
    return f"rejected at {line + 1}:{column + 1}: {mismatch(parse.cfg, parse.tokens, failure)}"


def mismatch(cfg: Cfg, tokens: list[Token], failure: Failure, before_advice: str = "; ") -> str:
    """What was found, what could come, and any advice."""
    names = [token_name(cfg, terminal) for terminal in cfg.members(failure.expected)]
    wanted = f"only {listed(names, 'or', _MOST_EXPECTED)}" if names else "nothing"
    if failure.at == len(tokens) or not tokens[failure.at].text:
        return f"the input ends where {wanted} can come"
    symbol, text, _ = tokens[failure.at]
    found, name = quoted(text), cfg.spell(symbol)
    if symbol == UNKNOWN:
        unused = scanner_of(cfg).unused_token(text)
        found += f", read as {quoted(unused)}, which no rule uses," if unused else ", which is no token of the grammar,"
    elif text not in (name, name[1:-1]):
        found += f", read as {quoted(name)},"
    advice = _advice(cfg, text, failure) if symbol == UNKNOWN else ""
    return f"found {found} where {wanted} can come" + (advice and before_advice + advice)


def _advice(cfg: Cfg, text: str, failure: Failure) -> str:
    """A newcomer expects `num` to match 42."""
    grammar = cfg.grammar
    names = [cfg.keys[terminal] for terminal in cfg.members(failure.expected) if terminal != END]
    if scanner_of(cfg).complete:
        return ""
    if not grammar.native:
        bare = [name for name in names if name.isidentifier() and not grammar.tokens.get(name)]
        bare = [name for name in bare if name not in grammar.aliases.values()]
        return f"this file's lexer is not run, so write the token's name, such as `{bare[0]}`" if bare else ""
    classes = [name for name in names if name.lower() in _CLASSES and not grammar.tokens.get(name)]
    classes = [name for name in classes if name not in grammar.lexical]
    if not (classes and text.isascii() and text.isalnum()):
        return ""
    name = next((name for name in classes if (name.lower() in _NUMBERS) == text.isdigit()), classes[0])
    pattern = "[0-9]+" if text.isdigit() else r"\w+"
    return f"to read it as `{name}`, add `%token {name} /{pattern}/`"
