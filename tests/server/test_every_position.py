"""Every feature that the server advertises, at every position of broken files."""

import asyncio

import attrs
import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

NATIVE = "%start Sätz\r\n%accept é 😀\nSätz → Sätz '😀' | ( é Ü\n# ü\rÜ → 'é | ε\n | [x]* ;\n→ |\nÜ → é | é $ <a"
TOOL = "grammar É;\ns : é=A {😀}? ~(B)+ | A\nt[ : 'é\n;A : 'a'..'z';"

_CONTEXTS = {
    "context": {
        types.TEXT_DOCUMENT_CODE_ACTION: types.CodeActionContext([]),
        types.TEXT_DOCUMENT_REFERENCES: types.ReferenceContext(include_declaration=True),
    },
    "options": types.FormattingOptions(tab_size=4, insert_spaces=True),
    "new_name": "Fresh",
    "previous_result_id": "0",
}
_NOT_FOR_ONE_FILE = {"execute_command_provider", "workspace_symbol_provider"}
_METHODS = {
    "document_formatting_provider": [types.TEXT_DOCUMENT_FORMATTING],
    "document_range_formatting_provider": [types.TEXT_DOCUMENT_RANGE_FORMATTING],
    "rename_provider": [types.TEXT_DOCUMENT_PREPARE_RENAME, types.TEXT_DOCUMENT_RENAME],
    "semantic_tokens_provider": [f"textDocument/semanticTokens/{kind}" for kind in ("full", "full/delta", "range")],
}


def advertised(capabilities):
    for name, value in attrs.asdict(capabilities, recurse=False).items():
        if name.endswith("_provider") and value and name not in _NOT_FOR_ONE_FILE:
            first, *rest, _ = name.split("_")
            yield from _METHODS.get(name, [f"textDocument/{first}{''.join(map(str.title, rest))}"])


def questions(file, method):
    """The fields of a request at each position, or of the one request that has none."""
    fields = attrs.fields_dict(types.METHOD_TO_TYPES[method][2])
    needed = {name: _CONTEXTS[name] for name in _CONTEXTS if name in fields and fields[name].default is attrs.NOTHING}
    if "context" in needed:
        needed["context"] = needed["context"][method]
    # Every code unit, so some stand inside a character, and one past each line and past the text.
    widths = [len(line.encode("utf-16-le")) // 2 for line in [*file.text.splitlines(), ""]]
    positions = [types.Position(line, column) for line, width in enumerate(widths) for column in range(width + 2)]
    if "position" in fields:
        return [needed | {"position": position} for position in positions]
    if "range" in fields:
        pairs = [*zip(positions, positions, strict=True), *zip(positions[::3], positions[7::3], strict=False)]
        return [needed | {"range": types.Range(*pair)} for pair in pairs]
    return [needed]


async def ask(file, method, fields):
    try:
        return await file.request(method, **fields)
    except JsonRpcException as refusal:
        # A rename is refused with its reason, where there is nothing that can be renamed.
        if "ename" not in method or refusal.code != types.LSPErrorCodes.RequestFailed.value:
            raise
        return None


@pytest.mark.parametrize("text", [NATIVE, TOOL], ids=["native", "tool"])
async def test_no_request_fails(editor, tmp_path, text):
    (tmp_path / "grammar-ls.toml").write_text("hints = true\n")
    file = editor.open(text, tmp_path / "broken.g")
    assert "syntax-error" in await file.codes()
    answered = set()
    for method in advertised(editor.capabilities):
        if any(await asyncio.gather(*(ask(file, method, fields) for fields in questions(file, method)))):
            answered.add(method)
    assert {types.TEXT_DOCUMENT_HOVER, types.TEXT_DOCUMENT_COMPLETION, types.TEXT_DOCUMENT_DEFINITION} <= answered
