"""SciPy's graph traversals and `rankdata`."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np
from gamma_codes import decode
from number_arrays import as_array, order_of, whole_numbers
from scipy import sparse
from scipy.sparse import csgraph
from scipy.stats import rankdata

# A larger graph stays sparse, so that the adapter's own matrix never sets the reach.
_MOST_DENSE_VERTICES = 512


def _matrix(graph: Any, presentation: str) -> tuple[Any, bool]:
    """The matrix, and the `directed` argument that goes with it."""
    adj, n = graph["adj"], len(graph["adj"])
    directed = graph["directed"] or presentation != "triangle"
    if not directed:
        adj = [[v for v in row if u <= v] for u, row in enumerate(adj)]
    index = np.int64 if presentation == "csr-int64" else np.int32
    indptr = np.cumsum([0, *map(len, adj)], dtype=index)
    indices = np.fromiter(chain.from_iterable(adj), index, indptr[-1])
    csr = getattr(sparse, "csr_array", sparse.csr_matrix)
    matrix = csr((np.ones(len(indices)), indices, indptr), shape=(n, n))
    if presentation in ("csc", "lil"):
        matrix = matrix.asformat(presentation)
    elif presentation in ("dense", "masked") and n <= _MOST_DENSE_VERTICES:
        matrix = matrix.toarray()
        if presentation == "masked":
            matrix = np.ma.masked_values(matrix, 0)
    return matrix, directed


def _layers(distances: Any) -> list[list[int]]:
    layers: dict[float, list[int]] = {}
    for v, distance in enumerate(distances.tolist()):
        if distance != np.inf:
            layers.setdefault(distance, []).append(v)
    return [layers.get(depth, []) for depth in range(len(layers))]


def breadth_first_order(graph: Any, source: int, presentation: str) -> Any:
    matrix, directed = _matrix(graph, presentation)
    return csgraph.breadth_first_order(matrix, source, directed, return_predecessors=False).tolist()


def depth_first_order(graph: Any, source: int, presentation: str) -> Any:
    matrix, directed = _matrix(graph, presentation)
    return csgraph.depth_first_order(matrix, source, directed, return_predecessors=False).tolist()


def predecessor_layers(graph: Any, source: int, presentation: str) -> Any:
    matrix, directed = _matrix(graph, presentation)
    order, predecessors = csgraph.breadth_first_order(matrix, source, directed)
    depths = np.full(len(predecessors), np.inf)
    for v in order.tolist():
        depths[v] = 0 if v == source else depths[predecessors[v]] + 1
    return _layers(depths)


def tree_layers(graph: Any, source: int, presentation: str) -> Any:
    matrix, directed = _matrix(graph, presentation)
    tree = csgraph.breadth_first_tree(matrix, source, directed)
    starts, children = tree.indptr.tolist(), tree.indices.tolist()
    layers = [[source]]
    # The range ends the walk even if the result has a cycle.
    for _ in range(len(starts)):
        below = [v for u in layers[-1] for v in children[starts[u] : starts[u + 1]]]
        if not below:
            break
        layers.append(below)
    return layers


def tree_preorder(graph: Any, source: int, presentation: str) -> Any:
    matrix, directed = _matrix(graph, presentation)
    tree = csgraph.depth_first_tree(matrix, source, directed)
    starts, children = tree.indptr.tolist(), tree.indices.tolist()
    order: list[int] = []
    stack = [source]
    # The bound ends the walk even if the result has a cycle.
    while stack and len(order) < len(starts):
        u = stack.pop()
        order.append(u)
        stack += children[starts[u] : starts[u + 1]]
    return order


def distance_layers(graph: Any, source: int, presentation: str) -> Any:
    matrix, directed = _matrix(graph, presentation)
    return _layers(csgraph.dijkstra(matrix, directed, indices=source, unweighted=True))


def _ranks(code: str, bits: str, presentation: str, method: str) -> list[Any]:
    """From 1. A list would become floats if it mixed small numbers with those from 2^63."""
    values = decode(code, bits)
    as_list = presentation == "list" and max(values, default=0) < 2**63
    return list(whole_numbers(rankdata(values if as_list else as_array(values, presentation), method)))


def dense_rank(code: str, bits: str, presentation: str) -> Any:
    return [rank - 1 for rank in _ranks(code, bits, presentation, "dense")]


def competitive_rank(code: str, bits: str, presentation: str) -> Any:
    return [rank - 1 for rank in _ranks(code, bits, presentation, "min")]


def ordinal_order(code: str, bits: str, presentation: str) -> Any:
    return order_of(_ranks(code, bits, presentation, "ordinal"))
