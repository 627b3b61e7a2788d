"""Draw DOT with Graphviz, where there is one."""

import os
import subprocess
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from xml.etree import ElementTree

from markupsafe import Markup

_SECONDS = 10
_SHAPES = {"svg", "g", "path", "polygon", "ellipse", "text"}
_GEOMETRY = {"viewBox", "width", "height", "transform", "class", "d", "points", "cx", "cy", "rx", "ry", "x", "y"}
_KEPT = _GEOMETRY | {"text-anchor", "stroke-dasharray"}


@lru_cache(maxsize=16)
def drawn(source: str) -> Markup | None:
    """DOT as SVG without ids, links and colours, for a page to embed and style. None if it cannot be drawn."""
    try:
        root = ElementTree.fromstring(_svg(source))
    except (ImportError, OSError, ValueError, subprocess.SubprocessError, ElementTree.ParseError):
        return None
    for element in root.iter():
        element[:] = [child for child in element if child.tag.rpartition("}")[2] in _SHAPES]
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name: value for name, value in element.attrib.items() if name in _KEPT}
    return Markup(ElementTree.tostring(root, encoding="unicode"))


def _find_dot() -> Path | None:
    """Graphviz's program on the PATH. `shutil.which` would also take one from the working folder, on Windows first."""
    name = "dot.exe" if os.name == "nt" else "dot"
    programs = (Path(folder.strip('"'), name) for folder in os.get_exec_path())
    return next((dot for dot in programs if dot.is_absolute() and os.access(dot, os.X_OK) and dot.is_file()), None)


def _svg(source: str) -> bytes:
    if dot := _find_dot():
        done = subprocess.run([dot, "-Tsvg"], input=source.encode(), capture_output=True, timeout=_SECONDS, check=True)
        return done.stdout
    svg: bytes = import_module("pygraphviz").AGraph(string=source).draw(format="svg", prog="dot")
    return svg
