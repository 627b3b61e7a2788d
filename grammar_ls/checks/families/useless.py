"""`unproductive-rule` and `unreachable-rule`."""

from collections.abc import Iterator

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.checks import phrases
from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding
from grammar_ls.grammar.model import Rule, mentions

CODES = (
    Code("unproductive-rule", "error", "A rule derives no sentence."),
    Code("unreachable-rule", "warning", "No start rule leads to a rule."),
)


def check(context: Context) -> Iterator[Finding]:
    yield from unproductive_rules(context.analysis)
    yield from unreachable_rules(context.analysis)


def unproductive_rules(analysis: Analysis) -> Iterator[Finding]:
    cfg, productive = analysis.cfg, analysis.productive
    for rule in () if all(productive) else [rule for rule in cfg.rules if not productive[rule]]:
        used = (cfg.numbers[s.key] for definition in cfg.definitions(rule) for s in mentions(definition.alternatives))
        needed = [phrases.name(cfg, symbol) for symbol in dict.fromkeys(used) if not productive[symbol]]
        name = phrases.name(cfg, rule)
        if needed == [name]:
            reason = f"every alternative needs {name} again; add one that does not"
        else:
            reason = f"every alternative needs {phrases.listed(needed, 'or')}, which can never finish"
        message = f"{name} derives no sentence: {reason}"
        yield Finding("unproductive-rule", message, cfg.place(rule), cfg.spell(rule), symbol=rule)


def unreachable_rules(analysis: Analysis) -> Iterator[Finding]:
    cfg = analysis.cfg
    lost = analysis.unreachable
    # Text that could not even be read as a rule may hold the missing use.
    if not lost or any(not isinstance(block, Rule) for block in analysis.grammar.faulty):
        return
    starts = phrases.listed([phrases.name(cfg, start) for start in cfg.start], "or")
    for rule in (rule for rule in lost if not cfg.definitions(rule)[0].broken):
        name = phrases.name(cfg, rule)
        if any(cfg.owner(user) != rule for user in cfg.users[rule]):
            message = f"{name} is used only by rules that the start rule {starts} does not lead to"
        else:
            message = f"{name} is not used by any other rule, so the start rule {starts} never leads to it"
            if any(rule in cfg.users[start] for start in cfg.start):
                message += f"; to start there instead, write `%start {cfg.spell(rule)}`" * analysis.grammar.native
        yield Finding("unreachable-rule", message, cfg.place(rule), cfg.spell(rule), symbol=rule)
