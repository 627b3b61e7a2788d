"""Railroad diagrams. The railroad-diagrams package lays them out, and a template draws them."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

import railroad  # type: ignore[import-untyped]

from grammar_ls.analysis.cfg import Cfg
from grammar_ls.grammar.model import Alternative, Group, Item, Place, Rule, Symbol, source, walk
from grammar_ls.text.characters import cells, truncated

_MOST_ITEMS = 400
_WIDTH = 640
"""Pixels after which a sequence goes on in the next line."""

_LONGEST_LABEL = 40
_NO_LENGTH = re.compile(r"M[\d. ]+h0(\.0)?")


class Box(NamedTuple):
    label: str
    rule: int | None
    """None for a terminal."""
    place: Place
    x: float = 0
    y: float = 0
    width: float = 0


class Railroad(NamedTuple):
    width: float
    height: float
    track: str
    """The data of one SVG path."""
    boxes: list[Box]


def railroad_of(cfg: Cfg, rule: int) -> Railroad | None:
    """The diagram of a rule, or None if the rule could not be read or is too large."""
    definitions = cfg.definitions(rule)
    items = (item for own in definitions for part in (own.alternatives, walk(own.alternatives)) for item in part)
    if cfg.is_broken(rule) or any(True for _ in islice(items, _MOST_ITEMS, None)):
        return None
    builder = _Builder(cfg)
    branches = [builder.sequence(own, alternative) for own in definitions for alternative in own.alternatives]
    diagram = railroad.Diagram(_choice(branches), type="complex").format(4)
    track, boxes = [], []
    parts = [(diagram, diagram)]
    for parent, part in parts:
        if "d" in part.attrs:
            track.append(part.attrs["d"])
        elif part.name == "rect":
            boxes.append(builder.boxes[parent]._replace(**{key: part.attrs[key] for key in ("x", "y", "width")}))
        elif part.name != "text":
            parts += [(part, child) for child in part.children]
    path = "".join(piece for piece in track if not _NO_LENGTH.fullmatch(piece))
    return Railroad(float(diagram.attrs["width"]), float(diagram.attrs["height"]), path, boxes)


def _choice(branches: Sequence[Any]) -> Any:
    return railroad.Choice(0, *branches) if len(branches) > 1 else branches[0] if branches else railroad.Skip()


class _Builder:
    def __init__(self, cfg: Cfg) -> None:
        self.cfg = cfg
        self.boxes: dict[Any, Box] = {}

    def sequence(self, rule: Rule, alternative: Alternative) -> Any:
        lines: list[list[Any]] = []
        room = 0
        for part in (self.item(rule, item) for item in alternative.items):
            if not lines or part.width > room:
                lines.append([])
                room = _WIDTH
            lines[-1].append(part)
            room -= part.width + 20
        rows = [railroad.Sequence(*line) if len(line) > 1 else line[0] for line in lines]
        return railroad.Stack(*rows) if len(rows) > 1 else _choice(rows)

    def item(self, rule: Rule, item: Item) -> Any:
        if isinstance(item, Group):
            body = _choice([self.sequence(rule, alternative) for alternative in item.alternatives])
            body = railroad.OneOrMore(body) if item.repeat in ("*", "+") else body
            return railroad.Optional(body) if item.repeat in ("*", "?") else body
        label = truncated(source(rule, item), _LONGEST_LABEL)
        target = self.cfg.numbers[item.key] if isinstance(item, Symbol) and item.key in self.cfg.grammar.rules else None
        # The package counts characters, and some take the room of two.
        box = railroad.Terminal("x" * cells(label))
        self.boxes[box] = Box(label, target, Place.of(rule, item))
        return box
