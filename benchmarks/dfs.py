"""Time `packed.pointers` against SciPy's `depth_first_order`.

SciPy's graph is built outside the clock, and it is not asked for predecessors. Ours is called through
`bitwitness.solve`. Times are the least CPU time. The random and skewed graphs have average degree 8.

SciPy has no events and no breadth-depth search, so its preorder is the yardstick for all four problems. But
the breadth-depth searches take other routes, which on a grid run down the columns instead of along the rows.
So each is also timed against a search by the same route: Jiang's against SciPy on reversed lists, and
Horowitz and Sahni's against the textbook version, compiled, with a byte and a stack entry for each vertex.
"""

from functools import partial

import numba
import numpy as np
from scipy.sparse.csgraph import depth_first_order
from searches import Case, chosen_cases, matrix_of, milliseconds, print_cells, print_header, race

from bitwitness.model.csr import Csr, IntArray
from bitwitness.model.events import LABEL, NONTREE, RETREAT, SCAN, TREE

IMPL = "packed.pointers"
PROBLEMS = ("dfs-order", "bds-jiang", "bds-hs", "dfs-events")
SAME_ROUTE = {"bds-jiang": "SciPy, mirrored", "bds-hs": "textbook"}


def mirrored(csr: Csr) -> Csr:
    """Every list reversed. Reversing the arrays also renumbers v as n - 1 - v."""
    return Csr(len(csr.indices) - csr.indptr[::-1], len(csr.indptr) - 2 - csr.indices[::-1])


@numba.njit
def textbook_bds_hs(indptr: IntArray, indices: IntArray, source: int) -> IntArray:
    n = len(indptr) - 1
    marked, stack, order = np.zeros(n, np.bool_), np.empty(n, np.uint32), np.empty(n, np.int32)
    marked[source], stack[0] = True, source
    height, written = 1, 0
    while height:
        height -= 1
        u = order[written] = stack[height]
        written += 1
        for arc in range(np.uint64(indptr[u]), np.uint64(indptr[u + 1])):
            v = np.uint32(indices[arc])
            if not marked[v]:
                marked[v], stack[height] = True, v
                height += 1
    return order[:written]


@numba.njit
def are_the_events(
    indptr: IntArray, indices: IntArray, source: int, kinds: IntArray, sources: IntArray, targets: IntArray
) -> bool:
    """Whether a textbook search takes exactly these steps."""
    labelled, parents, arcs = np.zeros(len(indptr), np.bool_), np.full(len(indptr), -1), indptr.copy()
    u, child = source, -1
    for at in range(len(kinds)):
        kind, owner, target = LABEL, u, targets[at]
        if u < 0:
            return False
        if not labelled[u]:
            labelled[u] = True
        elif child >= 0:
            kind, target, child = RETREAT, child, -1
        elif arcs[u] == indptr[u + 1]:
            kind, child, u = SCAN, u, parents[u]
        else:
            kind, target = NONTREE, indices[arcs[u]]
            arcs[u] += 1
            if not labelled[target]:
                kind, parents[target], u = TREE, u, target
        if kinds[at] != kind or sources[at] != owner or targets[at] != target:
            return False
    return u < 0


def measure(case: Case) -> None:
    csr, source, last = case.graph.csr, case.source, case.graph.n - 1
    bits = {problem: case.bits_a_vertex(problem, IMPL) for problem in PROBLEMS}
    preorder = partial(depth_first_order, return_predecessors=False)
    # Compiles it, on a graph of one vertex.
    textbook_bds_hs(*Csr.from_lists([[]]), 0)
    answers, seconds = race(
        {
            "SciPy": partial(preorder, matrix_of(csr), source),
            "SciPy, mirrored": partial(preorder, matrix_of(mirrored(csr)), last - source),
            "textbook": partial(textbook_bds_hs, *csr, source),
            **{problem: case.solver(problem, IMPL) for problem in PROBLEMS},
        }
    )
    case.require(np.array_equal(answers["dfs-order"], answers["SciPy"]), "dfs-order")
    case.require(np.array_equal(answers["bds-jiang"], last - answers["SciPy, mirrored"]), "bds-jiang")
    case.require(np.array_equal(answers["bds-hs"], answers["textbook"]), "bds-hs")
    events = answers["dfs-events"]
    case.require(are_the_events(*csr, source, events.kinds, events.sources, events.targets), "dfs-events")
    for problem in PROBLEMS:
        ours, theirs = seconds[problem], seconds["SciPy"]
        same_route = f"{seconds[SAME_ROUTE[problem]] / ours:.2f}×" if problem in SAME_ROUTE else ""
        cells = (
            milliseconds(theirs),
            milliseconds(ours),
            f"{theirs / ours:.2f}×",
            same_route,
            f"{bits[problem]:.2f}",
        )
        print_cells(case.family, f"{case.graph.n:,}", f"`{problem}`", *cells)


def main() -> None:
    cases = chosen_cases(__doc__)
    print_header(
        "graph",
        "vertices",
        "problem",
        "SciPy ms",
        "packed ms",
        "speed-up",
        "over the same route",
        "bits a vertex",
    )
    for case in cases:
        measure(case)


if __name__ == "__main__":
    main()
