"""What a search or a decision made of a file."""

from typing import NamedTuple

from grammar_ls.analysis.ll.conflicts import NOT_LL1
from grammar_ls.document import Document
from grammar_ls.text.diff import line_edits
from grammar_ls.text.edits import Edit
from grammar_ls.text.prose import counted, listed, quoted


class Fixed(NamedTuple):
    document: Document
    """The same document if nothing helped."""
    steps: tuple[str, ...] = ()
    """What was done, in words."""
    notes: tuple[str, ...] = ()
    """What kept more from being done."""
    edits: tuple[Edit, ...] = ()
    """They turn the text that was given into that of `document`."""

    def then(self, original: Document, later: "Fixed") -> "Fixed":
        """This change of `original`, and then one of its result."""
        both = self.edits and later.edits
        edits = line_edits(original.text, later.document.text) if both else self.edits or later.edits
        steps, notes = (tuple(dict.fromkeys(own)) for own in (self.steps + later.steps, self.notes + later.notes))
        return Fixed(later.document, steps, notes, edits)

    @property
    def summary(self) -> str:
        """What was done and what remains, in a few sentences."""
        done = "; ".join(self.steps[:3]) + (f"; and {len(self.steps) - 3} more" if len(self.steps) > 3 else "")
        rules = self.document.grammar.rules
        names = [quoted(rules[key][0].name.text) for key in rules_to_fix(self.document)]
        if names:
            remains = f"{counted(len(names), 'rule')} still {'has' if len(names) == 1 else 'have'} "
            remains += f"a conflict or left recursion: {listed(names)}"
        else:
            remains = "the grammar is now LL(1)" if self.document.analysis.ll1 else "no conflict is left open"
        return " ".join(f"{own[0].upper()}{own[1:]}." for own in (done or "nothing changed", remains, *self.notes[:1]))


def rules_to_fix(document: Document, hints: bool = True) -> list[str]:
    """The rules with left recursion or a conflict that the user has neither settled nor silenced.

    Without `hints`, not those that the parser of the file's own tool takes as they are.
    """
    cfg = document.analysis.cfg
    findings = (finding for finding in document.findings if hints or finding.severity != "hint")
    found = (finding for finding in findings if finding.code in NOT_LL1)
    return [*dict.fromkeys(cfg.keys[cfg.owner(finding.symbol)] for finding in found if finding.symbol is not None)]
