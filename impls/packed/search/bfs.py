"""Breadth-first layers in 3 working bits a vertex.

Source: the textbook layer-by-layer search, with the bottom-up step of Beamer, Asanović and Patterson,
"Direction-Optimizing Breadth-First Search" (2012).
Time: O(n + m).
Space: 3w words, where w = ⌈n/64⌉; that is at most 3n + 189 bits.

Layout: vertex v is bit v % 64 of word v // 64. `seen` is a bitmap of the layers found so far. `frontiers`
has two halves of w words, for one layer and the next. While layers are thin, each half is a list of up
to w vertices, so a path or a grid costs no sweep at all. When the next layer overflows its list, the
halves become bitmaps, until a layer of at most w/2 vertices comes. A bitmap step sweeps O(w) words, and
the layer it expands or the one it finds has more than w/2 vertices, so there are fewer than 192 such steps.

Departures: the lists share the bitmaps' storage. A step goes bottom-up only if all that is unvisited is
within a constant factor of the layer and its arcs, which keeps the worst case linear. Digraphs are searched
top-down only, since building their in-adjacency costs more than the search.
"""

from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    popcount,
    prefetch,
    signed,
    trailing_zeros,
    unsigned,
)
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.graph import Graph
from bitwitness.model.layers import Layers
from bitwitness.model.workspace import Workspace

_BOTTOM_UP_FACTOR = 4
_LOOKAHEAD = 8


