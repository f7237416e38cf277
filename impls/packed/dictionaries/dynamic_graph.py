"""A digraph whose arcs come and go, in about 63 bits an arc for a 500 × 500 grid numbered by rows.

Source: Blandford and Blelloch, section 5.
Time: a query or a listed neighbor O(1) expected; add and delete O(1) expected amortised, at any degree.
Space: at most 2.75·(5D + 6m + r·(40 + log2(1 + 32·size/r))) + 6900 bits, where D is the sum of the bit
lengths of u - v over the m arcs, and r = m + min(m, size).

Layout: the arcs from u are a doubly linked list of records (records.py). Arc (u, v) has label u, the offset
of v as its tag, and the offsets of the previous and next neighbors. Tag 0 is the head.

Departures: the head names only the first neighbor, and exists only while u has one.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from bitwitness.impls.packed.dictionaries.buckets import ITEMS, flush
from bitwitness.impls.packed.dictionaries.records import Records, discard, fetch, file, offset, reached
from bitwitness.impls.packed.dictionaries.table import DONE, MUST_COPY, TRACE_SEED
from bitwitness.impls.packed.support.batches import (
    ABSENT,
    Batch,
    Integer,
    aligned,
    first_batch,
    item_name,
    shaped_like,
)
from bitwitness.impls.packed.support.traces import TRACE_BATCH, Ops, column, runs
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.errors import InputError
from bitwitness.model.implementation import unknown_op
from bitwitness.model.workspace import Workspace

_LISTED_AT_ONCE = 4096


class DynamicGraph(Records):
    """A digraph without loops on the vertices 0 to `size` - 1, at most 2^30. Its `len` counts the arcs.

    It is smallest when neighbors have close numbers. Each argument is an integer or a flat NumPy array, and
    an integer stands for every item of a batch. A batch runs in order; one that is refused changes nothing.
    `seed` fixes the hash function, which is otherwise random.

    >>> import numpy as np
    >>> graph = DynamicGraph(100)
    >>> graph.add(5, np.array([4, 6, 0]))
    >>> graph.delete(5, 6)
    >>> len(graph), graph.adjacent(5, 4), graph.adjacent(4, 5), graph.neighbors(5).tolist()
    (2, True, False, [0, 4])
    >>> starts, targets = graph.neighbors(np.array([4, 5]))
    >>> starts.tolist(), targets.tolist()
    ([0, 0, 2], [0, 4])
    >>> graph.first(5), graph.next(5, 0), graph.next(5, 4)
    (0, 4, None)
    """

    def __init__(self, size: int, *, seed: int | None = None) -> None:
        super().__init__(size, seed)

    def add(self, u: Integer | Batch, v: Integer | Batch) -> None:
        """Make v the first neighbor of u, unless it is a neighbor already."""
        self._update(_change, self._label_bits, *self._arcs(u, v), True)

    def delete(self, u: Integer | Batch, v: Integer | Batch) -> None:
        """Take out the arc from u to v, if it is present."""
        self._update(_change, self._label_bits, *self._arcs(u, v), False)

    def adjacent(self, u: Integer | Batch, v: Integer | Batch) -> Any:
        """Whether there is an arc from u to v, so False if they are equal. A batch gives a bool array."""
        sources, targets = aligned(u=self._labels(u, "u"), v=self._labels(v, "v"))
        found = np.empty(len(sources), np.bool_)
        self._query(_adjacent, self._label_bits, sources, targets, found)
        return shaped_like(first_batch(u, v), found)

    def neighbors(self, u: Integer | Batch) -> Any:
        """The targets of u's arcs as an int64 array, newest first.

        A batch gives (starts, targets), in which item i has `targets[starts[i] : starts[i + 1]]`.
        """
        _, sources = self._labels(u, "u")
        starts = np.zeros(len(sources) + 1, np.int64)
        with self._lock:
            targets = np.concatenate(list(self._pieces(sources, starts[1:], _LISTED_AT_ONCE)))
        return (starts.cumsum(), targets) if isinstance(u, np.ndarray) else targets

    def first(self, u: Integer | Batch) -> Any:
        """The target of u's newest arc. If none: None, or -1 in a batch."""
        _, sources = self._labels(u, "u")
        # The head is filed as if it were an arc from u to itself.
        found = sources.copy()
        self._query(_follow, self._label_bits, sources, found)
        return shaped_like(u, found)

    def next(self, u: Integer | Batch, v: Integer | Batch) -> Any:
        """The target after v in `neighbors(u)`. If none: None, or -1 in a batch. The arc must be present."""
        sources, targets = self._arcs(u, v)
        item = self._query(_follow, self._label_bits, sources, targets)
        if item < len(sources):
            raise InputError(
                f"{item_name('u', u, item)} is {sources[item]} and "
                f"{item_name('v', v, item)} is {targets[item]}, but there is no such arc"
            )
        return shaped_like(first_batch(u, v), targets)

    def _pieces(self, sources: Batch, degrees: Batch, most: int) -> Iterator[Batch]:
        item, code, count = 0, 0, most
        while count == most:
            piece = np.empty(most, np.int64)
            item, code, count = self._query(_list, self._label_bits, sources, item, code, piece, degrees)
            yield piece[:count]

    def _arcs(self, u: object, v: object) -> list[Batch]:
        sources, targets = aligned(u=self._labels(u, "u"), v=self._labels(v, "v"))
        loops = sources == targets
        if loops.any():
            item = int(loops.argmax())
            ends = f"{item_name('u', u, item)} and {item_name('v', v, item)}"
            raise InputError(f"{ends} are both {sources[item]}, but the two ends must differ")
        return [sources, targets]


