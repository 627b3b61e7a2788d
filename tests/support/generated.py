"""Generated parsers loaded as modules, and views that fit their trees as well as ours."""

from types import ModuleType

from grammar_ls.codegen.module import STYLES, Unfit, generate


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


def generated_parsers(document, start):
    try:
        return [load(source_of(document, style, start)) for style in STYLES]
    except Unfit:
        return []


def outcome(module, text):
    try:
        return shape(module.parse(text))
    except module.ParseError as error:
        return error.token.text, error.expected


def bracketed(node):
    """The tokens, with brackets round each node that has several parts."""
    if not hasattr(node, "children") or (not node.children and getattr(node, "text", None) is not None):
        return node.text
    parts = [part for part in map(bracketed, node.children) if part]
    return f"[{' '.join(parts)}]" if len(parts) > 1 else "".join(parts)
