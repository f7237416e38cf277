"""The Python side of a structure kept in one quotienting table: copying it when a kernel asks."""

import os
from collections.abc import Callable
from hashlib import sha256
from operator import itemgetter
from typing import Any, TypeVar

import numpy as np

from bitwitness.impls.packed.dictionaries import buckets
from bitwitness.impls.packed.dictionaries.buckets import DIRECTORY, ENTRIES, ENTRY_BITS, HASH, QUEUED, TOP, Q
from bitwitness.impls.packed.support.batches import MAX_WORD, Batch, integer
from bitwitness.impls.packed.support.structure import Mutable

# An updating kernel returns an item's index and one of these, or a positive reason for refusing that item.
DONE, MUST_COPY = 0, -1

TRACE_SEED = 0

_Result = TypeVar("_Result")


def checked_seed(seed: object) -> int | None:
    return None if seed is None else integer(seed, "seed", 0, MAX_WORD)


def hash_parameters(seed: object) -> Batch:
    """Four words from the seed, or without one from the system's randomness."""
    number = checked_seed(seed)
    return np.frombuffer(sha256(os.urandom(32) if number is None else number.to_bytes(8)).digest(), "<i8")


class Table(Mutable):
    """Keeps its contents in the one array that buckets.py lays out."""

    def __init__(self, seed: object) -> None:
        super().__init__()
        self._seed = checked_seed(seed)
        self._table = self._take("table", buckets.words_for(0, 0), "int64")
        self._table[HASH : HASH + 4] = hash_parameters(seed)
        self._table[TOP] = DIRECTORY + 1

    def _held(self) -> tuple[Batch, ...]:
        return (self._table,)

    def _update(self, run: Callable[..., tuple[int, int]], *arguments: Any) -> tuple[int, int]:
        """Take `run(table, start, *arguments)` to the end of its batch, or to an item that it refuses."""
        with self._lock:
            item, verdict = self._query(run, 0, *arguments)
            while verdict == MUST_COPY:
                self._settle()
                item, verdict = run(self._table, item + 1, *arguments)
            return item, verdict

    def _query(self, run: Callable[..., _Result], *arguments: Any) -> _Result:
        with self._lock:
            # An interrupt or a failed allocation may have left an op half written.
            if self._table[QUEUED]:
                self._settle()
            return run(self._table, *arguments)

    def _header(self, field: int) -> int:
        return int(self._query(itemgetter(field)))

    def _settle(self) -> None:
        while not buckets.flush(self._table):
            self._copy()

    def _copy(self) -> None:
        old = self._table
        q, entries, bits = int(old[Q]), int(old[ENTRIES]), int(old[ENTRY_BITS])
        if not old[QUEUED]:
            if entries > buckets.MOST_LOAD << q:
                q += 1
            elif q and entries < buckets.LEAST_LOAD << q:
                q, bits = q - 1, bits + entries
        words = buckets.words_for(q, bits)
        if words > buckets.MAX_WORDS:
            raise MemoryError("a table is limited to 64 GiB")
        new = self._take("table", words, "int64")
        new[:DIRECTORY] = old[:DIRECTORY]
        new[Q] = q
        (buckets.compact if q == old[Q] else buckets.rehash)(old, new)
        self._table = new
        self._give_back(old)
