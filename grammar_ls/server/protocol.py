"""pygls's protocol, changed so that every request is answered and no message leaks memory."""

import asyncio
import inspect
import json
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

from cattrs import transform_error
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol

from grammar_ls.server.capabilities import for_pygls, lookup
from grammar_ls.text.escaping import without_links

_Codes = types.ErrorCodes


class RequestFailed(JsonRpcException):
    """A valid request that cannot be met. Editors show the message to the user."""

    CODE = types.LSPErrorCodes.RequestFailed.value


class ContentModified(JsonRpcException):
    CODE = types.LSPErrorCodes.ContentModified.value
    MESSAGE = "the file has changed since this was asked for"


class Encoded(str):
    """A whole result that is already JSON text, in ASCII. Its parts can be kept from one version to the next."""


class Protocol(LanguageServerProtocol):
    """Results may be lsprotocol objects or, where speed counts, plain JSON data or `Encoded`."""

    shut_down = False
    client_name = ""
    capabilities: object = None
    """The client's, as it sent them."""

    def _register_builtin_features(self) -> None:
        # The others feed pygls's own documents, or cannot be cancelled.
        self.fm.add_builtin_feature(types.INITIALIZE, self.lsp_initialize)

    def decode(self, body: bytes) -> dict[str, Any] | None:
        """Parse a body. One that is no JSON-RPC message gets an error response, and gives None."""
        try:
            data = json.loads(body)
        except (ValueError, RecursionError) as error:
            self._refuse(None, _Codes.ParseError, f"not JSON: {error}")
            return None
        if isinstance(data, dict) and isinstance(data.get("id", 0), int | str):
            return data
        self._refuse(None, _Codes.InvalidRequest, "not a JSON-RPC message")
        return None

    def receive(self, data: dict[str, Any], cancelled: bool) -> None:
        """Dispatch a message. A request whose cancellation has already arrived is not started."""
        if "method" not in data and ("result" in data or "error" in data):
            return self._take_response(data)
        if cancelled:
            return self._refuse(data["id"], types.LSPErrorCodes.RequestCancelled, "the request was cancelled")
        refusal = self._refusal(data.get("method"))
        if not refusal:
            try:
                message = self.structure_message(self._normalized(data))
            except JsonRpcException as error:
                cause = error.__cause__ or error
                refusal = _Codes.InvalidParams, f"invalid params: {'; '.join(transform_error(cause))}"
            else:
                self.handle_message(message)
                return None
        if "id" in data:
            self._refuse(data["id"], *refusal)
        elif refusal[0] == _Codes.InvalidParams:
            self.log(f"{data['method']} was ignored: {refusal[1]}", types.MessageType.Warning)
        return None

    def _normalized(self, data: dict[str, Any]) -> dict[str, Any]:
        """The message without the parts that pygls would reject although their meaning is clear."""
        data, params = {**data, "jsonrpc": self.VERSION}, data.get("params")
        if data["method"] == types.INITIALIZE:
            self.capabilities, data["params"] = lookup(params, "capabilities"), for_pygls(params)
            self.client_name = str(lookup(params, "clientInfo.name") or "")
        elif data["method"] == types.TEXT_DOCUMENT_CODE_ACTION and isinstance(
            context := lookup(params, "context"), dict
        ):
            # The server knows its own diagnostics, and those of other servers may hold values that pygls rejects.
            context["diagnostics"] = []
            if context.get("triggerKind") not in (1, 2):
                context.pop("triggerKind", None)
        elif data["method"] == types.CODE_ACTION_RESOLVE and isinstance(params, dict):
            params.pop("diagnostics", None)
        elif isinstance(changes := lookup(params, "contentChanges"), list):
            # Many JSON libraries write null for a field that is not set.
            for change in changes:
                if isinstance(change, dict) and change.get("range") is None:
                    change.pop("range", None)
        return data

    def _refusal(self, method: object) -> tuple[types.ErrorCodes, str] | None:
        started = self._workspace is not None
        if not isinstance(method, str):
            return _Codes.InvalidRequest, "the message names no method"
        if method == types.EXIT:
            return None
        if self.shut_down:
            return _Codes.InvalidRequest, "the server has been shut down"
        if method == types.INITIALIZE:
            return (_Codes.InvalidRequest, "the server is already initialized") if started else None
        if not started:
            return _Codes.ServerNotInitialized, "`initialize` must come first"
        if method != types.CANCEL_REQUEST and method not in self.fm.features:
            return _Codes.MethodNotFound, f"unknown method {method}"
        return None

    def _take_response(self, data: dict[str, Any]) -> None:
        # Results stay plain data, so that an odd one cannot leave its request waiting.
        error = data.get("error")
        failure = None if error is None else types.ResponseError(_Codes.UnknownErrorCode, str(error))
        self._handle_response(data.get("id", ""), data.get("result"), failure)

    def _refuse(self, msg_id: int | str | None, code: int, message: str) -> None:
        self.write(self.encode({"jsonrpc": self.VERSION, "id": msg_id, "error": {"code": code, "message": message}}))

    def _execute_handler(
        self,
        msg_id: int | str,
        handler: Callable[[Any], Any],
        callback: Callable[[Future[Any]], None],
        args: tuple[Any, ...] | None = None,
        kwargs: dict[str, Any] | None = None,
    ) -> None:
        super()._execute_handler(msg_id, handler, partial(self._finish, msg_id, callback), args, kwargs)

    def _finish(self, msg_id: int | str, callback: Callable[[Future[Any]], None], future: Any) -> None:
        # pygls forgets the future of a request, but keeps that of a notification for good.
        self._request_futures.pop(msg_id, None)
        if not future.cancelled() and not future.exception() and inspect.iscoroutine(future.result()):
            # The handler took its file synchronously, so positions refer to the right version. The rest may wait.
            task: Any = asyncio.create_task(future.result())
            self._request_futures[msg_id] = task
            task.add_done_callback(partial(self._finish, msg_id, callback))
        else:
            callback(future)

    def _send_response(self, msg_id: int | str, result: Any = None, error: types.ResponseError | None = None) -> None:
        if error is not None:  # Editors show it as they show `window/showMessage`.
            error.message = without_links(error.message)
        name, outcome = ("result", result) if error is None else ("error", error)
        # If this raises, pygls calls again with the error.
        text = outcome if isinstance(outcome, Encoded) else self.encode(outcome)
        self.write(f'{{"jsonrpc":"2.0","id":{json.dumps(msg_id)},"{name}":{text}}}')

    def _send_data(self, data: Any) -> None:
        self.write(self.encode(data))

    def encode(self, data: Any) -> str:
        return json.dumps(data, default=self._serialize_message, separators=(",", ":"), check_circular=False)

    def write(self, body: str) -> None:
        """Send one message, which is ASCII. If the editor is gone, the end of input stops the server."""
        assert self.writer is not None
        try:
            self.writer.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
        except OSError:
            return

    def log(self, message: str, level: types.MessageType = types.MessageType.Error) -> None:
        self.notify(types.WINDOW_LOG_MESSAGE, types.LogMessageParams(level, message))

    def log_exception(self, error: BaseException) -> None:
        self.log("".join(traceback.format_exception(error)))
