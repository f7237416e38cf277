"""Breadth-first layers and forests in under 1.65 working bits a vertex.

Source: the three-colour search of Hagerup and Kammer, as given in Hagerup, "Fast Breadth-First Search in
Still Less Space" (2018), section 1.2; the bottom-up step of Beamer, Asanović and Patterson.
Time: O(n + m).
Space: at most 1.64375n + 4088 bits: 8/5 a vertex of colours, 1/80 of summary and 1/32 of queue.

Layout: byte v // 5 of `colors` holds v's colour as its base-3 digit v % 5. `masks` maps a byte to its white
digits (bits 0 to 4) and its gray ones (bits 5 to 9). `summary` has a bit for each block of 80 vertices, set
if the block may hold a gray one. `queue` is a ring of r = max(4, n // 1024) vertices, half as many if they
take 64 bits.

A layer is expanded in one of three ways, and vertices are written as they are found.

- From the queue, while layers fit in it. Its vertices are black already. A path, or a run of small trees,
  costs no sweep at all. What does not fit turns gray, and the rest of that layer follows.
- Top-down, by the paper's two rounds over the gray vertices. A vertex is gray in at most four rounds, each
  of which reads its block and its lists.
- Bottom-up, if the layer has n/64 vertices or more. That takes O(n + m) time, at most 64 times.

A round also sweeps the ⌈n/5120⌉ words of the summary. Its layer pays for that: the queue overflows only if
two successive layers have over r vertices, and takes over again once at most r/2 are gray.

Departures: bytes of five colours, the summary and the queue replace the paper's containers, so the space is
not n·log2(3) + o(n). The paper has no bottom-up step. As there, a digraph's in-adjacency is input; it is
asked for only if the queue overflows.
"""

from collections.abc import Sequence
from typing import cast

import numpy as np

from bitwitness.impls.packed.words import ONE, ZERO, WordArray, kernel, prefetch, trailing_zeros, unsigned
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.forest import Forest
from bitwitness.model.graph import Graph
from bitwitness.model.layers import Layers
from bitwitness.model.workspace import Workspace

_GRAY, _BLACK = 1, 2  # White is 0.
_FIVE = cast(int, np.uint64(5))
_POWERS = 0x511B090301  # Byte k is 3^k.
_BLOCK_BYTES = 16
_BLOCK = 5 * _BLOCK_BYTES
_ROOTS_PER_CHUNK = 512
_BOTTOM_UP_FACTOR = 12
_LOOKAHEAD = 8


def bfs(space: Workspace, graph: Graph, source: int) -> Layers:
    """The vertices that `source` reaches, by distance.

    >>> bfs(Workspace(), Graph([[1, 2], [0, 3], [0], [1], []]), 0).tolist()
    [[0], [1, 2], [3]]
    """
    vertices, no_parents, starts = (space.output(k, index_type(graph.n)) for k in (graph.n, 0, graph.n + 2))
    written, depth = _search(space, graph, [source], vertices, no_parents, starts)
    return Layers(vertices[:written], starts[: depth + 1])


def bfs_forest(space: Workspace, graph: Graph, roots: Sequence[int] | IntArray) -> Forest:
    """A shortest-path tree from each of `roots` that no earlier tree took.

    >>> bfs_forest(Workspace(), Graph([[2], [], [0]]), [2, 0, 1]).tolist()
    [[2, None, 0], [0, 2, 1], [1, None, 0]]
    """
    vertices, parents, depths = (space.output(graph.n, index_type(graph.n)) for _ in range(3))
    _search(space, graph, roots, vertices, parents, depths)
    return Forest(vertices, parents, depths)


