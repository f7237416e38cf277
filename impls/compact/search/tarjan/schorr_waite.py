"""Depth-first search in n bits, with the stack folded into the edge lists by reversing pointers.

Source: Tarjan, ACM TOMS 9(3), 1983, section 3, fourth procedure, after Deutsch, Schorr and Waite.
Time: O(n + m); each list is passed twice.
Space: n label bits.

The edges that a vertex has finished with are linked backwards from the trailer, and the first of them to
the vertex's parent. Each ancestor points to its tree edge, whose target field holds that ancestor's trailer.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.events import Event, order_of
from bitwitness.impls.compact.search.tarjan.representations import Lists
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def schorr_waite_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """Search, and verify that the lists are as they were."""
    lists = Lists(space, graph)
    n, after, targets, null = graph.n, lists.after, lists.targets, lists.null
    labeled = BitArray(space, "labels", n)
    labeled[source] = 1
    yield "label", source
    vertex, edge, trailer = source, after[source], null
    while True:
        if edge == null:
            while n <= trailer < null:
                earlier = after[trailer]
                after[trailer] = edge
                edge, trailer = trailer, earlier
            after[vertex] = edge
            yield "scan", vertex
            if vertex == source:
                break
            child, vertex, edge = vertex, trailer, after[trailer]
            trailer, targets[edge - n] = targets[edge - n], child
            yield "retreat", vertex, child
        elif labeled[target := targets[edge - n]]:
            yield "nontree", vertex, target
        else:
            yield "tree", vertex, target
            after[vertex], targets[edge - n] = edge, trailer
            labeled[target] = 1
            yield "label", target
            vertex, edge, trailer = target, after[target], vertex
            continue
        later = after[edge]
        after[edge] = trailer
        edge, trailer = later, edge
    labeled.release()
    lists.verify()


schorr_waite_order = order_of(schorr_waite_events)
