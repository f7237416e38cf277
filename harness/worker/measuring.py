"""Measures calls of a user's function, for `profile`."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any, Callable

from . import MEASURE
from .early_scratch import early_scratch
from .heap import trace_heap
from .kept import kept_buffers
from .resident import watch_resident
from .stack import follow_stack
from .values import json_value

_INTEGERS = frozenset((int,))
# Our own frames, above and below the function's, must not use up its recursion limit.
_OWN_FRAMES = 30


def _copy(piece: Any) -> Any:
    """A generator may reuse what it yields. The common pieces are copied quickly, since this is timed."""
    if type(piece) is int:
        return piece
    if type(piece) in (list, tuple) and _INTEGERS.issuperset(map(type, piece)):
        return tuple(piece)
    return json_value(piece)


def _whole(answer: Any) -> Any:
    return list(map(_copy, answer)) if isinstance(answer, Iterator) else answer


class Measurer:
    """Each measurement calls the function once, and gives its answer with the figures, to be judged."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        # Taken now, since a call that is repeated finds the buffers as it will leave them.
        self._first_kept = kept_buffers(function)
        sys.setrecursionlimit(min(sys.getrecursionlimit() + _OWN_FRAMES, 2**31 - 1))

    def measure(self, instance: dict[str, Any], control: dict[str, Any]) -> dict[str, Any]:
        """Adds the CPU `seconds`, and whether the call `loaded` a module or a Numba kernel."""
        events = sys.modules.get("numba.core.event")
        with ExitStack() as stack:
            kernels = events and stack.enter_context(events.install_recorder("numba:compiler_lock"))
            modules, start = len(sys.modules), time.process_time()
            figures = self._figures(instance, control)
            figures["seconds"] = max(time.process_time() - start, 1e-7)
            figures["loaded"] = len(sys.modules) > modules or bool(kernels and kernels.buffer)
        return figures

    def _figures(self, instance: dict[str, Any], control: dict[str, Any]) -> dict[str, Any]:
        function, what = self._function, control[MEASURE]

        def call() -> Any:
            return function(**instance)

        if what == "seconds":
            return {"answer": _whole(call())}
        if what == "resident":
            return watch_resident(call)
        if what == "stack":
            return follow_stack(lambda: json_value(call()), instance, control["watch_lines"])
        if what == "heap":
            return self._heap_and_kept(call)
        if what == "early scratch":
            return early_scratch(call, control["peak_bytes"], control["answer_bytes"])
        raise ValueError(f"there is no measurement {what!r}")

    def _heap_and_kept(self, call: Callable[[], Any]) -> dict[str, Any]:
        """What the call allocates is traced. Of what it finds ready, some it changes and some it does not."""
        before = kept_buffers(self._function)
        first, figures = self._first_kept, trace_heap(call)
        after = kept_buffers(self._function)
        changed = sum(state[0] for key, state in before.items() if after.get(key) != first.get(key))
        figures["changed_bytes"] = changed
        figures["unchanged_bytes"] = sum(size for size, _ in before.values()) - changed
        return figures
