"""Time `bitwitness.verify` on the searches' answers: python benchmarks/oracles.py [--size N]

The graph is random, with 8 adjacency entries a vertex, and starts as CSR arrays for each problem.
"""

import argparse
import time

from searches import random_graph
from timing import print_row

import bitwitness

PROBLEMS = ("bfs", "bfs-forest", "bfs-order", "dfs-order", "dfs-events", "bds-jiang", "bds-hs")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=10**6)
    parser.add_argument("--impl", default="packed")
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=PROBLEMS)
    options = parser.parse_args()
    csr = random_graph(options.size, directed=True).csr
    print_row("problem", "CPU seconds")
    for problem in options.problems:
        start = {"roots": list(range(options.size))} if problem == "bfs-forest" else {"source": 0}
        graph = bitwitness.Graph.from_csr(*csr, directed=True)
        answer = bitwitness.solve(problem, impl=options.impl, graph=graph, **start)
        instance = {"graph": bitwitness.Graph.from_csr(*csr, directed=True), **start}
        began = time.process_time()
        violation = bitwitness.verify(problem, instance, answer)
        seconds = time.process_time() - began
        if violation is not None:
            raise SystemExit(str(violation))
        print_row(problem, f"{seconds:.1f}")


if __name__ == "__main__":
    main()
