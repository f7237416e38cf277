"""Sequences on which a quicksort's every pivot is nearly the least or the greatest of its range.

They come from running small models of common quicksorts against the adversary of McIlroy, "A Killer
Adversary for Quicksort": a number stays undecided, and beyond all others, until a pivot rule looks at it.
"""

from collections.abc import Callable
from itertools import islice, product

from bitwitness.generators.rng import Rng

# So many numbers are left undecided and then get ties, for whichever sort takes over in the end.
_LEFT_OVER = 24


class Adversary:
    """The array that a model sorts. The pivots will be low if `sign` is 1, and high if it is -1."""

    def __init__(self, n: int, sign: int) -> None:
        self._n, self._sign, self._decided = n, sign, 0
        # An undecided key is n plus its place in the input.
        self.keys = [sign * (n + place) for place in range(n)]
        self.ranks: list[int | None] = [None] * n

    def is_undecided(self, at: int) -> bool:
        return abs(self.keys[at]) >= self._n

    def decide(self, at: int) -> None:
        if self.is_undecided(at):
            self.ranks[abs(self.keys[at]) - self._n] = self._decided
            self.keys[at] = self._sign * self._decided
            self._decided += 1

    def in_order(self, *places: int) -> list[int]:
        """The places by their keys. One may stay undecided, since it is then beyond the others anyway."""
        for at in [at for at in places if self.is_undecided(at)][:-1]:
            self.decide(at)
        return sorted(places, key=self.keys.__getitem__)

    def median(self, *places: int) -> int:
        return self.in_order(*places)[1]


# From the first and last place of a range to the place of its pivot.
PivotRule = Callable[[Adversary, int, int], int]
# From the keys, a range and its pivot's place, to the left part's last place and the right part's first.
Partition = Callable[[list[int], int, int, int], tuple[int, int]]


def _median_of_3_sorted_in_place(array: Adversary, low: int, high: int) -> int:
    keys, middle = array.keys, (low + high) // 2
    keys[low], keys[middle], keys[high] = [keys[at] for at in array.in_order(low, middle, high)]
    return middle


def _ninther(array: Adversary, low: int, high: int) -> int:
    """As Bentley and McIlroy take it."""
    n = high - low + 1
    middle, step = low + n // 2, n // 8
    if n <= 40:
        return array.median(low, middle, high)
    centres = (low + step, middle, high - step)
    return array.median(*(array.median(at - step, at, at + step) for at in centres))


PIVOT_RULES: dict[str, PivotRule] = {
    "first": lambda array, low, high: low,
    "last": lambda array, low, high: high,
    "lower middle": lambda array, low, high: (low + high) // 2,
    "upper middle": lambda array, low, high: (low + high + 1) // 2,
    "median of 3": lambda array, low, high: array.median(low, (low + high) // 2, high),
    "upper median of 3": lambda array, low, high: array.median(low, (low + high + 1) // 2, high),
    "median of 3, sorted in place": _median_of_3_sorted_in_place,
    "median of 3, as in libstdc++": lambda array, low, high: array.median(
        low + 1, (low + high + 1) // 2, high
    ),
    "ninther": _ninther,
}


def _lomuto(keys: list[int], low: int, high: int, at: int) -> tuple[int, int]:
    keys[at], keys[high] = keys[high], keys[at]
    pivot, free = keys[high], low
    for i in [i for i in range(low, high) if keys[i] < pivot]:
        keys[i], keys[free] = keys[free], keys[i]
        free += 1
    keys[free], keys[high] = pivot, keys[free]
    return free - 1, free + 1


def _exchange_inwards(keys: list[int], i: int, j: int, pivot: int) -> tuple[int, int]:
    """Swap misplaced pairs until the two scans meet, and give the places where they stop."""
    last = j
    while True:
        while i <= last and keys[i] < pivot:
            i += 1
        while keys[j] > pivot:
            j -= 1
        if i >= j:
            return i, j
        keys[i], keys[j] = keys[j], keys[i]
        i, j = i + 1, j - 1


def _hoare(keys: list[int], low: int, high: int, at: int) -> tuple[int, int]:
    _, j = _exchange_inwards(keys, low, high, keys[at])
    return j, j + 1


def _wirth(keys: list[int], low: int, high: int, at: int) -> tuple[int, int]:
    """Hoare's, but a pivot on which the scans meet belongs to neither part."""
    i, j = _exchange_inwards(keys, low, high, keys[at])
    return (j - 1, i + 1) if i == j else (j, i)


def _pivot_kept_first(keys: list[int], low: int, high: int, at: int) -> tuple[int, int]:
    """As in libstdc++."""
    keys[at], keys[low] = keys[low], keys[at]
    i, j = _exchange_inwards(keys, low + 1, high, keys[low])
    return j, i


def _sedgewick(keys: list[int], low: int, high: int, at: int) -> tuple[int, int]:
    j, _ = _pivot_kept_first(keys, low, high, at)
    keys[low], keys[j] = keys[j], keys[low]
    return j - 1, j + 1


def _dijkstra(keys: list[int], low: int, high: int, at: int) -> tuple[int, int]:
    """Into three parts, as for the Dutch national flag."""
    pivot, i = keys[at], low
    while i <= high:
        key = keys[i]
        if key > pivot:
            keys[i], keys[high] = keys[high], key
            high -= 1
        else:
            if key < pivot:
                keys[i], keys[low] = keys[low], key
                low += 1
            i += 1
    return low - 1, high + 1


def _stable(keys: list[int], low: int, high: int, at: int) -> tuple[int, int]:
    """Into new lists, which keep their order."""
    pivot, part = keys[at], keys[low : high + 1]
    less = [key for key in part if key < pivot]
    keys[low : high + 1] = [*less, pivot, *[key for key in part if key > pivot]]
    return low + len(less) - 1, low + len(less) + 1


PARTITIONS: dict[str, Partition] = {
    "Lomuto": _lomuto,
    "Hoare": _hoare,
    "Wirth": _wirth,
    "pivot kept first": _pivot_kept_first,
    "Sedgewick": _sedgewick,
    "Dijkstra": _dijkstra,
    "stable": _stable,
}


def takes_a_median(rule: str) -> bool:
    return "median" in rule or rule == "ninther"


def _terminates(rule: str, partition: str) -> bool:
    """These two partitions leave a range as it was if its greatest number is the pivot, at the wrong end."""
    if partition == "pivot kept first":
        return takes_a_median(rule)
    return (rule, partition) != ("last", "Hoare")


MODELS = [model for model in product(PIVOT_RULES, PARTITIONS) if _terminates(*model)]


def quicksort_killer(rule: str, partition: str, sign: int, shed: int, n: int, rng: Rng) -> list[int]:
    """Numbers from 0. It takes time n^2 / (shed + 1), as the model does.

    The smaller part of each split has at least `shed` numbers, since a sort may stack no shorter part.
    """
    array, low, high = Adversary(n, sign), 0, n - 1
    while high - low > _LEFT_OVER + 2 * shed:
        others = (at for at in range(low + 2, high) if array.is_undecided(at))
        for at in islice(others, shed):
            array.decide(at)
        at = PIVOT_RULES[rule](array, low, high)
        array.decide(at)
        left_last, right_first = PARTITIONS[partition](array.keys, low, high, at)
        low, high = (right_first, high) if sign > 0 else (low, left_last)
    undecided = array.ranks.count(None)
    ranks = [n - 1 - rng.below(undecided) if rank is None else rank for rank in array.ranks]
    return ranks if sign > 0 else [n - 1 - rank for rank in ranks]
