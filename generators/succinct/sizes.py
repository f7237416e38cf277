"""The sizes of the structures at boundaries. These count bits or slots, not ops."""

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.sources import Ops, most_capacity
from bitwitness.model.signature import SMALL

_MOST_SAMPLED = 96


def around_powers(
    scope: Scope, *, bits_each: int = 1, top: int = 16, very_large: tuple[int, ...] = ()
) -> list[int]:
    """Counts around 2^k up to 2^top + 1, of things that take `bits_each` bits, then the `very_large` ones.

    Above 2^12 they thin out, and a light plan keeps only what lies past each power.
    """
    counts = [(1 << k) + offset for k in range(2, 9) for offset in (-1, 0, 1, 2)] * (1 if scope.light else 3)
    if scope.light:
        counts += [(1 << k) + 1 for k in {9, 10, 12, top} if k <= top]
    else:
        counts += [(1 << k) + offset for k in range(9, min(top, 12) + 1) for offset in (-1, 0, 1)]
        counts += [(1 << k) + offset for k in range(13, top + 1) for offset in ((0, 1) if k > 14 else (1,))]
        counts += very_large
    if scope.greatest_integer is not None and (fullest := scope.greatest_integer // bits_each) <= max(counts):
        counts += [fullest // 2 + 1, fullest]
    return [count for count in counts if count * bits_each <= most_capacity(scope)]


def powers(scope: Scope, light: tuple[int, ...], full: tuple[int, ...]) -> list[int]:
    """Lengths of exactly 2^k bits, for each k of the plan's list that the scope has room for."""
    return [1 << k for k in (light if scope.light else full) if 1 << k <= most_capacity(scope)]


def sampled_queries(essential: Ops, others: Ops, rng: Rng) -> Ops:
    """The essential queries and a sample of the others: too many to count as a small case."""
    rng.shuffle(others)
    ops = essential + others[:_MOST_SAMPLED]
    return ops + [rng.choice(ops) for _ in range(SMALL + 1 - len(ops)) if ops]
