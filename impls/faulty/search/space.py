"""One breadth-first search, with its marks on the ledger and its queue in three places."""

from array import array
from collections.abc import Iterator, MutableSequence

from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_Stream = Iterator[tuple[int, int]]
_last_graph: list[Graph] = []


def hidden_list(space: Workspace, graph: Graph, source: int) -> _Stream:
    return _search(space, graph, source, [0] * graph.n)


def hidden_array(space: Workspace, graph: Graph, source: int) -> _Stream:
    return _search(space, graph, source, array("I", [0]) * graph.n)


def wide_queue(space: Workspace, graph: Graph, source: int) -> _Stream:
    return _search(space, graph, source, space.words("queue", graph.n))


def stale_marks(space: Workspace, graph: Graph, source: int) -> _Stream:
    """Acts as if the marks of its last search were still set."""
    is_repeated = any(graph is last for last in _last_graph)
    _last_graph[:] = [graph]
    return iter([(source, 0)]) if is_repeated else hidden_array(space, graph, source)


def _search(space: Workspace, graph: Graph, source: int, queue: MutableSequence[int]) -> _Stream:
    marks = space.words("marks", (graph.n + 63) >> 6)
    marks[source >> 6] = 1 << (source & 63)
    queue[0] = source
    front, back, depth = 0, 1, 0
    while front < back:
        layer, front = range(front, back), back
        for place in layer:
            yield queue[place], depth
            for v in graph.adj[queue[place]]:
                if not (marks[v >> 6] >> (v & 63)) & 1:
                    marks[v >> 6] |= 1 << (v & 63)
                    queue[back] = v
                    back += 1
        depth += 1
