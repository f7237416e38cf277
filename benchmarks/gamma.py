"""Time the packed sort and ranks against decoding for NumPy: python benchmarks/gamma.py [--sizes N ...]

Both sides start from the same packed codes, and the sorts end with packed codes. The rival decodes and
encodes with the kernels of `gamma_decode` and `gamma_encode`, in one pass each: it is told the count and the
width beforehand. It takes whichever dtype and method were fastest in a trial. For the ranks these include
shortcuts that a careful NumPy user would find, so the plain `np.unique(return_inverse=True)` is timed too.
Working bits are per bit of input, N. The rival's are those of its decoded array alone.
"""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import numpy as np
from timing import best_seconds

from bitwitness import Bits, packed
from bitwitness.impls.packed.gamma import IMPLEMENTATIONS
from bitwitness.impls.packed.gamma.reader import flag_of, read_block
from bitwitness.impls.packed.gamma.writer import write_values
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace

SEED = 1
TRIAL = 200_000
PROBLEMS = ["gamma-sort", "dense-rank", "competitive-rank"]

FAMILIES: dict[str, Callable[[np.random.Generator, int], IntArray]] = {
    "geometric": lambda rng, count: rng.geometric(0.25, count),
    "8-bit": lambda rng, count: rng.integers(1, 2**8, count),
    "16-bit": lambda rng, count: rng.integers(1, 2**16, count),
    "32-bit": lambda rng, count: rng.integers(1, 2**32, count),
}


def ranks_of_distinct(counts: IntArray, dense: bool) -> IntArray:
    return np.arange(len(counts), dtype=np.int32) if dense else np.cumsum(counts, dtype=np.int32) - counts


def by_inverse(values: IntArray, dense: bool) -> IntArray:
    if dense:
        return np.unique(values, return_inverse=True)[1]
    _, inverse, counts = np.unique(values, return_inverse=True, return_counts=True)
    return ranks_of_distinct(counts, dense).take(inverse)


def by_table(values: IntArray, dense: bool) -> IntArray:
    """Look each number up in a table as long as the largest."""
    distinct, counts = np.unique(values, return_counts=True)
    table = np.empty(int(distinct[-1]) + 1, np.int32)
    table[distinct] = ranks_of_distinct(counts, dense)
    return table[values]


def by_pairs(values: IntArray, dense: bool) -> IntArray:
    """Sort words of a number and its index, which is far faster than `argsort`."""
    pairs = np.empty((len(values), 2), "<u4")
    pairs[:, 0], pairs[:, 1] = np.arange(len(values), dtype=np.uint32), values
    pairs.view("<u8").sort(axis=0)
    steps = np.zeros(len(values), np.int32)
    np.not_equal(pairs[1:, 1], pairs[:-1, 1], out=steps[1:])
    ranks = np.empty(len(values), np.int32)
    if dense:
        ranks[pairs[:, 0]] = np.add.accumulate(steps, out=steps)
    else:
        steps *= np.arange(len(values), dtype=np.int32)
        ranks[pairs[:, 0]] = np.maximum.accumulate(steps, out=steps)
    return ranks


class Rival:
    """A way is a dtype to decode into and the name of a method."""

    def __init__(self, values: IntArray, code: str) -> None:
        self.bits = packed.gamma_encode(values, code=code)
        self.flag, self.count, self.width = flag_of(code), len(values), int(values.max()).bit_length()

    def ways(self, problem: str) -> dict[tuple[str, str], Callable[[], Bits | IntArray]]:
        methods: dict[str, Callable[[str], Bits | IntArray]]
        if problem == "gamma-sort":
            methods = {"sort": partial(self.sort, "quicksort"), "stable sort": partial(self.sort, "stable")}
        else:
            ranks = {"unique": by_inverse, "sort of pairs": by_pairs}
            if self.width <= 24:
                ranks["unique and table"] = by_table
            methods = {name: partial(self.rank, by, problem == "dense-rank") for name, by in ranks.items()}
        dtypes = [f"uint{width}" for width in (8, 16, 32) if width >= self.width]
        return {(dtype, name): partial(run, dtype) for dtype in dtypes for name, run in methods.items()}

    def decode(self, dtype: str) -> IntArray:
        values: IntArray = np.empty(self.count, dtype)
        read_block(self.bits.array, len(self.bits), self.flag, 0, values)
        return values

    def sort(self, kind: Literal["quicksort", "stable"], dtype: str) -> Bits:
        values = self.decode(dtype)
        values.sort(kind=kind)
        output = np.empty(len(self.bits.words), np.uint64)
        write_values(output, np.zeros(2, np.uint64), self.flag, values)
        return Bits.from_words(output, len(self.bits))

    def rank(self, by: Callable[[IntArray, bool], IntArray], dense: bool, dtype: str) -> IntArray:
        return by(self.decode(dtype), dense)


def fastest_first(rival: Rival, problem: str) -> list[tuple[str, str]]:
    ways = rival.ways(problem)
    seconds = dict(zip(ways, best_seconds(*ways.values(), repeats=3), strict=True))
    return sorted(ways, key=seconds.__getitem__)


def same(answer: Any, other: Any) -> bool:
    return answer == other if isinstance(answer, Bits) else np.array_equal(answer, other)


def measure(problem: str, family: str, values: IntArray, code: str, repeats: int) -> list[str]:
    builtin = next(builtin for builtin in IMPLEMENTATIONS if builtin.problem == problem)
    rival, space = Rival(values, code), Workspace()
    ranking = fastest_first(Rival(values[:TRIAL], code), problem)
    # The runner-up may win at the full size.
    ways = ranking[:2] if ranking[1][1] == ranking[0][1] else ranking[:1]
    plain = [way for way in ranking if way[1] == "unique"][:1]
    runs = [rival.ways(problem)[way] for way in ways + plain]
    instance = {"code": code, "bits": rival.bits}
    answer = builtin.run(instance, space)
    if not same(rival.decode("uint32"), values) or not all(same(answer, run()) for run in runs):
        raise SystemExit(f"{problem}, {family}, {len(values):,} numbers: the answer disagrees with NumPy's")
    ours, *seconds = best_seconds(partial(builtin.run, instance), *runs, repeats=repeats)
    theirs, (dtype, method) = min(zip(seconds, ways + plain, strict=True))
    times = f"{1000 * ours:.1f}", f"{1000 * theirs:.1f}", f"{method}, {dtype}", f"{theirs / ours:.2f}×"
    over_plain = f"{seconds[-1] / ours:.1f}×" if plain else ""
    bits = space.peak_bits, 8 * np.dtype(dtype).itemsize * len(values)
    return [*times, over_plain, *(f"{count / len(rival.bits):.2f}N" for count in bits)]


def print_cells(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**6, 10**7])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=PROBLEMS)
    parser.add_argument("--code", choices=["elias", "zero"], default="elias")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    headings = ["problem", "values", "numbers", "packed ms", "NumPy ms", "NumPy's way", "speed-up"]
    headings += ["over plain unique", "working bits", "NumPy's"]
    print_cells(*headings)
    print_cells(*["---"] * len(headings))
    for problem in options.problems:
        for family in options.families:
            for count in options.sizes:
                values = FAMILIES[family](np.random.default_rng(SEED), count)
                cells = measure(problem, family, values, options.code, options.repeats)
                print_cells(problem, family, f"{count:,}", *cells)


if __name__ == "__main__":
    main()
