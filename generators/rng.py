"""Seeded randomness that is the same on every platform and Python version."""

import hashlib
import random
from collections.abc import MutableSequence, Sequence
from typing import Any, TypeVar

T = TypeVar("T")

_FLOAT_BITS = 53


class Rng:
    """Every draw comes from `random.Random.random`, the one method whose stream Python guarantees.

    Callers should avoid `log`, `exp` and fractional powers, whose last bit differs between platforms.
    """

    def __init__(self, *seed: int | str) -> None:
        digest = hashlib.blake2b(repr(seed).encode(), digest_size=16).digest()
        self.unit = random.Random(int.from_bytes(digest, "big")).random

    def bits(self, count: int) -> int:
        """A uniform number below 2^count."""
        chunks = [int(self.unit() * (1 << 48)).to_bytes(6, "big") for _ in range(-(-count // 48))]
        return int.from_bytes(b"".join(chunks), "big") >> (-count % 48)

    def below(self, limit: int) -> int:
        """A number in `range(limit)`, of any size."""
        if limit >> (_FLOAT_BITS - 16):
            return self.bits(limit.bit_length() + 32) % limit
        return int(self.unit() * limit)

    def between(self, low: int, high: int) -> int:
        """A number from `low` to `high`, both included."""
        return low + self.below(high - low + 1)

    def chance(self, probability: float) -> bool:
        return self.unit() < probability

    def choice(self, items: Sequence[T]) -> T:
        return items[int(self.unit() * len(items))]

    def shuffle(self, items: MutableSequence[Any]) -> None:
        unit = self.unit
        for last in range(len(items) - 1, 0, -1):
            other = int(unit() * (last + 1))
            items[last], items[other] = items[other], items[last]

    def permutation(self, n: int) -> list[int]:
        items = list(range(n))
        self.shuffle(items)
        return items
