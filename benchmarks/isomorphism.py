"""Time the packed isomorphism tests: python benchmarks/isomorphism.py [--sizes N ...] [--families F ...]

Each pair is one graph under two random numberings, built beforehand in each side's own form. The built-ins
are called directly, without the check that the graphs are in their class. They must accept the pair, and
reject it once a vertex is moved so that the degrees differ.
Bits cover both graphs, and are divided by the vertices of one.

networkx's `tree_isomorphism` also builds a mapping, and runs with the garbage collector off. igraph's bliss
takes any graph, and gets the splitting heuristic that was fastest on a small pair of the family. A rival runs
in a child process, which is stopped at the CPU time shown after ">"; the ratio is then a lower bound.
"""

import argparse
import gc
import multiprocessing
import signal
from collections.abc import Callable
from functools import cache, partial
from math import inf
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
from networkx.algorithms.isomorphism import tree_isomorphism
from timing import best_seconds

from bitwitness.impls.packed.isomorphism import IMPLEMENTATIONS
from bitwitness.model.csr import Csr, IntArray
from bitwitness.model.graph import Graph, trusted_csr_graph
from bitwitness.model.workspace import Workspace

SEED = 1
TRIAL = 2000
HEURISTICS = ["f", "fl", "fs", "fm", "flm", "fsm"]


def tree(parents: IntArray) -> IntArray:
    """The edges from each vertex but 0 to its parent, as two rows."""
    return np.stack([parents, np.arange(1, len(parents) + 1)])


def uniform_tree(n: int) -> IntArray:
    return np.array(nx.random_labeled_tree(n, seed=SEED).edges).T


def triangulation(n: int) -> IntArray:
    """Each new vertex goes on a random side. The n sides come first, and then the chords, oldest first."""
    sides, chords = [(0, 1), (1, 2), (2, 0)], []
    for v, pick in enumerate(np.random.default_rng(SEED).integers(np.arange(3, n)).tolist(), 3):
        left, right = sides[pick]
        chords.append((left, right))
        sides[pick] = left, v
        sides.append((v, right))
    return np.array(sides + chords).T


def thinned(n: int, kept: int, share: float) -> IntArray:
    """A triangulation's first `kept` edges, its last, and a random share of the others."""
    edges = triangulation(n)
    chosen = np.random.default_rng(SEED).random(edges.shape[1]) < share
    chosen[:kept] = chosen[-1] = True
    return edges[:, chosen]


