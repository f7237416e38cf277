"""SciPy's graph traversals and `rankdata`."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np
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


def distance_layers(graph: Any, source: int, presentation: str) -> Any:
    matrix, directed = _matrix(graph, presentation)
    return _layers(csgraph.dijkstra(matrix, directed, indices=source, unweighted=True))


def _decode(code: str, bits: str) -> list[int]:
    values, start, flagged = [], 0, code == "zero"
    while start < len(bits):
        if flagged and bits[start] == "0":
            values.append(0)
            start += 1
        else:
            one = bits.index("1", start + flagged)
            start = 2 * one - start - flagged + 1
            values.append(int(bits[one:start], 2))
    return values


def _ranks(code: str, bits: str, presentation: str, method: str) -> list[Any]:
    """From 0. The numbers go as `uint64` where the presentation cannot hold them exactly."""
    values = _decode(code, bits)
    largest = max(values, default=0)
    if largest >= 2**64:
        raise NotImplementedError("no NumPy integer type holds numbers of 2^64 and over")
    data: Any = np.array(values, np.uint64)
    if presentation == "list" and largest < 2**63:
        data = values
    elif presentation == "float64" and largest < 2**53:
        data = data.astype(np.float64)
    elif presentation == "narrowest":
        data = data.astype(np.min_scalar_type(largest))
    return [int(rank) - 1 if rank % 1 == 0 else rank - 1 for rank in rankdata(data, method).tolist()]


def dense_rank(code: str, bits: str, presentation: str) -> Any:
    return _ranks(code, bits, presentation, "dense")


def competitive_rank(code: str, bits: str, presentation: str) -> Any:
    return _ranks(code, bits, presentation, "min")


def ordinal_order(code: str, bits: str, presentation: str) -> Any:
    positions = {rank: index for index, rank in enumerate(_ranks(code, bits, presentation, "ordinal"))}
    return [positions.get(rank, -1) for rank in range(len(positions))]
