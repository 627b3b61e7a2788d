"""Settings from the editor and from `grammar-ls.toml`. The file wins, so that the editor and CI agree."""

import re
from contextlib import suppress
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from grammar_ls.server.disk import Stamp, stamp
from grammar_ls.server.server import NAME, Server
from grammar_ls.settings import Given, Settings, combined, from_data, from_file, nearest_file

_CLIENT_KEYS = ("python", "trace")
"""These share our section, but are for the editor's extension."""
_SOURCE = "the editor's settings"


def register(server: Server) -> None:
    sources = _Configuration(server)
    server.settings_for = sources.settings_for
    server.on_start.append(sources.start)
    server.on_close.append(sources.forget)
    server.on(types.INITIALIZED, lambda *_: sources.subscribe())
    server.on(types.WORKSPACE_DID_CHANGE_CONFIGURATION, lambda _, params: sources.changed(params.settings))


class _Configuration:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.initial = Given()
        self.pushed = Given()
        self.answers: dict[str | None, Given | None] = {}
        """By URI, and under None for the whole workspace. An answer is None while the editor has given none."""
        self.files: dict[Path, tuple[Stamp, Given]] = {}
        self.warned: set[str] = set()

    def start(self, params: types.InitializeParams) -> None:
        options = params.initialization_options
        self.initial = self._checked(options.get(NAME, options) if isinstance(options, dict) else options) or Given()

    def subscribe(self) -> None:
        self._request(None)
        if self.server.supports("workspace.didChangeConfiguration.dynamicRegistration"):
            self.server.spawn(self._register())

    def changed(self, settings: object) -> None:
        """Handle `didChangeConfiguration`. Some editors send the new settings, and others wait to be asked."""
        self.warned.clear()
        if isinstance(settings, dict):
            self.pushed = self._checked(self._section(settings)) or Given()
        for scope in list(self.answers):
            self._request(scope)
        self.server.files.invalidate_changed()

    def _section(self, settings: dict[str, object]) -> object:
        """Our part of the pushed settings, which come in a section among those of other servers, or bare."""
        if NAME in settings:
            return settings[NAME]
        near = (key for key in settings if re.match("grammar.?ls", key, re.IGNORECASE))
        self._warn(tuple(f"{_SOURCE}: unknown section `{key}`; did you mean `{NAME}`?" for key in near))
        return settings if settings.keys() & Settings._fields else None

    def forget(self, uri: str) -> None:
        self.answers.pop(uri, None)

    def settings_for(self, uri: str, path: Path | None) -> Settings:
        if uri not in self.answers:
            self._request(uri)
        editor = self.answers[uri] or self.answers.get(None) or self.pushed
        folder = path.parent if path else next(iter(self.server.folders()), None)
        return combined(self.initial, editor, self._project(folder))

    def _project(self, folder: Path | None) -> Given:
        path = nearest_file(folder) if folder else None
        if path is None:
            return Given()
        now = stamp(path)
        if path not in self.files or self.files[path][0] != now:
            self.files[path] = now, from_file(path)
            self._warn(self.files[path][1].problems)
        return self.files[path][1]

    def _request(self, scope: str | None) -> None:
        self.answers.setdefault(scope, None)
        if self.server.supports("workspace.configuration"):
            self.server.spawn(self._fetch(scope))

    async def _fetch(self, scope: str | None) -> None:
        params = types.ConfigurationParams([types.ConfigurationItem(scope_uri=scope, section=NAME)])
        with suppress(JsonRpcException):
            answer = await self.server.workspace_configuration_async(params)
            if scope in self.answers and isinstance(answer, list) and answer:
                self.answers[scope] = self._checked(answer[0])
                self.server.files.invalidate_changed()

    async def _register(self) -> None:
        method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
        with suppress(JsonRpcException):
            await self.server.client_register_capability_async(
                types.RegistrationParams([types.Registration(method, method, {"section": NAME})])
            )

    def _checked(self, section: object) -> Given | None:
        """The validated section, or None if it is empty, as it is in editors that only push their settings."""
        if not section:
            return None
        if isinstance(section, dict):
            # An editor sends null or "" for what is not set, and Lua sends an empty table as a list.
            wanted = {k: v for k, v in section.items() if k not in _CLIENT_KEYS and v not in (None, "", [])}
            given = from_data(wanted, _SOURCE)
        else:
            given = Given(problems=(f"{_SOURCE}: the section `{NAME}` must be an object",))
        # The same answer comes once for each open file.
        self._warn(tuple(problem for problem in given.problems if problem not in self.warned))
        self.warned.update(given.problems)
        return given

    def _warn(self, problems: tuple[str, ...]) -> None:
        for problem in problems[:5]:
            self.server.show_message(f"{NAME}: {problem}")
