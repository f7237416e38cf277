"""Counts the words that a compact built-in reads and writes, which is its time on any machine."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping
from typing import Any, cast

from bitwitness.model.bits import Bits
from bitwitness.model.graph import Graph, trusted_graph
from bitwitness.model.workspace import Words, Workspace


class StepCounter(Workspace):
    """A workspace whose buffers count each access as a step. `watch` makes an input count too.

    Arithmetic on scalars is no step, and neither is handing out a zeroed buffer.

    >>> counter = StepCounter()
    >>> words = counter.words("marks", 8)
    >>> words[1] = words[0] + sum(words[2:5])
    >>> counter.steps
    5
    """

    def __init__(self) -> None:
        super().__init__()
        self.steps = 0
        self.allocated_words = 0
        self.piece_steps: list[int] = []

    def words(self, name: str, count: int) -> Words:
        buffer = _Counted(array("Q", [0]) * count, self)
        self.charge(name, 64 * count, buffer)
        self.allocated_words += count
        return cast(Words, buffer)

    def input_words(self, count: int) -> Words:
        return cast(Words, _Counted(super().input_words(count), self))

    def watch(self, instance: Mapping[str, Any]) -> dict[str, Any]:
        """The instance, with graphs, bit strings and lists of numbers that count their reads."""
        return {name: self._watched(value) for name, value in instance.items()}

    def by_piece(self, answer: Iterator[Any]) -> Iterator[Any]:
        """A streamed answer, with each piece's steps in `piece_steps`. The first includes all set-up."""
        before = 0
        for piece in answer:
            self.piece_steps.append(self.steps - before)
            before = self.steps
            yield piece

    def _watched(self, value: Any) -> Any:
        if isinstance(value, Graph):
            colors: Any = value.colors and _Counted(value.colors, self)
            graph = trusted_graph(self._lists(value.adj), value.directed, colors)
            graph._in_adj = self._lists(value.in_adj) if value.directed else None
            return graph
        if isinstance(value, Bits):
            bits = Bits.from_words(value.words, len(value))
            bits._words = cast(memoryview, _Counted(value.words, self))
            return bits
        if isinstance(value, list) and value and isinstance(value[0], Graph):
            return [self._watched(graph) for graph in value]
        if isinstance(value, list) and value and isinstance(value[0], int):
            return _Counted(value, self)
        return value

    def _lists(self, lists: list[list[int]]) -> Any:
        return _Counted([_Counted(row, self) for row in lists], self)


class _Counted:
    """Stands for an array, a list or a memoryview. It is no buffer, so nothing can read it uncounted."""

    __slots__ = ("_counter", "_items")

    def __init__(self, items: Any, counter: StepCounter) -> None:
        self._items, self._counter = items, counter

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, place: int | slice) -> Any:
        found = self._items[place]
        if isinstance(found, memoryview):
            # A slice of a view copies nothing.
            return _Counted(found, self._counter)
        self._counter.steps += len(found) if isinstance(place, slice) else 1
        return found

    def __setitem__(self, place: int | slice, value: Any) -> None:
        if isinstance(value, _Counted):
            value._counter.steps += len(value)
            value = value._items
        self._counter.steps += len(value) if isinstance(place, slice) else 1
        self._items[place] = value

    def __iter__(self) -> Iterator[Any]:
        for item in self._items:
            self._counter.steps += 1
            yield item

    def index(self, item: object) -> int:
        place: int = self._items.index(item)
        self._counter.steps += place + 1
        return place

    def count(self, item: object) -> int:
        return sum(each == item for each in self)

    def __bytes__(self) -> bytes:
        data = bytes(self._items)
        self._counter.steps += (len(data) + 7) // 8
        return data

    def cast(self, typecode: Any) -> _Counted:
        return _Counted(memoryview(self._items).cast(typecode), self._counter)

    def release(self) -> None:
        self._items.release()
