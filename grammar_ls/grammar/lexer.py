"""The scanner model: token rules as regular expressions, which every notation fills in the same way.

Nothing here is built while a file is read. A notation builds its `Lexer` when input is first scanned.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from grammar_ls.grammar.characters import Chars


@dataclass(frozen=True)
class Text:
    """Exactly this text."""

    value: str
    ignore_case: bool = False


@dataclass(frozen=True)
class Pattern:
    """A pattern in the syntax of Python's `re`, with its flags in line, as in `(?i)end`.

    As the whole body of a rule it matches what `re` would, which is not always the longest text.
    """

    source: str


@dataclass(frozen=True)
class Concatenation:
    parts: "tuple[Expression, ...]"


@dataclass(frozen=True)
class Alternation:
    options: "tuple[Expression, ...]"


@dataclass(frozen=True)
class Repetition:
    body: "Expression"
    repeat: Literal["?", "*", "+"]
    greedy: bool = True
    """If not, it takes as little as lets the rest of the rule match, like ANTLR's `.*?`."""


@dataclass(frozen=True)
class Reference:
    """The expression of this name in `Lexer.fragments`. It may be recursive, but not left-recursive."""

    name: str


@dataclass(frozen=True)
class Lookahead:
    """Matches no text, where `body` comes next."""

    body: "Expression"


@dataclass(frozen=True)
class EndOfText:
    """Matches no text, where the input ends."""


Expression = Chars | Text | Pattern | Concatenation | Alternation | Repetition | Reference | Lookahead | EndOfText


@dataclass(frozen=True)
class ModeChange:
    operation: Literal["set", "push", "pop"]
    mode: str = ""


@dataclass(frozen=True)
class TokenRule:
    """Matches the longest text that `body` can. Several rules may give the same terminal."""

    key: str
    """The terminal that it gives. For a rule that gives none, a name for messages."""
    body: Expression
    action: Literal["token", "skip", "more"] = "token"
    """`skip` drops the text, as a hidden channel does too. `more` makes it the beginning of the next token."""
    priority: int = 0
    """Where a rule of higher priority matches, it wins even with a shorter text."""
    mode: str = ""
    """The mode in which the rule applies. Scanning begins in the one without a name."""
    mode_changes: tuple[ModeChange, ...] = ()

    @property
    def is_end_of_input(self) -> bool:
        """Whether its pattern is just `$`, as in Yapps's `token END: "$"`."""
        return self.body == Pattern("$")


@dataclass(frozen=True)
class Lexer:
    """Of the rules that match, the highest priority wins, then the longest text, then the earliest rule.

    A literal that no rule gives is matched by its text, and comes before all rules. So keywords win a tie.
    """

    rules: tuple[TokenRule, ...] = ()
    fragments: Mapping[str, Expression] = field(default_factory=dict)
    complete: bool = False
    """The rules are a tool's whole lexer, and run just as they are.

    If not, white space is skipped where it begins no token, a rule is left out if the grammar never uses its
    terminal, and a terminal without a rule is spelled by its name.
    """
    contextual: bool = False
    """Only the terminals that the parser can take next compete, together with the rules that skip."""
    dynamic: bool = False
    """Where the longest matches give no sentence, any other match of a terminal that the parser can take may."""
    ignore_case: bool = False
    """For the literals that no rule gives."""
    notes: tuple[str, ...] = ()
    """What is not run and could change the result. Each is a sentence without a full stop, and is shown once."""
    errors: tuple[str, ...] = ()
    """Why no input can be scanned, in the same form."""


def pattern_lexer(patterns: Mapping[str, str]) -> Lexer:
    """The lexer of a file that only gives some of its terminals a pattern."""
    return Lexer(tuple(TokenRule(key, Pattern(source)) for key, source in patterns.items() if source))
