"""Time `BitDict` against a Python dict, and weigh both: python benchmarks/dictionary.py [--sizes N ...]

The keys are distinct random 24-bit numbers with 8-bit data, looked up in another random order. `BitDict`
gets NumPy arrays and checks them; the dict gets lists of Python integers, built beforehand. The dict's bits
count its table and its key objects; the data are small integers, which Python shares.
"""

import argparse
import sys

import numpy as np
from timing import best_seconds, print_row

from bitwitness.impls.packed.dictionaries.vld import BitDict
from bitwitness.model.csr import IntArray

KEY_BITS, DATA_BITS = 24, 8
SEED = 1


def filled(keys: IntArray, data: IntArray) -> BitDict:
    table = BitDict(seed=SEED)
    table.put(keys, KEY_BITS, data, DATA_BITS)
    return table


def print_times(label: str, n: int, ours: float, theirs: float) -> None:
    print_row(label, f"{n:,}", f"{1e9 * ours / n:.0f}", f"{1e9 * theirs / n:.0f}", f"{theirs / ours:.2f}x")


def measure_lookups(label: str, table: BitDict, plain: dict[int, int], keys: IntArray, repeats: int) -> None:
    listed, get = keys.tolist(), plain.get
    data, lengths = table.get(keys, KEY_BITS)
    expected = [(plain[key], DATA_BITS) if key in plain else (0, -1) for key in listed]
    if list(zip(data.tolist(), lengths.tolist(), strict=True)) != expected:
        raise SystemExit(f"{label}, {len(keys):,} keys: the answers disagree with the dict's")
    times = best_seconds(
        lambda: table.get(keys, KEY_BITS), lambda: [get(key) for key in listed], repeats=repeats
    )
    print_times(label, len(keys), *times)


def print_bits(label: str, table: BitDict, plain: dict[int, int]) -> None:
    n = len(plain)
    ours, theirs = table.memory_bits, 8 * (sys.getsizeof(plain) + sum(map(sys.getsizeof, plain)))
    print_row(label, f"{n:,}", f"{ours / n:.1f}", f"{theirs / n:.1f}", f"{theirs / ours:.2f}x")


def measure(n: int, repeats: int) -> None:
    rng = np.random.default_rng(SEED)
    keys, absent = rng.choice(1 << KEY_BITS, (2, n), replace=False)
    data = rng.integers(1 << DATA_BITS, size=n)
    pairs = list(zip(keys.tolist(), data.tolist(), strict=True))
    table, plain = filled(keys, data), dict(pairs)
    print_bits("bits an entry", table, plain)
    measure_lookups("ns a hit", table, plain, rng.permutation(keys), repeats)
    measure_lookups("ns a miss", table, plain, absent, repeats)
    print_times(
        "ns a put", n, *best_seconds(lambda: filled(keys, data), lambda: dict(pairs), repeats=repeats)
    )
    doomed = keys[: n * 9 // 10]
    table.delete(doomed, KEY_BITS)
    for key in doomed.tolist():
        del plain[key]
    print_bits("bits, 90% deleted", table, plain)
    measure_lookups("ns, 90% deleted", table, plain, keys, repeats)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10**6])
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    if not all(1 <= n <= 1 << (KEY_BITS - 1) for n in options.sizes):
        parser.error(f"a size is from 1 to {1 << (KEY_BITS - 1):,}")
    print_row("measure", "entries", "BitDict", "dict", "gain")
    for n in options.sizes:
        measure(n, options.repeats)


if __name__ == "__main__":
    main()
