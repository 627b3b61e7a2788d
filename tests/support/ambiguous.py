"""Small ambiguous grammars. Rules are parted by `/`, symbols by spaces, and a name that has no rule is a token."""

GRAMMARS = {
    "sum": "E -> E + E | n",
    "two operators": "E -> E + E | E * E | ( E ) | n",
    "juxtaposition": "S -> S S | a",
    "prefix and postfix": "E -> - E | E ! | n",
    "minus below the levels": "E -> E + T | T / T -> T * F | F / F -> - E | n",
    "conditional": "E -> E q E colon E | n",
    "lambda": "M -> fun v dot M | A / A -> A P | P / P -> v | ( M ) | fun v dot M",
    "indirect recursion": "A -> B | n / B -> C + A / C -> A",
    "hidden recursion": "S -> O S b | c / O -> a | ε",
    "cycle": "A -> B | a / B -> A",
    "both ends": "S -> a S | S a | b",
    "dangling else": "S -> if c then S Else | x / Else -> else S | ε",
    "dangling else, written out": "S -> if c then S | if c then S else S | x",
    "dangling else, wrongly mended": "S -> if c then S | M / M -> if c then M else S | x",
    "dangling else behind a loop": "S -> M | U / M -> if c then M else M | while c do S | x"
    " / U -> if c then S | if c then M else U",
    "nested match": "E -> match E with Arms | v / Arms -> p to E | p to E bar Arms",
    "balanced brackets": "S -> S S | ( S ) | ε",
    "as many a as b": "S -> a S b S | b S a S | ε",
    "as many a as b, in Greibach form": "S -> a B | b A / A -> a | a S | b A A / B -> b | b S | a B B",
    "inherent, three letters": "S -> X C | A Y / X -> a X b | a b / Y -> b Y c | b c / A -> a A | a / C -> c C | c",
    "inherent, four letters": "S -> A B | C / A -> a A b | a b / B -> c B d | c d / C -> a C d | a D d"
    " / D -> b D c | b c",
    "one or two": "S -> a S b | a S b b | c",
    "multiples of three and five": "S -> A | B / A -> a a a | a a a A / B -> a a a a a | a a a a a B",
    "Post correspondence": "S -> A | B / A -> a A i | a b A j | b b a A k | a i | a b j | b b a k"
    " / B -> b a a B i | a a B j | b b B k | b a a i | a a j | b b k",
    "two empty ways": "S -> x A y / A -> B | C / B -> b | ε / C -> c | ε",
    "two lists": "S -> L L end / L -> a L | ε",
    "list of lists": "S -> S W | W / W -> W a | a",
    "overlap": "S -> A B / A -> a | a b / B -> b c | c",
    "cast or difference": "E -> E - U | U / U -> - U | ( Type ) U | P / P -> id | ( E ) / Type -> id",
    "declaration or product": "S -> Type D semi | E semi / Type -> id / D -> * D | id / E -> E * id | id",
    "template or comparison": "E -> E lt P | E gt P | P / P -> id | ( E ) | id lt id gt ( E )",
    "optional semicolon": "L -> L S | S / S -> E | E semi / E -> E ( E ) | ( E ) | id",
    "comma in arguments": "E -> E comma P | P / P -> id | id ( Args ) / Args -> Args comma E | E",
    "attachment": "S -> NP VP / VP -> v NP | VP PP / NP -> det n | NP PP / PP -> p NP",
    "regular expressions": "R -> R bar R | R R | R star | ( R ) | a",
    "palindromes and pairs": "S -> P | Q Q / P -> a P a | b P b | c / Q -> a Q | b | a c | b Q a",
}


def rules(name):
    """Each rule's alternatives, as lists of symbols."""
    parts = (rule.split(" -> ") for rule in GRAMMARS[name].split(" / "))
    return {head: [[] if own == "ε" else own.split() for own in body.split(" | ")] for head, body in parts}


def text(name):
    return "%notation bnf\n" + GRAMMARS[name].replace(" / ", "\n") + "\n"


def for_bison(name):
    def spelled(symbols):
        return " ".join(symbol if symbol in own else f'"{symbol}"' for symbol in symbols) or "%empty"

    own = rules(name)
    return "%%\n" + "".join(f"{head} : {' | '.join(map(spelled, bodies))} ;\n" for head, bodies in own.items())
