"""First-in, first-out search in n bits, with the queue folded into the graph, or with n - 1 pointers more.

Source: Tarjan, ACM TOMS 9(3), 1983, section 2.
Time: O(n + m).
Space: n label bits. The queue version adds n - 1 vertices of ⌈log2 n⌉ bits, and reads the graph as given.

The folded queue is one list through `after`: each waiting vertex, followed by its edges. The paper's
`traverse` is a tree or nontree event, as its first remark in section 3 suggests.

Departure: the ring version's `edge(a(e))` meets null, so it has the list version's null test.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.events import Event, order_of
from bitwitness.impls.compact.search.tarjan.representations import Lists, Rings
from bitwitness.impls.compact.support.storage import BitArray, PackedArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def queue_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """The queue is an array, which the source never enters."""
    n, adj = graph.n, graph.adj
    labeled = BitArray(space, "labels", n)
    queue = PackedArray(space, "queue", n - 1, (n - 1).bit_length())
    labeled[source] = 1
    yield "label", source
    vertex, front, back = source, 0, 0
    while True:
        for target in adj[vertex]:
            if labeled[target]:
                yield "nontree", vertex, target
            else:
                yield "tree", vertex, target
                labeled[target] = 1
                yield "label", target
                queue[back] = target
                back += 1
        yield "scan", vertex
        if front == back:
            break
        vertex = queue[front]
        front += 1
    queue.release()
    labeled.release()


def list_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """The null that ends each edge list links it to the next vertex in the queue."""
    lists = Lists(space, graph)
    n, after, targets, null = graph.n, lists.after, lists.targets, lists.null
    labeled = BitArray(space, "labels", n)
    vertex = last = source
    labeled[source] = 1
    yield "label", source
    while after[last] != null:
        last = after[last]
    while vertex != null:
        node = vertex
        while n <= after[node] < null:
            node = after[node]
            target = targets[node - n]
            if labeled[target]:
                yield "nontree", vertex, target
            else:
                yield "tree", vertex, target
                after[last] = target
                last = target
                labeled[target] = 1
                yield "label", target
                while after[last] != null:
                    last = after[last]
        yield "scan", vertex
        vertex = after[node]
        after[node] = null
    labeled.release()
    lists.verify()


def ring_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """A ring gives its last edge at once, so each edge is passed once instead of twice."""
    rings = Rings(space, graph)
    n, after, targets, null = graph.n, rings.after, rings.targets, rings.null
    labeled = BitArray(space, "labels", n)
    vertex = source
    labeled[source] = 1
    yield "label", source
    last = open_ring(rings, source)
    while vertex != null:
        node = vertex
        while n <= after[node] < null:
            node = after[node]
            target = targets[node - n]
            if labeled[target]:
                yield "nontree", vertex, target
            else:
                yield "tree", vertex, target
                labeled[target] = 1
                yield "label", target
                after[last] = target
                last = open_ring(rings, target)
        yield "scan", vertex
        vertex = close_ring(rings, vertex, node)
    labeled.release()
    rings.verify()


def open_ring(rings: Rings, vertex: int) -> int:
    """Turn the vertex and its ring into a list, and give the last node of that."""
    after = rings.after
    last = after[vertex]
    if last == rings.null:
        return vertex
    after[vertex], after[last] = after[last], rings.null
    return last


def close_ring(rings: Rings, vertex: int, last: int) -> int:
    """Undo `open_ring`, and give the node that followed `last` in the queue."""
    after = rings.after
    following = after[last]
    if last == vertex:
        after[vertex] = rings.null
    else:
        after[vertex], after[last] = last, after[vertex]
    return following


queue_order = order_of(queue_events)
list_order = order_of(list_events)
ring_order = order_of(ring_events)
