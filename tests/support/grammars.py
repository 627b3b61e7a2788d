"""Random grammar texts for property tests."""

from hypothesis import strategies as st

NAMES = ["S", "A", "B", "C", "D"]


@st.composite
def bnf_texts(draw, names=NAMES, terminals="abc"):
    """Rules `S -> a A | ε`, one a line. Every name has a rule, and the first is the start."""
    used = names[: draw(st.integers(1, len(names)))]
    sequence = st.lists(st.sampled_from([*terminals, *used]), max_size=3).map(lambda s: " ".join(s) or "ε")
    return "".join(f"{name} -> {' | '.join(draw(st.lists(sequence, min_size=1, max_size=3)))}\n" for name in used)


@st.composite
def ebnf_texts(draw, names=NAMES[:4], terminals="abc"):
    """The same with groups, options and loops."""
    used = names[: draw(st.integers(1, len(names)))]

    def choice(item):
        sequence = st.lists(item, max_size=3).map(lambda items: " ".join(items) or "ε")
        return st.lists(sequence, min_size=1, max_size=3).map(" | ".join)

    shapes = st.sampled_from(["( {} )", "( {} )?", "( {} )*", "( {} )+", "[ {} ]", "{{ {} }}"])
    symbol = st.sampled_from([*terminals, *used])
    postfixed = st.builds(str.__add__, symbol, st.sampled_from("?*+"))
    item = st.recursive(
        symbol | symbol | postfixed, lambda inner: st.builds(str.format, shapes, choice(inner)), max_leaves=4
    )
    return "%notation ebnf\n" + "".join(f"{name} = {draw(choice(item))} ;\n" for name in used)
