"""What tracemalloc sees of one call."""

from __future__ import annotations

import gc
import sys
import tracemalloc
from array import array
from collections import deque
from typing import Any, Callable

from .answer_file import AnswerFile, is_stream

# Python 3.8 lacks it.
reset_peak = getattr(tracemalloc, "reset_peak", None)
# The objects with which we call a generator and read it.
_STREAM_BYTES = 256


def release_cached_names() -> int:
    """Empty the interpreter's attribute cache, and give the traced bytes that only it held.

    Compiled code, such as Numba's dispatcher, makes a new name for each lookup, and thousands can stay.
    """
    before = tracemalloc.get_traced_memory()[0]
    if sys.version_info >= (3, 13):
        sys._clear_internal_caches()
    else:
        sys._clear_type_cache()
    return max(0, before - tracemalloc.get_traced_memory()[0])


def deep_bytes(value: Any) -> int:
    """The size of a value with all that is in it. What is in it twice counts twice."""
    total, pending = 0, [value]
    while pending:
        value = pending.pop()
        # Small objects are allocated with a little to spare.
        total += sys.getsizeof(value) + 8
        if isinstance(value, (list, tuple, set, frozenset, deque, dict)):
            pending.extend(value)
        if isinstance(value, dict):
            pending.extend(value.values())
        elif getattr(value, "base", None) is not None:
            total += getattr(value, "nbytes", 0)
    return total


class _Peak:
    """The highest traced memory outside the stretches from `pause` to `resume`."""

    def __init__(self) -> None:
        self._highest = array("q", [0])  # An integer object would be traced.

    @property
    def highest(self) -> int:
        return self._highest[0]

    def pause(self) -> None:
        peak = tracemalloc.get_traced_memory()[1]
        if peak > self._highest[0]:
            self._highest[0] = peak

    def resume(self) -> None:
        if reset_peak is not None:
            reset_peak()


def _drain(stream: Any) -> None:
    for piece in stream:
        if is_stream(piece):
            for _ in piece:
                pass


def trace_heap(call: Callable[[], Any], empty_free_lists: bool = True) -> dict[str, Any]:
    """The answer, and in bytes: the peak, and what dropping the answer frees.

    Python 3.8 cannot leave our copying out of the peak, so there a stream is dropped and no answer given.
    The interpreter's free lists can hold thousands of an answer's tuples, which then seem to be scratch.
    """
    peak = _Peak()
    file = AnswerFile(peak.pause, peak.resume)
    gc.collect()
    if empty_free_lists:
        file.rehearse()
    tracemalloc.start()
    try:
        answer = call()
        was_stream = is_stream(answer)
        is_dropped = was_stream and reset_peak is None
        if is_dropped:
            _drain(answer)
        elif reset_peak is not None:
            file.write(answer)
        peak.pause()
        ours = release_cached_names() + (_STREAM_BYTES if was_stream else 0)
        peak_bytes = max(0, peak.highest - ours)
        if reset_peak is None and not is_dropped:
            file.write(answer)
        # A view of an array, or an object of the candidate's own, may hold scratch as well.
        visible = None if type(answer) in (list, tuple) else deep_bytes(answer)
        if empty_free_lists:
            gc.collect()
        with_answer = tracemalloc.get_traced_memory()[0]
        del answer
        if empty_free_lists:
            gc.collect()
        freed = 0 if was_stream else max(0, with_answer - tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    figures = {
        "peak_bytes": peak_bytes,
        "answer_bytes": freed,
        "opaque_bytes": 0 if visible is None else max(0, freed - visible),
    }
    return figures if is_dropped else {"answer": file.read(), **figures}
