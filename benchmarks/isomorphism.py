"""Time the packed isomorphism tests: python benchmarks/isomorphism.py [--sizes N ...] [--families F ...]

Each pair is one graph under two random numberings, built beforehand in each side's own form. The built-ins
are called directly, without the check that the graphs are in their class. They must accept the pair, and
reject it once an edge is moved so that the degrees differ. Trees up to `--networkx-limit` vertices are also
given to networkx's `tree_isomorphism`, which returns a mapping where the built-in gives only a verdict.
Bits are per vertex of the two graphs together.
"""

import argparse
from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
from bfs import graph_of
from networkx.algorithms.isomorphism import tree_isomorphism
from timing import best_seconds, print_row

from bitwitness.impls.packed.isomorphism.outerplanar import outerplanar_iso
from bitwitness.impls.packed.isomorphism.trees import tree_iso
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

SEED = 1


def tree(parents: IntArray) -> IntArray:
    """The edges from each vertex but 0 to its parent, as two rows."""
    return np.stack([parents, np.arange(1, len(parents) + 1)])


def uniform_tree(n: int) -> IntArray:
    return np.array(nx.random_labeled_tree(n, seed=SEED).edges).T


def triangulation(n: int) -> IntArray:
    """Each new vertex goes on a random side."""
    sides, chords = [(0, 1), (1, 2), (2, 0)], []
    for v, pick in enumerate(np.random.default_rng(SEED).integers(np.arange(3, n)).tolist(), 3):
        left, right = sides[pick]
        chords.append((left, right))
        sides[pick] = left, v
        sides.append((v, right))
    return np.array(sides + chords).T


def thinned_triangulation(n: int) -> IntArray:
    edges = triangulation(n)
    return edges[:, np.random.default_rng(SEED).random(edges.shape[1]) < 0.8]


def windmill(n: int) -> IntArray:
    """Triangles on one hub: the most blocks, and so the most space."""
    blades = np.arange(1, n - 1, 2)
    return np.hstack([tree(np.zeros(n - 1, int)), np.stack([blades, blades + 1])])


TREES: dict[str, Callable[[int], IntArray]] = {
    "uniform-tree": uniform_tree,
    "recursive-tree": lambda n: tree(np.random.default_rng(SEED).integers(np.arange(1, n))),
    "binary-tree": lambda n: tree(np.arange(n - 1) // 2),
    "path": lambda n: tree(np.arange(n - 1)),
    "star": lambda n: tree(np.zeros(n - 1, int)),
}
FAMILIES = {**TREES, "triangulation": triangulation, "thinned": thinned_triangulation, "windmill": windmill}


def renumbered(n: int, edges: IntArray, seed: int) -> Graph:
    rng = np.random.default_rng(seed)
    sources, targets = rng.permutation(n)[rng.permutation(edges, axis=1)]
    return graph_of(n, sources, targets)


def with_an_edge_moved(n: int, edges: IntArray) -> IntArray:
    """Cut off a vertex of least positive degree, and hang it elsewhere so that the degrees change."""
    degrees = np.bincount(edges.ravel(), minlength=n)
    loose = int(np.where(degrees > 0, degrees, n).argmin())
    kept = edges[:, (edges != loose).all(axis=0)]
    for host in range(n):
        moved = np.hstack([kept, [[host], [loose]]])
        changed = not np.array_equal(np.sort(np.bincount(moved.ravel(), minlength=n)), np.sort(degrees))
        if host != loose and changed:
            return moved
    raise SystemExit(f"{n} vertices are too few for a pair that differs")


def measure(family: str, n: int, repeats: int, networkx_limit: int) -> None:
    edges = FAMILIES[family](n)
    a, b = renumbered(n, edges, 1), renumbered(n, edges, 2)
    other = renumbered(n, with_an_edge_moved(n, edges), 3)
    tests = {"tree": tree_iso} if family in TREES else {}
    tests["outerplanar"] = outerplanar_iso
    bits = []
    for name, test in tests.items():
        if not test(space := Workspace(), a, b) or test(Workspace(), a, other):
            raise SystemExit(f"{family}, {n:,} vertices: the {name} test gives a wrong verdict")
        bits.append(space.peak_bits / (2 * n))
    rivals: list[Callable[[], object]] = [
        partial(lambda test: test(Workspace(), a, b), test) for test in tests.values()
    ]
    if family in TREES and n <= networkx_limit:
        pair = [nx.Graph(list(graph.edges())) for graph in (a, b)]

        def theirs() -> None:
            if len(tree_isomorphism(*pair)) != n:
                raise SystemExit(f"{family}, {n:,} vertices: networkx finds no isomorphism")

        rivals.append(theirs)
    seconds = best_seconds(*rivals, repeats=repeats)
    for name, ours, peak in zip(tests, seconds, bits, strict=False):
        compared = name == "tree" and len(seconds) > len(tests)
        against = (f"{1000 * seconds[-1]:.0f}", f"{seconds[-1] / ours:.0f}x") if compared else ("-", "-")
        print_row(family, f"{n:,}", name, f"{1000 * ours:.1f}", *against, f"{peak:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**5, 10**6])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--networkx-limit", type=int, default=10**5)
    options = parser.parse_args()
    print_row("graph", "vertices", "test", "packed ms", "networkx ms", "speed-up", "bits/vertex")
    for n in options.sizes:
        for family in options.families:
            measure(family, n, options.repeats, options.networkx_limit)


if __name__ == "__main__":
    main()
