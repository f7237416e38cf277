"""Compressed sparse rows: how a large graph sits in memory."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from hashlib import shake_128
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bitwitness.model.errors import InputError

IntArray = NDArray[np.signedinteger[Any]]

_ROWS_PER_CHUNK = 1 << 16
_WORDS_PER_SUM = 1 << 12


class Csr(NamedTuple):
    """Vertex v's list is `indices[indptr[v]:indptr[v + 1]]`.

    Both arrays are contiguous, read-only, and int32 or int64 (not always the same).
    """

    indptr: IntArray
    indices: IntArray

    @classmethod
    def from_lists(cls, adj: Sequence[Sequence[int]]) -> Csr:
        degrees = np.fromiter(map(len, adj), np.int64, len(adj))
        entries = int(degrees.sum())
        dtype = index_type(max(len(adj), entries))
        indices = np.fromiter(chain.from_iterable(adj), dtype, entries)
        return cls(_offsets(degrees, dtype), _frozen(indices))

    @classmethod
    def from_arcs(cls, n: int, sources: IntArray, targets: IntArray) -> Csr:
        """Group arcs by source, keeping their order inside each list."""
        dtype = index_type(max(n, len(targets)))
        indices = targets[np.argsort(sources, kind="stable")].astype(dtype, copy=False)
        return cls(_offsets(np.bincount(sources, minlength=n), dtype), _frozen(indices))

    @classmethod
    def checked(cls, indptr: ArrayLike, indices: ArrayLike) -> Csr:
        """Wrap a user's arrays, copying only those that are not contiguous int32 or int64."""
        starts, entries = _index_array("indptr", indptr), _index_array("indices", indices)
        if len(starts) == 0 or starts[0] != 0 or starts[-1] != len(entries):
            raise InputError(f"indptr must start at 0 and end at len(indices), which is {len(entries)}")
        falls = starts[1:] < starts[:-1]
        if falls.any():
            raise InputError(f"indptr[{falls.argmax() + 1}] is smaller than the entry before it")
        n = len(starts) - 1
        if len(entries) and (entries.min() < 0 or entries.max() >= n):
            at = int(((entries < 0) | (entries >= n)).argmax())
            raise InputError(f"indices[{at}] is {entries[at]}, but the graph has {n} vertices")
        return cls(starts, entries)

    def read_only(self) -> Csr:
        return Csr(_read_only(self.indptr), _read_only(self.indices))

    def checksum(self) -> bytes:
        """Differs after a write to the arrays, but for a chance of about 2^-32. One pass, and no copy."""
        return _checksum(self.indptr) + _checksum(self.indices)

    def sources(self) -> IntArray:
        """The owner of each entry of `indices`."""
        n = len(self.indptr) - 1
        return np.repeat(np.arange(n, dtype=index_type(n)), np.diff(self.indptr))

    def transposed(self) -> Csr:
        return Csr.from_arcs(len(self.indptr) - 1, self.indices, self.sources())

    def to_lists(self) -> list[list[int]]:
        entries = self.indices.tolist()
        return [entries[start:stop] for start, stop in pairwise(self.indptr.tolist())]

    def arc_chunks(self) -> Iterator[tuple[IntArray, IntArray]]:
        """Sources and targets of all arcs, a slice of the vertices at a time to bound temporaries."""
        n = len(self.indptr) - 1
        for first in range(0, n, _ROWS_PER_CHUNK):
            starts = self.indptr[first : first + _ROWS_PER_CHUNK + 1]
            sources = np.repeat(np.arange(first, first + len(starts) - 1), np.diff(starts))
            yield sources, self.indices[starts[0] : starts[-1]]

    def looks_symmetric(self) -> bool:
        """Compare 64-bit fingerprints of the arcs and their reverses. False is certain."""
        balance = 0
        for sources, targets in self.arc_chunks():
            balance += _fingerprint(sources, targets) - _fingerprint(targets, sources)
        return balance % (1 << 64) == 0


def index_type(largest: int) -> type[np.signedinteger[Any]]:
    """The narrower of int32 and int64 that holds `largest`."""
    return np.int32 if largest < 1 << 31 else np.int64


def _fingerprint(sources: IntArray, targets: IntArray) -> int:
    mixed = (sources.astype(np.uint64) << np.uint64(32)) ^ targets.astype(np.uint64)
    for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed *= np.uint64(multiplier)
        mixed ^= mixed >> np.uint64(29)
    return int(mixed.sum())


@cache
def _weights() -> NDArray[np.uint64]:
    """Odd, so that no change to one word is lost, and unrelated, so that an exchange of two shows."""
    return np.frombuffer(shake_128().digest(8 * _WORDS_PER_SUM), np.uint64) | np.uint64(1)


def _checksum(array: IntArray) -> bytes:
    """A weighted sum for each whole row of words, and the bytes around them as they are."""
    data = array.view(np.uint8)
    # NumPy would copy words that are not aligned.
    start = -array.ctypes.data % 8
    stop = start + len(data[start:]) // (8 * _WORDS_PER_SUM) * (8 * _WORDS_PER_SUM)
    rows = data[start:stop].view(np.uint64).reshape(-1, _WORDS_PER_SUM)
    sums: bytes = np.einsum("ij,j->i", rows, _weights()).tobytes()
    return data[:start].tobytes() + sums + data[stop:].tobytes()


def _offsets(degrees: IntArray, dtype: type[np.signedinteger[Any]]) -> IntArray:
    indptr = np.zeros(len(degrees) + 1, dtype)
    np.cumsum(degrees, out=indptr[1:])
    return _frozen(indptr)


def _index_array(name: str, values: ArrayLike) -> IntArray:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a one-dimensional array of integers") from None
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a one-dimensional array of integers")
    dtype = array.dtype if array.dtype in (np.int32, np.int64) else np.int64
    return _read_only(np.ascontiguousarray(array, dtype))


def _frozen(array: IntArray) -> IntArray:
    """For an array of our own: a view that cannot be made writable again."""
    array.flags.writeable = False
    return array.view()


def _read_only(array: IntArray) -> IntArray:
    view = array.view()
    view.flags.writeable = False
    return view
