"""The client's capabilities. They stay plain JSON, so that an unknown value cannot make `initialize` fail."""

from typing import Any

_START_FIELDS = ("processId", "rootPath", "rootUri", "workspaceFolders", "initializationOptions")


def lookup(data: object, path: str) -> Any:
    """The value at a path such as `textDocument.hover.contentFormat`, or None."""
    for name in path.split("."):
        data = data.get(name) if isinstance(data, dict) else None
    return data


def for_pygls(params: object) -> dict[str, Any]:
    """The part of `initialize` that pygls acts on. It rejects the request if any value in it is unknown."""
    encodings = lookup(params, "capabilities.general.positionEncodings")
    prepares = bool(lookup(params, "capabilities.textDocument.rename.prepareSupport"))
    capabilities = {
        "general": {"positionEncodings": encodings} if encodings else {},
        "textDocument": {"rename": {"prepareSupport": prepares}},
    }
    return {"capabilities": capabilities} | {field: lookup(params, field) or None for field in _START_FIELDS}
