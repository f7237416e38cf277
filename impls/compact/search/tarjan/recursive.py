"""Recursive depth-first search, in n bits and 5,120 more for each vertex of a path of at most 256.

Source: Tarjan, ACM TOMS 9(3), 1983, section 3, first procedure.
Time: O(n + m) steps; Python hands each event up through the open calls.
Space: n label bits, and `FRAME_BITS` for each open call.

Departure: a search path of over `MAX_DEPTH` vertices raises `NotImplementedError`.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.events import Event, preorder_of
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

MAX_DEPTH = 256
# The paper's frame is a vertex and an edge. Python's is a generator, a list iterator and a ledger entry.
FRAME_BITS = 8 * 640


def recursive_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """The call stack is the search path."""
    adj = graph.adj
    labeled = BitArray(space, "labels", graph.n)

    def search(vertex: int, depth: int) -> Iterator[Event]:
        if depth > MAX_DEPTH:
            raise NotImplementedError(f"the recursive search follows paths of at most {MAX_DEPTH} vertices")
        edges = iter(adj[vertex])
        space.charge("frames", FRAME_BITS, edges)
        try:
            labeled[vertex] = 1
            yield "label", vertex
            for target in edges:
                if labeled[target]:
                    yield "nontree", vertex, target
                else:
                    yield "tree", vertex, target
                    yield from search(target, depth + 1)
                    yield "retreat", vertex, target
            yield "scan", vertex
        finally:
            space.release(edges)

    try:
        yield from search(source, 1)
    finally:
        labeled.release()


recursive_order = preorder_of(recursive_events)
