"""Random grammar texts for property tests. Strategies are built once, as building them costs more than drawing."""

from hypothesis import strategies as st

NAMES = ["S", "A", "B", "C", "D"]


def _choice(item):
    sequence = st.lists(item, max_size=3).map(lambda items: " ".join(items) or "ε")
    return st.lists(sequence, min_size=1, max_size=3).map(" | ".join)


def _texts(names, form, body):
    """One rule for each of the first few names. `body` gives the strategy of a right-hand side over those."""

    def rules(used):
        return st.tuples(*[body(used)] * len(used)).map(lambda bodies: "".join(map(form.format, used, bodies)))

    return st.one_of([rules(names[:count]) for count in range(1, len(names) + 1)])


def bnf_texts(names=NAMES, terminals="abc"):
    """Rules `S -> a A | ε`, one a line. Every name has a rule, and the first is the start."""
    return _texts(names, "{} -> {}\n", lambda used: _choice(st.sampled_from([*terminals, *used])))


def ebnf_texts(names=NAMES[:4], terminals="abc"):
    """The same with groups, options and loops."""
    shapes = st.sampled_from(["( {} )", "( {} )?", "( {} )*", "( {} )+", "[ {} ]", "{{ {} }}"])

    def body(used):
        plain = [*terminals, *used]
        symbol = st.sampled_from(plain * 6 + [name + postfix for name in plain for postfix in "?*+"])
        return _choice(st.recursive(symbol, lambda inner: st.builds(str.format, shapes, _choice(inner)), max_leaves=4))

    return _texts(names, "{} = {} ;\n", body).map("%notation ebnf\n".__add__)
