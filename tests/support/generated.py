"""Generated parsers, loaded as modules."""

from types import ModuleType

from grammar_ls.codegen.module import generate


def source_of(document, style="descent", start=None, recover=False):
    return generate(document.analysis, "test.g", style, start, recover).source


def load(source):
    module = ModuleType("generated")
    exec(compile(source, "generated.py", "exec"), module.__dict__)
    return module


def shape(node):
    """Our tree or a generated parser's, as nested tuples of rule names and token texts."""
    if hasattr(node, "rule"):
        return (node.rule, *map(shape, node.children))
    return (node.name, *map(shape, node.children)) if getattr(node, "choice", None) else node.text or ""
