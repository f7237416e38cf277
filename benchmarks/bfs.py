"""Time the packed searches against SciPy's `breadth_first_order`: python benchmarks/bfs.py [--sizes N ...]

All get the same CSR arrays, built beforehand, as is the in-adjacency that `packed.trits` reads on a digraph.
SciPy gets them in the form it need not convert (float64 weights, `directed=True`), and is not asked for
predecessors. Degree 8 means 8n adjacency entries. `bitmaps` and `trits` solve `bfs`; `parent-queue` solves
`bfs-order`; `trits forest` solves `bfs-forest`, so it also covers the vertices that SciPy does not reach.
"""

import argparse
from collections.abc import Callable
from functools import partial
from math import isqrt
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order
from timing import best_seconds, print_row

from bitwitness.impls.packed.search.bfs import bfs
from bitwitness.impls.packed.search.breadth_first import parent_queue, trits
from bitwitness.model.csr import Csr, IntArray
from bitwitness.model.forest import Forest
from bitwitness.model.graph import Graph, trusted_csr_graph
from bitwitness.model.layers import Layers
from bitwitness.model.workspace import Workspace

DEGREE = 8
SEED = 1


def graph_of(n: int, sources: IntArray, targets: IntArray, directed: bool = False) -> Graph:
    if not directed:
        proper = sources != targets
        sources, targets = np.append(sources, targets[proper]), np.append(targets, sources[proper])
    # Sorting (source, position) words groups the arcs far sooner than the stable sort in `from_arcs`.
    order = sources.astype(np.int64) << 32
    order |= np.arange(len(order), dtype=np.uint32)
    order.sort()
    sources = (order >> 32).astype(np.int32)
    order &= (1 << 32) - 1
    targets = targets[order]
    del order
    return trusted_csr_graph(Csr.from_arcs(n, sources, targets), directed)


def random_graph(n: int, directed: bool = False) -> Graph:
    edges = DEGREE * n // (1 if directed else 2)
    sources, targets = np.random.default_rng(SEED).integers(n, size=(2, edges), dtype=np.int32)
    return graph_of(n, sources, targets, directed)


def skewed_graph(n: int, directed: bool = False) -> Graph:
    """Degrees follow a power law of exponent 2.5, with the hubs scattered among the vertex numbers."""
    rng = np.random.default_rng(SEED)
    edges = DEGREE * n // (1 if directed else 2)
    names = rng.permutation(n).astype(np.int32)
    sources, targets = (names[(n * rng.random(edges) ** 3).astype(np.int32)] for _ in range(2))
    return graph_of(n, sources, targets, directed)


def grid(n: int) -> Graph:
    cells = np.arange(isqrt(n) ** 2).reshape(isqrt(n), -1)
    return graph_of(cells.size, np.append(cells[:, :-1], cells[:-1]), np.append(cells[:, 1:], cells[1:]))


def path(n: int, shuffled: bool = False) -> Graph:
    order = np.random.default_rng(SEED).permutation(n) if shuffled else np.arange(n)
    return graph_of(n, order[:-1], order[1:])


FAMILIES: dict[str, Callable[[int], Graph]] = {
    "random": random_graph,
    "random-directed": partial(random_graph, directed=True),
    "skewed": skewed_graph,
    "skewed-directed": partial(skewed_graph, directed=True),
    "grid": grid,
    "path": path,
    "path-shuffled": partial(path, shuffled=True),
}


def agrees(layers: Layers, matrix: csr_array, source: int) -> bool:
    """Whether the layers hold SciPy's vertices, each one layer below its parent in SciPy's tree."""
    order, parents = breadth_first_order(matrix, source)
    if not np.array_equal(np.sort(order), np.sort(layers.vertices)):
        return False
    depths = np.zeros(len(parents), np.int64)
    depths[layers.vertices] = np.repeat(np.arange(len(layers)), np.diff(layers.starts))
    return bool(depths[source] == 0 and np.array_equal(depths[order[1:]], depths[parents[order[1:]]] + 1))


def first_tree(forest: Forest) -> Layers:
    size = np.append(np.flatnonzero(forest.parents < 0), len(forest))[1]
    depths = forest.depths[:size]
    return Layers(forest.vertices[:size], np.searchsorted(depths, np.arange(depths[-1] + 2)))


def measure(family: str, graph: Graph, repeats: int) -> None:
    indptr, indices = graph.csr
    matrix = csr_array((np.ones(len(indices)), indices, indptr), shape=(graph.n, graph.n))
    source = int(np.argmax(np.diff(indptr) >= 2))
    roots = np.roll(np.arange(graph.n), -source)
    searches: dict[str, Callable[[Workspace], Any]] = {
        "bitmaps": partial(bfs, graph=graph, source=source),
        "trits": partial(trits.bfs, graph=graph, source=source),
        "trits forest": partial(trits.bfs_forest, graph=graph, roots=roots),
        "parent-queue": partial(parent_queue.bfs_order, graph=graph, source=source),
    }
    scipy_order = partial(breadth_first_order, matrix, source, return_predecessors=False)
    bits = []
    for name, search in searches.items():
        answer = search(space := Workspace())
        if isinstance(answer, Forest):
            answer = first_tree(answer)
        if isinstance(answer, Layers):
            right = agrees(answer, matrix, source)
        else:
            right = np.array_equal(answer, scipy_order())
        if not right:
            raise SystemExit(f"{family}, {graph.n:,} vertices: {name} disagrees with SciPy's search")
        bits.append(space.peak_bits / graph.n)
    rivals = [partial(lambda search: search(Workspace()), search) for search in searches.values()]
    theirs, *seconds = best_seconds(scipy_order, *rivals, repeats=repeats)
    for name, ours, peak in zip(searches, seconds, bits, strict=True):
        times = f"{1000 * ours:.1f}", f"{1000 * theirs:.1f}", f"{theirs / ours:.2f}x"
        print_row(family, f"{graph.n:,}", name, *times, f"{peak:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**6, 10**7])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    print_row("graph", "vertices", "search", "packed ms", "SciPy ms", "speed-up", "bits/vertex")
    for n in options.sizes:
        for family in options.families:
            measure(family, FAMILIES[family](n), options.repeats)


if __name__ == "__main__":
    main()
