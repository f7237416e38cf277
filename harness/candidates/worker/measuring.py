"""The time and memory of one call, for `profile`."""

from __future__ import annotations

import gc
import sys
import time
from collections.abc import Iterator
from typing import Any, Callable


def drain(answer: Any) -> None:
    """Use up an answer that comes as a stream, keeping none of it."""
    if isinstance(answer, Iterator):
        for piece in answer:
            if hasattr(piece, "__next__"):
                for _ in piece:
                    pass


def cpu_seconds(call: Callable[[], Any]) -> float:
    start = time.process_time()
    drain(call())
    return max(time.process_time() - start, 1e-7)


def release_cached_names() -> int:
    """Empty the interpreter's attribute cache, and give the traced bytes that only it held.

    Compiled code, such as Numba's dispatcher, makes a new name for each lookup, and thousands can stay.
    """
    import tracemalloc

    before = tracemalloc.get_traced_memory()[0]
    if sys.version_info >= (3, 13):
        sys._clear_internal_caches()
    else:
        sys._clear_type_cache()
    return max(0, before - tracemalloc.get_traced_memory()[0])


def traced_bytes(call: Callable[[], Any]) -> int:
    """The peak memory of a call, less what is freed by dropping its answer."""
    import tracemalloc

    gc.collect()
    tracemalloc.start()
    try:
        answer = call()
        drain(answer)
        peak = tracemalloc.get_traced_memory()[1] - release_cached_names()
        with_answer = tracemalloc.get_traced_memory()[0]
        del answer
        return peak - max(0, with_answer - tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
