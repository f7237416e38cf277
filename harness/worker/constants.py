"""Reads the integers in a candidate's own code, at which it may change its method."""

from __future__ import annotations

import os
import sys
from collections import deque
from contextlib import suppress
from functools import partial
from numbers import Integral
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any, Iterator

# Smaller ones are in the tiny cases already.
_LEAST = 4
_GREATEST = 1 << 128
_MOST_CONSTANTS = 200
_MOST_OBJECTS = 20_000
# A longer collection is data, such as a table of popcounts.
_LONGEST_COLLECTION = 64
_STANDARD_LIBRARY = os.path.dirname(os.__file__) + os.sep


def constants_in(candidate: Any) -> list[int]:
    """Those of the function or class and of what it refers to, nearest first. None of its code is run."""
    reader = _Reader(candidate)
    found: dict[int, None] = {}
    # Holding each object keeps its id from being used again.
    seen = {id(candidate): candidate}
    waiting = deque([candidate])
    while waiting and len(found) < _MOST_CONSTANTS and len(seen) < _MOST_OBJECTS:
        value = waiting.popleft()
        # An odd object that refuses to be read has no constants.
        with suppress(Exception):
            if _is_whole(value) and _LEAST <= abs(int(value)) <= _GREATEST:
                found[abs(int(value))] = None
            for part in reader.parts_of(value):
                if id(part) not in seen:
                    seen[id(part)] = part
                    waiting.append(part)
    return list(found)


def _is_whole(value: Any) -> bool:
    return issubclass(type(value), Integral) or (type(value) is float and value.is_integer())


def _attributes(value: Any) -> dict[str, Any]:
    """Without a call to its `__getattr__`."""
    try:
        return dict(object.__getattribute__(value, "__dict__"))
    except AttributeError:
        return {}


def _package_of(module_name: object) -> str:
    return str(module_name).partition(".")[0]


class _Reader:
    """Follows references within the candidate's package and the user's files, and not into libraries."""

    def __init__(self, candidate: Any) -> None:
        self._package = _package_of(getattr(candidate, "__module__", ""))

    def _is_own(self, module_name: object, file: object) -> bool:
        package, path = _package_of(module_name), str(file)
        is_installed = "-packages" + os.sep in path
        if package == "bitwitness" or (path.startswith(_STANDARD_LIBRARY) and not is_installed):
            return False
        return package == self._package or not is_installed

    def _is_own_class(self, kind: type) -> bool:
        if kind.__module__ not in sys.modules:
            return True
        file = _attributes(sys.modules[kind.__module__]).get("__file__")
        return self._is_own(kind.__module__, file) if file else kind.__module__ == "__main__"

    def parts_of(self, value: Any) -> Iterator[Any]:
        kind = type(value)
        if kind is FunctionType:
            yield from self._parts_of_function(value)
        elif kind is MethodType:
            yield from (value.__func__, value.__self__)
        elif kind in (staticmethod, classmethod):
            yield value.__func__
        elif kind is property:
            yield value.fget
        elif kind is partial:
            yield from (value.func, value.args, value.keywords)
        elif kind is range:
            yield from (value.start, value.stop, value.step)
        elif kind in (tuple, list, set, frozenset, dict):
            if len(value) <= _LONGEST_COLLECTION:
                yield from [*value, *value.values()] if kind is dict else list(value)
        elif issubclass(kind, type):
            if self._is_own_class(value):
                # Python's own entries include a line number.
                yield from (part for name, part in vars(value).items() if name != "__firstlineno__")
                yield from value.__bases__
        elif self._is_own_class(kind):
            yield from (kind, *_attributes(value).values())
        elif callable(value):
            # A cache or a compiler holds the function that it wraps.
            yield _attributes(value).get("__wrapped__")

    def _parts_of_function(self, function: FunctionType) -> Iterator[Any]:
        yield vars(function).get("__wrapped__")
        if not self._is_own(function.__globals__.get("__name__"), function.__code__.co_filename):
            return
        names: list[str] = []
        codes = [function.__code__]
        for code in codes:
            codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
            names += code.co_names
            yield from code.co_consts
        yield from (function.__defaults__, function.__kwdefaults__)
        used = [function.__globals__[name] for name in names if name in function.__globals__]
        for cell in function.__closure__ or ():
            with suppress(ValueError):
                used.append(cell.cell_contents)
        opened = set()
        for value in used:
            yield value
            if type(value) is ModuleType and value not in opened:
                opened.add(value)
                members = vars(value)
                if "__file__" in members and self._is_own(value.__name__, members["__file__"]):
                    used += [members[name] for name in names if name in members]
