"""Procedures of Tarjan's paper, and Lemma 10 of Kammer et al., as they are printed."""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.bfs import close_ring, open_ring
from bitwitness.impls.compact.search.tarjan.iterators import CompactIterators
from bitwitness.impls.compact.search.tarjan.representations import Arrays, Lists, Rings
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def ring_without_null_test(graph: Graph, source: int) -> Iterator[int]:
    """`edge(a(e))` is asked of null. Here `edge` is a bit in each vertex and edge, and null has none."""
    rings = Rings(Workspace(), graph)
    after, labeled = rings.after, {source}
    is_edge = [node >= graph.n for node in range(rings.null)]
    yield source
    vertex, last = source, open_ring(rings, source)
    while vertex != rings.null:
        node = vertex
        while is_edge[after[node]]:
            node = after[node]
            if (target := rings.targets[node - graph.n]) not in labeled:
                labeled.add(target)
                yield target
                after[last] = target
                last = open_ring(rings, target)
        vertex = close_ring(rings, vertex, node)
    rings.verify()


def retreat_guard(graph: Graph, source: int) -> Iterator[int]:
    """All three guards ask for `e ≠ null`, so the loop ends with the first list. The first true one runs."""
    lists = Lists(Workspace(), graph)
    after, null = lists.after, lists.null
    labeled, edge = {source}, after[source]
    stack: list[int] = []
    yield source
    while True:
        if edge != null and (target := lists.targets[edge - graph.n]) not in labeled:
            stack.append(edge)
            labeled.add(target)
            yield target
            edge = after[target]
        elif edge != null and lists.targets[edge - graph.n] in labeled:
            edge = after[edge]
        elif edge != null and stack:
            edge = after[stack.pop()]
        else:
            return


def stray_variable(graph: Graph, source: int) -> Iterator[int]:
    """The array version's retreat assigns f to t(e). It has no f, so that is read as null."""
    return _array_search(graph, source, assigns_f=True, sets_one=True)


def unlabeled_leaves(graph: Graph, source: int) -> Iterator[int]:
    """The array version without `i(v) := 1` where there is no loop, as the paper's closing remark allows."""
    has_loop = any(vertex in row for vertex, row in enumerate(graph.adj))
    return _array_search(graph, source, assigns_f=False, sets_one=has_loop)


def _array_search(graph: Graph, source: int, *, assigns_f: bool, sets_one: bool) -> Iterator[int]:
    arrays = Arrays(Workspace(), graph)
    after, targets, increments = arrays.after, arrays.targets, [0] * graph.n
    yield source
    if sets_one:
        increments[source] = 1
    vertex, parent, edge = source, arrays.null, after[source]
    while edge < after[vertex + 1] or vertex != source:
        if edge == after[vertex + 1]:
            edge = after[parent] + increments[parent] - 1
            vertex, parent, targets[edge] = parent, targets[edge], arrays.null if assigns_f else vertex
            edge += 1
        elif increments[targets[edge]]:
            edge += 1
        else:
            increments[vertex] = edge - after[vertex] + 1
            vertex, parent, targets[edge] = targets[edge], vertex, parent
            yield vertex
            if sets_one:
                increments[vertex] = 1
            edge = after[vertex]
    arrays.verify()


def inverted_has_next(graph: Graph, source: int) -> Iterator[int]:
    """`hasNext` is true exactly if the iteration is finished."""
    iterators = CompactIterators(Workspace(), graph.adj, graph.in_adj)
    visited = {source}
    yield source
    vertex: int | None = source
    while vertex is not None:
        if iterators.has_next(vertex):
            vertex = iterators.parent(vertex)
        elif (target := iterators.next(vertex)) is None:
            raise IndexError(f"next() reads past the list of vertex {vertex}")
        elif target not in visited:
            iterators.initialize(target, vertex)
            visited.add(target)
            yield target
            vertex = target