def bfs(space: Workspace, graph: Graph, source: int) -> Layers:
    """The vertices that `source` reaches, by distance.

    >>> bfs(Workspace(), Graph([[1, 2], [0, 3], [0], [1], []]), 0).tolist()
    [[0], [1, 2], [3]]
    """
    n = graph.n
    indptr, indices = graph.csr
    words = (n + 63) // 64
    seen = space.array("seen", words)
    frontiers = space.array("frontiers", 2 * words)
    vertices = space.output(n, index_type(n))
    starts = space.output(n + 1, index_type(n))

    # Between steps a listed layer is in `spare`, and a bitmap in `layer`.
    spare, layer = frontiers[:words], frontiers[words:]
    spare[0] = source
    seen[source // 64] = 1 << int(source % 64)
    # Bits past n count as seen, so that no bottom-up step takes them for vertices.
    seen[-1] |= (1 << 64) - (2 << ((n - 1) % 64))
    size, depth, written = 1, 0, 0
    # An upper bound, since the arcs of listed layers are not counted off.
    unvisited_arcs = len(indices)
    while size:
        size, depth, written = _expand_lists(
            indptr, indices, seen, frontiers, size, vertices, starts, depth, written
        )
        if not size:
            break
        _list_to_bitmap(spare, size, layer)
        _mark_top_down(indptr, indices, layer, spare)
        while 2 * (size := _advance(seen, spare, layer)) > words:
            arcs = _write_layer(indptr, layer, vertices, written)
            depth, written, unvisited_arcs = depth + 1, written + size, unvisited_arcs - arcs
            starts[depth] = written
            if not graph.directed and n - written + unvisited_arcs <= _BOTTOM_UP_FACTOR * (size + arcs):
                _mark_bottom_up(indptr, indices, seen, spare)
            else:
                _mark_top_down(indptr, indices, layer, spare)
        _bitmap_to_list(layer, spare)
    space.release(seen, frontiers)
    return Layers(vertices[:written], starts[: depth + 1])


@kernel
def _expand_lists(
    indptr: IntArray,
    indices: IntArray,
    seen: WordArray,
    frontiers: WordArray,
    size: int,
    vertices: IntArray,
    starts: IntArray,
    depth: int,
    written: int,
) -> tuple[int, int, int]:
    """Write and expand layer after layer, from the list in the first half of `frontiers`.

    A layer whose successor overflows is left in the first half, written but not expanded. Returns its
    size (0 if the search is over), and the new `depth` and `written`.
    """
    room = unsigned(len(seen))
    # This layer's unexpanded part is frontiers[slot:last], and the next layer is frontiers[there:end].
    slot, last, there, end = ZERO, unsigned(size), room, room
    while True:
        u = frontiers[slot]
        slot += ONE
        vertices[unsigned(written)] = u
        written += 1
        arc, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
        while arc < stop:
            v = unsigned(indices[arc])
            if not seen[v >> 6] & (ONE << (v & 63)):
                if end == there + room:
                    break
                seen[v >> 6] |= ONE << (v & 63)
                prefetch(indptr, v)
                frontiers[end] = v
                end += ONE
            arc += ONE
        if arc < stop:
            break
        if slot == last:
            depth += 1
            starts[unsigned(depth)] = written
            if end == there:
                return 0, depth, written
            if end == there + ONE:
                frontiers[there], steps = _follow_chain(
                    indptr, indices, seen, frontiers[there], vertices, starts, depth, written
                )
                depth, written = depth + steps, written + steps
            slot, last, there, end = there, end, there ^ room, there ^ room
        elif slot + unsigned(_LOOKAHEAD) < last:
            # A short list may straddle two cache lines.
            ahead = indptr[frontiers[slot + unsigned(_LOOKAHEAD)]]
            prefetch(indices, ahead)
            prefetch(indices, ahead + 8)

    for rest in range(slot, last):
        vertices[written] = frontiers[rest]
        written += 1
    starts[depth + 1] = written
    here = there ^ room
    for offset in range(room):
        v = frontiers[there + offset]
        seen[v >> 6] ^= ONE << (v & 63)
        frontiers[offset] = frontiers[here + offset]
    return signed(last - here), depth + 1, written


@kernel
def _follow_chain(
    indptr: IntArray,
    indices: IntArray,
    seen: WordArray,
    u: int,
    vertices: IntArray,
    starts: IntArray,
    depth: int,
    written: int,
) -> tuple[int, int]:
    """Write one-vertex layers from u on, while each has just one unseen neighbour; no list is touched.

    Returns the first vertex not written, and the number written.
    """
    steps = 0
    while True:
        successor = u
        arc, stop = unsigned(indptr[u]), unsigned(indptr[u + ONE])
        while arc < stop:
            v = unsigned(indices[arc])
            arc += ONE
            if not seen[v >> 6] & (ONE << (v & 63)):
                if successor != u:
                    return u, steps
                successor = v
        if successor == u:
            return u, steps
        seen[successor >> 6] |= ONE << (successor & 63)
        vertices[unsigned(written + steps)] = u
        steps += 1
        starts[unsigned(depth + steps)] = written + steps
        u = successor


@kernel
def _list_to_bitmap(listed: WordArray, size: int, bitmap: WordArray) -> None:
    """Leaves `listed` all zero, to serve as the other bitmap."""
    for index in range(len(bitmap)):
        bitmap[index] = ZERO
    for slot in range(size):
        bitmap[listed[slot] >> 6] |= ONE << (listed[slot] & 63)
    for index in range(len(listed)):
        listed[index] = ZERO


@kernel
def _bitmap_to_list(bitmap: WordArray, listed: WordArray) -> None:
    slot = 0
    for index in range(len(bitmap)):
        word = bitmap[index]
        while word:
            listed[slot] = 64 * index + trailing_zeros(word)
            slot += 1
            word &= word - ONE


@kernel
def _write_layer(indptr: IntArray, layer: WordArray, vertices: IntArray, written: int) -> int:
    """Returns the number of arcs that leave the layer."""
    arcs = 0
    for index in range(len(layer)):
        word = layer[index]
        while word:
            u = unsigned(64 * index + trailing_zeros(word))
            word &= word - ONE
            vertices[unsigned(written)] = u
            written += 1
            arcs += indptr[u + ONE] - indptr[u]
    return arcs


@kernel
def _mark_top_down(indptr: IntArray, indices: IntArray, layer: WordArray, marked: WordArray) -> None:
    """Mark every neighbour of the layer, seen or not: a blind store is cheaper than a mispredicted test."""
    for index in range(len(layer)):
        word = layer[index]
        while word:
            u = unsigned(64 * index + trailing_zeros(word))
            word &= word - ONE
            for arc in range(unsigned(indptr[u]), unsigned(indptr[u + ONE])):
                v = unsigned(indices[arc])
                marked[v >> 6] |= ONE << (v & 63)


@kernel
def _mark_bottom_up(indptr: IntArray, indices: IntArray, seen: WordArray, marked: WordArray) -> None:
    """Mark each unseen vertex that has a seen neighbour, which can only be in the latest layer."""
    for index in range(len(seen)):
        word, found = ~seen[index], ZERO
        while word:
            bit = trailing_zeros(word)
            word &= word - ONE
            u = unsigned(64 * index + bit)
            for arc in range(unsigned(indptr[u]), unsigned(indptr[u + ONE])):
                v = unsigned(indices[arc])
                if seen[v >> 6] & (ONE << (v & 63)):
                    found |= ONE << bit
                    break
        marked[index] = found


@kernel
def _advance(seen: WordArray, marked: WordArray, layer: WordArray) -> int:
    """Make the unseen marked vertices the layer, clear the marks, and return the layer's size."""
    size = 0
    for index in range(len(seen)):
        word = marked[index] & ~seen[index]
        layer[index] = word
        seen[index] |= word
        marked[index] = ZERO
        size += popcount(word)
    return size
