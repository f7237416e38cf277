"""Time the packed sort and ranks against decoding for NumPy: python benchmarks/gamma.py [--sizes N ...]

Both sides start from the same packed codes, and the sorts end with packed codes. The rival decodes and
encodes with the packed tier's own kernels, in one pass each: it is told the count and the width beforehand,
and holds the numbers as uint32 where they fit, which NumPy sorts fastest.
"""

import argparse
from collections.abc import Callable

import numpy as np
from timing import best_seconds, print_row

from bitwitness import Bits, packed
from bitwitness.impls.packed.gamma import IMPLEMENTATIONS
from bitwitness.impls.packed.gamma.reader import flag_of, read_block
from bitwitness.impls.packed.gamma.writer import write_values
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace

SEED = 1

FAMILIES: dict[str, Callable[[np.random.Generator, int], IntArray]] = {
    "geometric": lambda rng, count: rng.geometric(0.25, count),
    "zipf": lambda rng, count: np.minimum(rng.zipf(2, count), 2**32 - 1),
    "8-bit": lambda rng, count: rng.integers(1, 2**8, count),
    "16-bit": lambda rng, count: rng.integers(1, 2**16, count),
    "32-bit": lambda rng, count: rng.integers(1, 2**32, count),
    "63-bit": lambda rng, count: rng.integers(1, 2**63, count),
}


class Rival:
    def __init__(self, values: IntArray, code: str) -> None:
        self.bits = packed.gamma_encode(values, code=code)
        self.flag = flag_of(code)
        self.count = len(values)
        self.dtype = np.uint32 if values.max() < 2**32 else np.uint64

    def decode(self) -> IntArray:
        values: IntArray = np.empty(self.count, self.dtype)
        read_block(self.bits.array, len(self.bits), self.flag, 0, values)
        return values

    def sort(self) -> Bits:
        values = self.decode()
        values.sort()
        output = np.empty(len(self.bits.words), np.uint64)
        write_values(output, np.zeros(2, np.uint64), self.flag, values)
        return Bits.from_words(output, len(self.bits))

    def dense_rank(self) -> IntArray:
        return np.unique(self.decode(), return_inverse=True)[1]

    def competitive_rank(self) -> IntArray:
        _, inverse, counts = np.unique(self.decode(), return_inverse=True, return_counts=True)
        return (np.cumsum(counts) - counts)[inverse]


RIVALS: dict[str, Callable[[Rival], Bits | IntArray]] = {
    "gamma-sort": Rival.sort,
    "dense-rank": Rival.dense_rank,
    "competitive-rank": Rival.competitive_rank,
}


def measure(problem: str, family: str, values: IntArray, code: str, repeats: int) -> None:
    builtin = next(builtin for builtin in IMPLEMENTATIONS if builtin.problem == problem)
    rival, space = Rival(values, code), Workspace()
    if not np.array_equal(rival.decode(), values.astype(rival.dtype)):
        raise SystemExit(f"{family}, {len(values):,} numbers: decoding does not undo encoding")
    instance = {"code": code, "bits": rival.bits}
    answer, expected = builtin.run(instance, space), RIVALS[problem](rival)
    if not (answer == expected if isinstance(expected, Bits) else np.array_equal(answer, expected)):
        raise SystemExit(f"{problem}, {family}, {len(values):,} numbers: the answer disagrees with NumPy's")
    ours, theirs = best_seconds(
        lambda: builtin.run(instance), lambda: RIVALS[problem](rival), repeats=repeats
    )
    times = f"{1000 * ours:.1f}", f"{1000 * theirs:.1f}", f"{theirs / ours:.2f}x"
    print_row(problem, family, f"{len(values):,}", *times, f"{space.peak_bits / len(rival.bits):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**6, 10**7])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--problems", nargs="+", choices=RIVALS, default=list(RIVALS))
    parser.add_argument("--code", choices=["elias", "zero"], default="elias")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print_row("problem", "values", "numbers", "packed ms", "NumPy ms", "speed-up", "bits/bit")
    for count in options.sizes:
        for family in options.families:
            values = FAMILIES[family](np.random.default_rng(SEED), count)
            for problem in options.problems:
                measure(problem, family, values, options.code, options.repeats)


if __name__ == "__main__":
    main()
