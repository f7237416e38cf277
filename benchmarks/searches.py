"""What the search benchmarks share: the graphs, the options, and a race whose answers are kept."""

import argparse
import time
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from math import isqrt
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from timing import best_seconds

import bitwitness
from bitwitness.impls.packed.search import IMPLEMENTATIONS
from bitwitness.model.csr import Csr, IntArray
from bitwitness.model.graph import Graph, trusted_csr_graph
from bitwitness.model.workspace import Workspace

DEGREE = 8
SEED = 1
RACE_SECONDS = 8
MOST_ROUNDS = 15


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


def skewed_graph(n: int) -> Graph:
    """Degrees follow a power law of exponent 2.5, with the hubs scattered among the vertex numbers."""
    rng = np.random.default_rng(SEED)
    names = rng.permutation(n).astype(np.int32)
    sources, targets = (names[(n * rng.random(DEGREE * n // 2) ** 3).astype(np.int32)] for _ in range(2))
    return graph_of(n, sources, targets)


def grid(n: int) -> Graph:
    """A square numbered row by row. Each list runs right, down, left, up."""
    cells = np.arange(isqrt(n) ** 2, dtype=np.int32).reshape(isqrt(n), -1)
    return graph_of(cells.size, np.append(cells[:, :-1], cells[:-1]), np.append(cells[:, 1:], cells[1:]))


def path(n: int) -> Graph:
    return graph_of(n, np.arange(n - 1), np.arange(1, n))


FAMILIES: dict[str, Callable[[int], Graph]] = {
    "random": random_graph,
    "skewed": skewed_graph,
    "grid": grid,
    "path": path,
}


class Case(NamedTuple):
    family: str
    graph: Graph
    source: int

    def solver(self, problem: str, impl: str) -> Callable[[], Any]:
        return partial(bitwitness.solve, problem, impl=impl, graph=self.graph, source=self.source)

    def bits_a_vertex(self, problem: str, impl: str) -> float:
        """From a run of its own, which also compiles what the race will need."""
        builtin = next(each for each in IMPLEMENTATIONS if (each.problem, each.name) == (problem, impl))
        builtin.run({"graph": self.graph, "source": self.source}, space := Workspace())
        return space.peak_bits / self.graph.n

    def require(self, is_right: bool, name: str) -> None:
        if not is_right:
            raise SystemExit(f"{self.family}, {self.graph.n:,} vertices: the answer of {name} is wrong")


def chosen_cases(description: str | None) -> Iterator[Case]:
    """The command line's cases, smallest first. Each graph is built when its turn comes."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**6, 10**7])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=["random", "skewed", "grid"])
    options = parser.parse_args()
    if min(options.sizes) < 20_000:
        parser.error("--sizes start at 20000, since `solve` turns a small answer into lists")
    return (_case(family, n) for n in sorted(options.sizes) for family in options.families)


def _case(family: str, n: int) -> Case:
    indptr, indices = FAMILIES[family](n).csr
    return Case(family, Graph.from_csr(indptr, indices), int(np.argmax(np.diff(indptr) >= 2)))


def matrix_of(csr: Csr) -> csr_array:
    """The form that SciPy need not convert: float64 weights, to be searched with `directed=True`."""
    n = len(csr.indptr) - 1
    return csr_array((np.ones(len(csr.indices)), csr.indices, csr.indptr), shape=(n, n))


def race(runs: Mapping[str, Callable[[], Any]]) -> tuple[dict[str, Any], dict[str, float]]:
    """Each run's first answer, and its least CPU time over as many rounds as fit in `RACE_SECONDS`."""
    answers, first = {}, []
    for name, run in runs.items():
        start = time.process_time()
        answers[name] = run()
        first.append(time.process_time() - start)
    later = best_seconds(*runs.values(), repeats=min(MOST_ROUNDS - 1, int(RACE_SECONDS / sum(first))))
    return answers, dict(zip(runs, map(min, first, later), strict=True))


def print_header(*titles: str) -> None:
    print_cells(*titles)
    print("|---" * len(titles) + "|")


def print_cells(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.1f}"
