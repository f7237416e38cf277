"""Follows a call for what tracemalloc misses: its frames, its mappings, and writes to its input."""

from __future__ import annotations

import marshal
import sys
import threading
from inspect import CO_ASYNC_GENERATOR, CO_COROUTINE, CO_GENERATOR
from typing import Any, Callable

from . import FOLDER
from .heap import deep_bytes

# The fixed part of an interpreter frame.
_FRAME_WORDS = 9
# A stack no deeper than this is a few words, like a function's scalars.
_SHALLOW = 32


def _frame_bytes(code: Any) -> int:
    """Nothing for the frames that are on the heap: those of generators, and before Python 3.11 all."""
    if sys.version_info < (3, 11) or code.co_flags & (CO_GENERATOR | CO_COROUTINE | CO_ASYNC_GENERATOR):
        return 0
    variables = len({*code.co_varnames, *code.co_cellvars}) + len(code.co_freevars)
    return int(8 * (_FRAME_WORDS + variables + code.co_stacksize))


def _plain_fields(instance: dict[str, Any]) -> list[Any]:
    """A networkx graph also caches views of itself, which are no part of the input."""
    return [
        (field._adj, field._node, field.graph) if hasattr(field, "_adj") else field
        for field in instance.values()
    ]


def _contents(fields: list[Any]) -> bytes | None:
    try:
        return marshal.dumps(fields, 2)  # Later versions depend on reference counts.
    except ValueError:
        return None


class _Follower:
    """The trace function of every thread of one call."""

    def __init__(self, instance: dict[str, Any], watch_lines: bool) -> None:
        self.peak_frame_bytes = self.mapped_bytes = 0
        self.wrote_input = False
        self._fields = _plain_fields(instance)
        self.original = _contents(self._fields)
        self._watch_lines = watch_lines
        self._depth = self._frame_bytes = self._lines = 0
        self._next_look = 64
        self._sizes: dict[Any, int] = {}

    def on_call(self, frame: Any, event: str, argument: Any) -> Any:
        code = frame.f_code
        if code not in self._sizes:
            if code.co_filename.startswith(FOLDER):
                return None
            self._sizes[code] = _frame_bytes(code)
        self._depth += 1
        self._frame_bytes += self._sizes[code]
        if self._depth > _SHALLOW and self._frame_bytes > self.peak_frame_bytes:
            self.peak_frame_bytes = self._frame_bytes
        frame.f_trace_lines = self._watch_lines
        return self._in_frame

    def _in_frame(self, frame: Any, event: str, argument: Any) -> Any:
        if event == "return":
            self._depth -= 1
            self._frame_bytes -= self._sizes[frame.f_code]
        self._lines += 1
        # Marks in the input may be wiped before the call ends.
        if self._lines > self._next_look and self._watch_lines:
            self._next_look *= 2
            self.look_at_input()
        return self._in_frame

    def on_audit_event(self, event: str, arguments: Any) -> None:
        if event == "mmap.__new__":
            self.mapped_bytes += arguments[1]

    def look_at_input(self) -> None:
        self.wrote_input = self.wrote_input or _contents(self._fields) != self.original


def follow_stack(call: Callable[[], Any], instance: dict[str, Any], watch_lines: bool) -> dict[str, Any]:
    """`call` must use up a stream itself. An audit hook stays for good, so time nothing after this."""
    follower = _Follower(instance, watch_lines)
    older_threads = threading.active_count() - 1
    sys.addaudithook(follower.on_audit_event)
    threading.settrace(follower.on_call)
    sys.settrace(follower.on_call)
    try:
        answer = call()
    finally:
        sys.settrace(None)
        threading.settrace(None)  # type: ignore[arg-type, unused-ignore]
    follower.look_at_input()
    original = follower.original
    return {
        "answer": answer,
        "frame_bytes": follower.peak_frame_bytes,
        "mapped_bytes": follower.mapped_bytes,
        "input_bytes": deep_bytes(marshal.loads(original)) if original and follower.wrote_input else 0,
        "older_threads": older_threads,
    }
