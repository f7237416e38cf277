"""How time grows, from repeated timings at doubling sizes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

# Caches alone can triple the time at one doubling, so only two steep ones in a row are called quadratic.
_STEEP_STEP = 1.6
_STEEP_OVERALL = 1.7
_POINTS = 3
# How far the second-best timing may lie above the best.
_MOST_SPREAD = 0.25
# Below this, a timing is mostly fixed cost.
_LEAST_SECONDS = 0.002
# Linear compiled code that outgrows one cache after another is steep too, but stays well below this.
_LEAST_SECONDS_AN_ITEM = 2e-6
# A time claim is broken if the time outgrows it by about the root of the size, at each of three doublings.
CLAIM_POINTS = 4
_EXCESS_STEP = 0.25
_EXCESS_OVERALL = 0.45


@dataclass(frozen=True)
class Growth:
    exponent: float | None
    verdict: str
    """`quadratic`, `subquadratic`, `noisy`, or `unknown` if there were too few sizes."""


def spread(timings: Sequence[float]) -> float:
    best, second = sorted(timings)[:2]
    return second / best - 1


def is_steady(timings: Sequence[float]) -> bool:
    return len(timings) > 1 and spread(timings) <= _MOST_SPREAD


def growth(points: Sequence[tuple[int, Sequence[float]]]) -> Growth:
    """The exponent over the last two doublings of `(size, timings)` points.

    >>> growth([(n, [n * n / 1e6] * 2) for n in (128, 256, 512)])
    Growth(exponent=2.0, verdict='quadratic')
    """
    last = points[-_POINTS:]
    if len(last) < _POINTS or any(small >= large for (small, _), (large, _) in pairwise(last)):
        return Growth(None, "unknown")
    best = [(size, min(timings)) for size, timings in last]
    exponent = round(_slope(best[0], best[-1]), 2)
    if not all(is_steady(timings) for _, timings in last):
        return Growth(exponent, "noisy")
    steep = exponent >= _STEEP_OVERALL and all(_slope(a, b) >= _STEEP_STEP for a, b in pairwise(best))
    size, seconds = best[-1]
    is_slow = seconds >= max(_LEAST_SECONDS, size * _LEAST_SECONDS_AN_ITEM)
    return Growth(exponent, "quadratic" if steep and is_slow else "subquadratic")


@dataclass(frozen=True)
class Excess:
    """How much the time for each unit of a claim rose over the last doublings."""

    sizes: tuple[int, int]
    factor: float
    verdict: str
    """`within`; `beyond`; `cheap` if caches could explain a steep rise; or `noisy` if the machine could."""

    @property
    def looks_quadratic(self) -> bool:
        return self.factor >= math.pow(self.sizes[1] / self.sizes[0], _STEEP_OVERALL - 1)


def excess(points: Sequence[tuple[int, float, Sequence[float]]], items: int) -> Excess | None:
    """Judge `(size, claimed units, timings)` points, the last of which has this many items in its input.

    None if there are too few points.

    >>> excess([(n, n, [n * n / 1e6] * 2) for n in (64, 128, 256, 512)], items=512)
    Excess(sizes=(64, 512), factor=8.0, verdict='beyond')
    """
    last = points[-CLAIM_POINTS:]
    if len(last) < CLAIM_POINTS or any(small[0] >= large[0] for small, large in pairwise(last)):
        return None
    costs = [(size, min(timings) / units) for size, units, timings in last]
    is_steep = _slope(costs[0], costs[-1]) >= _EXCESS_OVERALL and all(
        _slope(small, large) >= _EXCESS_STEP for small, large in pairwise(costs)
    )
    _, units, timings = last[-1]
    unexplained_seconds = min(timings) - units * costs[0][1]
    if not is_steep:
        verdict = "within"
    elif unexplained_seconds < max(_LEAST_SECONDS, items * _LEAST_SECONDS_AN_ITEM):
        verdict = "cheap"
    else:
        verdict = "beyond" if all(is_steady(timings) for _, _, timings in last) else "noisy"
    return Excess((costs[0][0], costs[-1][0]), round(costs[-1][1] / costs[0][1], 2), verdict)


def _slope(small: tuple[int, float], large: tuple[int, float]) -> float:
    return math.log(large[1] / small[1]) / math.log(large[0] / small[0])
