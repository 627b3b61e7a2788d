"""Random histories of a text: its versions from the first to the last, each one edit from the one before."""


def keystrokes(dice, text, typed, removed, most):
    """Each edit takes out one of the `removed` lengths at any place, and puts in one of the `typed` texts."""
    versions = [text]
    for _ in range(dice.between(1, most)):
        at = dice.below(len(text) + 1)
        text = text[:at] + dice.pick(typed) + text[at + dice.pick(removed) :]
        versions.append(text)
    return versions


def line_changes(dice, text, spare, count):
    """Each edit adds, replaces or removes a line. New lines are among the `spare` ones."""
    versions, lines = [text], text.splitlines(keepends=True)
    for _ in range(count):
        at = dice.below(len(lines) + 1)
        removed, added = dice.pick([(1, 1), (0, 1), (1, 0), (0, 0), (1, 1), (0, 1), (1, 0)])
        lines[at : at + removed] = [dice.pick(spare)] * added
        versions.append("".join(lines))
    return versions
