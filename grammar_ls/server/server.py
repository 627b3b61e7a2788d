"""The state that all features share: the open files, the client's capabilities and the worker."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Mapping
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInternalError, JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from grammar_ls import __version__
from grammar_ls.checks.finding import Finding
from grammar_ls.server import line_ends
from grammar_ls.server.buffers import Buffers
from grammar_ls.server.capabilities import lookup
from grammar_ls.server.files import Json, OpenFile, Text, path_of
from grammar_ls.server.protocol import Protocol, RequestFailed
from grammar_ls.server.shown import Explained, shown
from grammar_ls.server.worker.client import Worker
from grammar_ls.settings import Settings
from grammar_ls.text.edits import Edit
from grammar_ls.text.escaping import without_links
from grammar_ls.text.lines import has_lone_cr

NAME = "grammar-ls"

_EDITS = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE)
_RENAMING = (types.TEXT_DOCUMENT_PREPARE_RENAME, types.TEXT_DOCUMENT_RENAME)
_FORMATTING = (types.TEXT_DOCUMENT_FORMATTING, types.TEXT_DOCUMENT_RANGE_FORMATTING)
_ANSWER_WITH_EDITS = (*_RENAMING, *_FORMATTING, types.TEXT_DOCUMENT_CODE_ACTION, types.TEXT_DOCUMENT_COMPLETION)


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__(NAME, __version__, protocol_cls=Protocol)
        self.settings_for: Callable[[str, Path | None], Settings] = lambda uri, path: Settings()
        self.files = Buffers(lambda uri, path: self.settings_for(uri, path), self._outdated)
        self.worker = Worker(self.files)
        self.folder_uris: list[str] = []
        self.on_start: list[Callable[[types.InitializeParams], object]] = []
        self.on_version: list[Callable[[OpenFile], object]] = []
        """Called with each version that is not already stale, and when its imports or settings have changed."""
        self.on_close: list[Callable[[str], object]] = []
        self.explanations: dict[str, Explained] = {}
        """What the worker last found for each file."""
        self._shown: WeakKeyDictionary[OpenFile, list[Finding]] = WeakKeyDictionary()
        self._unannounced: dict[str, None] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self.on(types.WORKSPACE_EXECUTE_COMMAND, _execute_command)

    def on(self, method: str, handler: Callable[["Server", Any], Any], options: object = None) -> None:
        """Register `handler(server, params)`. Only an `async` handler can be cancelled."""
        self.feature(method, options)(lambda params: handler(self, params))

    def on_file(self, method: str, handler: Callable[["Server", OpenFile, Any], Any], options: object = None) -> None:
        """Register `handler(server, file, params)`. The answer for a file that is not open is null.

        A handler whose answer holds edits is not called while the editor would misplace them.
        """

        def call(params: Any) -> Any:
            file = self.files.get(params.text_document.uri)
            if file and method in _ANSWER_WITH_EDITS and (obstacle := self.edit_obstacle(file)):
                return self._decline(method, params, obstacle)
            return handler(self, file, params) if file else None

        self.feature(method, options)(call)

    def _decline(self, method: str, params: Any, reason: str) -> None:
        """Say why a request gets no edits, if the user made it. Neovim shows the error of a rename only."""
        if method in _RENAMING:
            raise RequestFailed(reason)
        is_action = method == types.TEXT_DOCUMENT_CODE_ACTION
        if method in _FORMATTING or (is_action and params.context.trigger_kind == types.CodeActionTriggerKind.Invoked):
            self.show_message(reason)

    def on_command(self, name: str, handler: Callable[["Server", OpenFile, Json], Awaitable[Any]]) -> None:
        """Register `async handler(server, file, argument)`. The one argument is an object that has a file's `uri`."""
        self.protocol.fm.commands[name] = handler

    def supports(self, capability: str) -> Any:
        """The client's capability at a path such as `textDocument.hover.contentFormat`, or None."""
        return lookup(self.protocol.capabilities, capability)

    def client_has(self, command: str) -> bool:
        """Whether the client lists this command of its own in `capabilities.experimental.commands`."""
        commands = self.supports("experimental.commands")
        return isinstance(commands, list) and command in commands

    def show_message(self, text: str, level: types.MessageType = types.MessageType.Warning) -> None:
        self.window_show_message(types.ShowMessageParams(level, text))

    def window_show_message(self, params: types.ShowMessageParams) -> None:
        """Show a message as plain text, whatever it quotes from the project."""
        super().window_show_message(types.ShowMessageParams(params.type, without_links(params.message)))

    def edit_obstacle(self, text: Text) -> str:
        """Why the editor would misplace an edit to this text, or "" if it would not."""
        if not (self.files.keeps_cr and has_lone_cr(text.lines.text)):
            return ""
        path = path_of(text.uri)
        return line_ends.warning(path.name if path else "This buffer", text.lines.text, self.protocol.client_name)

    def folders(self) -> list[Path]:
        """The workspace folders, in the editor's order."""
        return [folder for uri in self.folder_uris if (folder := path_of(uri))]

    def shown(self, file: OpenFile) -> list[Finding]:
        """The findings as the editor has them."""
        if file not in self._shown:
            self._shown[file] = shown(file.document, self.explanations.get(file.uri))
        return self._shown[file]

    def take_explanations(self, file: OpenFile, found: bytes | None) -> None:
        self.explanations[file.uri] = Explained(file.document.analysis.cfg, found)
        self._shown.pop(file, None)

    def workspace_edit(self, edits: Mapping[Text, Iterable[Edit]]) -> types.WorkspaceEdit:
        """Edits to some files. They name their versions if the client can check those."""
        by_uri: dict[tuple[str, int | None], list[types.TextEdit]] = {}
        for text, own in edits.items():
            if obstacle := self.edit_obstacle(text):
                raise RequestFailed(obstacle)
            by_uri.setdefault((text.uri, text.version), []).extend(text.text_edits(own))
        if not self.supports("workspace.workspaceEdit.documentChanges"):
            return types.WorkspaceEdit(changes={uri: own for (uri, _), own in by_uri.items()})
        return types.WorkspaceEdit(
            document_changes=[
                types.TextDocumentEdit(types.OptionalVersionedTextDocumentIdentifier(uri, version), own)
                for (uri, version), own in by_uri.items()
            ]
        )

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Run `work` in the background. If it fails, that is logged."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._finished)
        return task

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self.protocol.log_exception(error)

    def receive(self, bodies: list[bytes]) -> None:
        """Handle messages that arrived together."""
        messages = [message for message in map(self.protocol.decode, bodies) if message is not None]
        last_edit = max((at for at, message in enumerate(messages) if message.get("method") in _EDITS), default=0)
        cancels = (message.get("params") for message in messages if message.get("method") == types.CANCEL_REQUEST)
        cancelled = [params.get("id") for params in cancels if isinstance(params, dict)]
        for at, message in enumerate(messages):
            # Editors ask for tokens, symbols and more with each edit. The diagnostics do not wait for those.
            if at > last_edit and "id" in message:
                self._notify_version()
            try:
                self.protocol.receive(message, "id" in message and message["id"] in cancelled)
            except Exception as error:
                self.protocol.log_exception(error)

    def _outdated(self, uri: str) -> None:
        # The messages that have already arrived are handled first, so that no stale version is read.
        if not self._unannounced:
            asyncio.get_running_loop().call_soon(self._notify_version)
        self._unannounced[uri] = None

    def _notify_version(self) -> None:
        uri = next(iter(self._unannounced), None)
        if uri is None:
            return
        del self._unannounced[uri]
        if self._unannounced:
            asyncio.get_running_loop().call_soon(self._notify_version)
        # Freeing the version before takes milliseconds in a large file, so it waits until the diagnostics are out.
        _before = self.files.last_read(uri)
        try:
            if file := self.files.get(uri):
                for listener in self.on_version:
                    listener(file)
        except Exception as error:
            self.protocol.log_exception(error)

    def report_server_error(self, error: Exception, source: object) -> None:
        """Write an internal error to the client's log. pygls would show it in a pop-up, at every keystroke."""
        if isinstance(error, JsonRpcInternalError) or not isinstance(error, JsonRpcException):
            trace = getattr(error, "data", None) or {}
            self.protocol.log("".join([*trace.get("traceback", ()), str(error)]))


def _execute_command(server: Server, params: types.ExecuteCommandParams) -> Awaitable[Any]:
    handler = server.protocol.fm.commands.get(params.command)
    if handler is None:
        raise JsonRpcInvalidParams(f"unknown command {params.command}")
    match params.arguments:
        case [{"uri": str(uri)} as argument]:
            file = server.files.get(uri)
        case _:
            raise JsonRpcInvalidParams(f"{params.command} takes one argument, an object with the `uri` of an open file")
    if file is None:
        raise JsonRpcInvalidParams(f"{params.command}: {uri} is not open")
    work: Awaitable[Any] = handler(server, file, argument)
    return work
