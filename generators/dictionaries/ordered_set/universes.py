"""The universes that a plan's options allow."""

from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.sources import (
    integer_edges,
    most_capacity,
)
from bitwitness.model.integers import largest_bound
from bitwitness.model.problems.dictionaries import MAX_UNIVERSE
from bitwitness.model.traits import HUGE

_HUGE_UNIVERSES = (HUGE, HUGE + 2, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, MAX_UNIVERSE - 1, MAX_UNIVERSE)
_WIDE_UNIVERSES = (1 << 24, 1 << 31, 1 << 32)


def widest_universe(scope: Scope) -> int:
    int_bits = scope.variant.int_bits
    return MAX_UNIVERSE if int_bits is None else min(largest_bound(int_bits), MAX_UNIVERSE)


def huge_universes(scope: Scope) -> list[int]:
    return [universe for universe in _HUGE_UNIVERSES if universe <= widest_universe(scope)]


def wide_universes(scope: Scope) -> list[int]:
    """Those of the usual types below 64 bits, and those that press against the candidate's own type."""
    pressing = [edge + 1 for edge in integer_edges(scope)]
    return [universe for universe in (*_WIDE_UNIVERSES, *pressing) if universe <= widest_universe(scope)]


def most_universe(scope: Scope) -> int:
    return widest_universe(scope) if scope.allows("huge") else most_capacity(scope)


def chunked_universe(length: int, scope: Scope) -> int:
    """That of 32-bit sets if the scope allows, or else one of a few chunks."""
    return (
        min(1 << 32, widest_universe(scope))
        if scope.allows("huge")
        else min(4 * length, most_capacity(scope))
    )
