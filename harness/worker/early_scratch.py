"""Finds scratch memory that was freed before the answer was whole, by reading the heap at every line."""

from __future__ import annotations

import gc
import sys
import threading
import tracemalloc
from typing import Any, Callable

from .heap import reset_peak

_SHORTEST_LIST = 4
_LEAST_GROWTH_BYTES = 1024
_POINTER_BYTES = 8


class _Timeline:
    """Follows the traced memory, less its own.

    An answer only grows, so whatever is freed after a peak was scratch at that peak.
    """

    def __init__(self) -> None:
        self.peak = 0
        self.deepest_fall = 0
        self.surveys: list[tuple[int, dict[int, int]]] = []
        """Now and then: the peak so far, and the length of each list that the call has made, by id."""
        self._own_bytes = 0
        self._next_peak = self._next_fall = _LEAST_GROWTH_BYTES
        self._surveying = False
        self.hook = self.on_event  # Bound once, since binding allocates.

    def on_event(self, frame: Any, event: str, argument: Any) -> Any:
        current, peak = tracemalloc.get_traced_memory()
        if self._surveying:
            return self.hook  # Another thread is.
        if peak - self._own_bytes > self.peak:
            self.peak = peak - self._own_bytes
        fall = self.peak - (current - self._own_bytes)
        if fall > self.deepest_fall:
            self.deepest_fall = fall
        if reset_peak is not None and (self.peak > self._next_peak or fall > self._next_fall):
            self._surveying = True
            before = tracemalloc.get_traced_memory()[0]
            self._survey()
            self._own_bytes += tracemalloc.get_traced_memory()[0] - before
            reset_peak()
            self._surveying = False
        return self.hook

    def current(self) -> int:
        return tracemalloc.get_traced_memory()[0] - self._own_bytes

    def _survey(self) -> None:
        lists = {id(x): len(x) for x in gc.get_objects() if type(x) is list and len(x) >= _SHORTEST_LIST}
        self.surveys.append((self.peak, lists))
        self._next_peak = self.peak * 5 // 4 + _LEAST_GROWTH_BYTES
        self._next_fall = self.deepest_fall * 5 // 4 + _LEAST_GROWTH_BYTES


def _list_lengths(answer: Any) -> dict[int, int]:
    lengths: dict[int, int] = {}
    seen, pending = set(), [answer]
    while pending:
        value = pending.pop()
        if isinstance(value, (list, tuple, dict)) and id(value) not in seen:
            seen.add(id(value))
            if type(value) is list and len(value) >= _SHORTEST_LIST:
                lengths[id(value)] = len(value)
            pending.extend(value.values() if isinstance(value, dict) else value)
    return lengths


def early_scratch(call: Callable[[], Any], peak_bytes: int, answer_bytes: int) -> dict[str, Any]:
    """The answer, and the least and most bytes of scratch at any time before it was returned.

    `peak_bytes` and `answer_bytes` are those of a call that was not followed line by line.
    """
    timeline = _Timeline()
    gc.collect()
    gc.freeze()  # Surveys then list only what the call has made.
    tracemalloc.start()
    threading.settrace(timeline.hook)
    sys.settrace(timeline.hook)
    try:
        answer = call()
    finally:
        sys.settrace(None)
        threading.settrace(None)  # type: ignore[arg-type, unused-ignore]
        last_fall = timeline.peak - timeline.current()
        tracemalloc.stop()
        gc.unfreeze()
    # Following a call makes the interpreter allocate tables, which stay, and an object for each frame.
    overhead = max(0, timeline.peak - peak_bytes)
    frame_objects = max(0, last_fall - (peak_bytes - answer_bytes))
    final = _list_lengths(answer)
    least = most = timeline.deepest_fall - frame_objects
    for peak, lengths in timeline.surveys:
        shared = final.keys() & lengths.keys()
        missing_items = sum(final.values()) - sum(min(final[key], lengths[key]) for key in shared)
        # Each of the answer's lists may have had a few items without being surveyed.
        missing_items -= _SHORTEST_LIST * (len(final) - len(shared))
        least = max(least, peak - overhead - max(0, answer_bytes - _POINTER_BYTES * missing_items))
        if final and not shared:
            most = max(most, peak - overhead)
    return {"answer": answer, "least": least, "most": max(least, most)}
