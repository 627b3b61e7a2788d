"""`grammar-ls fix`."""

import sys

import click

from grammar_ls.cli.files import encoding_option, open_grammar, strict_option
from grammar_ls.cli.output import echo_findings, echo_json, format_option
from grammar_ls.cli.rewriting import echo_diff, save
from grammar_ls.output.diffs import diff_lines
from grammar_ls.output.findings.json import finding_json
from grammar_ls.rewrites.fix import fix, rules_to_fix
from grammar_ls.rewrites.settle import settle
from grammar_ls.text.escaping import printable


@click.command("fix")
@click.argument("name", metavar="FILE")
@click.option("--settle", "settles", is_flag=True, help="Make the least change that gives a working parser.")
@click.option("--diff", is_flag=True, help="Only show the changes.")
@format_option("text", "json")
@strict_option
@encoding_option
def command(name: str, settles: bool, diff: bool, form: str, strict: bool, encoding: str | None) -> None:
    """Rewrite a grammar in place to make it LL(1).

    The language stays the same, but parse trees change their shape. With --settle, most rules stay as they are, and
    directives such as %left and %greedy say how to parse them. With - the grammar is read from standard input
    and written to standard output. Exit status 1 means that errors remain.
    """
    file = open_grammar(name, encoding, strict)
    epsilon = "ε" if "ε".encode(file.encoding.codec, "ignore") else "%empty"
    document, steps, notes, _ = (settle if settles else fix)(file.document, epsilon)
    piped = document.path is None
    if diff and form == "text":
        echo_diff(file, document.text)
    elif not diff and not (piped and form == "json"):
        save(file, document.text)
    result = file._replace(document=document)
    findings = document.explained()
    if form == "json":
        echo_json(
            {
                "file": file.name,
                "changed": bool(steps),
                "ll1": document.analysis.ll1,
                "steps": steps,
                "notes": notes,
                "remaining": [finding_json(document.grammar, finding, file.name) for finding in findings],
                "diff": "".join(diff_lines(file.document.text, document.text, file.name)),
                "text": document.text,
            }
        )
    else:
        # Standard output may be the grammar or a patch.
        err = piped or diff
        idle = "nothing changed, as no rewrite helps" if rules_to_fix(document) else "nothing to fix"
        said = [*steps, *notes] if steps or (document.grammar.broken and notes) else [idle, *notes]
        click.echo("".join(printable(f"{file.name}: {line}") + "\n" for line in said), nl=bool(findings), err=err)
        echo_findings(result, findings, err)
    sys.exit(int(any(finding.severity == "error" for finding in findings)))
