"""The largest integer that a candidate must hold in order to read an instance."""

from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.graph import Graph

# Below this width, a wider type exists for a bound that is one past the top, as a universe of 2^32 is.
_WIDTH_WITH_NO_WIDER_TYPE = 53


def largest_integer(value: Any) -> int:
    """By absolute value. Lengths count too, since positions and counts reach them."""
    if isinstance(value, int):
        return abs(value)
    if isinstance(value, Graph):
        return max(value.n, value.entries, *(value.colors or ()))
    if isinstance(value, dict):
        return max(map(largest_integer, value.values()), default=0)
    if isinstance(value, list):
        return max(len(value), max(map(largest_integer, value), default=0))
    return len(value) if isinstance(value, Bits) else 0


def largest_bound(int_bits: int) -> int:
    """The largest universe or base. All that lies below it has that many bits."""
    return (1 << int_bits) - (int_bits >= _WIDTH_WITH_NO_WIDER_TYPE)
