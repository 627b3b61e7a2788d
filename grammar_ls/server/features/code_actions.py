"""Code actions. A client that can resolve gets edits only then, so that none meets a text that it was not made for."""

import asyncio
from collections.abc import Awaitable, Sequence
from contextlib import suppress
from typing import Any, get_args

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.checks.families.lost_sentences import LOST_SENTENCE
from grammar_ls.ide.actions.action import Change, Kind
from grammar_ls.ide.actions.menu import Entry, Key, is_small, menu, resolve, tried_menu
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.server.features.diagnostics import diagnostic
from grammar_ls.server.files import Json, OpenFile, Text
from grammar_ls.server.protocol import ContentModified, RequestFailed
from grammar_ls.server.server import Server
from grammar_ls.server.worker import work
from grammar_ls.text.edits import Span, apply_edits
from grammar_ls.text.lines import LineIndex

_CAPABILITY = "textDocument.codeAction"
_RENAME = "grammar-ls.rename"
"""A command of the client's."""
_PATIENCE = 10.0
"""Seconds for which a menu waits for the worker. Then it is sent with what is known."""


def register(server: Server) -> None:
    options = types.CodeActionOptions(list(get_args(Kind)), resolve_provider=True)
    server.on_file(types.TEXT_DOCUMENT_CODE_ACTION, _list, options)
    server.on(types.CODE_ACTION_RESOLVE, _resolve)


def _list(server: Server, file: OpenFile, params: types.CodeActionParams) -> list[Json] | Awaitable[list[Json]]:
    span, only = Span(*file.span(params.range)), params.context.only
    entries = _wanted(server, menu(file.document, span), only)
    tries = any(entry.untried for entry in entries) or _has_lost_sentence(server, file, span)
    if tries or (entries and not _can_resolve(server)):
        return _list_with_worker(server, file, span if tries else None, only, entries)
    return [_converted(server, file, entry) for entry in entries]


def _has_lost_sentence(server: Server, file: OpenFile, span: Span) -> bool:
    """Only the worker can make that finding, and so its fixes."""
    first, last = map(file.lines.line_of, span)
    starts = (file.document.grammar.span(own.place).start for own in server.shown(file) if own.code == LOST_SENTENCE)
    return any(first <= file.lines.line_of(start) <= last for start in starts)


def _can_resolve(server: Server) -> bool:
    properties = server.supports(f"{_CAPABILITY}.resolveSupport.properties") or ()
    return bool(server.supports(f"{_CAPABILITY}.dataSupport")) and "edit" in properties


def _wanted(server: Server, entries: list[Entry], only: Sequence[str] | None) -> list[Entry]:
    """A rewrite that answers a finding is offered as a quick fix, and not again as a refactoring."""

    def is_wanted(own: str) -> bool:
        # `refactor` takes in `refactor.inline`, and the empty kind takes in all.
        return not only or any(not kind or f"{own}.".startswith(kind + ".") for kind in only)

    wanted, shows_disabled = [], server.supports(f"{_CAPABILITY}.disabledSupport")
    for entry in entries:
        if entry.spare and not only:
            continue
        if entry.findings and is_wanted("quickfix"):
            wanted.append(entry._replace(kind="quickfix"))
        elif is_wanted(entry.kind) and (shows_disabled or not entry.disabled):
            wanted.append(entry._replace(findings=(), preferred=False))
    return wanted


async def _list_with_worker(
    server: Server, file: OpenFile, to_try: Span | None, only: Sequence[str] | None, entries: list[Entry]
) -> list[Json]:
    changes: dict[Key, Change] = {}
    with suppress(TimeoutError, RequestFailed):
        async with asyncio.timeout(_PATIENCE):
            if to_try:
                entries = _wanted(server, await server.worker.run(file, tried_menu, to_try), only)
            # The small fixes first, so that a long search cannot keep them out of the menu.
            for entry in () if _can_resolve(server) else sorted(entries, key=lambda own: not is_small(own.key)):
                with suppress(Refused):
                    changes[entry.key] = await _make(server, file, entry.key)
    if _can_resolve(server):
        return [_converted(server, file, entry) for entry in entries]
    if not server.files.is_current(file):
        raise ContentModified
    return [
        _converted(server, file, own, changes.get(own.key)) for own in entries if own.disabled or own.key in changes
    ]


def _converted(server: Server, file: OpenFile, entry: Entry, change: Change | None = None) -> Json:
    data: Json = {"title": entry.title, "kind": entry.kind}
    if entry.findings:
        grammar = file.document.grammar
        blocks = {grammar.block_at(start) for _, (at, _) in entry.findings for start in (at, at - 1)}
        near = (own for own in server.shown(file) if own.place.block in blocks)
        answered = (own for own in near if (own.code, grammar.span(own.place)) in entry.findings)
        data["diagnostics"] = [diagnostic(server, file, finding) for finding in answered]
    if entry.preferred and server.supports(f"{_CAPABILITY}.isPreferredSupport"):
        data["isPreferred"] = True
    if entry.disabled:
        data["disabled"] = {"reason": entry.disabled}
    elif change:
        data["edit"] = server.workspace_edit({file: change.edits})
    else:
        # A file that is closed and opened again counts its versions anew, so the text itself is checked too.
        data["data"] = {"uri": file.uri, "stamp": _stamp(file), "key": entry.key}
    return data


def _stamp(file: Text) -> str:
    return f"{file.version} {hash(file.lines.text)}"


def _resolve(server: Server, action: types.CodeAction) -> Any:
    match action.data:
        case None:
            return action
        case {"uri": str(uri), "stamp": stamp, "key": [str(), int(), int(), str(), bool(), bool()] as fields}:
            file, key = server.files.get(uri), Key(*fields)
        case _:
            raise JsonRpcInvalidParams("this code action does not come from this server")
    if file is None or _stamp(file) != stamp:
        raise ContentModified
    return _fill_in(server, file, action, key)


async def _fill_in(server: Server, file: OpenFile, action: types.CodeAction, key: Key) -> types.CodeAction:
    try:
        change = await _make(server, file, key)
    except Refused as refusal:
        # The user has already chosen it, and no editor shows the reason at that point.
        server.show_message(f"{action.title}: {refusal}", types.MessageType.Info)
        action.disabled = types.CodeActionDisabled(str(refusal))
        return action
    if not server.files.is_current(file):
        raise ContentModified
    action.edit = server.workspace_edit({file: change.edits})
    if change.message:
        server.show_message(change.message, types.MessageType.Info)
    if change.rename_at is not None and server.client_has(_RENAME):
        after = Text(file.uri, None, LineIndex(apply_edits(file.lines.text, change.edits)), file.unit)
        argument = {"uri": file.uri, "position": after.position_json(change.rename_at)}
        action.command = types.Command("Rename", _RENAME, arguments=[argument])
    return action


async def _make(server: Server, file: OpenFile, key: Key) -> Change:
    return resolve(file.document, key) if is_small(key) else await server.worker.run(file, work.make_change, key)
