"""What the reader of a notation reports: text that it cannot read, or that it can read in two ways."""

from collections.abc import Iterator

from grammar_ls.checks.context import Context
from grammar_ls.checks.finding import Code, Finding
from grammar_ls.grammar.grammar import Remark
from grammar_ls.grammar.model import Place, Rule

CODES = (
    Code("syntax-error", "error", "Text cannot be read."),
    Code("ambiguous-notation", "warning", "The text has two plausible readings."),
    Code("unsupported-file", "information", "The file is no grammar, or in a notation that is not analysed."),
    Code("limit-exceeded", "error", "The input is past a documented limit."),
)


def check(context: Context) -> Iterator[Finding]:
    grammar = context.grammar
    problems = [
        Remark(problem.code, problem.message, Place(block, problem.start, problem.end))
        for block in grammar.faulty
        for problem in block.problems
    ]
    for remark in (*problems, *grammar.remarks):
        rule = remark.place.block.name.text if isinstance(remark.place.block, Rule) else None
        yield Finding(remark.code, remark.message, remark.place, rule, remedies=remark.remedies)
