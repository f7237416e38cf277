"""Properties of instances by which a check can be narrowed."""

from collections.abc import Callable
from functools import partial
from itertools import groupby

from bitwitness.model.graph import Graph, adjacency_of, trusted_graph
from bitwitness.model.signature import Instance

# The least integer at which a JSON reader that uses doubles starts to lose digits.
HUGE = 1 << 53


def has_loops(graph: Graph) -> bool:
    return any(u in row for u, row in enumerate(graph.adj))


def has_parallel_edges(graph: Graph) -> bool:
    return any(len(set(row)) < len(row) for row in graph.adj)


def has_scattered_repeats(graph: Graph) -> bool:
    """Whether some list has another entry between two equal ones."""
    return any(len(set(row)) < sum(1 for _ in groupby(row)) for row in graph.adj if len(row) > 2)


def search_tree(graph: Graph, start: int) -> dict[int, int]:
    """A parent for each vertex reachable from `start`, nearest first. `start` is its own parent."""
    parent = {start: start}
    reached = [start]
    adj = graph.adj
    for u in reached:
        for v in adj[u]:
            if v not in parent:
                parent[v] = u
                reached.append(v)
    return parent


def underlying(graph: Graph) -> Graph:
    """The graph with each arc as an edge."""
    return trusted_graph(adjacency_of(graph.n, graph.edges())) if graph.directed else graph


def is_disconnected(graph: Graph) -> bool:
    """Arcs count in both directions."""
    return graph.n > 0 and len(search_tree(underlying(graph), 0)) < graph.n


OF_A_GRAPH: dict[str, Callable[[Graph], bool]] = {
    "directed": lambda graph: graph.directed,
    "undirected": lambda graph: not graph.directed,
    "loops": has_loops,
    "parallel": has_parallel_edges,
    "empty": lambda graph: graph.n == 0,
}


def of_graphs(*fields: str) -> dict[str, Callable[[Instance], bool]]:
    """The traits that an instance has if any of its graph `fields` has them."""

    def holds(test: Callable[[Graph], bool], instance: Instance) -> bool:
        return any(test(instance[field]) for field in fields)

    return {word: partial(holds, test) for word, test in OF_A_GRAPH.items()}
