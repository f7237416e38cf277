"""Time `packed.pointers` against SciPy's `depth_first_order`: python benchmarks/dfs.py [--sizes N ...]

All get the same CSR arrays, built beforehand. SciPy gets them in the form it need not convert, and is not
asked for predecessors. It has no events and no breadth-depth search, so its preorder is the yardstick for all
four problems. It rereads a list at each return to it, which is quadratic in a hub's degree, so above 10^6
vertices only the random graphs run unless `--families` says otherwise.
"""

import argparse
from functools import partial

import numpy as np
from bfs import FAMILIES
from scipy.sparse import csr_array
from scipy.sparse.csgraph import depth_first_order
from timing import best_seconds, print_row

from bitwitness.impls.packed.search.depth_first.bds_hs import bds_hs
from bitwitness.impls.packed.search.depth_first.dfs import bds_jiang, dfs_events, dfs_order
from bitwitness.model.csr import Csr, IntArray
from bitwitness.model.events import LABEL, NONTREE, RETREAT, SCAN, TREE, Events
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

SEARCHES = {"dfs-order": dfs_order, "dfs-events": dfs_events, "bds-jiang": bds_jiang, "bds-hs": bds_hs}


def matrix_of(csr: Csr) -> csr_array:
    n = len(csr.indptr) - 1
    return csr_array((np.ones(len(csr.indices)), csr.indices, csr.indptr), shape=(n, n))


def scipy_order(matrix: csr_array, source: int) -> IntArray:
    order: IntArray = depth_first_order(matrix, source, return_predecessors=False)
    return order


def jiang_order(csr: Csr, source: int) -> IntArray:
    """SciPy's preorder with every list reversed. Reversing the arrays also renumbers v as n - 1 - v."""
    last = len(csr.indptr) - 2
    mirrored = Csr(len(csr.indices) - csr.indptr[::-1], last - csr.indices[::-1])
    return last - scipy_order(matrix_of(mirrored), last - source)


def horowitz_sahni_order(csr: Csr, source: int) -> IntArray:
    starts, targets = csr.indptr.data, csr.indices.data
    marked, stack, order = bytearray(len(starts)), [source], []
    marked[source] = True
    while stack:
        order.append(u := stack.pop())
        for v in targets[starts[u] : starts[u + 1]]:
            if not marked[v]:
                marked[v] = True
                stack.append(v)
    return np.array(order)


def events_agree(events: Events, csr: Csr, source: int) -> bool:
    """Whether the events follow SciPy's tree, and take each reached vertex's list once and in order."""
    order, parents = depth_first_order(matrix_of(csr), source)
    kinds, sources, targets = events.kinds, events.sources, events.targets
    tree, retreat, scanned = kinds == TREE, kinds == RETREAT, sources[kinds == SCAN]
    entries = tree | (kinds == NONTREE)
    reached = np.zeros(len(parents), bool)
    reached[order] = True
    pairs = (
        (sources[kinds == LABEL], order),
        (targets[tree], order[1:]),
        (sources[tree], parents[order[1:]]),
        (np.sort(scanned), np.sort(order)),
        (targets[retreat], scanned[:-1]),
        (sources[retreat], parents[scanned[:-1]]),
        (targets[entries][np.argsort(sources[entries], kind="stable")], csr.indices[reached[csr.sources()]]),
    )
    return all(np.array_equal(found, expected) for found, expected in pairs)


def checked_bits(problem: str, graph: Graph, source: int) -> int:
    """The peak working space of a run whose answer is right."""
    space = Workspace()
    answer = SEARCHES[problem](space, graph, source)
    if isinstance(answer, Events):
        right = events_agree(answer, graph.csr, source)
    else:
        reference = {
            "dfs-order": lambda csr, source: scipy_order(matrix_of(csr), source),
            "bds-jiang": jiang_order,
            "bds-hs": horowitz_sahni_order,
        }[problem]
        right = np.array_equal(np.asarray(answer), reference(graph.csr, source))
    if not right:
        raise SystemExit(f"{problem}, {graph.n:,} vertices: the answer disagrees with the reference")
    return space.peak_bits


def measure(family: str, graph: Graph, repeats: int) -> None:
    def search(problem: str) -> object:
        return SEARCHES[problem](Workspace(), graph, source)

    source = int(np.argmax(np.diff(graph.csr.indptr) >= 2))
    peaks = [checked_bits(problem, graph, source) for problem in SEARCHES]
    rivals = [partial(search, problem) for problem in SEARCHES]
    *times, theirs = best_seconds(
        *rivals, partial(scipy_order, matrix_of(graph.csr), source), repeats=repeats
    )
    for problem, ours, bits in zip(SEARCHES, times, peaks, strict=True):
        cells = f"{1000 * ours:.1f}", f"{1000 * theirs:.1f}", f"{theirs / ours:.2f}x", f"{bits / graph.n:.2f}"
        print_row(family, f"{graph.n:,}", problem, *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**6, 10**7])
    parser.add_argument("--families", nargs="+", choices=FAMILIES)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    print_row("graph", "vertices", "problem", "packed ms", "SciPy ms", "speed-up", "bits/vertex")
    for n in options.sizes:
        for family in options.families or [name for name in FAMILIES if n <= 10**6 or "random" in name]:
            measure(family, FAMILIES[family](n), options.repeats)


if __name__ == "__main__":
    main()
