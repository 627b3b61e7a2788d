"""The general parser: Earley's algorithm, which takes any grammar."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence

from grammar_ls import limits
from grammar_ls.analysis.cfg import Choice
from grammar_ls.analysis.decisions.decisions import Decisions
from grammar_ls.analysis.sets.sets import Sets
from grammar_ls.budget import Budget
from grammar_ls.parsers.general.chart import COMPLETE, ROOT, Chart, Item
from grammar_ls.parsers.general.derivation import Derivations, Preference
from grammar_ls.parsers.general.repair import BACKUP, repair
from grammar_ls.parsers.general.rules import RankedRules, Rules
from grammar_ls.parsers.result import QUIET_TOKENS, Failure, Outcome, Step, Token, lookaheads
from grammar_ls.parsers.tree import MISSING, SKIPPED, TRAILING
from grammar_ls.parsers.wording import names, shortened


class Earley:
    """One run. It accepts exactly the sentences of the grammar, unless it is given `decisions`.

    With them, it builds the tree that precedence asks for, and rejects what `%nonassoc` rules out.
    """

    def __init__(
        self,
        sets: Sets,
        start: int,
        tokens: list[Token],
        budget: Budget,
        trace: bool = False,
        decisions: Decisions | None = None,
    ) -> None:
        self.cfg, self.tokens, self.trace = sets.cfg, tokens, trace
        self.budget = budget
        self._unspent = self.budget.left
        rules = RankedRules(sets, decisions) if decisions and decisions.stated else Rules(sets)
        self.chart = Chart(rules, start, self.budget, shortcuts=not trace)
        self.preference: Preference = _preference(decisions) if decisions else "any"
        self._log: list[Step] = []

    @property
    def steps(self) -> int:
        return self._unspent - self.budget.left

    @property
    def alternatives(self) -> set[int]:
        """The nonterminals whose alternatives the run has looked at."""
        heads = {head for head in self.chart.alternatives if head < len(self.cfg.keys)}
        return heads | {head for choices in self.chart.before for head, _ in choices}

    def run(self, derive: bool = True, recover: bool = False) -> Outcome:
        chart, ahead = self.chart, lookaheads(self.cfg, self.tokens)
        derivations = Derivations(chart, self.preference) if derive else None
        errors: list[Failure] = []
        trailing: list[Choice] = []
        position, quiet_until = 0, 0
        earlier: deque[list[Item]] = deque(maxlen=BACKUP)
        while position < len(ahead):
            kernel = chart.kernel
            items, read = chart.read(ahead[position])
            if self.trace:
                self._record(items, position)
            if read:
                earlier.append(kernel)
                position += 1
                continue
            if position >= quiet_until:
                errors.append(Failure(position, chart.expected() & ~ahead[position]))
            if not (recover and derivations):
                return Outcome([], errors[0], self._log)
            resumed, trailing = self._recover(derivations, ahead, position, earlier)
            position, quiet_until = resumed, max(position, resumed) + QUIET_TOKENS
            earlier.clear()
        derivation, ambiguous = derivations.of(chart.kernel[0]) if derivations else ([], False)
        failure = errors[0] if errors else None
        return Outcome(trailing + derivation, failure, self._log, ambiguous and not errors, tuple(errors))

    def _recover(
        self, derivations: Derivations, ahead: list[int], position: int, earlier: Sequence[list[Item]]
    ) -> tuple[int, list[Choice]]:
        """Returns the position to go on at, and the mark for tokens that are left over after the tree."""
        size = len(self.chart.waiting)
        back, skipped, missing = repair(self.chart, ahead, position, earlier)
        size, position = size - back, position - back
        end = position + skipped
        # An earlier repair may have skipped tokens just here.
        passed = [*derivations.repairs.pop(size, ()), *((SKIPPED, at) for at in range(position, end))]
        for index in range(size, size + missing):
            derivations.repairs[index] = [(MISSING, end)]
        if self.trace:
            texts = " ".join(shortened(self.tokens[at].text for at in range(position, end)))
            actions = [f"skip {texts}"] * bool(skipped) + [f"assume {missing} missing"] * bool(missing)
            self._log.append(Step(f"error: {', '.join(actions)}", position, origin=position))
        if passed and not missing and end == len(self.tokens):
            return end, [(TRAILING, len(passed))]
        derivations.repairs[size] = [*passed, *derivations.repairs.get(size, ())]
        return end, []

    def _record(self, items: list[Item], position: int) -> None:
        chart, spelled = self.chart, names(self.cfg)
        for dotted, origin, before, over in items[: limits.TRACE_STEPS + 3 - len(self._log)]:
            head = chart.head[dotted]
            if (
                head != ROOT
                and any(chart.before[chart.alternatives[head].starts[0]])
                and (shown := chart.rules.written(head))
            ):
                start = max(start for start in chart.alternatives[head].starts if start <= dotted)
                symbols = [*map(chart.rules.written, chart.next[start : chart.next.index(COMPLETE, start)])]
                body = ["" if symbol is None else spelled[symbol] for symbol in symbols]
                body.insert(dotted - start, "•")
                action = "complete" if over else "scan" if before else "predict"
                self._log.append(Step(action, position, (spelled[shown], "→", *filter(None, body)), origin=origin))
        self.trace = len(self._log) <= limits.TRACE_STEPS
        chart.shortcuts = not self.trace


def is_sentence(sets: Sets, start: int, terminals: Iterable[int], budget: Budget) -> bool:
    tokens = [Token(terminal, "", 0) for terminal in terminals]
    return not Earley(sets, start, tokens, budget).run(derive=False).failure


def tokens_in_context(
    sets: Sets, start: int, read: Callable[[int | None], Token | None], budget: Budget, recover: bool = False
) -> list[Token]:
    """Scan with a scanner that is told which terminals can come. After an error there is no such context."""
    chart, tokens, alive = Chart(Rules(sets), start, budget), [], True
    while (alive or recover) and (token := read(chart.expected() if alive else None)):
        tokens.append(token)
        alive = alive and chart.read(sets.cfg.bits[token.symbol])[1]
    return tokens


def _preference(decisions: Decisions) -> Preference:
    """Of several trees, the one that the file's own parser would build."""
    grammar = decisions.cfg.grammar
    if grammar.native:
        return "longest" if decisions.stated else "any"
    return "longest" if grammar.notation.bottom_up else "earliest"
