"""Time the packed breadth-first searches against SciPy, igraph, rustworkx and NetworKit.

Every library gets the same undirected graph in its own form, built outside the clock, and one thread. Each is
asked for the cheapest thing that takes a whole search: SciPy for the order without predecessors, rustworkx
for the layers, igraph and NetworKit for the distances. Ours are called through `bitwitness.solve`. Times are
the least CPU time, and speed-ups are over the fastest library. The random and skewed graphs have average
degree 8.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from scipy.sparse.csgraph import breadth_first_order
from searches import (
    Case,
    chosen_cases,
    matrix_of,
    milliseconds,
    print_cells,
    print_header,
    race,
)

from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph

OURS = ("packed.bitmaps", "packed.trits")
LEFT_BEHIND = 1.5
"""A library this many times slower than the fastest is not built for larger graphs of that family."""


def edges_of(graph: Graph) -> tuple[IntArray, IntArray]:
    sources, targets = graph.csr.sources(), graph.csr.indices
    once = sources <= targets
    return sources[once], targets[once]


def scipy_search(graph: Graph, source: int) -> Callable[[], Any]:
    return partial(breadth_first_order, matrix_of(graph.csr), source, return_predecessors=False)


def igraph_search(graph: Graph, source: int) -> Callable[[], Any]:
    import igraph

    theirs = igraph.Graph(n=graph.n, edges=np.column_stack(edges_of(graph)))
    return lambda: theirs.distances(source)[0]


def rustworkx_search(graph: Graph, source: int) -> Callable[[], Any]:
    import rustworkx

    theirs = rustworkx.PyGraph()
    theirs.add_nodes_from([None] * graph.n)
    theirs.extend_from_edge_list(list(zip(*(ends.tolist() for ends in edges_of(graph)), strict=True)))
    return partial(rustworkx.bfs_layers, theirs, [source])


def networkit_search(graph: Graph, source: int) -> Callable[[], Any]:
    import networkit

    networkit.setNumberOfThreads(1)
    theirs = networkit.Graph(graph.n)
    theirs.addEdges(tuple(ends.astype(np.uint64) for ends in edges_of(graph)))
    return lambda: networkit.distance.BFS(theirs, source, storePaths=False).run().getDistances(asarray=True)


LIBRARIES = {
    "SciPy": scipy_search,
    "igraph": igraph_search,
    "rustworkx": rustworkx_search,
    "NetworKit": networkit_search,
}


def depths_of(layers: Iterable[Any], n: int) -> IntArray:
    """Each vertex's layer: -1 if it has none, and -2 everywhere if any vertex has two places."""
    depths, places = np.full(n, -1), 0
    for depth, layer in enumerate(layers):
        depths[layer] = depth
        places += len(layer)
    return depths if places == np.count_nonzero(depths >= 0) else np.full(n, -2)


def verify(case: Case, answers: dict[str, Any]) -> None:
    """Our first answer must put each vertex one below its parent in SciPy's tree, and the rest agree."""
    n = case.graph.n
    order, parents = breadth_first_order(matrix_of(case.graph.csr), case.source)
    depths, expected = depths_of(answers[OURS[0]], n), np.full(n, -1)
    expected[case.source], expected[order[1:]] = 0, depths[parents[order[1:]]] + 1
    for name, answer in answers.items():
        if name == "SciPy":
            case.require(np.array_equal(answer, order), name)
        elif name in ("igraph", "NetworKit"):
            distances = np.asarray(answer, float)
            case.require(np.array_equal(np.where(distances < n, distances, -1), expected), name)
        else:
            case.require(np.array_equal(depths_of(answer, n), expected), name)


def measure(case: Case, libraries: list[str]) -> list[str]:
    """Print the case's row, and return the libraries that kept up."""
    bits = {impl: case.bits_a_vertex("bfs", impl) for impl in OURS}
    runs = {impl: case.solver("bfs", impl) for impl in OURS}
    answers, seconds = race(runs | {name: LIBRARIES[name](case.graph, case.source) for name in libraries})
    verify(case, answers)
    fastest = min(seconds[name] for name in libraries)
    cells = [milliseconds(seconds[name]) if name in libraries else "left out" for name in LIBRARIES]
    for impl in OURS:
        cells += milliseconds(seconds[impl]), f"{fastest / seconds[impl]:.2f}×", f"{bits[impl]:.3f}"
    print_cells(case.family, f"{case.graph.n:,}", *cells)
    return [name for name in libraries if seconds[name] < LEFT_BEHIND * fastest]


def main() -> None:
    cases = chosen_cases(__doc__)
    ours = [title for impl in OURS for title in (f"`{impl}` ms", "speed-up", "bits a vertex")]
    print_header("graph", "vertices", *[f"{name} ms" for name in LIBRARIES], *ours)
    contenders: dict[str, list[str]] = {}
    for case in cases:
        contenders[case.family] = measure(case, contenders.get(case.family, list(LIBRARIES)))
    print(
        f"\nLeft out: at a smaller size it took at least {LEFT_BEHIND} times as long as the fastest library."
    )


if __name__ == "__main__":
    main()
