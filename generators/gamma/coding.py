"""How long a planned sequence and its numbers may be."""

from itertools import accumulate, takewhile
from typing import NamedTuple

from bitwitness.generators.supply import LARGEST_PLANNED, Scope
from bitwitness.model.problems.codes import code_length, least
from bitwitness.model.problems.gamma import ALL_CODES
from bitwitness.model.signature import SMALL, Signature
from bitwitness.model.traits import HUGE

# The most bits that up to SMALL numbers take.
CHEAP_BITS = 4_000

# Python refuses to read or write a longer number in decimal, unless it is told otherwise.
WIDEST_IN_JSON = 13_999

_BITS_PER_NUMBER = 24


def bit_budget(n: int) -> int:
    return CHEAP_BITS if n <= SMALL else CHEAP_BITS + _BITS_PER_NUMBER * n


class Coding(NamedTuple):
    """A code, and the most binary digits that a number may have."""

    code: str
    widest: int
    int_bits: int | None = None
    """If given, the length of all codes must have at most so many digits too."""

    @property
    def greatest(self) -> int:
        return (1 << self.widest) - 1

    @property
    def least(self) -> int:
        return least(self.code)

    def width_of_each(self, n: int) -> int:
        """The width that each of n numbers can have."""
        return min(self.widest, bit_budget(n) // (2 * max(n, 1)))

    def width_of_one(self, n: int) -> int:
        """The width that one of n numbers can have, if the others are at most 3."""
        return min(self.widest, (bit_budget(n) - 4 * n) // 2)

    def holds_length(self, length: int) -> bool:
        return self.int_bits is None or length.bit_length() <= self.int_bits

    def is_cheap(self, values: list[int]) -> bool:
        """False for a few very long numbers, on which slow code would be blamed for a timeout."""
        return len(values) > SMALL or sum(code_length(self.code, value) for value in values) <= CHEAP_BITS

    def fitted(self, values: list[int]) -> list[int]:
        """Under `int_bits`: with larger numbers lowered to the greatest, and cut to a length that fits."""
        if self.int_bits is None:
            return values
        greatest = self.greatest
        lowered = [min(value, greatest) for value in values]
        totals = accumulate(code_length(self.code, value) for value in lowered)
        return lowered[: sum(1 for _ in takewhile(self.holds_length, totals))]

    def prefix_within_budget(self, values: list[int]) -> list[int]:
        """The longest prefix that fits and keeps to its budget."""
        values = self.fitted(values)
        totals = accumulate((code_length(self.code, value) for value in values), initial=0)
        return values[: max(n for n, total in enumerate(totals) if total <= bit_budget(n))]


def codings_of(
    signature: Signature, scope: Scope, *, decimal: bool, widest: int = LARGEST_PLANNED
) -> list[Coding]:
    """One for each code that the scope allows."""
    withheld, int_bits = signature.withheld(scope.variant), scope.variant.int_bits
    if decimal:
        widest = WIDEST_IN_JSON
    if not scope.allows("huge"):
        widest = HUGE.bit_length() - 1
    codes = [code for code in ALL_CODES if scope.allows(code) and code not in withheld]
    return [Coding(code, min(widest, int_bits or widest), int_bits) for code in codes]
