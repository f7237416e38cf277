"""Depth-first search with a stack of edges, in n bits and n or m pointers of ⌈log2(m + 1)⌉ bits.

Source: Tarjan, ACM TOMS 9(3), 1983, section 3, the second procedure with its two stacks, and the third.
Time: O(n + m).
Space: n label bits; n - 1 pointers for the array, m for links at the edges, or n for links at the vertices.

All three only read the paper's lists. The stack holds the tree edges of the search path and no vertex, since
each is the target of the edge before. A stored pointer counts from the first edge, so null is m.

Departure: the array version's third guard is printed as `e ≠ null`, and must be `e = null`.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.events import Event, order_of
from bitwitness.impls.compact.search.tarjan.representations import Lists
from bitwitness.impls.compact.support.storage import BitArray, PackedArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def edge_stack_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """The stack is an array."""
    lists = Lists(space, graph)
    n, after, targets, null = graph.n, lists.after, lists.targets, lists.null
    labeled = BitArray(space, "labels", n)
    stack = PackedArray(space, "stack", n - 1, len(targets).bit_length())
    labeled[source] = 1
    yield "label", source
    vertex, edge, height = source, after[source], 0
    while edge != null or height:
        if edge == null:
            height -= 1
            edge, child = stack[height] + n, vertex
            yield "scan", child
            vertex = targets[stack[height - 1]] if height else source
            yield "retreat", vertex, child
            edge = after[edge]
        elif labeled[target := targets[edge - n]]:
            yield "nontree", vertex, target
            edge = after[edge]
        else:
            yield "tree", vertex, target
            stack[height] = edge - n
            height += 1
            labeled[target] = 1
            yield "label", target
            vertex, edge = target, after[target]
    yield "scan", source
    stack.release()
    labeled.release()


def edge_linked_stack_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """The stack is a list of edges: each tree edge links to the one before it on the search path."""
    lists = Lists(space, graph)
    n, after, targets, null = graph.n, lists.after, lists.targets, lists.null
    labeled = BitArray(space, "labels", n)
    below = PackedArray(space, "links", len(targets), len(targets).bit_length())
    labeled[source] = 1
    yield "label", source
    vertex, edge, top = source, after[source], null
    while edge != null or top != null:
        if edge == null:
            edge, top, child = top, below[top - n] + n, vertex
            yield "scan", child
            vertex = source if top == null else targets[top - n]
            yield "retreat", vertex, child
            edge = after[edge]
        elif labeled[target := targets[edge - n]]:
            yield "nontree", vertex, target
            edge = after[edge]
        else:
            yield "tree", vertex, target
            below[edge - n], top = top - n, edge
            labeled[target] = 1
            yield "label", target
            vertex, edge = target, after[target]
    yield "scan", source
    below.release()
    labeled.release()


def linked_stack_events(space: Workspace, graph: Graph, source: int) -> Iterator[Event]:
    """Each vertex links to the tree edge that enters its parent: the paper's field b."""
    lists = Lists(space, graph)
    n, after, targets, null = graph.n, lists.after, lists.targets, lists.null
    labeled = BitArray(space, "labels", n)
    links = PackedArray(space, "links", n, len(targets).bit_length())
    labeled[source] = 1
    yield "label", source
    vertex, edge, entering = source, after[source], null
    while edge != null or entering != null:
        if edge == null:
            edge, entering, child = entering, links[vertex] + n, vertex
            yield "scan", child
            vertex = source if entering == null else targets[entering - n]
            yield "retreat", vertex, child
            edge = after[edge]
        elif labeled[target := targets[edge - n]]:
            yield "nontree", vertex, target
            edge = after[edge]
        else:
            yield "tree", vertex, target
            labeled[target] = 1
            yield "label", target
            links[target] = entering - n
            vertex, edge, entering = target, after[target], edge
    yield "scan", source
    links.release()
    labeled.release()


edge_stack_order = order_of(edge_stack_events)
edge_linked_stack_order = order_of(edge_linked_stack_events)
linked_stack_order = order_of(linked_stack_events)
