"""Measure the figures of docs/theorems.md: python benchmarks/theorems.py [PROBLEM...]

Every compact built-in runs once on each workload of its problem, and its answer is verified. Its peak, its
stated bound and what plain arrays take are printed as multiples of the unit. Then come its steps for each
vertex, number or op, and the most that one op after the first took. Indented rows are parts of the ledger
at the peak.
"""

import argparse
import random
from collections.abc import Callable, Iterator
from itertools import islice
from math import log2
from typing import NamedTuple

from plain_arrays import plain_bits

from bitwitness.catalog.builtins import builtins_for
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.impls.compact.dictionaries.vla import VariableArray
from bitwitness.impls.compact.search.breadth_depth.dictionary import Dictionary, dictionary_bits
from bitwitness.model import jsontext
from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import at_peak
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.signature import Instance
from bitwitness.model.steps import StepCounter
from bitwitness.model.workspace import Workspace

SEED = 1
# Forced parameters make some `-tiny` built-ins quadratic.
SMALL = 256


def _measure(problem: str, name: str, instance: Instance) -> float:
    return PROBLEMS[problem].signature.measures[name](instance)


UNITS: dict[str, Callable[[str, Instance], float]] = {
    "n": lambda _, instance: (instance.get("graph") or instance.get("a") or instance["graphs"][0]).n,
    "N": lambda problem, instance: _measure(problem, "N", instance),
    "size": lambda _, instance: instance["size"],
    "sum": lambda problem, instance: _measure(problem, "content", instance),
    "size + sum": lambda problem, instance: instance["size"] + _measure(problem, "content", instance),
    "sum + spans": lambda _, instance: at_peak(tree_history, lambda held, _: held.content + held.spans)(
        **instance
    ),
}


class Run(NamedTuple):
    problem: str
    family: str
    power: int
    """The workload's size is 2^power."""
    unit: str = "n"
    parts: tuple[str, ...] = ()
    """Each is one name in the ledger, or several joined by " + "."""


_ORDINAL = "parentheses + parentheses index"
_SUBGRAPH = "orientation + subgraph"
_EAR_CUTTING = f"{_SUBGRAPH} + inner edges + outer edges + queue"
RUNS = (
    Run("bfs", "random", 14),
    Run("bfs-forest", "random", 10),
    Run("base-array", "ternary", 16, "size"),
    Run("bfs-order", "random", 14),
    Run("dfs-order", "random", 14),
    Run("dfs-events", "random", 10),
    Run("bds-jiang", "random", 14, parts=("pointers",)),
    Run("bds-hs", "random", 14, parts=("pointers",)),
    Run("rank-select", "even", 16, "N"),
    Run("choice-dict", "drain", 16, "size"),
    Run("parens", "uniform", 16, "N"),
    Run("gamma-encode", "geometric", 14, "N"),
    Run("gamma-decode", "geometric", 14, "N"),
    Run("gamma-sort", "geometric", 14, "N"),
    Run("gamma-sort", "32-bit", 14, "N"),
    Run("gamma-argsort", "32-bit", 14, "N"),
    Run("dense-rank", "round-N", 14, "N"),
    Run("competitive-rank", "round-N", 14, "N"),
    Run("rank-index", "round-N", 14, "N"),
    Run("tree-heights", "random", 14),
    Run("tree-center", "random", 14, parts=("degrees",)),
    Run("rooted-tree-iso", "random", 14, parts=(_ORDINAL, "class numbers")),
    Run("tree-iso", "random", 14),
    Run("tree-iso", "colored", 14, parts=(f"{_ORDINAL} + colours",)),
    Run("tree-canon", "random", 14),
    Run("forest-iso", "small-trees", 14, parts=(_ORDINAL,)),
    Run("blocks", "random", 14),
    Run("outer-cycle", "random", 14),
    Run("min-rotation", "random", 14, "N"),
    Run("maximal-outerplanar-iso", "random", 14, parts=(_SUBGRAPH, _EAR_CUTTING, "degrees")),
    Run("biconnected-outerplanar-iso", "random", 14),
    Run("outerplanar-iso", "random", 13),
    Run("outerplanar-canon", "random", 13),
    Run("vla", "mixed", 14, "size + sum"),
    Run("vld", "uniform", 14, "sum"),
    Run("dynamic-graph", "scattered", 14, "size + sum"),
    Run("dynamic-graph", "local", 14, "size"),
    Run("ordered-set", "sparse", 12, "sum"),
    Run("cardinal-tree", "scattered", 14, "sum + spans"),
    Run("cardinal-tree", "random", 14, "sum"),
    Run("mesh", "tetrahedra", 14, "sum"),
)


# The first half of each of these workloads adds one item an op.
GROWING = (
    ("vld", "compact.perfect", "uniform"),
    ("vla", "compact.blocks", "mixed"),
    ("dynamic-graph", "compact.differences", "local"),
    ("ordered-set", "compact.red-black", "sparse"),
    ("cardinal-tree", "compact.differences", "binary"),
    ("mesh", "compact.differences", "tetrahedra"),
)


def print_figures(label: str, workload: str, unit: str, *multiples: float) -> None:
    figures = "".join(
        f"{value:>10,.{0 if value >= 100 else 1 if value >= 10 else 2}f}" for value in multiples
    )
    print(f"{label:<52}{workload:<22}{unit:<18}{figures}", flush=True)


