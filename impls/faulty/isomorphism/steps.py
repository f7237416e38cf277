"""Steps of the isomorphism algorithms, each with one fault."""

from typing import Any

from bitwitness.impls.naive.isomorphism.blocks import blocks
from bitwitness.impls.naive.isomorphism.center import components, tree_center
from bitwitness.impls.naive.search.bfs import bfs
from bitwitness.model.graph import Graph


def lone_center(graph: Graph) -> list[int]:
    """Goes on removing leaves until one vertex is left."""
    return tree_center(graph)[:1]


def depths_for_heights(graph: Graph, root: int) -> list[list[int]]:
    """Groups the vertices by depth, deepest first."""
    return bfs(graph, root)[::-1]


def root_as_cut(graph: Graph) -> dict[str, Any]:
    """Applies the lowpoint test to the search's roots too, which pass it with a single child."""
    answer = blocks(graph)
    roots = [component[0] for component in components(graph.adj) if len(component) > 1]
    return {**answer, "cuts": sorted({*answer["cuts"], *roots})}


def greedy_cycle(graph: Graph) -> list[int]:
    """Searches depth first, to the neighbour of least degree, which may lie across a chord."""
    order: dict[int, None] = {}
    stack = [0]
    while stack:
        u = stack.pop()
        if u not in order:
            order[u] = None
            stack.extend(sorted(graph.adj[u], key=lambda v: -len(graph.adj[v])))
    return list(order)


def first_minimum(values: list[int]) -> int:
    """Starts at the first least value, whatever follows it."""
    return values.index(min(values))
