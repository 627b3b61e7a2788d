"""What a generated parser calls the symbols of its grammar."""

from functools import cache

from grammar_ls import limits
from grammar_ls.analysis.cfg import END, Cfg
from grammar_ls.analysis.names import symbol_names
from grammar_ls.codegen.python import string
from grammar_ls.grammar.model import literal_value
from grammar_ls.parsers.result import CannotRun


class Symbols:
    """A literal goes by its bare text, unless another symbol has that name."""

    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        self.names = symbol_names(cfg)
        self.code = cache(self._code)
        self._listed = 0
        taken = self._taken = set(self.names.values())
        for terminal in cfg.terminals:
            if (value := literal_value(cfg.keys[terminal])) and value not in taken:
                self.names[terminal] = value
        taken.update(self.names.values())

    def fresh(self, name: str) -> str:
        """The code for a symbol that is not the grammar's own."""
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return string(name)

    def _code(self, symbol: int) -> str:
        return "END" if symbol == END else string(self.names[symbol])

    def codes(self, tokens: int) -> list[str]:
        """Raises CannotRun, since sets can grow with the square of the grammar."""
        self._listed += tokens.bit_count()
        if self._listed > limits.GENERATED_TOKENS:
            raise CannotRun(f"the parser would be too large: its sets have over {limits.GENERATED_TOKENS:,} members")
        return [self.code(terminal) for terminal in self.cfg.members(tokens)]
