"""Bases and digits for an array, within what the candidate can hold."""

from collections.abc import Sequence

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.sources import Ops, held, integer_edges
from bitwitness.model.integers import largest_bound
from bitwitness.model.traits import HUGE

_SMALL_BASES = (2, 3, 3, 4, 5, 6, 7, 10)
WIDTHS = (*range(2, 18), 21, 22, 24, 31, 32, 33, 48, 52, 53, 62, 63, 64, 65, 128)


def is_allowed(base: int, scope: Scope) -> bool:
    int_bits = scope.variant.int_bits
    return (base < HUGE or scope.allows("huge")) and (int_bits is None or base <= largest_bound(int_bits))


def pressing_bases(scope: Scope) -> list[int]:
    """Bases whose largest digits are at the sign bit or the top of the candidate's integers."""
    return [edge + 1 for edge in integer_edges(scope) if is_allowed(edge + 1, scope)]


def random_base(rng: Rng, scope: Scope) -> int:
    if rng.chance(0.4):
        return rng.choice(_SMALL_BASES)
    pressing = pressing_bases(scope)
    if pressing and rng.chance(0.4):
        return rng.choice(pressing)
    width = rng.choice(WIDTHS)
    base = (1 << width) + rng.between(-1, 1) if rng.chance(0.6) else 2 + rng.below(1 << width)
    if base >= HUGE and not scope.allows("huge"):
        base = HUGE - rng.between(1, 3)
    return base if is_allowed(base, scope) else rng.between(2, held(base, scope))


def random_digit(base: int, rng: Rng) -> int:
    return rng.below(base) if rng.chance(0.4) else rng.choice((0, 1, base // 2, base - 2, base - 1, base - 1))


def reads(indices: Sequence[int]) -> Ops:
    return [["get", index] for index in indices]