def _search(
    space: Workspace,
    graph: Graph,
    roots: Sequence[int] | IntArray,
    vertices: IntArray,
    parents: IntArray,
    levels: IntArray,
) -> tuple[int, int]:
    """Returns the number of vertices written, and of layers in the last tree.

    `levels` takes each row's depth, or, if `parents` is empty, the position where each layer starts.
    """
    n = graph.n
    vertex_type = np.dtype(index_type(n))
    colors = space.array("colors", -(-n // 5), "uint8")
    masks = space.array("masks", 3**5, "uint16")
    summary = space.array("summary", -(-n // (64 * _BLOCK)))
    queue = space.array("queue", max(4, n // (256 * vertex_type.itemsize)), vertex_type)
    _fill_masks(masks)
    if n % 5:
        # Digits past n are black, so that no bottom-up step takes them for vertices.
        colors[-1] = 3**5 - 3 ** (n % 5)
    state, sinks = (colors, masks, summary), (vertices, parents, levels)

    # Between steps, `size` vertices of the layer at `depth` await expansion, all queued or all gray.
    size = depth = written = 0
    for first in range(0, len(roots), _ROOTS_PER_CHUNK):
        chunk = np.array(roots[first : first + _ROOTS_PER_CHUNK], vertex_type)
        while True:
            size, depth, written, tried = _expand_queue(
                *graph.csr, *state, *sinks, queue, chunk, size, depth, written
            )
            if not size:
                break
            chunk = chunk[tried:]
            while 2 * size > len(queue):
                depth, before = depth + 1, written
                if 64 * size >= n and n - written <= _BOTTOM_UP_FACTOR * size:
                    _blacken(*state, queue)
                    written = _bottom_up(*graph.in_csr, *state, *sinks, depth, written)
                    size = written - before
                else:
                    written = _explore(*graph.csr, *graph.in_csr, *state, *sinks, depth, written)
                    size = _consolidate(*graph.csr, *state)
                if not len(parents):
                    levels[depth + 1] = written
                if not size and written > before:
                    # The new layer was all dead ends.
                    depth += 1
            _blacken(*state, queue)
        if written == n:
            break
    space.release(*state, queue)
    return written, depth


@kernel
def _fill_masks(masks: WordArray) -> None:
    for byte in range(len(masks)):
        digits = byte
        for place in range(5):
            if digits % 3 != _BLACK:
                masks[byte] |= 1 << (5 * (digits % 3) + place)
            digits //= 3


@kernel
def _flags(colors: WordArray, masks: WordArray, v: int) -> int:
    """1 if v is white, 32 if gray, 0 if black."""
    return int(masks[colors[unsigned(v) // _FIVE]] >> unsigned(v) % _FIVE & 33)


@kernel
def _weight(v: int) -> int:
    """What a step from white to gray, or gray to black, adds to v's byte."""
    return _POWERS >> (unsigned(v) % _FIVE << 3) & 255


@kernel
def _flag_block(summary: WordArray, v: int) -> None:
    block = unsigned(v) // unsigned(_BLOCK)
    summary[block >> 6] |= ONE << (block & 63)


@kernel
def _expand_queue(
    indptr: IntArray,
    indices: IntArray,
    colors: WordArray,
    masks: WordArray,
    summary: WordArray,
    vertices: IntArray,
    parents: IntArray,
    levels: IntArray,
    queue: IntArray,
    roots: IntArray,
    size: int,
    depth: int,
    written: int,
) -> tuple[int, int, int, int]:
    """Search on from `queue[:size]`, then from each white root, until a layer overflows and is left gray.

    Returns its size (0 if the roots ran out), the new `depth` and `written`, and the number of roots tried.
    """
    room = len(queue)
    head, tail, queued, tried = 0, size, size, 0
    while True:
        if not queued:
            while tried < len(roots) and _flags(colors, masks, roots[tried]) != 1:
                tried += 1
            if tried == len(roots):
                return 0, depth, written, tried
            v = queue[0] = vertices[written] = roots[tried]
            colors[v // 5] += _BLACK * _weight(v)
            if len(parents):
                parents[written], levels[written] = -1, 0
            else:
                levels[1] = 1
            head, tail, queued, depth, written = 0, 1, 1, 0, written + 1
        depth += 1
        before = written
        for _ in range(queued):
            u = queue[unsigned(head)]
            head = head + 1 if head + 1 < room else 0
            queued -= 1
            if queued > _LOOKAHEAD and head + _LOOKAHEAD < room:
                prefetch(indices, indptr[unsigned(queue[unsigned(head + _LOOKAHEAD)])])
            for arc in range(unsigned(indptr[unsigned(u)]), unsigned(indptr[unsigned(u + 1)])):
                v = indices[arc]
                if _flags(colors, masks, v) != 1:
                    continue
                vertices[unsigned(written)] = v
                if len(parents):
                    parents[unsigned(written)], levels[unsigned(written)] = u, depth
                written += 1
                if queued < room:
                    colors[unsigned(v) // _FIVE] += _BLACK * _weight(v)
                    prefetch(indptr, v)
                    queue[unsigned(tail)] = v
                    tail = tail + 1 if tail + 1 < room else 0
                    queued += 1
                else:
                    colors[unsigned(v) // _FIVE] += _GRAY * _weight(v)
                    _flag_block(summary, v)
        if not len(parents):
            levels[unsigned(depth + 1)] = written
        if queued < written - before:
            for offset in range(queued):
                v = queue[(head + offset) % room]
                colors[v // 5] -= _weight(v)
                _flag_block(summary, v)
            return written - before, depth, written, tried


@kernel
def _explore(
    indptr: IntArray,
    indices: IntArray,
    in_indptr: IntArray,
    in_indices: IntArray,
    colors: WordArray,
    masks: WordArray,
    summary: WordArray,
    vertices: IntArray,
    parents: IntArray,
    levels: IntArray,
    depth: int,
    written: int,
) -> int:
    """Turn the layer's white neighbours gray. Unlike them, its own vertices have a black in-neighbour."""
    for index in range(len(summary)):
        blocks = summary[index]
        while blocks:
            first = _BLOCK_BYTES * (64 * index + trailing_zeros(blocks))
            blocks &= blocks - ONE
            for byte in range(first, min(first + _BLOCK_BYTES, len(colors))):
                grays = masks[colors[unsigned(byte)]] >> 5
                while grays:
                    u = 5 * byte + trailing_zeros(grays)
                    grays &= grays - ONE
                    arc, stop = in_indptr[unsigned(u)], in_indptr[unsigned(u + 1)]
                    while arc < stop and _flags(colors, masks, in_indices[unsigned(arc)]):
                        arc += 1
                    if arc == stop:
                        continue
                    for arc in range(indptr[unsigned(u)], indptr[unsigned(u + 1)]):
                        v = indices[unsigned(arc)]
                        if _flags(colors, masks, v) == 1:
                            colors[unsigned(v) // _FIVE] += _weight(v)
                            _flag_block(summary, v)
                            vertices[unsigned(written)] = v
                            if len(parents):
                                parents[unsigned(written)], levels[unsigned(written)] = u, depth
                            written += 1
    return written


@kernel
def _consolidate(
    indptr: IntArray, indices: IntArray, colors: WordArray, masks: WordArray, summary: WordArray
) -> int:
    """Blacken each gray vertex with no white out-neighbour, and return how many stay gray."""
    size = 0
    for index in range(len(summary)):
        blocks, kept = summary[index], ZERO
        while blocks:
            bit = trailing_zeros(blocks)
            blocks &= blocks - ONE
            first = _BLOCK_BYTES * (64 * index + bit)
            for byte in range(first, min(first + _BLOCK_BYTES, len(colors))):
                grays = masks[colors[unsigned(byte)]] >> 5
                while grays:
                    u = 5 * byte + trailing_zeros(grays)
                    grays &= grays - ONE
                    arc, stop = indptr[unsigned(u)], indptr[unsigned(u + 1)]
                    while arc < stop and _flags(colors, masks, indices[unsigned(arc)]) != 1:
                        arc += 1
                    if arc == stop:
                        colors[unsigned(byte)] += _weight(u)
                    else:
                        kept |= ONE << bit
                        size += 1
        summary[index] = kept
    return size


@kernel
def _blacken(colors: WordArray, masks: WordArray, summary: WordArray, queue: IntArray) -> None:
    """Blacken every gray vertex, and list as many as fit in `queue`."""
    size = 0
    for index in range(len(summary)):
        blocks = summary[index]
        summary[index] = ZERO
        while blocks:
            first = _BLOCK_BYTES * (64 * index + trailing_zeros(blocks))
            blocks &= blocks - ONE
            for byte in range(first, min(first + _BLOCK_BYTES, len(colors))):
                grays = masks[colors[unsigned(byte)]] >> 5
                while grays:
                    u = 5 * byte + trailing_zeros(grays)
                    grays &= grays - ONE
                    colors[unsigned(byte)] += _weight(u)
                    if size < len(queue):
                        queue[size] = u
                        size += 1


@kernel
def _bottom_up(
    in_indptr: IntArray,
    in_indices: IntArray,
    colors: WordArray,
    masks: WordArray,
    summary: WordArray,
    vertices: IntArray,
    parents: IntArray,
    levels: IntArray,
    depth: int,
    written: int,
) -> int:
    """Turn gray each white vertex with a black in-neighbour, which can only be in the latest layer."""
    for byte in range(len(colors)):
        whites = masks[colors[byte]] & 31
        while whites:
            v = 5 * byte + trailing_zeros(whites)
            whites &= whites - 1
            for arc in range(unsigned(in_indptr[unsigned(v)]), unsigned(in_indptr[unsigned(v + 1)])):
                u = in_indices[arc]
                if not _flags(colors, masks, u):
                    colors[byte] += _weight(v)
                    _flag_block(summary, v)
                    vertices[unsigned(written)] = v
                    if len(parents):
                        parents[unsigned(written)], levels[unsigned(written)] = u, depth
                    written += 1
                    break
    return written
