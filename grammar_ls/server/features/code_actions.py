"""Quick fixes and rewrites. One whose edits are costly gets them from the worker, once it is chosen."""

import asyncio
from collections.abc import Awaitable, Sequence
from contextlib import suppress
from typing import Any, get_args
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from grammar_ls.ide.actions.action import Action, Kind
from grammar_ls.ide.actions.actions import actions_at
from grammar_ls.ide.actions.quick_fixes import quick_fixes
from grammar_ls.server.features.diagnostics import diagnostic
from grammar_ls.server.files import Json, OpenFile
from grammar_ls.server.protocol import ContentModified, RequestFailed
from grammar_ls.server.server import Server
from grammar_ls.server.worker import work
from grammar_ls.text.edits import Span

_CAPABILITY = "textDocument.codeAction"
_PATIENCE = 10.0
"""Seconds for which a client that cannot resolve waits for the costly actions. Then it gets the others."""

_made: WeakKeyDictionary[OpenFile, dict[str, Action]] = WeakKeyDictionary()


def register(server: Server) -> None:
    options = types.CodeActionOptions(list(get_args(Kind)), resolve_provider=True)
    server.on_file(types.TEXT_DOCUMENT_CODE_ACTION, _list, options)
    server.on(types.CODE_ACTION_RESOLVE, _resolve)


def _list(server: Server, file: OpenFile, params: types.CodeActionParams) -> list[Json] | Awaitable[list[Json]]:
    span = Span(*file.span(params.range))
    small = quick_fixes(file.document, span) or _fixes_on_lines(file, span)
    offered = [*small, *actions_at(file.document, span)]
    wanted = [action for action in offered if _is_wanted(action, params.context.only)]
    # A rewrite that answers a finding is offered as a quick fix, and not again as a refactoring.
    fixes = {action.title for action in wanted if action.kind == "quickfix"}
    actions = [action for action in wanted if action.kind == "quickfix" or action.title not in fixes]
    # Some editors keep this order, so what mends the grammar comes before what silences a finding.
    actions.sort(key=lambda own: (own.silences, bool(own.disabled), own.kind != "quickfix", not own.preferred))
    lazy = server.supports(f"{_CAPABILITY}.dataSupport") and "edit" in (
        server.supports(f"{_CAPABILITY}.resolveSupport.properties") or ()
    )
    if lazy or not any(action.key for action in actions):
        return _converted(server, file, actions)
    return _list_in_full(server, file, actions)


def _fixes_on_lines(file: OpenFile, span: Span) -> list[Action]:
    """Like a rewrite, a quick fix is offered along its finding's line. Of two with one title, the first stays."""
    lines = file.lines
    first, last = map(lines.line_of, span)
    by_title: dict[str, Action] = {}
    for action in quick_fixes(file.document, Span(lines.starts[first], lines.end(last))):
        by_title.setdefault(action.title, action)
    return list(by_title.values())


def _is_wanted(action: Action, only: Sequence[str] | None) -> bool:
    """`refactor` takes in `refactor.inline`, and the empty kind takes in all."""
    return not only or any(not kind or f"{action.kind}.".startswith(kind + ".") for kind in only)


async def _list_in_full(server: Server, file: OpenFile, actions: list[Action]) -> list[Json]:
    with suppress(TimeoutError, RequestFailed):
        async with asyncio.timeout(_PATIENCE):
            for at, action in enumerate(actions):
                if action.key:
                    made = await _make(server, file, action.key)
                    actions[at] = action._replace(edits=made.edits, disabled=made.disabled, key="")
    return _converted(server, file, [action for action in actions if not action.key])


def _converted(server: Server, file: OpenFile, actions: list[Action]) -> list[Json]:
    shows_disabled = server.supports(f"{_CAPABILITY}.disabledSupport")
    return [_convert(server, file, action) for action in actions if shows_disabled or not action.disabled]


def _convert(server: Server, file: OpenFile, action: Action) -> Json:
    data: Json = {"title": action.title, "kind": action.kind}
    if action.findings:
        answered = {(finding.code, finding.place) for finding in action.findings}
        shown = [finding for finding in server.shown(file) if (finding.code, finding.place) in answered]
        data["diagnostics"] = [diagnostic(server, file, finding) for finding in shown]
    if action.preferred and server.supports(f"{_CAPABILITY}.isPreferredSupport"):
        data["isPreferred"] = True
    if action.disabled:
        data["disabled"] = {"reason": action.disabled}
    elif action.key:
        data["data"] = {"uri": file.uri, "version": file.version, "key": action.key}
    else:
        data["edit"] = server.workspace_edit({file: action.edits})
    return data


def _resolve(server: Server, action: types.CodeAction) -> Any:
    match action.data:
        case None:
            return action
        case {"uri": str(uri), "version": int(version), "key": str(key)}:
            file = server.files.get(uri)
        case _:
            raise JsonRpcInvalidParams("this code action does not come from this server")
    if file is None or file.version != version:
        raise ContentModified
    return _fill_in(server, file, action, key)


async def _fill_in(server: Server, file: OpenFile, action: types.CodeAction, key: str) -> types.CodeAction:
    made = await _make(server, file, key)
    # Not every client checks an edit's version, and one made for older text would garble the file.
    if not server.files.is_current(file):
        raise ContentModified
    if made.disabled:
        # The user has already chosen it, and no editor shows the reason at that point.
        server.window_show_message(types.ShowMessageParams(types.MessageType.Info, f"{action.title}: {made.disabled}"))
        action.disabled = types.CodeActionDisabled(made.disabled)
    else:
        action.edit = server.workspace_edit({file: made.edits})
    return action


async def _make(server: Server, file: OpenFile, key: str) -> Action:
    known = _made.setdefault(file, {})
    if key not in known:
        known[key] = await server.worker.run(file, work.make_action, key)
    return known[key]
