"""pynauty: isomorphism by nauty's canonical forms."""

from bitwitness.libraries.library import Adapter, Library

_UNROOTED = (
    *("tree-iso", "forest-iso", "maximal-outerplanar-iso", "biconnected-outerplanar-iso"),
    *("outerplanar-iso", "graph-iso"),
)


def _adapter(name: str, problem: str, *without: str) -> Adapter:
    return Adapter(
        name=name,
        problem=problem,
        function=name,
        # `Graph.set_adjacency_dict` says that multigraphs are not supported.
        without=frozenset({"parallel", *without}),
        # Vertices are always 0..n-1, so only the way of building the graph can vary.
        presentations=("dictionary", "sparse", "incremental"),
    )


LIBRARY = Library(
    "pynauty",
    "pynauty",
    [
        # `isomorphic` compares the results of `certificate`, so it covers that too.
        *(
            _adapter(name, problem)
            for name in ("isomorphic", "canon_label")
            for problem in ("rooted-tree-iso", *_UNROOTED)
        ),
        # It refuses coloured graphs, saying that they are not implemented.
        _adapter("canon_graph", "graph-iso", "colors"),
    ],
)
