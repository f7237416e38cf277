"""Seeded draws from the family (a·x + b) mod p, each named by a number and held in three scalars.

Source: section 4.1 of Blandford and Blelloch, who take the family from Carter and Wegman.
Time: O(1) a draw.
Space: nothing from the workspace.
"""

from hashlib import shake_128

_MERSENNE_EXPONENTS = (61, 89, 127, 521, 1279, 4253)


class Family:
    """Functions on strings of up to `longest` bits.

    >>> Family(64, seed=1).function(5) == Family(64, seed=1).function(5) != Family(64, seed=2).function(5)
    True
    """

    __slots__ = ("_drawn", "_seed", "prime")

    def __init__(self, longest: int, seed: int) -> None:
        self.prime = (1 << next(bits for bits in _MERSENNE_EXPONENTS if bits > longest + 1)) - 1
        self._seed = seed
        self._drawn = 0

    def draw(self) -> int:
        """The number of a function not used before."""
        self._drawn += 1
        return self._drawn

    def function(self, number: int) -> tuple[int, int]:
        """Its multiplier and its addend."""
        prime = self.prime
        noise = shake_128(b"%x %x" % (self._seed, number)).digest(prime.bit_length() // 4 + 8)
        addend, multiplier = divmod(int.from_bytes(noise, "big"), prime - 1)
        return multiplier + 1, addend % prime
