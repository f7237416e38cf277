"""Orders in which entries come and go, whatever the entries are."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import T, any_order, shuffled
from bitwitness.generators.support.traces.sources import Ops
from bitwitness.model.signature import SMALL, Instance


class Trace(ABC, Generic[T]):
    """Writes ops on items. It leaves out an update that would be invalid."""

    def __init__(self, rng: Rng, **parameters: Any) -> None:
        self.rng = rng
        self.ops: Ops = []
        self.instance: Instance = {**parameters, "ops": self.ops}

    @abstractmethod
    def add(self, item: T) -> None: ...

    @abstractmethod
    def remove(self, item: T) -> None: ...

    @abstractmethod
    def look(self, item: T) -> None:
        """Write one query or more, at or beside an item that may be absent."""

    def read(self, item: T) -> None:
        """Write one query whose result shows whether this very item is present."""
        self.look(item)

    def add_all(self, items: Sequence[T]) -> None:
        for item in items:
            self.add(item)

    def remove_all(self, items: Sequence[T]) -> None:
        for item in items:
            self.remove(item)

    def review(self, items: Sequence[T]) -> None:
        """Read all these back."""
        for item in items:
            self.read(item)


# Writes about so many ops on the items.
Script = Callable[[Trace[Any], Sequence[Any], int], None]

# Writes a whole trace on the items.
Play = Callable[[Trace[Any], Sequence[Any]], Instance]


def _mix(adds: float, removals: float, trace: Trace[T], items: Sequence[T], n: int) -> None:
    rng = trace.rng
    while len(trace.ops) < n:
        item, draw = rng.choice(items), rng.unit()
        if draw < adds + removals:
            (trace.add if draw < adds else trace.remove)(item)
        if draw >= adds + removals or rng.chance(0.3):
            trace.look(item)
    trace.review(items)


def fill_and_drain(trace: Trace[T], coming: Sequence[T], leaving: Sequence[T]) -> None:
    """All are read when all are in. Each removal is followed by a look at it or at another."""
    rng = trace.rng
    for item in coming:
        trace.add(item)
        if rng.chance(0.15):
            trace.look(item)
    trace.review(coming[::-1])
    for at, item in enumerate(leaving):
        trace.remove(item)
        trace.look(leaving[rng.between(at, len(leaving) - 1)] if rng.chance(0.6) else item)
    for item in coming[:2]:
        trace.look(item)
        trace.add(item)
        trace.look(item)


def one_round(trace: Trace[T], items: Sequence[T]) -> Instance:
    fill_and_drain(trace, any_order(items, trace.rng), any_order(items, trace.rng))
    return trace.instance


def _rounds(trace: Trace[T], items: Sequence[T], n: int) -> None:
    while len(trace.ops) < n:
        one_round(trace, items)


def _repeats(trace: Trace[T], items: Sequence[T], n: int) -> None:
    """Among others that stay, the same update several times over, and then its opposite."""
    rng = trace.rng
    trace.add_all(any_order(items, rng))
    while len(trace.ops) < n + len(items):
        item = rng.choice((items[0], items[-1], rng.choice(items)))
        for update in shuffled((trace.add, trace.remove), rng):
            for _ in range(rng.between(1, 3)):
                update(item)
            trace.look(item)
    trace.review(items)


def _window(trace: Trace[T], items: Sequence[T], n: int) -> None:
    """A queue, so that freed places are used again and again."""
    rng = trace.rng
    width = rng.between(1, 1 + len(items) // 2)
    for step in range(n // 2 + 1):
        trace.add(items[step % len(items)])
        trace.remove(items[(step - width) % len(items)])
        trace.look(items[(step - rng.between(0, width)) % len(items)])
    trace.review(items)


SCRIPTS: dict[str, Script] = {
    "mixed": partial(_mix, 0.55, 0.25),
    "absent removals": partial(_mix, 0.3, 0.5),
    "fill and drain": _rounds,
    "repeats": _repeats,
    "window": _window,
}


def at_length(trace: Trace[T], items: Sequence[T]) -> Instance:
    """Too many ops to count as a small case, as a large structure must have."""
    _rounds(trace, items, SMALL + 1)
    return trace.instance
