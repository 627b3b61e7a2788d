"""Completion."""

from lsprotocol import types

from grammar_ls.ide.completions import completions
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.server import Server

_Kind = types.CompletionItemKind
_KINDS = {"rule": _Kind.Function.value, "terminal": _Kind.Value.value, "keyword": _Kind.Keyword.value}
"""Every client knows these."""


def register(server: Server) -> None:
    server.on_file(types.TEXT_DOCUMENT_COMPLETION, _complete, types.CompletionOptions(trigger_characters=["%", "<"]))


def _complete(server: Server, file: OpenFile, params: types.CompletionParams) -> Json:
    offset = file.offset(params.position)
    found, more = completions(file.document.analysis.cfg, offset)
    if params.context and params.context.trigger_kind == types.CompletionTriggerKind.TriggerCharacter:
        # The sign may be a terminal, after which no list should pop up.
        found = [item for item in found if item.start < offset]
    two_ranges = server.supports("textDocument.completion.completionItem.insertReplaceSupport")
    items = []
    for number, item in enumerate(found):
        inserted = file.range_json(item.start, item.end if item.whole else offset)
        ranges = (
            {"insert": inserted, "replace": file.range_json(item.start, item.end)}
            if two_ranges
            else {"range": inserted}
        )
        data = {
            "label": item.text,
            "kind": _KINDS[item.kind],
            "sortText": f"{number:04}",
            "textEdit": {"newText": item.text, **ranges},
        }
        items.append(
            data | {name: text for name, text in (("detail", item.detail), ("filterText", item.typed_as)) if text}
        )
    return {"isIncomplete": more, "items": items}