def measure_builtin(run: Run, builtin: Implementation) -> None:
    problem, space = PROBLEMS[run.problem], StepCounter()
    size = SMALL if builtin.name.endswith("-tiny") else 1 << run.power
    instance = problem.supply.workloads[run.family](size, Rng(SEED, run.family, size))
    answer = builtin.run(space.watch(instance), space)
    if isinstance(answer, Iterator):
        answer = problem.signature.collect(space.by_piece(answer))
    label = f"{run.problem} {builtin.name}"
    if violation := problem.oracle.judge(instance, jsontext.exchange_form(answer)):
        raise SystemExit(f"{label}: {violation.message}")
    assert builtin.bound is not None
    unit, bound = UNITS[run.unit](run.problem, instance), builtin.bound(**instance)
    if space.peak_bits > bound:
        raise SystemExit(f"{label} took {space.peak_bits:,} bits, and the bound is {bound:,.0f}")
    bits = [each / unit for each in (space.peak_bits, bound, plain_bits(run.problem, instance))]
    steps = [(space.steps + space.allocated_words) / problem.signature.size(instance)]
    if "ops" in instance:
        steps.append(max(space.piece_steps[1:]))
    print_figures(label, f"{run.family}, {size:,}", f"{run.unit} = {unit:,.0f}", *bits, *steps)
    for part in run.parts:
        names = part.split(" + ")
        if all(name in space.bits_at_peak for name in names):
            print_figures(f"  {part}", "", "", sum(space.bits_at_peak[name] for name in names) / unit)


def measure_dictionary(keys: int = 1 << 12, key_bits: int = 20, value_bits: int = 4) -> None:
    """Chakraborty's Theorem 1.2, in units of c·(log2(u/c) + r)."""
    rng, space = random.Random(SEED), Workspace()
    entries = {key: rng.getrandbits(value_bits) for key in rng.sample(range(1 << key_bits), keys)}
    table = Dictionary(
        space, "table", universe=1 << key_bits, capacity=keys, values=1 << value_bits, seed=SEED
    )
    for key, value in entries.items():
        table.insert(key, value)
    if any(table.get(key) != entries.get(key) for key in (*entries, *range(keys))):
        raise SystemExit("the dictionary gave a wrong answer")
    entry = key_bits - log2(keys) + value_bits
    # A rebuild holds two tables.
    unit, bound = keys * entry, 2 * dictionary_bits(1 << key_bits, keys, 1 << value_bits)
    print_figures("Dictionary", f"{keys:,} keys", f"sum = {unit:,.0f}", space.peak_bits / unit, bound / unit)


def measure_groups(size: int = 1 << 14) -> None:
    """Blandford's Theorem 3.1, in words a block beside the blocks' own."""
    rng, array = random.Random(SEED), VariableArray(Workspace(), "strings", size)
    strings = [rng.randrange(1, 2 << rng.randrange(64)) for _ in range(size)]
    for index in rng.sample(range(size), size):
        array[index] = strings[index]
    if list(array) != strings:
        raise SystemExit("the array gave a wrong answer")
    pool, groups = array.groups.pool, size // 64
    blocks = [
        address for group in range(groups) for address in pool.read(array.groups.record_address(group))[1:]
    ]
    words = groups + pool.live - sum(map(pool.size, blocks))
    # A group takes 3 words and has a block, which takes 2.
    print_figures(
        "Groups, in words", f"{size:,} strings", f"blocks = {len(blocks):,}", words / len(blocks), 5
    )


def measure_items(problem: str, name: str, family: str, least: int = 16_000, most: int = 32_000) -> None:
    """The most bits an item, at rest and at the peak so far, while a structure grows between those sizes."""
    (builtin,) = builtins_for(PROBLEMS[problem], name)
    space, rest, peak = Workspace(), 0.0, 0.0
    # An array has all its places from the start, so only the full one has a figure.
    least = most if problem == "vla" else least
    instance = PROBLEMS[problem].supply.workloads[family](2 * most, Rng(SEED, family, most))
    for items, _ in enumerate(islice(builtin.run(instance, space), most), 1):
        if items >= least:
            rest, peak = max(rest, space.bits / items), max(peak, space.peak_bits / items)
    print_figures(f"{problem} {name}", f"{family}, {most:,}", "item", rest, peak)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", metavar="PROBLEM")
    problems = parser.parse_args().problems
    if unknown := set(problems) - {run.problem for run in RUNS}:
        parser.error(f"no workload for {', '.join(sorted(unknown))}")
    headings = "".join(f"{word:>10}" for word in ("measured", "bound", "plain", "steps", "most"))
    print(f"{'':<52}{'workload':<22}{'unit':<18}{headings}")
    for run in RUNS:
        if not problems or run.problem in problems:
            for builtin in builtins_for(PROBLEMS[run.problem], "compact"):
                measure_builtin(run, builtin)
    if not problems:
        measure_dictionary()
        measure_groups()
    print(f"\n{'':<92}{'at rest':>10}{'peak':>10}")
    for problem, name, family in GROWING:
        if not problems or problem in problems:
            measure_items(problem, name, family)


if __name__ == "__main__":
    main()
