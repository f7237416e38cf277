"""What a dictionary structure holds, and space bounds that are stated in it."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from bitwitness.model.signature import Instance


class Contents(NamedTuple):
    """What a structure holds at one moment. `content` is the sum that its theorem's bound is linear in.

    A logarithm of a difference is its bit length, so that a difference of 1 is not free.
    """

    entries: int = 0
    content: float = 0
    spans: int = 0
    """For trees and meshes: the label differences that the theorem argues away."""
    data_bits: int = 0
    """For sets and trees: the bits of satellite data, which `content` includes."""


# The contents at the start, and after each update.
History = Callable[[Instance], Iterator[Contents]]
Formula = Callable[[Contents, Instance], float]


def at_peak(history: History, formula: Formula) -> Callable[..., float]:
    """A bound on the whole run, from one that holds at each moment."""
    return lambda **instance: max(formula(contents, instance) for contents in history(instance))


def at_end(history: History, formula: Formula) -> Callable[..., float]:
    """A bound on what is held after the last op."""
    return lambda **instance: formula(deque(history(instance), maxlen=1)[0], instance)
