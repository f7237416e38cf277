"""SciPy, as the docstrings of `scipy.sparse.csgraph` and `scipy.stats.rankdata` describe it."""

from bitwitness.libraries.library import Adapter, Library

# csgraph takes CSR, CSC, LIL, dense and masked input, and with directed=False follows an entry both ways.
_MATRICES = ("csr-int32", "csr-int64", "csc", "lil", "dense", "masked", "triangle")
_ARRAYS = ("list", "uint64", "narrowest", "float64")


def _search(name: str, problem: str, function: str, *without: str) -> Adapter:
    # Both traversals say that their order is not unique, and may vary between versions.
    return Adapter(
        name=name,
        problem=problem,
        function=function,
        without=frozenset(without),
        any_ties=True,
        presentations=_MATRICES,
    )


def _ranking(problem: str, function: str) -> Adapter:
    return Adapter(name="rankdata", problem=problem, function=function, int_bits=64, presentations=_ARRAYS)


LIBRARY = Library(
    "scipy",
    "scipy",
    [
        _search("breadth_first_order", "bfs", "predecessor_layers"),
        _search("breadth_first_tree", "bfs", "tree_layers"),
        _search("dijkstra", "bfs", "distance_layers"),
        _search("breadth_first_order", "bfs-order", "breadth_first_order"),
        _search("depth_first_order", "dfs-order", "depth_first_order"),
        # A matrix has no order of children. Only in an undirected graph is each order that of some search.
        _search("depth_first_tree", "dfs-order", "tree_preorder", "directed"),
        # The method "ordinal" breaks ties by input position, so its ranks invert a stable sort.
        _ranking("gamma-argsort", "ordinal_order"),
        _ranking("dense-rank", "dense_rank"),
        _ranking("competitive-rank", "competitive_rank"),
    ],
)
