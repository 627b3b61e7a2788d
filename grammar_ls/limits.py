"""The bounds on the size of input and on the work of searches. docs/limits.md explains them."""

FILE_SIZE = 5_000_000
"""Characters in one file."""

FILE_WORDS = 1_000_000
"""Words and signs in one file. Memory follows these, not its characters."""

FILE_STATEMENTS = 120_000
"""Definitions and directives in one file."""

NESTING_DEPTH = 100
"""Groups, options and loops inside one another. Code may recurse over a rule because of this bound."""

RANGE_SIZE = 512
"""Characters in a range such as `"a".."z"`, each of which becomes a terminal. A wider range is one class."""

DUPLICATES = 1_000
"""Repeated alternatives that are reported for one rule or group."""

PUBLISHED_DIAGNOSTICS = 1_000
"""Diagnostics that the server sends for one file."""

FILES_SEARCHED = 200
"""Files of one folder that are searched for the other parts of an ANTLR or LLgen grammar."""

DEPTH_SET_STEPS = 500_000
"""Steps, at worst, up to which the `k` tokens of lookahead of an ANTLR 2 grammar are checked."""

EXPLAIN_STEPS = 25_000
"""Steps that the searches for an ambiguity or a k share in one run of `check`."""

EXPLAIN_STEPS_PER_FINDING = 350
"""A file's share of those is at least this for each conflict, counting five or more, up to `EDITOR_EXPLAIN_STEPS`."""

EDITOR_EXPLAIN_STEPS = 100_000
"""Steps for those searches in an editor, where nobody waits for them."""

EXAMPLE_STEPS = 200_000
"""Steps that the examples of one file's conflicts share."""

EXAMPLE_TOKENS = 50_000
"""Tokens of an example or of an ambiguous sentence."""

LOOKAHEAD = 4
"""The largest k for which a conflict is tried as strong LL(k)."""

LR_STATES = 50_000
"""States of one LR automaton."""

LR_STEPS = 6_000_000
"""Items, moves and lookahead sets of one LR construction, which keeps it within 1 GiB."""

PRINTED_TOKENS = 10_000_000
"""Members of all the sets that `analyze` prints. They can grow with the square of the file."""

PRINTED_CONSTRAINTS = 500_000

PRINTED_CELLS = 3_000_000
"""Filled cells of a table that is printed."""

GENERATED_TOKENS = 2_000_000
"""Members of all the sets in a generated parser."""

PATTERN_SIZE = 2_000
"""Characters, classes and operators in a `%token` pattern, with counted repeats written out."""

SAMPLE_STEPS = 100_000
"""Steps for one `%accept` or `%reject` line."""

ALL_SAMPLES_STEPS = 1_000_000
"""Steps for all such lines of a file."""

PARSE_STEPS = 1_000_000
"""Steps of a parser, or of splitting its input, besides `STEPS_PER_TOKEN` for each token or character."""

STEPS_PER_TOKEN = 30

BACKTRACKING_STEPS = 2_000_000
"""Moves of the backtracking parser."""

TRACE_STEPS = 1_000
"""Lines of a trace or a derivation."""

DERIVATION_SYMBOLS = 500_000
"""Symbols in all the lines of a derivation."""

TRACE_WIDTH = 40
"""Symbols of a stack, or tokens of the remaining input, in one line of a trace."""

REPORT_RULES = 2_000
"""Rules that the report shows."""

REPORT_LR_STEPS = 1_000_000
"""`LR_STEPS` for the report, which the preview makes again after each edit."""

FIXED_FINDINGS = 10
"""Findings in one selection for which quick fixes are offered."""

COMPLETIONS = 100
"""Names in one list of completions. The editor asks again as more is typed."""

WORKSPACE_SYMBOLS = 1_000
"""Answers to one search of the workspace."""

WORKSPACE_ENTRIES = 50_000
"""Files and folders that are looked at to find a workspace's grammars."""

WORKSPACE_SIZE = 10_000_000
"""Bytes of the grammars, other than open ones, that a search of the workspace reads."""

REWRITE_STEPS = 200_000
"""Symbols that one rewrite may read or write."""

FIX_STEPS = 2_000_000
"""The same for all that "Make LL(1)" tries. Each analysis on the way counts too."""

GROWTH = 3
GROWTH_ALLOWANCE = 100
"""Rewritten rules, and the file, may hold `GROWTH` times the symbols that they had, and this many more."""

SENTENCE_STEPS = 20_000_000
"""Steps of one run of `sentences`."""

SENTENCE_TOKENS = 10_000
"""Tokens of a sentence that `sentences` or `compare` makes."""

COMPARE_STEPS = 1_000_000
"""Steps of the longest searches of `compare`, besides so many for each production of the two grammars:"""

COMPARE_STEPS_PER_PRODUCTION = 100
