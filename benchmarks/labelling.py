"""Bits an edge that relabelling saves: python benchmarks/labelling.py [FILE ...] [-n N] [--impl NAME]

"gamma" is a sign bit and the gamma code of |u - v|. "ledger" is what a `dynamic-graph` built-in holds once
it has one arc for each edge; the default is the first packed one, or else the first compact one.
Generated graphs start with shuffled labels, and files with their own.
"""

import argparse
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from timing import print_row

from bitwitness import Graph, InputError, read_graph
from bitwitness.catalog.builtins import builtins_for, require_builtins
from bitwitness.catalog.loading import find_problem
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.families import generate_graph
from bitwitness.labellings import locality_labels, separator_labels
from bitwitness.model.implementation import Implementation
from bitwitness.model.workspace import Workspace

SEED = 1
SHAPES = {
    "grid": ("grid", "square"),
    "triangulation": ("planar", "triangulation"),
    "sparse planar": ("planar", "sparse"),
    "tree": ("tree", "uniform"),
    "random": ("random", "connected"),
}

Arcs = list[tuple[int, int]]


def gamma_bits(arcs: Arcs) -> int:
    return sum(2 * (u - v).bit_length() for u, v in arcs)


def ledger_bits(builtin: Implementation, n: int, arcs: Arcs) -> int:
    space, held = Workspace(), 0
    ops = [*(["add", u, v] for u, v in arcs), ["adjacent", *arcs[0]]]
    for _ in builtin.run({"size": n, "ops": ops}, space):
        held = space.bits
    return held


def measure(
    name: str, graph: Graph, label: Callable[[Graph], list[int]], builtin: Implementation | None
) -> None:
    given = list(dict.fromkeys((u, v) for u, v in graph.edges() if u != v))
    if not given:
        print_row(name, f"{graph.n:,}", "0")
        return
    start = time.process_time()
    labels = label(graph)
    seconds = time.process_time() - start
    both = given, [(labels[u], labels[v]) for u, v in given]
    bits = [gamma_bits(arcs) for arcs in both]
    if builtin is not None:
        bits += [ledger_bits(builtin, graph.n, arcs) for arcs in both]
    cells = [f"{total / len(given):.2f}" for total in bits]
    print_row(name, f"{graph.n:,}", f"{len(given):,}", f"{seconds:.2f}", *cells)


def graphs(n: int, files: list[Path]) -> Iterator[tuple[str, Graph]]:
    for name, (family, shape) in SHAPES.items():
        yield name, generate_graph(family, n, Rng(SEED), shape=shape, relabel=True, shuffle=True)
    for path in files:
        yield path.name, read_graph(path)


def metered_builtin(name: str | None) -> Implementation | None:
    problem = find_problem("dynamic-graph")
    if name is None:
        return next(iter(builtins_for(problem, "packed") + builtins_for(problem, "compact")), None)
    builtin = require_builtins(problem, name)[0]
    if builtin.bound is None:
        raise InputError(f"{builtin.name} keeps no ledger")
    return builtin


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*")
    parser.add_argument("-n", type=int, default=10_000)
    parser.add_argument("--impl")
    options = parser.parse_args()
    try:
        builtin = metered_builtin(options.impl)
        ledger = [] if builtin is None else ["ledger", "after"]
        if builtin is not None:
            print(f"The ledger is that of {builtin.name}.")
        print_row("graph", "vertices", "edges", "seconds", "gamma", "after", *ledger)
        for name, graph in graphs(options.n, options.files):
            measure(name, graph, locality_labels, builtin)
            if name == "tree":
                measure("tree, by separators", graph, separator_labels, builtin)
    except InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
