"""Keeps Python's cycle collector out of work on large instances."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def rare_collections() -> Iterator[None]:
    """Graphs and answers are millions of lists with no cycles, which it would walk again and again."""
    before = gc.get_threshold()
    gc.set_threshold(500_000, 100)
    try:
        yield
    finally:
        gc.set_threshold(*before)
