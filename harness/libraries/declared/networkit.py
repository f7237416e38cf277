"""NetworKit, as its docstrings describe it."""

from bitwitness.libraries.library import Adapter, Library


def _adapter(name: str, problem: str, function: str) -> Adapter:
    return Adapter(
        name=name,
        problem=problem,
        function=function,
        # Graph.addEdge says that multi-edges are not supported.
        without=frozenset({"parallel"}),
        # The traversals promise breadth-first or depth-first order, and none among neighbours.
        any_ties=True,
        presentations=("contiguous", "gaps", "indexed-edges"),
    )


LIBRARY = Library(
    "networkit",
    "networkit",
    [
        _adapter("BFSfrom", "bfs", "bfs_from_layers"),
        _adapter("BFS", "bfs", "distance_layers"),
        _adapter("BFSfrom", "bfs-order", "bfs_from"),
        _adapter("BFSEdgesFrom", "bfs-order", "bfs_edges_from"),
        _adapter("DFSfrom", "dfs-order", "dfs_from"),
        _adapter("DFSEdgesFrom", "dfs-order", "dfs_edges_from"),
        _adapter("Eccentricity", "tree-center", "center"),
        _adapter("BiconnectedComponents", "blocks", "blocks"),
    ],
)
