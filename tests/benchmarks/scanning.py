"""Whether scanning stays linear on hard inputs: `python -m tests.benchmarks.scanning`."""

from time import process_time

from grammar_ls.budget import Budget
from grammar_ls.document import Document
from grammar_ls.parsers.lexing.scanner import scanner_of

NATIVE = "%token name /[a-z]+/ run /(A+)+B/\n%skip /\\/\\*(.|\\n)*?\\*\\//\nS -> name | run | A | / | *\n"
ANTLR = "grammar T;\ns : .* ;\nN : [a-z]+ ;\nO : [/*] ;\nW : ' ' -> skip ;\nC : '/*' (C | .)*? '*/' -> skip ;\n"
CASES = {
    "names": (NATIVE, "", "abc "),
    "one unclosed comment": (NATIVE, "/*", "abc "),
    "many unclosed comments": (NATIVE, "", "/* a"),
    "(A+)+B on a row of A": (NATIVE, "", "AAAA"),
    "one unclosed comment that may nest": (ANTLR, "/*", "abc "),
}

if __name__ == "__main__":
    for title, (grammar, opening, piece) in CASES.items():
        scanner, figures = scanner_of(Document(grammar).analysis.cfg), []
        for size in (100_000, 1_000_000):
            budget, began = Budget(10**9), process_time()
            scanner.scan(opening + piece * (size // len(piece)), budget)
            figures.append(
                f"{size:,} characters in {process_time() - began:.2f} s, {budget.spent / size:.1f} steps each"
            )
        print(f"{title}: {'; '.join(figures)}", flush=True)
