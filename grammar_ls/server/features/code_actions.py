"""Quick fixes and rewrites. One whose edits are costly gets them from the worker, once it is chosen."""

import asyncio
from collections.abc import Awaitable, Sequence
from contextlib import suppress
from typing import Any, get_args

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.ide.actions.action import Kind
from grammar_ls.ide.actions.menu import Entry, Key, menu
from grammar_ls.rewrites.refusal import Refused
from grammar_ls.server.features.diagnostics import diagnostic
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.protocol import ContentModified, RequestFailed
from grammar_ls.server.server import Server
from grammar_ls.server.worker import work
from grammar_ls.text.edits import Span

_CAPABILITY = "textDocument.codeAction"
_PATIENCE = 10.0
"""Seconds for which a client that cannot resolve waits for the costly actions. Then it gets the others."""


def register(server: Server) -> None:
    options = types.CodeActionOptions(list(get_args(Kind)), resolve_provider=True)
    server.on_file(types.TEXT_DOCUMENT_CODE_ACTION, _list, options)
    server.on(types.CODE_ACTION_RESOLVE, _resolve)


def _list(server: Server, file: OpenFile, params: types.CodeActionParams) -> list[Json] | Awaitable[list[Json]]:
    only, actions = params.context.only, []
    for entry in menu(file.document, Span(*file.span(params.range))):
        # A rewrite that answers a finding is offered as a quick fix, and not again as a refactoring.
        if entry.findings and _is_wanted("quickfix", only):
            actions.append(entry._replace(kind="quickfix"))
        elif _is_wanted(entry.kind, only):
            actions.append(entry._replace(findings=(), preferred=False))
    actions.sort(key=lambda own: (own.key.action == "ignore", bool(own.disabled), own.kind != "quickfix"))
    lazy = server.supports(f"{_CAPABILITY}.dataSupport") and "edit" in (
        server.supports(f"{_CAPABILITY}.resolveSupport.properties") or ()
    )
    if lazy or all(action.change or action.disabled for action in actions):
        return _converted(server, file, actions)
    return _list_in_full(server, file, actions)


def _is_wanted(own: str, only: Sequence[str] | None) -> bool:
    """`refactor` takes in `refactor.inline`, and the empty kind takes in all."""
    return not only or any(not kind or f"{own}.".startswith(kind + ".") for kind in only)


async def _list_in_full(server: Server, file: OpenFile, actions: list[Entry]) -> list[Json]:
    with suppress(TimeoutError, RequestFailed):
        async with asyncio.timeout(_PATIENCE):
            for at, action in enumerate(actions):
                try:
                    if not (action.change or action.disabled):
                        actions[at] = action._replace(
                            change=await server.worker.run(file, work.make_change, action.key)
                        )
                except Refused as refusal:
                    actions[at] = action._replace(disabled=str(refusal))
    return _converted(server, file, [action for action in actions if action.change or action.disabled])


def _converted(server: Server, file: OpenFile, actions: list[Entry]) -> list[Json]:
    shows_disabled = server.supports(f"{_CAPABILITY}.disabledSupport")
    return [_convert(server, file, action) for action in actions if shows_disabled or not action.disabled]


def _convert(server: Server, file: OpenFile, action: Entry) -> Json:
    data: Json = {"title": action.title, "kind": action.kind}
    if action.findings:
        answered = {(finding.code, finding.place) for finding in action.findings}
        shown = [finding for finding in server.shown(file) if (finding.code, finding.place) in answered]
        data["diagnostics"] = [diagnostic(server, file, finding) for finding in shown]
    if action.preferred and server.supports(f"{_CAPABILITY}.isPreferredSupport"):
        data["isPreferred"] = True
    if action.disabled:
        data["disabled"] = {"reason": action.disabled}
    elif action.change:
        data["edit"] = server.workspace_edit({file: action.change.edits})
    else:
        data["data"] = {"uri": file.uri, "version": file.version, "key": action.key}
    return data


def _resolve(server: Server, action: types.CodeAction) -> Any:
    match action.data:
        case None:
            return action
        case {"uri": str(uri), "version": int(version), "key": [str(name), int(start), int(end), str(subject)]}:
            file, key = server.files.get(uri), Key(name, start, end, subject)
        case _:
            raise JsonRpcInvalidParams("this code action does not come from this server")
    if file is None or file.version != version:
        raise ContentModified
    return _fill_in(server, file, action, key)


async def _fill_in(server: Server, file: OpenFile, action: types.CodeAction, key: Key) -> types.CodeAction:
    try:
        change = await server.worker.run(file, work.make_change, key)
    except Refused as refusal:
        # The user has already chosen it, and no editor shows the reason at that point.
        server.window_show_message(types.ShowMessageParams(types.MessageType.Info, f"{action.title}: {refusal}"))
        action.disabled = types.CodeActionDisabled(str(refusal))
        return action
    # Not every client checks an edit's version, and one made for older text would garble the file.
    if not server.files.is_current(file):
        raise ContentModified
    action.edit = server.workspace_edit({file: change.edits})
    return action
