"""Folded searches that give the right answer and leave a pointer wrong."""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.bfs import close_ring, open_ring
from bitwitness.impls.compact.search.tarjan.events import Event
from bitwitness.impls.compact.search.tarjan.representations import Lists, Rings
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def uncut_list(graph: Graph, source: int) -> Iterator[int]:
    """A scanned vertex's list still leads to the next vertex of the queue."""
    lists = Lists(Workspace(), graph)
    after, labeled = lists.after, {source}
    node = last = source
    while node != lists.null:
        if node < graph.n:
            yield node
        elif (target := lists.targets[node - graph.n]) not in labeled:
            labeled.add(target)
            while after[last] != lists.null:
                last = after[last]
            after[last] = target
        node = after[node]
    lists.verify()


def uncut_empty_ring(graph: Graph, source: int) -> Iterator[int]:
    """A vertex without edges has no ring to close, so it keeps its link in the queue."""
    rings = Rings(Workspace(), graph)
    after, labeled = rings.after, {source}
    vertex, last = source, open_ring(rings, source)
    while vertex != rings.null:
        yield vertex
        node = vertex
        while graph.n <= after[node] < rings.null:
            node = after[node]
            if (target := rings.targets[node - graph.n]) not in labeled:
                labeled.add(target)
                after[last] = target
                last = open_ring(rings, target)
        vertex = after[node] if node == vertex else close_ring(rings, vertex, node)
    rings.verify()


def reversed_source(graph: Graph, source: int) -> Iterator[Event]:
    """Deutsch-Schorr-Waite without its last loop, which turns the source's list round again."""
    lists = Lists(Workspace(), graph)
    n, after, targets, null = graph.n, lists.after, lists.targets, lists.null
    labeled = {source}
    yield "label", source
    vertex, edge, trailer = source, after[source], null
    while edge != null or vertex != source:
        if edge == null:
            while trailer >= n:
                after[trailer], edge, trailer = edge, trailer, after[trailer]
            after[vertex] = edge
            yield "scan", vertex
            edge = after[trailer]
            vertex, trailer, targets[edge - n] = trailer, targets[edge - n], vertex
            yield "retreat", vertex, targets[edge - n]
        elif (target := targets[edge - n]) in labeled:
            yield "nontree", vertex, target
        else:
            yield "tree", vertex, target
            after[vertex], targets[edge - n] = edge, trailer
            labeled.add(target)
            yield "label", target
            vertex, edge, trailer = target, after[target], vertex
            continue
        after[edge], edge, trailer = trailer, after[edge], edge
    yield "scan", source
    lists.verify()
