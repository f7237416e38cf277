"""The sizes that random and boundary sources climb through."""

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import LARGEST_PLANNED, Scope

_LARGEST_RANDOM = 1_500


def random_size(rng: Rng, scope: Scope, progress: float, smallest: int) -> int:
    """Mostly small, where faults are cheap to find, with a tail that grows as `progress` goes to 1."""
    draw = rng.unit()
    if draw < 0.75:
        low, high = 2, 12
    elif draw < 0.96:
        low, high = 9, 12 + int(60 * min(1.0, 4 * progress))
    else:
        top = _LARGEST_RANDOM // 4 if scope.light else _LARGEST_RANDOM
        low, high = 12, 12 + int(top * min(1.0, progress))
    high = min(high, scope.largest)
    return max(smallest, rng.between(min(low, high // 2), high) if high < low else rng.between(low, high))


def boundary_sizes(scope: Scope, *, repeats: int = 1, exact: bool = False) -> list[int]:
    """Sizes from 2^k - 1 to 2^k + 2, so that a count of size - 1 also lands on each side of 2^k.

    Small ones come `repeats` times. Large ones are thinned to those past 2^k, unless the source
    needs the `exact` sizes round 2^15 and 2^16.
    """
    sizes: list[int] = []
    for k in range(2, 17):
        offsets: tuple[int, ...]
        if k <= 8:
            offsets = (-1, 0, 1, 2) * (min(repeats, 2) if scope.light else repeats)
        elif scope.light:
            offsets = (2,) if k in (10, 12) else ()
        elif k <= 12:
            offsets = (-1, 0, 1, 2)
        elif exact:
            offsets = {15: (0, 1), 16: (-1, 0)}.get(k, ())
        else:
            offsets = (2,) if k in (13, 15) else ()
        sizes += [(1 << k) + offset for offset in offsets]
    top = [scope.largest] if exact or not scope.light or scope.largest < LARGEST_PLANNED else []
    return sorted(size for size in sizes if size < scope.largest) + top
