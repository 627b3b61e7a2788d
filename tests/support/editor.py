"""An editor for tests: a pytest-lsp client, and files with `‸` marks where the cursor is."""

import asyncio
import copy
import itertools
import json
import re
import sys
from contextlib import asynccontextmanager
from functools import cache

from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import ClientServerConfig, client_capabilities
from pytest_lsp.client import LanguageClient, register_lsp_features

from tests.support.system import PATIENCE

MARK = "‸"
COMMAND = [sys.executable, "-m", "grammar_ls", "serve"]


_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_CONVERTER = default_converter()
"""Shared by all clients, since it compiles code for each type that it meets."""
_numbers = itertools.count(1)


@cache
def _neovim():
    return _CONVERTER.unstructure(client_capabilities("neovim@v0.11.0"))


def capable(unit="utf-16"):
    """The capabilities of a client that can do everything, as JSON data."""
    capabilities = copy.deepcopy(_neovim())
    capabilities["general"] = {"positionEncodings": [unit]}
    capabilities["workspace"]["workspaceEdit"]["documentChanges"] = True
    capabilities["workspace"]["codeLens"] = {"refreshSupport": True}
    capabilities["textDocument"]["codeAction"]["disabledSupport"] = True
    capabilities["textDocument"]["completion"]["completionItem"]["insertReplaceSupport"] = True
    capabilities["textDocument"]["publishDiagnostics"] |= {"relatedInformation": True, "versionSupport": True}
    return json.loads(json.dumps(capabilities))


def _new_client():
    client = LanguageClient(converter_factory=lambda: _CONVERTER)
    register_lsp_features(client)
    return client


@asynccontextmanager
async def start_editor(capabilities=None, options=None, root=None, command=COMMAND, configuration=None):
    """Start a real server. `{}` for the capabilities makes a client that can do nothing optional."""
    client = await ClientServerConfig(server_command=command, client_factory=_new_client).start()
    client.set_configuration(configuration, section="grammar-ls")
    editor = Editor(client)
    try:
        structured = _CONVERTER.structure(capable() if capabilities is None else capabilities, types.ClientCapabilities)
        folders = [types.WorkspaceFolder(root.as_uri(), root.name)] if root else None
        params = types.InitializeParams(structured, initialization_options=options, workspace_folders=folders)
        editor.capabilities = (await client.initialize_session(params)).capabilities
        yield editor
        await asyncio.wait_for(client.shutdown_session(), PATIENCE)
        assert editor.faults() == []
    finally:
        if client._server.returncode is None:
            client._server.kill()
        await client.stop()


