"""Orders in which to take some items."""

from collections.abc import Sequence
from typing import TypeVar

from bitwitness.generators.rng import Rng

T = TypeVar("T")


def shuffled(items: Sequence[T], rng: Rng) -> list[T]:
    order = list(items)
    rng.shuffle(order)
    return order


def zigzag(items: Sequence[T]) -> list[T]:
    """First, last, second, last but one, and so on."""
    return [items[-1 - at // 2 if at % 2 else at // 2] for at in range(len(items))]


def any_order(items: Sequence[T], rng: Rng) -> Sequence[T]:
    style = rng.below(6)
    if style < 2:
        return shuffled(items, rng)
    order = zigzag(items) if style < 4 else items
    return order[::-1] if style % 2 else order
