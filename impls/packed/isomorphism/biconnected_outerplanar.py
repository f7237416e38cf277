"""Isomorphism of coloured biconnected outerplanar graphs, in 100 working bits a vertex of the two together.

Source: vertices of degree 2 are removed one by one, as in Lemma 28 of Kammer, Meintrup and Sajenko. Putting
them back gives each its place on the Hamilton cycle, which is then read like any block (chords.py).
Time: O(n log n) plus the colours' bits; O(n) without colours.
Space: for two graphs of n vertices, six 32-bit arrays over one, 8n bits of code and 3,328 more. Colours add
64n bits, and those from 2^31 up are first ranked (integers.py).

Layout: removing a vertex leaves a side between its two neighbours, whose span is the number of original sides
it stands for. A vertex's record has five numbers: its degree, the XOR of its neighbours, the neighbour `NEAR`
across its newest side, and the spans of that side and the other. The two ends of one side are never removed,
and get the first place and the last, so every other vertex lies between the two it was removed from.

Departures: the lemma is for maximal graphs, and takes O(n) bits. This keeps words, and serves both classes.
The search of rings.py finds the cycle too, but waits for memory at each step, and this can look ahead.
"""

from bitwitness.impls.packed.isomorphism.chords import same_with_chords
from bitwitness.impls.packed.isomorphism.layout import Levels
from bitwitness.impls.packed.support.words import kernel, prefetch, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_DEGREE, _NEIGHBOURS, _NEAR, _NEAR_SPAN, _FAR_SPAN = range(5)
# A removed vertex needs no degree.
_PLACE = _DEGREE
_FIELDS = 5
_LOOKAHEAD = 16


def biconnected_outerplanar_iso(space: Workspace, a: Graph, b: Graph) -> bool:
    """Whether an isomorphism keeps the colours.

    >>> diamond = Graph([[1, 2, 3], [0, 2], [0, 1, 3], [0, 2]])
    >>> biconnected_outerplanar_iso(Workspace(), diamond, Graph([[1, 3], [0, 2, 3], [1, 3], [0, 1, 2]]))
    True
    """
    return same_with_chords(space, a, b, _one_block)


def _one_block(space: Workspace, graph: Graph) -> Levels:
    nodes = graph.n + 1
    records, order = space.array("records", _FIELDS * graph.n, "int32"), space.array("order", nodes, "int32")
    _open_records(*graph.csr, records)
    _remove_all(*graph.csr, records, order)
    _put_back(records, order)
    space.release(records)
    del records
    ends = space.array("ends", nodes, "int32")
    ends.fill(nodes)
    return Levels(order, ends, space.array("labels", nodes, "int32"), pairs=0, roots=1)


@kernel
def _at(v: int, field: int) -> int:
    return unsigned(_FIELDS * signed(v) + field)


@kernel
def _open_records(indptr: IntArray, indices: IntArray, records: IntArray) -> None:
    n, ear = len(indptr) - 1, 0
    for v in range(n):
        start, stop, neighbours = indptr[v], indptr[v + 1], 0
        for entry in range(start, stop):
            neighbours ^= indices[unsigned(entry)]
        records[_at(v, _DEGREE)], records[_at(v, _NEIGHBOURS)] = stop - start, neighbours
        records[_at(v, _NEAR)] = indices[unsigned(start)]
        records[_at(v, _NEAR_SPAN)] = records[_at(v, _FAR_SPAN)] = 1
        ear = v if stop - start == 2 else ear
    # Both edges of an ear are sides. The ends of one stay, since their degrees now never fall to 2.
    records[_at(ear, _DEGREE)] += 2
    records[_at(records[_at(ear, _NEAR)], _DEGREE)] += 2


@kernel
def _remove_all(indptr: IntArray, indices: IntArray, records: IntArray, queue: IntArray) -> None:
    """`queue` ends with the n - 2 vertices in order of removal.

    A sweep feeds it only when it runs low, so the records of the vertices that wait are still in the cache.
    """
    n, tail, swept = len(indptr) - 1, 0, 0
    triangulated = len(indices) == 4 * n - 6
    for head in range(n - 2):
        while tail - head < 2 * _LOOKAHEAD and swept < n:
            for v in range(swept, min(swept + 64, n)):
                queue[unsigned(tail)] = v
                tail += records[_at(v, _DEGREE)] == 2
            swept += 64
        u, w = _ends(records, queue[unsigned(min(head + _LOOKAHEAD, tail - 1))])
        for end in u, w:
            prefetch(records, _at(end, 0))
            prefetch(records, _at(end, _FIELDS - 1))
            if not triangulated:
                prefetch(indptr, end)
        if not triangulated:
            for end in _ends(records, queue[unsigned(min(head + _LOOKAHEAD // 2, tail - 1))]):
                prefetch(indices, indptr[unsigned(end)])

        v = queue[unsigned(head)]
        u, w = _ends(records, v)
        adjacent = triangulated
        if not triangulated:
            # Reading the shorter list takes O(n) time in all, since these pairs form an outerplanar graph.
            shorter = u if indptr[u + 1] - indptr[u] < indptr[w + 1] - indptr[w] else w
            for entry in range(indptr[shorter], indptr[shorter + 1]):
                adjacent |= indices[unsigned(entry)] == u + w - shorter
        span = records[_at(v, _NEAR_SPAN)] + records[_at(v, _FAR_SPAN)]
        for end in u, w:
            other, degree = u + w - end, records[_at(end, _DEGREE)] - adjacent
            kept = _FAR_SPAN if records[_at(end, _NEAR)] == v else _NEAR_SPAN
            records[_at(end, _FAR_SPAN)] = records[_at(end, kept)]
            records[_at(end, _DEGREE)] = degree
            records[_at(end, _NEIGHBOURS)] ^= v ^ (0 if adjacent else other)
            records[_at(end, _NEAR)], records[_at(end, _NEAR_SPAN)] = other, span
            queue[unsigned(tail)] = end
            tail += adjacent & (degree == 2) & (end < swept)


@kernel
def _ends(records: IntArray, v: int) -> tuple[int, int]:
    """The neighbours of a vertex that has two, or had when it was removed, the near one first."""
    near = signed(records[_at(v, _NEAR)])
    return near, near ^ records[_at(v, _NEIGHBOURS)]


@kernel
def _put_back(records: IntArray, order: IntArray) -> None:
    """Turn the order of removal into the block, node n, and then the vertices round the cycle."""
    n = len(order) - 1
    u, w = _ends(records, order[n - 3])
    records[_at(u, _PLACE)], records[_at(w, _PLACE)] = 1, n
    for turn in range(n - 3, -1, -1):
        prefetch(records, _at(order[unsigned(max(turn - 2 * _LOOKAHEAD, 0))], _NEAR))
        for end in _ends(records, order[unsigned(max(turn - _LOOKAHEAD, 0))]):
            prefetch(records, _at(end, _PLACE))
        v = order[unsigned(turn)]
        u, w = _ends(records, v)
        near, far, span = records[_at(u, _PLACE)], records[_at(w, _PLACE)], records[_at(v, _NEAR_SPAN)]
        records[_at(v, _PLACE)] = near + (span if near < far else -span)
    for v in range(n):
        order[unsigned(records[_at(v, _PLACE)])] = v
    order[0] = n
