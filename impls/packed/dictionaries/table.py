"""The Python side of a structure kept in one quotienting table: its memory, its lock and its batches."""

import os
from collections.abc import Callable, Iterator
from hashlib import sha256
from itertools import groupby, islice
from operator import itemgetter
from threading import RLock
from typing import Any, TypeVar

import numpy as np

from bitwitness.impls.packed.dictionaries import buckets
from bitwitness.impls.packed.dictionaries.buckets import DIRECTORY, ENTRIES, ENTRY_BITS, HASH, QUEUED, TOP, Q
from bitwitness.impls.packed.succinct.batches import TRACE_BATCH, Batch, Ops, Structure, integer
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

# An updating kernel returns an item's index and one of these, or a positive reason for refusing that item.
DONE, MUST_COPY = 0, -1

MAX_WORD = (1 << 64) - 1
TRACE_SEED = 0

_Result = TypeVar("_Result")


class Table(Structure):
    """Kernels run under a lock, since one that met a half-moved bucket could read out of bounds."""

    def _open(self, space: Workspace, seed: object) -> None:
        """Start empty. Without a seed, the hash function is drawn from the system's randomness."""
        entropy = os.urandom(32) if seed is None else integer(seed, "seed", 0, MAX_WORD).to_bytes(8)
        self._space, self._lock = space, RLock()
        table = space.array("table", buckets.words_for(0, 0), "int64")
        table[HASH : HASH + 4] = np.frombuffer(sha256(entropy).digest(), "<i8")
        table[TOP] = DIRECTORY + 1
        self._buffers = (table,)

    def _update(self, run: Callable[..., tuple[int, int]], *arguments: Any) -> tuple[int, int]:
        """Take `run(table, start, *arguments)` to the end of its batch, or to an item that it refuses."""
        with self._lock:
            item, verdict = self._query(run, 0, *arguments)
            while verdict == MUST_COPY:
                self._settle()
                item, verdict = run(self._buffers[0], item + 1, *arguments)
            return item, verdict

    def _query(self, run: Callable[..., _Result], *arguments: Any) -> _Result:
        with self._lock:
            # An interrupt or a failed allocation may have left an op half written.
            if self._buffers[0][QUEUED]:
                self._settle()
            return run(self._buffers[0], *arguments)

    def _header(self, field: int) -> int:
        return int(self._query(itemgetter(field)))

    def _settle(self) -> None:
        while not buckets.flush(self._buffers[0]):
            self._copy()

    def _copy(self) -> None:
        old = self._buffers[0]
        q, entries, bits = int(old[Q]), int(old[ENTRIES]), int(old[ENTRY_BITS])
        if not old[QUEUED]:
            if entries > buckets.MOST_LOAD << q:
                q += 1
            elif q and entries < buckets.LEAST_LOAD << q:
                q, bits = q - 1, bits + entries
        words = buckets.words_for(q, bits)
        if words > buckets.MAX_WORDS:
            raise MemoryError("a table is limited to 64 GiB")
        new = self._space.array("table", words, "int64")
        new[:DIRECTORY] = old[:DIRECTORY]
        new[Q] = q
        (buckets.compact if q == old[Q] else buckets.rehash)(old, new)
        self._buffers = (new,)
        self._space.release(old)

    def _runs(self, ops: Ops) -> Iterator[tuple[str, Ops]]:
        """A trace as short runs of like ops. The table is released after the last."""
        for name, run in groupby(ops, itemgetter(0)):
            while chunk := list(islice(run, TRACE_BATCH)):
                yield name, chunk
        self._space.release(*self._buffers)

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name not in ("_space", "_lock")}
        return state | {"_buffers": self._query(np.copy)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _space=Workspace(), _lock=RLock())
        self._buffers = (self._space.array("table", len(state["_buffers"]), "int64"),)
        self._buffers[0][:] = state["_buffers"]


def first_batch(*arguments: object) -> Batch | None:
    return next((argument for argument in arguments if isinstance(argument, np.ndarray)), None)


def aligned(**columns: tuple[object, Batch]) -> list[Batch]:
    """Each argument's checked form, with single integers repeated to the length that the batches share."""
    sizes = {name: len(batch) for name, (given, batch) in columns.items() if isinstance(given, np.ndarray)}
    if len(set(sizes.values())) > 1:
        listed = ", ".join(f"{name} has {size}" for name, size in sizes.items())
        raise InputError(f"the batches must be equally long, but {listed}")
    size = max(sizes.values(), default=1)
    return [batch if len(batch) == size else batch.repeat(size) for _, batch in columns.values()]


def item_name(name: str, argument: object, item: int) -> str:
    return f"{name}[{item}]" if isinstance(argument, np.ndarray) else name
