"""Telling the client to ask again, when answers have changed and the text has not."""

import asyncio

from lsprotocol import types

from grammar_ls.server.files import OpenFile
from grammar_ls.server.server import Server

_REQUESTS = {
    "semanticTokens": types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    "inlayHint": types.WORKSPACE_INLAY_HINT_REFRESH,
    "codeLens": types.WORKSPACE_CODE_LENS_REFRESH,
}
_DEBOUNCE_SECONDS = 0.1
"""One refresh serves every file that changes within this time."""


def register(server: Server) -> None:
    versions: dict[str, int | None] = {}
    pending: list[asyncio.TimerHandle] = []

    def send() -> None:
        pending.clear()
        for feature, method in _REQUESTS.items():
            if server.supports(f"workspace.{feature}.refreshSupport") and not server.protocol.shut_down:
                server.protocol.send_request(method)

    def note(file: OpenFile) -> None:
        # The same version comes again when its settings or one of its imports have changed.
        if versions.get(file.uri) == file.version and not pending:
            pending.append(asyncio.get_running_loop().call_later(_DEBOUNCE_SECONDS, send))
        versions[file.uri] = file.version

    server.on_version.append(note)
    server.on_close.append(lambda uri: versions.pop(uri, None))
