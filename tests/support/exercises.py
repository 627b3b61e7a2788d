"""Small exercises of a parsing course, each with a solution. ` // ` parts the rules."""

SUMS = "E -> E + T | T // T -> T * F | F // F -> ( E ) | id"
OPERATORS = "E -> E + E | E * E | ( E ) | id"
BRACKETS = "S -> S S | ( S ) | ε"
IF = "S -> if c then S | if c then S else S | x"
LISTS = "S -> ( L ) | a // L -> L , S | S"
INDIRECT = "S -> A a | b // A -> A c | S d | ε"
BLOCKS = "P -> begin L end // L -> L ; S | S // S -> id := n | P | while n do S"

RIGHT = {
    "left recursion in sums": (
        SUMS,
        "E -> T X // X -> + T X | ε // T -> F Y // Y -> * F Y | ε // F -> ( E ) | id",
    ),
    "sums in EBNF": (SUMS, 'e = t { "+" t } . // t = f { "*" f } . // f = "(" e ")" | id .'),
    "sums that lean right": (SUMS, "E -> T + E | T // T -> F * T | F // F -> ( E ) | id"),
    "levels for operators": (OPERATORS, SUMS),
    "a level for the sign": ("E -> E + E | - E | ( E ) | n", "E -> E + U | U // U -> - U | P // P -> ( E ) | n"),
    "brackets without ambiguity": (BRACKETS, "S -> ( S ) S | ε"),
    "left-factored if": (IF, "S -> if c then S R | x // R -> else S | ε"),
    "matched and open statements": (
        IF,
        "S -> M | U // M -> if c then M else M | x // U -> if c then S | if c then M else U",
    ),
    "left recursion in lists": (LISTS, "S -> ( L ) | a // L -> S R // R -> , S R | ε"),
    "indirect left recursion": (INDIRECT, "S -> A a | b // A -> b d R | R // R -> c R | a d R | ε"),
    "no empty rules": ("S -> a S b | ε", "Z -> S | ε // S -> a S b | a b"),
    "no unit rules": (SUMS, "E -> E + T | T * F | ( E ) | id // T -> T * F | ( E ) | id // F -> ( E ) | id"),
    "Chomsky normal form": ("S -> a S b | a b", "S -> A C | A B // C -> S B // A -> a // B -> b"),
    "Greibach normal form": ("S -> a S b | a b", "S -> a T // T -> a T B | b // B -> b"),
    "no useless rules": ("S -> a S | A | c // A -> b A // B -> d", "S -> a S | c"),
    "a hidden common prefix": (
        "S -> V := n | C // V -> id | id [ n ] // C -> id ( )",
        "S -> id R // R -> := n | [ n ] := n | ( )",
    ),
    "postfix expressions": ("S -> S S + | S S * | a", "S -> a R // R -> S O R | ε // O -> + | *"),
    "blocks in EBNF": (
        BLOCKS,
        'p = "begin" s { ";" s } "end" . // s = id ":=" n | p | "while" n "do" s .',
    ),
    "palindromes, renamed and reordered": ("S -> a S a | b S b | a | b | ε", "P -> ε | b | a | b P b | a P a"),
    "a left-linear grammar": ("S -> a S | b A // A -> b A | c", "S -> B c // B -> B b | A b // A -> A a | ε"),
}

WRONG = {
    "the tail does not repeat": (SUMS, "E -> T X // X -> + T | ε // T -> F Y // Y -> * F Y | ε // F -> ( E ) | id"),
    "the tail cannot end": (SUMS, "E -> T X // X -> + T X | + T // T -> F Y // Y -> * F Y | ε // F -> ( E ) | id"),
    "brackets round the wrong rule": (SUMS, "E -> E + T | T // T -> T * F | F // F -> ( T ) | id"),
    "an option for a loop": (SUMS, 'e = t { "+" t } . // t = f [ "*" f ] . // f = "(" e ")" | id .'),
    "one operator a level": (OPERATORS, "E -> T + T | T // T -> F * F | F // F -> ( E ) | id"),
    "a sign only in front": ("E -> E + E | - E | n", "E -> - E | T // T -> T + n | n"),
    "brackets only nested": (BRACKETS, "S -> ( S ) | ε"),
    "brackets that cannot be empty": (BRACKETS, "S -> ( S ) S | ( )"),
    "a compulsory else": (IF, "S -> if c then S R | x // R -> else S"),
    "an else that repeats": (IF, "S -> if c then S R | x // R -> else S R | ε"),
    "an open statement is missing": (IF, "S -> M | U // M -> if c then M else M | x // U -> if c then S"),
    "a closing comma": (LISTS, "S -> ( L ) | a // L -> S R // R -> , L | , | ε"),
    "an empty list": (LISTS, "S -> ( L ) | a // L -> S R | ε // R -> , S R | ε"),
    "a substitution is forgotten": (INDIRECT, "S -> A a | b // A -> b d R | R // R -> c R | ε"),
    "the empty sentence is lost": ("S -> a S b | ε", "S -> a S b | a b"),
    "the counts come apart": ("S -> a S b | a b", "S -> A B // A -> a A | a // B -> b B | b"),
    "factored too far": ("S -> a b c | a d e", "S -> a X Y // X -> b | d // Y -> c | e"),
    "the tail goes before": ("S -> S S + | S S * | a", "S -> a R // R -> O S R | ε // O -> + | *"),
    "a loop's body is no block": (
        BLOCKS,
        "P -> begin L end // L -> L ; S | S // S -> A | P // A -> id := n | while n do A",
    ),
    "palindromes of even length": ("S -> a S a | b S b | a | b | ε", "P -> a P a | b P b | ε"),
}
