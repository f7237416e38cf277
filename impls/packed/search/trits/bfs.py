"""Breadth-first layers and forests in under 1.65 working bits a vertex.

Source: the three-colour search of Hagerup and Kammer, as given in Hagerup, "Fast Breadth-First Search in
Still Less Space" (2018), section 1.2; the bottom-up step of Beamer, Asanović and Patterson.
Time: O(n + m).
Space: at most 1.64375n + 4088 bits: 8/5 a vertex of colours, 1/80 of summary and 1/32 of queue.

Layout: the colours take five a byte (colors.py). `queue` is a ring of r = max(4, n // 1024) vertices, half as
many if they take 64 bits.

A layer is expanded in one of three ways, and vertices are written as they are found.

- From the queue, while layers fit in it. Its vertices are black already. A path, or a run of small trees,
  costs no sweep at all. What does not fit turns gray, and the rest of that layer follows.
- Top-down, by the paper's two rounds over the gray vertices. A vertex is gray in at most four rounds, each
  of which reads its block and its lists.
- Bottom-up, if the layer has n/64 vertices or more. That takes O(n + m) time, at most 64 times.

A round also sweeps the ⌈n/5120⌉ words of the summary. Its layer pays for that: the queue overflows only if
two successive layers have over r vertices, and takes over again once at most 7r/8 are gray.

Departures: bytes of five colours, the summary and the queue replace the paper's containers, so the space is
not n·log2(3) + o(n). The paper has no bottom-up step. As there, a digraph's in-adjacency is input; it is
asked for only if the queue overflows.
"""

from collections.abc import Sequence

import numpy as np

from bitwitness.impls.packed.search.trits.colors import Colors
from bitwitness.impls.packed.search.trits.sinks import Sinks
from bitwitness.impls.packed.search.trits.thin_layers import expand_queue
from bitwitness.impls.packed.search.trits.wide_layers import blacken, bottom_up, consolidate, explore
from bitwitness.model.csr import IntArray, index_type
from bitwitness.model.forest import Forest
from bitwitness.model.graph import Graph
from bitwitness.model.layers import Layers
from bitwitness.model.workspace import Workspace

_ROOTS_PER_CHUNK = 512
_BOTTOM_UP_FACTOR = 12


def bfs(space: Workspace, graph: Graph, source: int) -> Layers:
    """The vertices that `source` reaches, by distance.

    >>> bfs(Workspace(), Graph([[1, 2], [0, 3], [0], [1], []]), 0).tolist()
    [[0], [1, 2], [3]]
    """
    vertices, no_parents, starts = (space.output(k, index_type(graph.n)) for k in (graph.n, 0, graph.n + 1))
    written, depth = _search(space, graph, [source], Sinks(vertices, no_parents, starts))
    return Layers(vertices[:written], starts[: depth + 1])


def bfs_forest(space: Workspace, graph: Graph, roots: Sequence[int] | IntArray) -> Forest:
    """A shortest-path tree from each of `roots` that no earlier tree took.

    >>> bfs_forest(Workspace(), Graph([[2], [], [0]]), [2, 0, 1]).tolist()
    [[2, None, 0], [0, 2, 1], [1, None, 0]]
    """
    vertices, parents, depths = (space.output(graph.n, index_type(graph.n)) for _ in range(3))
    _search(space, graph, roots, Sinks(vertices, parents, depths))
    return Forest(vertices, parents, depths)


def _search(space: Workspace, graph: Graph, roots: Sequence[int] | IntArray, sinks: Sinks) -> tuple[int, int]:
    """Returns the number of vertices written, and of layers in the last tree."""
    n = graph.n
    vertex_type = np.dtype(index_type(n))
    colors = Colors.all_white(space, n)
    queue = space.array("queue", max(4, n // (256 * vertex_type.itemsize)), vertex_type)

    # Between steps, `size` vertices of the layer at `depth` await expansion, all queued or all gray.
    size = depth = written = 0
    for first in range(0, len(roots), _ROOTS_PER_CHUNK):
        chunk = np.array(roots[first : first + _ROOTS_PER_CHUNK], vertex_type)
        while True:
            size, depth, written, tried = expand_queue(
                *graph.csr, colors, queue, sinks, chunk, size, depth, written
            )
            if not size:
                break
            chunk = chunk[tried:]
            while 8 * size > 7 * len(queue):
                depth, before = depth + 1, written
                if 64 * size >= n and n - written <= _BOTTOM_UP_FACTOR * size:
                    blacken(colors, queue)
                    written = bottom_up(*graph.in_csr, colors, sinks, depth, written)
                    size = written - before
                else:
                    written = explore(*graph.csr, *graph.in_csr, colors, queue, sinks, depth, written)
                    size = consolidate(*graph.csr, colors, queue)
                if not size and written > before:
                    # The new layer was all dead ends.
                    depth += 1
            blacken(colors, queue)
        if written == n:
            break
    space.release(*colors, queue)
    return written, depth
