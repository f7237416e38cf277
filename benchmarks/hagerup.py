"""Compare Hagerup's BFS versions on regular and skewed degrees: python benchmarks/hagerup.py [--size N]

Each graph has about 4n adjacency entries. The two skewed ones are the same graph, numbered by falling and by
rising degree: with no tables an early vertex is the dearest to reach, so section 4.3 favours the second.
Bits are those beyond n·log2(3), and times are relative to the full tables on the same graph.
"""

import argparse
import random
from collections import deque
from collections.abc import Iterator
from functools import partial
from math import log2

from timing import best_seconds, print_row

from bitwitness import verify
from bitwitness.impls.compact.search.hagerup.bfs import hagerup_bfs
from bitwitness.model.graph import Graph, adjacency_of, trusted_graph
from bitwitness.model.problems.search import BFS
from bitwitness.model.workspace import Workspace

SEED = 1
STRIDES = {"full tables": 1, "t = 2": 2, "t = 4": 4, "table-free": None}


def graphs(n: int) -> Iterator[tuple[str, Graph]]:
    rng = random.Random(SEED)
    cycles = [rng.sample(range(n), n) for _ in range(2)]
    yield "4-regular", trusted_graph(adjacency_of(n, [(c[v - 1], c[v]) for c in cycles for v in range(n)]))

    edges = [(int(v * rng.random() ** 6), v) for v in range(1, n) for _ in range(2)]
    degrees = [len(row) for row in adjacency_of(n, edges)]
    for label, falling in ("hubs first", True), ("hubs last", False):
        name = {v: rank for rank, v in enumerate(sorted(range(n), key=degrees.__getitem__, reverse=falling))}
        yield label, trusted_graph(adjacency_of(n, [(name[u], name[v]) for u, v in edges]))


def search(graph: Graph, stride: int | None) -> None:
    deque(hagerup_bfs(Workspace(), graph, graph.n // 2, t=stride), maxlen=0)


def extra_bits(graph: Graph, stride: int | None) -> float:
    space, source = Workspace(), graph.n // 2
    layers = BFS.collect(hagerup_bfs(space, graph, source, t=stride))
    if violation := verify("bfs", {"graph": graph, "source": source}, layers):
        raise SystemExit(f"stride {stride}: {violation}")
    return space.peak_bits - graph.n * log2(3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=2**13)
    parser.add_argument("--repeats", type=int, default=2)
    options = parser.parse_args()
    print_row("graph", "version", "extra bits", "/ (log2 n)²", "seconds", "time ratio")
    for label, graph in graphs(options.size):
        extras = [extra_bits(graph, stride) for stride in STRIDES.values()]
        rivals = [partial(search, graph, stride) for stride in STRIDES.values()]
        times = best_seconds(*rivals, repeats=options.repeats)
        for version, extra, seconds in zip(STRIDES, extras, times, strict=True):
            bits = f"{extra:,.0f}", f"{extra / log2(graph.n) ** 2:.2f}"
            print_row(label, version, *bits, f"{seconds:.2f}", f"{seconds / times[0]:.2f}x")


if __name__ == "__main__":
    main()
