"""Keeps the answer of a measured call out of memory, so that it can be judged without being counted."""

from __future__ import annotations

import json
import tempfile
from typing import Any, Callable

from .values import encode, json_value

_SLICE = 256
_DEEPEST_STREAM = 8


def is_stream(value: Any) -> bool:
    """A check against the abstract class would allocate, and keep, a cache for each new type."""
    return hasattr(value, "__next__")


def _nothing() -> None:
    pass


class AnswerFile:
    """Writes one answer to a temporary file as JSON, a piece at a time.

    The candidate's generators never run between `pause` and `resume`, and all of our own copies are made
    and freed there.
    """

    def __init__(self, pause: Callable[[], None] = _nothing, resume: Callable[[], None] = _nothing) -> None:
        self._file = tempfile.TemporaryFile(buffering=1 << 14)  # noqa: SIM115
        self._pause, self._resume = pause, resume

    def write(self, value: Any, depth: int = 0, prefix: bytes = b"") -> None:
        self._pause()
        self._file.write(prefix)
        is_written = not is_stream(value) and self._write_finished(value, depth)
        is_mapping = not is_written and hasattr(value, "items")
        if not is_written:
            self._file.write(b"{" if is_mapping else b"[")
        self._resume()
        if is_written:
            return
        separator = b""
        for item in value:
            if is_mapping:
                self.write(value[item], depth + 1, separator + encode(str(item)).encode() + b":")
            else:
                self.write(item, depth + 1, separator)
            separator = b","
        self._pause()
        self._file.write(b"}" if is_mapping else b"]")
        self._resume()

    def rehearse(self) -> None:
        """Call just before tracing, so that what the interpreter keeps from a first write is not traced."""
        self.write(iter([1, [1, None], (1, 2), [[1]] * (_SLICE + 1), {"": True}]))
        self._file.seek(0)
        self._file.truncate()

    def read(self) -> Any:
        """The answer, as JSON values. This closes the file."""
        with self._file as file:
            file.seek(0)
            return json.load(file)

    def _write_finished(self, value: Any, depth: int) -> bool:
        """Write nothing and give False if `value` is, or holds, something that works as it is read."""
        put = self._file.write
        if type(value) is int:
            put(b"%d" % value)
        elif depth < _DEEPEST_STREAM and _may_be_lazy(value):
            if not isinstance(value, (list, tuple)):
                return False
            if len(value) > _SLICE:
                return self._write_in_slices(value)
            try:
                put(encode(value).encode())
            except (TypeError, ValueError, RecursionError):
                return False
        elif getattr(value, "ndim", 0) and len(value) > _SLICE:
            return self._write_in_slices(value)
        else:
            put(encode(json_value(value)).encode())
        return True

    def _write_in_slices(self, value: Any) -> bool:
        """The text of a long list would take several times the memory of the list."""
        file, start = self._file, self._file.tell()
        try:
            for first in range(0, len(value), _SLICE):
                part = value[first : first + _SLICE]
                text = encode(part.tolist() if hasattr(part, "tolist") else part)
                file.write((b"," if first else b"[") + text[1:-1].encode())
        except (TypeError, ValueError, RecursionError):
            file.seek(start)
            file.truncate()
            return False
        file.write(b"]")
        return True


def _may_be_lazy(value: Any) -> bool:
    kind = type(value)
    if kind is list or kind is tuple:
        return True
    is_finished = isinstance(value, (str, bytes, bytearray)) or hasattr(kind, "tolist")
    return hasattr(kind, "__iter__") and not is_finished and not hasattr(kind, "to_json")
