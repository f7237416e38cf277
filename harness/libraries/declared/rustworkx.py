"""rustworkx, as its docstrings describe it."""

from bitwitness.libraries.library import Adapter, Library

# A removed node leaves a gap in the indices, which a later node may fill.
_INDICES = ("contiguous", "gaps", "reused")
_ISOMORPHISM = (
    *("rooted-tree-iso", "tree-iso", "forest-iso", "maximal-outerplanar-iso"),
    *("biconnected-outerplanar-iso", "outerplanar-iso", "graph-iso"),
)
# VF2 may try every order of a set of twins, and calls back into Python to compare colours.
_VF2_VERTICES = 9


def _adapter(name: str, problem: str, function: str) -> Adapter:
    # The searches' pseudo-code leaves the order of a node's edges open.
    return Adapter(name=name, problem=problem, function=function, any_ties=True, presentations=_INDICES)


def _vf2(name: str, problem: str) -> Adapter:
    # Graphs are multigraphs by default, and neither function excludes loops or parallel edges.
    ways = (*_INDICES, "heuristic-order")
    return Adapter(name=name, problem=problem, function=name, max_size=_VF2_VERTICES, presentations=ways)


LIBRARY = Library(
    "rustworkx",
    "rustworkx",
    [
        _adapter("bfs_layers", "bfs", "bfs_layers"),
        _adapter("bfs_search", "bfs", "bfs_search_layers"),
        # With several sources, bfs_search runs from each in the order given.
        _adapter("bfs_search", "bfs-forest", "bfs_forest"),
        _adapter("bfs_search", "bfs-order", "bfs_search_order"),
        _adapter("dfs_search", "dfs-order", "dfs_search_order"),
        _adapter("dfs_edges", "dfs-order", "dfs_edges"),
        _adapter("dfs_search", "dfs-events", "dfs_search_events"),
        _adapter("topological_generations", "tree-heights", "heights"),
        # It is for acyclic graphs, and no breadth-first search: a node waits for all of its predecessors.
        _adapter("layers", "tree-heights", "layers"),
        _adapter("biconnected_components", "blocks", "blocks"),
        *(_vf2(name, problem) for name in ("is_isomorphic", "vf2_mapping") for problem in _ISOMORPHISM),
    ],
)
