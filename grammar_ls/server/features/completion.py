"""Completion."""

from functools import cache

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

    @cache
    def ranges(start: int, end: int, whole: bool) -> Json:
        inserted = file.range_json(start, end if whole else offset)
        return {"insert": inserted, "replace": file.range_json(start, end)} if two_ranges else {"range": inserted}

    items = []
    for number, (text, kind, detail, start, end, whole, typed_as) in enumerate(found):
        edit = {"newText": text, **ranges(start, end, whole)}
        items.append(item := {"label": text, "kind": _KINDS[kind], "sortText": f"{number:04}", "textEdit": edit})
        if detail:
            item["detail"] = detail
        if typed_as:
            item["filterText"] = typed_as
    return {"isIncomplete": more, "items": items}