class Editor:
    def __init__(self, client):
        self.client = client
        self.capabilities = None
        self.files = {}
        self.published = []
        """Every `publishDiagnostics`, in order."""
        self.refreshed = []
        self._arrived = asyncio.Event()
        features = client.protocol.fm.features
        features[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = self._publish
        features[types.WORKSPACE_APPLY_EDIT] = self._apply_edit
        for method in ("semanticTokens", "inlayHint", "codeLens"):
            features[f"workspace/{method}/refresh"] = lambda _, method=method: self.refreshed.append(method)

    def _publish(self, params):
        self.published.append(params)
        self._arrived.set()

    def _apply_edit(self, params):
        self.apply(params.edit)
        return types.ApplyWorkspaceEditResult(applied=True)

    def faults(self):
        """The errors that the server has logged since this was last asked."""
        logged = [entry.message for entry in self.client.log_messages if entry.type == types.MessageType.Error]
        self.client.log_messages.clear()
        return logged

    def open(self, marked, path=None):
        """Open a text as `path`, or else as an untitled buffer."""
        uri = path.as_uri() if path else f"untitled:Untitled-{next(_numbers)}"
        file = self.files[uri] = File(self, uri, marked)
        item = types.TextDocumentItem(uri, "grammar", file.version, file.text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return file

    async def request(self, method, params):
        return await asyncio.wait_for(self.client.protocol.send_request_async(method, params), PATIENCE)

    async def execute(self, command, *arguments):
        return await self.request(types.WORKSPACE_EXECUTE_COMMAND, types.ExecuteCommandParams(command, list(arguments)))

    async def until(self, found):
        """Wait for `found()` to give something other than None, and give that."""
        async with asyncio.timeout(PATIENCE):
            while (result := found()) is None:
                self._arrived.clear()
                await self._arrived.wait()
        return result

    def apply(self, edit):
        """Apply a workspace edit to the open files."""
        for change in edit.document_changes or ():
            file = self.files[change.text_document.uri]
            assert change.text_document.version == file.version
            file.apply(change.edits)
        for uri, edits in (edit.changes or {}).items():
            self.files[uri].apply(edits)


class File:
    def __init__(self, editor, uri, marked):
        self.editor, self.uri, self.version = editor, uri, 1
        self.id = types.TextDocumentIdentifier(uri)
        self.text = marked.replace(MARK, "")
        self.marks = [match.start() - count for count, match in enumerate(re.finditer(MARK, marked))]

    def _width(self, text):
        codec, size = _UNITS[self.editor.capabilities.position_encoding]
        return len(text.encode(codec, "surrogatepass")) // size

    def position(self, offset):
        *above, last = re.split(r"\r\n|\r|\n", self.text[:offset])
        return types.Position(len(above), self._width(last))

    def offset(self, position):
        start = [0, *(match.end() for match in re.finditer(r"\r\n|\r|\n", self.text))][position.line]
        ends = range(start, len(self.text) + 1)
        return next(end for end in ends if self._width(self.text[start:end]) == position.character)

    @property
    def cursor(self):
        return self.position(self.marks[0])

    @property
    def selection(self):
        """From the first mark to the last."""
        return types.Range(self.position(self.marks[0]), self.position(self.marks[-1]))

    @property
    def everything(self):
        return types.Range(self.position(0), self.position(len(self.text)))

    def at(self, where):
        """The text in a range."""
        return self.text[self.offset(where.start) : self.offset(where.end)]

    async def request(self, method, **fields):
        """Ask about this file. A `position` or `range` that is needed and not given comes from the marks."""
        kind = types.METHOD_TO_TYPES[method][2]
        names = {field.name for field in kind.__attrs_attrs__}
        if "position" in names and "position" not in fields:
            fields["position"] = self.cursor
        if "range" in names and "range" not in fields:
            fields["range"] = self.selection if self.marks else self.everything
        return await self.editor.request(method, kind(text_document=self.id, **fields))

    async def diagnostics(self, wanted=lambda diagnostics: True):
        """Wait until the newest diagnostics are of this version and as wanted."""

        def found():
            newest = next((params for params in reversed(self.editor.published) if params.uri == self.uri), None)
            if newest and newest.version == self.version and wanted(list(newest.diagnostics)):
                return list(newest.diagnostics)
            return None

        return await self.editor.until(found)

    async def codes(self):
        return [diagnostic.code for diagnostic in await self.diagnostics()]

    def replace(self, old, new):
        """Replace the first `old` by a ranged edit."""
        start = self.text.index(old)
        self.edit((start, start + len(old), new))

    def edit(self, *edits):
        """Make one change of several (start, end, text), each on the result of the one before."""
        changes = []
        for start, end, text in edits:
            where = types.Range(self.position(start), self.position(end))
            changes.append(types.TextDocumentContentChangePartial(where, text))
            self.text = self.text[:start] + text + self.text[end:]
        self.send(changes)

    def apply(self, edits):
        """Apply text edits from the server."""
        spans = [(self.offset(edit.range.start), self.offset(edit.range.end), edit.new_text) for edit in edits]
        self.edit(*sorted(spans, key=lambda span: span[:2])[::-1])

    def send(self, changes):
        self.version += 1
        identifier = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.editor.client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, changes))

    def close(self):
        del self.editor.files[self.uri]
        self.editor.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))