def _with_nones(targets: Batch) -> list[int | None]:
    return [None if target == ABSENT else target for target in targets.tolist()]


def dynamic_graph(space: Workspace, size: int, ops: Ops) -> Iterator[Any]:
    graph = DynamicGraph._within(space, size, seed=TRACE_SEED)
    for name, run in runs(graph, ops):
        match name:
            case "add":
                graph.add(column(run, 1), column(run, 2))
                yield from [None] * len(run)
            case "delete":
                graph.delete(column(run, 1), column(run, 2))
                yield from [None] * len(run)
            case "adjacent":
                yield from graph.adjacent(column(run, 1), column(run, 2)).tolist()
            case "neighbors":
                sources = column(run, 1)
                for item in range(len(run)):
                    pieces = graph._pieces(sources[item : item + 1], np.zeros(1, np.int64), TRACE_BATCH)
                    yield (target for piece in pieces for target in piece.tolist())
            case "first":
                yield from _with_nones(graph.first(column(run, 1)))
            case "next":
                yield from _with_nones(graph.next(column(run, 1), column(run, 2)))
            case _:
                raise unknown_op(run[0])


@kernel
def _change(
    table: Batch, start: int, label_bits: int, sources: Batch, targets: Batch, adding: bool
) -> tuple[int, int]:
    head = signed(0)
    for item in range(start, len(sources)):
        u = sources[item]
        arc = offset(u, targets[item])
        present, before, after = fetch(table, label_bits, u, arc)
        if present == adding:
            continue
        if adding:
            after = fetch(table, label_bits, u, head)[2]
            file(table, label_bits, u, arc, head, after)
            file(table, label_bits, u, head, head, arc)
        else:
            discard(table, label_bits, u, arc)
            if before or after:
                file(table, label_bits, u, before, fetch(table, label_bits, u, before)[1], after)
            else:
                discard(table, label_bits, u, head)
        if after:
            file(
                table, label_bits, u, after, arc if adding else before, fetch(table, label_bits, u, after)[2]
            )
        table[ITEMS] += 1 if adding else -1
        if not flush(table):
            return item, MUST_COPY
    return len(sources), DONE


@kernel
def _adjacent(table: Batch, label_bits: int, sources: Batch, targets: Batch, found: Batch) -> None:
    for item in range(len(sources)):
        arc = offset(sources[item], targets[item])
        found[item] = arc != 0 and fetch(table, label_bits, sources[item], arc)[0]


@kernel
def _follow(table: Batch, label_bits: int, sources: Batch, targets: Batch) -> int:
    """Replace each target by the next, up to the first arc that is absent; return how many that is."""
    for item in range(len(sources)):
        arc = offset(sources[item], targets[item])
        present, _, after = fetch(table, label_bits, sources[item], arc)
        if arc and not present:
            return item
        targets[item] = reached(sources[item], after) if after else ABSENT
    return len(sources)


@kernel
def _list(
    table: Batch, label_bits: int, sources: Batch, item: int, code: int, piece: Batch, degrees: Batch
) -> tuple[int, int, int]:
    """List on from the record `code` of source `item`. Returns where it stopped, and how many it wrote."""
    count = 0
    while item < len(sources) and count < len(piece):
        code = fetch(table, label_bits, sources[item], code)[2]
        if code:
            piece[count] = reached(sources[item], code)
            degrees[item] += 1
            count += 1
        else:
            item += 1
    return item, code, count
