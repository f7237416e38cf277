"""Finds the writable memory that a function keeps between calls: globals, caches, defaults, attributes."""

from __future__ import annotations

import gc
import os
import sys
import types
import zlib
from collections import deque
from collections.abc import Iterator
from typing import Any

from . import FOLDER

_CONTAINERS = (list, dict, set, deque)
# The objects of other libraries, such as a logger or a compiler, lead to all that those libraries hold.
_HOLDERS = {"builtins", "collections", "functools", "types", "_thread", "queue", "_io"}


def _own_modules(function: Any) -> set[str]:
    """The function's module, and those that are neither standard nor installed."""
    standard = os.path.dirname(os.__file__)
    names = {getattr(function, "__module__", None) or ""}
    for name, module in list(sys.modules.items()):
        path = vars(module).get("__file__") if type(module) is types.ModuleType else None
        is_foreign = not isinstance(path, str) or "-packages" in path or path.startswith((standard, FOLDER))
        if not is_foreign and name.partition(".")[0] != "bitwitness":
            names.add(name)
    return names


def _values(namespace: Any) -> list[Any]:
    return [value for name, value in namespace.items() if not str(name).startswith("__")]


def _held_by(value: Any, own: set[str]) -> list[Any]:
    kind = type(value)
    if issubclass(kind, types.ModuleType):
        return []
    if issubclass(kind, type):
        return _values(vars(value)) if value.__module__ in own else []
    if kind is types.FunctionType:
        if value.__module__ not in own:
            return []
        defaults = (value.__defaults__, *(value.__kwdefaults__ or {}).values())
        return [*defaults, value.__closure__, *_values(vars(value))]
    if kind.__module__ in own or kind.__module__ in _HOLDERS or issubclass(kind, (*_CONTAINERS, tuple)):
        is_code = kind in (types.CodeType, types.FrameType, types.BuiltinFunctionType)
        return [] if is_code else gc.get_referents(value)
    return []


def _reachable(function: Any) -> Iterator[Any]:
    own = _own_modules(function)
    pending = [function]
    for name in own & sys.modules.keys():
        pending += _values(vars(sys.modules[name]))
    # A module's namespace is no buffer, however it is reached.
    seen = {id(vars(module)) for module in list(sys.modules.values()) if type(module) is types.ModuleType}
    while pending:
        value = pending.pop()
        if type(value) not in (int, str, float, bool) and id(value) not in seen:
            seen.add(id(value))
            yield value
            pending += _held_by(value, own)


def _size_and_digest(value: Any) -> tuple[int, int] | None:
    """None for what cannot be written to."""
    if issubclass(type(value), _CONTAINERS):
        items = gc.get_referents(value)
        return sys.getsizeof(value), hash(tuple(item if type(item) is int else id(item) for item in items))
    try:
        with memoryview(value) as view:
            return None if view.readonly else (view.nbytes, zlib.crc32(view.tobytes()))
    except (TypeError, ValueError, BufferError):
        return None


def kept_buffers(function: Any) -> dict[int, tuple[int, int]]:
    """The bytes, and a digest of the contents, of each writable object that `function` can reach, by id."""
    found = ((id(value), _size_and_digest(value)) for value in _reachable(function))
    return {key: state for key, state in found if state is not None}