FAMILIES: dict[str, tuple[str, Callable[[int], IntArray]]] = {
    "uniform-tree": ("tree-iso", uniform_tree),
    "recursive-tree": ("tree-iso", lambda n: tree(np.random.default_rng(SEED).integers(np.arange(1, n)))),
    "binary-tree": ("tree-iso", lambda n: tree(np.arange(n - 1) // 2)),
    "path": ("tree-iso", lambda n: tree(np.arange(n - 1))),
    "star": ("tree-iso", lambda n: tree(np.zeros(n - 1, int))),
    "maximal": ("maximal-outerplanar-iso", triangulation),
    "biconnected": ("biconnected-outerplanar-iso", lambda n: thinned(n, n, 0.5)),
    "outerplanar": ("outerplanar-iso", lambda n: thinned(n, 0, 0.8)),
    # A maximal graph and one leaf: with no symmetry, it is the best case for bliss.
    "rigid-outerplanar": ("outerplanar-iso", lambda n: np.hstack([triangulation(n - 1), [[0], [n - 1]]])),
}


def renumbered(n: int, edges: IntArray, seed: int) -> IntArray:
    rng = np.random.default_rng(seed)
    return rng.permutation(n)[rng.permutation(edges, axis=1)]


def graph_of(n: int, edges: IntArray) -> Graph:
    return trusted_csr_graph(Csr.from_arcs(n, edges.ravel(), edges[::-1].ravel()), False)


def with_a_vertex_moved(n: int, edges: IntArray, problem: str) -> IntArray:
    """A graph of the same class and size whose degrees differ."""
    degrees = np.bincount(edges.ravel(), minlength=n)
    if problem in ("tree-iso", "outerplanar-iso"):
        leaf = int((degrees == 1).argmax())
        kept = edges[:, (edges != leaf).all(axis=0)]
        additions = ([[host], [leaf]] for host in range(n) if host != leaf)
    else:
        # The last vertex is an ear on the last chord. It moves to another side.
        ear = (edges == n - 1).any(axis=0)
        kept = edges[:, ~ear]
        additions = ([[u, v], [n - 1, n - 1]] for u, v in edges[:, :n][:, ~ear[:n]].T)
    for added in additions:
        moved = np.hstack([kept, added])
        if not np.array_equal(np.sort(np.bincount(moved.ravel(), minlength=n)), np.sort(degrees)):
            return moved
    raise SystemExit(f"{n} vertices are too few for a pair that differs")


Test = Callable[[], bool]


def networkx_test(n: int, pair: list[IntArray]) -> Test:
    a, b = (nx.Graph(zip(*edges.tolist(), strict=True)) for edges in pair)
    return lambda: len(tree_isomorphism(a, b)) == n


def bliss_test(heuristic: str, n: int, pair: list[IntArray]) -> Test:
    a, b = (igraph.Graph(n, edges.T) for edges in pair)
    return lambda: bool(a.isomorphic_bliss(b, sh1=heuristic))


def capped_seconds(prepare: Callable[[], Test], cap: float) -> float:
    """The CPU time in which a test accepts its pair, or infinity if that is over `cap`."""
    context = multiprocessing.get_context("fork")
    seconds = context.Value("d", inf, lock=False)

    def run() -> None:
        gc.disable()
        test, verdicts = prepare(), []
        signal.setitimer(signal.ITIMER_PROF, cap)
        [seconds.value] = best_seconds(lambda: verdicts.append(test()), repeats=1)
        signal.setitimer(signal.ITIMER_PROF, 0)
        if verdicts != [True]:
            raise SystemExit("a rival finds no isomorphism")

    child = context.Process(target=run)
    child.start()
    child.join()
    if child.exitcode not in (0, -signal.SIGPROF):
        raise SystemExit(f"a rival ended with status {child.exitcode}")
    return float(seconds.value)


@cache
def best_heuristic(family: str) -> str:
    edges = FAMILIES[family][1](TRIAL)
    pair = [renumbered(TRIAL, edges, seed) for seed in (1, 2)]
    return min(HEURISTICS, key=lambda name: capped_seconds(partial(bliss_test, name, TRIAL, pair), 0.25))


class Rival(NamedTuple):
    """It is stopped after `patience` times our time, but not before `least_cap` seconds."""

    prepare: Callable[[], Test]
    patience: int
    least_cap: int


def measure(family: str, n: int, repeats: int) -> list[str]:
    problem, edges_of = FAMILIES[family]
    builtin = next(builtin for builtin in IMPLEMENTATIONS if builtin.problem == problem)
    edges = edges_of(n)
    pair = [renumbered(n, edges, seed) for seed in (1, 2)]
    instance, space = {"a": graph_of(n, pair[0]), "b": graph_of(n, pair[1])}, Workspace()
    other = graph_of(n, renumbered(n, with_a_vertex_moved(n, edges, problem), 3))
    if not builtin.run(instance, space) or builtin.run({**instance, "b": other}):
        raise SystemExit(f"{family}, {n:,} vertices: the built-in gives a wrong verdict")

    rivals = {"bliss": Rival(partial(bliss_test, best_heuristic(family), n, pair), 15, 1)}
    if problem == "tree-iso":
        rivals["networkx"] = Rival(partial(networkx_test, n, pair), 50, 4)
    ours, theirs, caps = inf, dict[str, float](), dict[str, float]()
    for _ in range(repeats):
        ours = min(ours, *best_seconds(partial(builtin.run, instance), repeats=1))
        for name, rival in rivals.items():
            # A long run is not repeated.
            if theirs.get(name, 0) < 1:
                caps[name] = max(rival.patience * ours, rival.least_cap)
                theirs[name] = min(theirs.get(name, inf), capped_seconds(rival.prepare, caps[name]))

    cells = [f"{1000 * ours:.1f}", f"{space.peak_bits / n:.0f}"]
    for name in "networkx", "bliss":
        if name not in rivals:
            cells += ["", ""]
        elif theirs[name] == inf:
            cells += [f"> {1000 * caps[name]:,.0f}", f"> {int(caps[name] / ours)}×"]
        else:
            cells += [f"{1000 * theirs[name]:,.0f}", f"{theirs[name] / ours:.1f}×"]
    return cells


def print_cells(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**5, 10**6])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    headings = ["graph", "vertices", "packed ms", "bits a vertex"]
    headings += ["networkx ms", "speed-up", "bliss ms", "speed-up"]
    print_cells(*headings)
    print_cells(*["---"] * len(headings))
    for family in options.families:
        for n in options.sizes:
            print_cells(family, f"{n:,}", *measure(family, n, options.repeats))


if __name__ == "__main__":
    main()
