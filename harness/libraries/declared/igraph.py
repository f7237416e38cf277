"""igraph, as its docstrings and the manual of its C core describe it."""

from bitwitness.libraries.library import Adapter, Library

_UNROOTED = (
    *("tree-iso", "forest-iso", "maximal-outerplanar-iso", "biconnected-outerplanar-iso"),
    *("outerplanar-iso", "graph-iso"),
)
_ISOMORPHISM = ("rooted-tree-iso", *_UNROOTED)
# VF2 may try every order of a set of twins, such as the leaves of a star.
_VF2_VERTICES = 11


def _adapter(name: str, problem: str, function: str, *without: str, max_size: int | None = None) -> Adapter:
    return Adapter(
        name=name,
        problem=problem,
        function=function,
        without=frozenset(without),
        max_size=max_size,
        # No traversal's docstring states an order among neighbours.
        any_ties=True,
        presentations=("edges", "reversed", "deleted"),
    )


LIBRARY = Library(
    "igraph",
    "igraph",
    [
        _adapter("bfs", "bfs", "bfs_layers"),
        _adapter("bfsiter", "bfs", "bfsiter_layers"),
        _adapter("distances", "bfs", "distance_layers"),
        *(_adapter(name, "bfs-order", name) for name in ("bfs", "bfsiter")),
        *(_adapter(name, "dfs-order", name) for name in ("dfs", "dfsiter")),
        _adapter("eccentricity", "tree-center", "center"),
        _adapter("biconnected_components", "blocks", "blocks"),
        _adapter("articulation_points", "blocks", "articulation_points"),
        # igraph_isomorphic takes no colours. It sends multigraphs to VF2, so only they need the cap.
        *(_adapter("isomorphic", problem, "isomorphic", "colors", "parallel") for problem in _UNROOTED),
        _adapter("isomorphic-multigraphs", "graph-iso", "isomorphic", "colors", max_size=_VF2_VERTICES),
        # igraph_isomorphic_bliss: multiple edges are not supported, and give a wrong result.
        *(
            _adapter(name, problem, name, "parallel")
            for name in ("isomorphic_bliss", "canonical_permutation")
            for problem in _ISOMORPHISM
        ),
        # VF2 refuses loops, and igraph_isomorphic simplifies a multigraph before it calls VF2.
        *(
            _adapter("isomorphic_vf2", problem, "isomorphic_vf2", "loops", "parallel", max_size=_VF2_VERTICES)
            for problem in _ISOMORPHISM
        ),
    ],
)
