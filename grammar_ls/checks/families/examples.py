"""Failed examples: `%accept` and `%reject` lines that do not hold."""

from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding
from grammar_ls.grammar.declarations import Sample

CODES = (Code("failed-example", "error", "An %accept or %reject line does not hold."),)


def check(context: Context) -> list[Finding]:
    if not any(context.grammar.declared(Sample)):
        return []
    # Most files have no sample, and need not load the parsers.
    from grammar_ls.checks.samples import check_samples

    checked = context.reuse(check_samples)
    return checked.findings if checked else []
