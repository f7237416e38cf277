"""The first-in, first-out order, or its events, in 2 working bits a vertex and a queue of n/2 parents.

Source: the textbook queue search, with a run of siblings in the queue replaced by their parent.
Time: O(n + m); a list is read at most twice.
Space: at most 2n + (33/64)(n + 63)w + 4253 bits, where w = ⌈log2 n⌉. Only the pages in use are held, so a
path or a grid takes about 2 + w/32 bits a vertex.

Layout: `seen` marks the vertices written, and `taken` those whose turn to be expanded has come. A vertex
joins the queue if its expansion finds something. When it leaves, the children of all earlier parents are
taken, so its own are its neighbours not yet taken, in list order. Each queued parent has such a child, which
is not queued; hence the n/2. The queue is a chain of at most 33 pages, each of ⌈n/64⌉ fields of w bits.
Children pass through `batch`, 32 at a time, so that their cache misses overlap.

Departures: the order inside a layer decides the next layer's, and colours do not record it. So unlike `bfs`,
this search keeps a queue that can take Θ(n log n) bits.
"""

from bitwitness.impls.packed.support.words import ONE, WordArray, kernel, prefetch, unsigned
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.events import LABEL, NONTREE, SCAN, TREE, Events
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_BATCH = 32
_LOOKAHEAD = 8


def bfs_order(space: Workspace, graph: Graph, source: int) -> IntArray:
    """The vertices that `source` reaches, in the order a queue yields them.

    >>> bfs_order(Workspace(), Graph([[2, 1], [0, 3], [0, 4], [1], [2]]), 0).tolist()
    [0, 2, 1, 4, 3]
    """
    order = space.output(graph.n, index_type(graph.n))
    return order[: _search(space, graph, source, order, None)]


def bfs_events(space: Workspace, graph: Graph, source: int) -> Events:
    """Every step of the search.

    >>> bfs_events(Workspace(), Graph([[1], [0]]), 0).tolist()
    [['label', 0], ['tree', 0, 1], ['label', 1], ['scan', 0], ['nontree', 1, 0], ['scan', 1]]
    """
    most = 2 * graph.n + graph.entries
    kinds = space.output(most, "int8")
    sources, targets = space.output(most, index_type(graph.n)), space.output(most, index_type(graph.n))
    kinds[0] = LABEL
    written = _search(space, graph, source, sources, (kinds, targets))
    return Events(kinds[:written], sources[:written], targets[:written])


def _search(
    space: Workspace, graph: Graph, source: int, order: IntArray, events: tuple[IntArray, IntArray] | None
) -> int:
    """Fill `order`, and give how far. With the events' kinds and targets, it takes their sources instead."""
    n = graph.n
    indptr, indices = graph.csr
    words = fields = (n + 63) // 64
    width = max(1, (n - 1).bit_length())
    page_words = (fields * width + 63) // 64
    seen, taken = space.array("seen", words), space.array("taken", words)
    batch = space.array("batch", _BATCH)
    pages = [space.array("queue", page_words)]

    order[0] = batch[0] = source
    seen[source // 64] = taken[source // 64] = 1 << int(source % 64)
    batched, written, head, tail, arc, stop = 1, 1, 0, 0, 0, 0
    while written < len(order) and (batched or arc < stop or head < tail or len(pages) > 1):
        if head == fields:
            space.release(pages.pop(0))
            head = 0
        if tail == fields:
            pages.append(space.array("queue", page_words))
            tail = 0
        queue = pages[0], pages[-1], len(pages) == 1, fields, width
        written, head, tail, arc, stop = _expand(
            indptr,
            indices,
            seen,
            taken,
            batch,
            order,
            events,
            *queue,
            batched,
            written,
            head,
            tail,
            arc,
            stop,
        )
        batched = 0
        # A released page must not outlive its entry in the ledger.
        del queue
    space.release(seen, taken, batch, *pages)
    return written


@kernel
def _field(page: WordArray, slot: int, width: int) -> int:
    at = unsigned(slot * width)
    value = page[at >> 6] >> (at & 63)
    if (at & 63) + width > 64:
        value |= page[(at >> 6) + ONE] << (64 - (at & 63))
    _ = page
    return unsigned(value & ((ONE << width) - ONE))


@kernel
def _expand(
    indptr: IntArray,
    indices: IntArray,
    seen: WordArray,
    taken: WordArray,
    batch: WordArray,
    order: IntArray,
    events: tuple[IntArray, IntArray] | None,
    front: WordArray,
    back: WordArray,
    one_page: bool,
    fields: int,
    width: int,
    batched: int,
    written: int,
    head: int,
    tail: int,
    arc: int,
    stop: int,
) -> tuple[int, int, int, int, int]:
    """Search until the `front` page is read out, the `back` page is full, or nothing is left to find.

    `indices[arc:stop]` is the unread part of the latest parent's list. Returns the last five arguments.
    Numba compiles one version with `events` and one without, so the tests for them cost nothing.
    """
    while True:
        for slot in range(batched):
            u, has_children = batch[slot], False
            for entry in range(unsigned(indptr[u]), unsigned(indptr[u + ONE])):
                v = unsigned(indices[entry])
                is_new = not seen[v >> 6] & (ONE << (v & 63))
                if events is not None:
                    at = unsigned(written)
                    events[0][at], order[at], events[1][at] = TREE if is_new else NONTREE, u, v
                    written += 1
                if is_new:
                    seen[v >> 6] |= ONE << (v & 63)
                    if events is not None:
                        events[0][unsigned(written)] = LABEL
                    order[unsigned(written)] = v
                    written, has_children = written + 1, True
            if events is not None:
                events[0][unsigned(written)], order[unsigned(written)] = SCAN, u
                written += 1
            if has_children:
                at = unsigned(tail * width)
                back[at >> 6] |= u << (at & 63)
                if (at & 63) + width > 64:
                    back[(at >> 6) + ONE] = u >> (64 - (at & 63))
                tail += 1

        batched, room, last = 0, min(_BATCH, fields - tail), tail if one_page else fields
        while batched < room:
            if arc < stop:
                v = unsigned(indices[unsigned(arc)])
                arc += 1
                if not taken[v >> 6] & (ONE << (v & 63)):
                    taken[v >> 6] |= ONE << (v & 63)
                    prefetch(indptr, v)
                    batch[unsigned(batched)] = v
                    batched += 1
            elif head < last:
                if head + 2 * _LOOKAHEAD < last:
                    prefetch(indptr, _field(front, head + 2 * _LOOKAHEAD, width))
                    ahead = indptr[_field(front, head + _LOOKAHEAD, width)]
                    prefetch(indices, ahead)
                    prefetch(indices, ahead + 8)
                u = _field(front, head, width)
                head, arc, stop = head + 1, indptr[u], indptr[u + ONE]
            else:
                break
        if not batched or written == len(order):
            return written, head, tail, arc, stop
        for slot in range(batched):
            # A short list may straddle two cache lines.
            prefetch(indices, indptr[batch[slot]])
            prefetch(indices, indptr[batch[slot]] + 8)
