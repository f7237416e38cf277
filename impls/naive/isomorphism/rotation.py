"""The least rotation of a sequence, found in a copy of twice its length.

Source: Duval's algorithm, as in Kammer, Meintrup and Sajenko, Lemma 27.
Time: O(n) comparisons.
Space: Θ(n log n) bits.
"""

from collections.abc import Callable
from typing import Any

Spelling = Callable[[list[int]], list[Any]]
"""Gives one letter for each vertex of a walk round a cycle, whichever vertex the walk starts at."""


def min_rotation(values: list[Any]) -> int:
    """Where the last run of equal Lyndon factors of the doubled sequence starts in its first half.

    >>> min_rotation([2, 1, 3, 1, 2])
    3
    """
    doubled = values + values
    start = factor = 0
    while factor < len(values):
        start = matched = factor
        ahead = factor + 1
        while ahead < len(doubled) and doubled[matched] <= doubled[ahead]:
            matched = matched + 1 if doubled[matched] == doubled[ahead] else factor
            ahead += 1
        while factor <= matched:
            factor += ahead - matched
    return start


def least_reading(cycle: list[int], spell: Spelling) -> tuple[list[Any], list[int]]:
    """The least word over all starts and both directions, and the walk that spells it."""
    readings = []
    for walk in (cycle, cycle[::-1]):
        word = spell(walk)
        start = min_rotation(word)
        readings.append((word[start:] + word[:start], walk[start:] + walk[:start]))
    return min(readings)


def align(a: tuple[list[Any], list[int]], b: tuple[list[Any], list[int]]) -> list[int] | None:
    """The mapping that lays one reading's walk on the other's, if they spell the same word."""
    (word_a, walk_a), (word_b, walk_b) = a, b
    if word_a != word_b:
        return None
    mapping = [0] * len(walk_a)
    for u, v in zip(walk_a, walk_b, strict=True):
        mapping[u] = v
    return mapping
