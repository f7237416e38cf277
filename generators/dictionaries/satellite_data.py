"""Satellite data on the members of a set or the nodes of a tree, for `--include data`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from bitwitness.generators.dictionaries import growth, scripts, values, workloads
from bitwitness.generators.dictionaries.strings import (
    STRING_SCRIPTS,
    WORD_STYLES,
    StringWriter,
    Words,
    filled_word,
    string_quantities,
)
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source
from bitwitness.generators.support.traces.orders import T, shuffled
from bitwitness.generators.support.traces.sources import Ops, boundary_source, random_sources
from bitwitness.model.problems.dictionaries import DATA
from bitwitness.model.signature import Instance, Signature

DATA_OPS = ("put", "get")

_MOST_READ_AT_THE_END = 5_000


def _label(item: Any) -> int:
    """A member is its own label. A link of a tree ends with that of its node."""
    return int(item[-1] if isinstance(item, tuple) else item)


class DataWriter(StringWriter[T]):
    """Writes into another's trace. Each item that it adds gets data, and its queries read them."""

    def __init__(self, host: scripts.TraceWriter[T], words: Words) -> None:
        super().__init__(host.rng, words)
        self._host, self.ops, self.instance = host, host.ops, host.instance
        self._present: set[T] = set()

    def write(self, item: T, data: str) -> None:
        if item not in self._present:
            self._present.add(item)
            self._host.add(item)
        self._data[item] = data
        self.ops.append(["put", _label(item), data])

    def remove(self, item: T) -> None:
        self._present.discard(item)
        self._host.remove(item)

    def query_near(self, item: T) -> None:
        self.ops.append(["get", _label(item)])


class _Decorator:
    """Follows a trace, and adds the ops that show data which are lost, left behind or mixed up."""

    def __init__(self, present: Iterable[int], rng: Rng) -> None:
        self.ops: Ops = []
        self._rng = rng
        self._words = rng.choice((filled_word, filled_word, *WORD_STYLES))
        self._present = dict.fromkeys(present)
        self._seen = list(self._present)
        self._gone: set[int] = set()
        for label in self._present:
            self._perhaps_get(label, 0.3)
            self._perhaps_put(label, 0.7)

    def _perhaps_get(self, label: int, chance: float) -> None:
        if self._rng.chance(chance):
            self.ops.append(["get", label])

    def _perhaps_put(self, label: int, chance: float) -> None:
        if label in self._present and self._rng.chance(chance):
            self.ops.append(["put", label, self._words(self._rng)])

    def add(self, op: list[Any]) -> None:
        """One that comes back must have no data, and one that is added again must keep them."""
        label = op[-1]
        is_new = label not in self._present and label not in self._gone
        self.ops.append(op)
        self._present[label] = None
        self._seen.append(label)
        self._perhaps_get(label, 0.05 if is_new else 0.6)
        self._perhaps_put(label, 0.8 if is_new else 0.5)

    def remove(self, op: list[Any]) -> None:
        label = op[-1]
        self._perhaps_get(label, 0.5)
        self.ops.append(op)
        self._present.pop(label, None)
        self._gone.add(label)
        self._perhaps_get(label, 0.15)

    def query(self, op: list[Any]) -> None:
        """A search may move entries, so data are read and overwritten between searches too."""
        self.ops.append(op)
        if self._seen and self._rng.chance(0.15):
            label = self._rng.choice((self._seen[-1], self._rng.choice(self._seen)))
            self._perhaps_put(label, 0.3)
            self.ops.append(["get", label])

    def read_all(self) -> None:
        labels = list(self._present)
        self.ops += [["get", label] for label in labels[:: 1 + len(labels) // _MOST_READ_AT_THE_END]]


def with_data(
    ops: Ops, updates: tuple[str, str], present: Iterable[int], offered: Sequence[str], rng: Rng
) -> Ops:
    """The trace with data put and read throughout, if those ops are offered and it has none yet.

    `updates` names the ops that add and remove their last argument. The `present` are there from the start.
    """
    if not set(DATA_OPS) & set(offered) or any(op[0] in DATA_OPS for op in ops):
        return ops
    decorator = _Decorator(present, rng)
    handlers = dict(zip(updates, (decorator.add, decorator.remove), strict=True))
    for op in ops:
        handlers.get(op[0], decorator.query)(op)
    decorator.read_all()
    return [op for op in decorator.ops if op[0] in offered]


def _stock(host: growth.Stock, count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    trace, coming, leaving = host(count, order, rng, scope)
    return growth.Entries(DataWriter(trace, filled_word), coming, leaving)


def _random(host: growth.Stock, script: scripts.Script, n: int, rng: Rng, scope: Scope) -> Instance:
    trace, items, _ = host(min(values.item_count(n, rng), 100), shuffled, rng, scope)
    script(DataWriter(trace, rng.choice(WORD_STYLES)), items, n)
    return growth.finished(trace, scope)


def _of_length(host: growth.Stock, length: int, rng: Rng, scope: Scope) -> Instance:
    trace, items, _ = host(9, shuffled, rng, scope)
    return scripts.many_rounds(DataWriter(trace, partial(values.word_of_length, length)), items)


def data_sources(signature: Signature, scope: Scope, host: growth.Stock) -> Iterator[Source]:
    """Traces that are all about the data. The host's entries must be able to come and go in any order."""
    if scope.variant.includes(DATA):
        families = {
            f"data, {name}": partial(_random, host, STRING_SCRIPTS[name])
            for name in ("repeats", "grow and shrink")
        }
        yield from random_sources(signature, scope, families, values.RANDOM_CASES // 4)
        lengths = range(values.WORD_BITS + 1)
        yield boundary_source(signature, scope, "data lengths", lengths, partial(_of_length, host))
        yield growth.sweep_source(signature, scope, "count with data", partial(_stock, host), 1_100)


def data_quantities(scope: Scope, host: growth.Stock) -> Iterator[Quantity]:
    if scope.variant.includes(DATA):
        stock = partial(_stock, host)
        yield from string_quantities(stock, scope)
        yield replace(growth.overwrite_quantity(stock, scope), label="counts of puts on one entry")


def data_workload(
    filling: Callable[[int, Rng], tuple[scripts.TraceWriter[Any], Sequence[Any]]], n: int, rng: Rng
) -> Instance:
    """A third of the ops add entries, a third give them 1 to 64 bits, and the rest read those."""
    trace, items = filling(n // 3, rng)
    writer = DataWriter(trace, lambda rng: values.random_bits(rng.between(1, values.WORD_BITS), rng))
    return workloads.filled(writer, items, n)
