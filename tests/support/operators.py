"""Random operator rules with their precedence, and inputs for them."""

from grammar_ls.analysis.cfg import END

SIGNS = ["+", "-", "*", "/", "<", "^", "!", "?", "["]


def random_operators(random):
    """Precedence lines as (associativity, names), and alternatives as (symbols, name after %prec)."""
    signs = random.sample(SIGNS, random.randint(2, 7))
    names, alternatives = [*signs], [(["n"], ""), (["(", "e", ")"], "")]
    for sign in signs:
        shapes = {"?": [["e", "?", "e", ":", "e"]], "[": [["e", "[", "e", "]"]], "!": [["e", "!"]]}
        for symbols in shapes.get(sign) or random.choice(
            [[["e", sign, "e"]], [[sign, "e"]], [["e", sign, "e"], [sign, "e"]]]
        ):
            named = f"P{len(names)}" if symbols[-1] == "e" and random.random() < 0.25 else ""
            names += [named] * bool(named) + [":"] * (sign == "?")
            alternatives.append((symbols, named))
    random.shuffle(names)
    random.shuffle(alternatives)
    lines = []
    for name in names:
        if not lines or random.random() < 0.7:
            lines.append((random.choice(["left", "left", "right", "nonassoc"]), []))
        lines[-1][1].append(name)
    return lines, alternatives


def operator_text(lines, alternatives, helpers=False):
    """With `helpers`, each alternative is a rule of its own."""

    def spelled(symbols):
        return " ".join(symbol if symbol[0] in "eP" else f'"{symbol}"' for symbol in symbols)

    bodies = [spelled(symbols) + f" %prec {named}" * bool(named) for symbols, named in alternatives]
    rules = [f"e = {' | '.join(bodies)} ;"]
    if helpers:
        rules = [
            f"e = {' | '.join(f'e{n}' for n in range(len(bodies)))} ;",
            *(f"e{n} = {b} ;" for n, b in enumerate(bodies)),
        ]
    return "\n".join(["%notation ebnf", *(f"%{kind} {spelled(names)}" for kind, names in lines), *rules, ""])


def random_sentence(cfg, start, random, fuel=30):
    """Its terminals. The grammar must be productive."""
    cost = dict.fromkeys(cfg.nonterminals, 1e9)
    for _ in cost:
        before = dict(cost)
        cost.update({h: 1 + min(sum(cost.get(s, 1) for s in own) for own in cfg.productions[h]) for h in cost})
        if cost == before:
            break
    stack, terminals = [start], []
    while stack:
        symbol = stack.pop()
        own = [body for body in cfg.productions[symbol] if sum(cost.get(s, 1) for s in body) < 1e9]
        if own:
            fuel -= len(own) > 1
            stack += (random.choice(own) if fuel > 0 else min(own, key=lambda b: sum(cost.get(s, 1) for s in b)))[::-1]
        elif symbol != END:
            terminals.append(symbol)
    return terminals


def text_of(cfg, terminals):
    return " ".join(cfg.keys[terminal].strip('"') for terminal in terminals)
