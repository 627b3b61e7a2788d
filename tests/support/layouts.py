"""Random native grammars in every spelling and layout, tidy or not."""

from hypothesis import strategies as st

_ARROWS = ["->", "→", "::=", ":=", ":", "=", "=>", "-->", "==>"]
_EMPTIES = ["", "ε", "ϵ", "%empty", '""', "''", "λ", "eps", "<empty>", "e", "@", "$", "#"]
_COMMENTS = ["# note", "// a | b", "# grammar-ls: ignore[left-recursion]", "/* x */", "/* two\n   lines */", "(* so *)"]
_FLAVOURS = {
    "bnf": (
        ["Expr", "E'", "<a  list>", "名前", "if-part"],
        ["id", "+", "(", ")", "<<=", ":=", '"a  b"', "“x”", ";", "#"],
    ),
    "compact": (["S", "A", "B′", "C1"], ["aSb", "aA", "b", "id", "(S)", "+", "0S1"]),
    "ebnf": (
        ["sum", "term", "x_1", "e\u0301t"],
        ['"+"', "'|'", "num", "term*", '"a".."z"', "sum?", ",", '[^ "]', "#x41", "? a  b ?"],
    ),
}
_BREAKAGES = ['Half -> "open', "Half", "Half x -> y  ", "%tokn  x", "Half  = ( a"]


@st.composite
def layouts(draw):
    random = draw(st.randoms(use_true_random=True))
    flavour = random.choice(list(_FLAVOURS))
    names, terminals = _FLAVOURS[flavour]
    arrow, empty = random.choice(_ARROWS), random.choice(_EMPTIES)
    terminator, numbers = random.choice(["", "", ";", "."]), random.choice(["", "", "", "{}. ", "({})", "{}: "])
    untidy = random.choice([0, 0.1, 0.3])

    def gap(*usual):
        if random.random() >= untidy:
            return random.choice(usual)
        comment = random.choice(_COMMENTS)
        inline = [f" {comment} "] if comment.endswith(("/", ")")) else []
        return random.choice(
            ["\t", "\xa0", " \u200b ", "\n  ", " \n\n\t", f" {comment}\n ", f"\n{comment}\n ", *inline]
        )

    def choice(depth):
        text = sequence(depth)
        for _ in range(random.choice([0, 1, 1, 2, 3 if depth else 9])):
            leading = [f"\n  {arrow}", f"\n{numbers.format(12)}|"] if not depth and untidy else []
            text += random.choice([gap(" ", "", "  ") + "|"] * 8 + leading) + gap(" ", "") + sequence(depth)
        return text

    def sequence(depth):
        items = [item(depth) for _ in range(random.choice([0, 1, 1, 2, 3]))] or [empty]
        return "".join(gap(" ", "   ") * bool(at) + text for at, text in enumerate(items))

    def item(depth):
        if flavour != "ebnf" or depth > 1 or random.random() > 0.2:
            return random.choice(names + terminals)
        opening, *closing = random.choice(["()", "[]", "{}", "()*"])
        return opening + gap(" ", "") + choice(depth + 1) + gap(" ", "") + "".join(closing)

    text = random.choice(["", "", "\n\n", "A title\n", "  # heading\n\n", f"%notation  {flavour}\n", "\ufeff"])
    indent = random.choice(["", "", "", "  "])
    for number in range(8, 8 + random.randint(1, 5)):
        head = indent + numbers.format(number) + random.choice(names) + gap(" ", "", "   ") + arrow
        text += head + gap(" ", "  ") + choice(0) + (gap(" ", "", "\n ") + terminator if terminator else "")
        others = [*_COMMENTS, *_BREAKAGES, " %token  id /a  b/", "%accept a  b  # two", " %left +  |", "%skip /#  x/"]
        ends = ["\n", "\n", " \n", "\n\n\n", f" {random.choice(_COMMENTS)}\n", f"\n{indent}{random.choice(others)}\n"]
        text += random.choice(ends + [" "] * bool(terminator))
    text = random.choice([text, text.rstrip()])
    newlines = random.choice([["\n"], ["\n"], ["\r\n"], ["\r"], ["\n", "\r\n"]])
    return "".join(random.choice(newlines) if char == "\n" else char for char in text)
