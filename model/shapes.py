"""The types of instances and answers, as data that checks a JSON value and loads it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from math import inf
from operator import countOf, itemgetter
from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Graph


class ShapeError(Exception):
    """A value of the wrong type. `path` grows as the error leaves each container."""

    def __init__(self, complaint: str) -> None:
        self.complaint = complaint
        self.path = ""

    @classmethod
    def expected(cls, what: str, value: object) -> ShapeError:
        return cls(f" is {brief(value)}, not {what}")

    def sentence(self, root: str) -> str:
        return f"{root}{self.path}{self.complaint}"


class Shape(ABC):
    @abstractmethod
    def load(self, value: Any) -> Any:
        """The in-memory form of a JSON value. Raises `ShapeError`."""

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        """A fast test that every value is valid and is its own in-memory form. False decides nothing."""
        return False

    def load_at(self, step: int | str, value: Any) -> Any:
        try:
            return self.load(value)
        except ShapeError as error:
            error.path = (f"[{step}]" if isinstance(step, int) else f".{step}") + error.path
            raise


@dataclass(frozen=True)
class Scalar(Shape):
    """Exactly one Python type, so that `true` and `1.0` are not the integer 1."""

    python_type: type
    description: str

    def load(self, value: Any) -> Any:
        if type(value) is not self.python_type:
            raise ShapeError.expected(self.description, value)
        return value

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        return set(map(type, values)) <= {self.python_type}


@dataclass(frozen=True, kw_only=True)
class Integer(Shape):
    """Loading checks the type alone. The range is a matter of validity, and a guide for generators."""

    least: int | None = None
    most: int | None = None

    def load(self, value: Any) -> Any:
        if type(value) is not int:
            raise ShapeError.expected("an integer", value)
        return value

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        return set(map(type, values)) <= {int}


@dataclass(frozen=True, kw_only=True)
class Index(Integer):
    """A place, from 0, in the field `of`: a list or bits, or a number that is a count of places."""

    of: str
    past_end: bool = False
    """Whether the place after the last is allowed too."""


@dataclass(frozen=True, kw_only=True)
class Vertex(Index):
    """A vertex of the graph in the field `of`."""


INTEGER = Integer()
BOOLEAN = Scalar(bool, "true or false")
TEXT = Scalar(str, "a string")
NULL = Scalar(type(None), "null")


@dataclass(frozen=True)
class Anything(Shape):
    def load(self, value: Any) -> Any:
        return value


@dataclass(frozen=True)
class Choice(Shape):
    """One of a few strings."""

    words: tuple[str, ...]

    def load(self, value: Any) -> Any:
        if type(value) is not str or value not in self.words:
            raise ShapeError.expected("one of " + ", ".join(self.words), value)
        return value


@dataclass(frozen=True)
class Nullable(Shape):
    inner: Shape

    def load(self, value: Any) -> Any:
        return None if value is None else self.inner.load(value)

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        return self.inner.loads_unchanged([value for value in values if value is not None])


@dataclass(frozen=True)
class ListOf(Shape):
    item: Shape

    def load(self, value: Any) -> Any:
        if type(value) is not list:
            raise ShapeError.expected("a list", value)
        if self.item.loads_unchanged(value):
            return value
        return [self.item.load_at(index, item) for index, item in enumerate(value)]

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        lists = list(values)
        return set(map(type, lists)) <= {list} and self.item.loads_unchanged(chain.from_iterable(lists))


@dataclass(frozen=True)
class VertexOrder(ListOf):
    """Each vertex of a graph exactly once."""

    item: Vertex


@dataclass(frozen=True)
class Row(Shape):
    """A list of fixed length with a type for each place."""

    items: tuple[Shape, ...]

    def load(self, value: Any) -> Any:
        if type(value) is not list or len(value) != len(self.items):
            raise ShapeError.expected(f"a list of length {len(self.items)}", value)
        return [shape.load_at(index, value[index]) for index, shape in enumerate(self.items)]

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        rows = list(values)
        return (
            set(map(type, rows)) <= {list}
            and set(map(len, rows)) <= {len(self.items)}
            and all(
                shape.loads_unchanged(list(map(itemgetter(at), rows))) for at, shape in enumerate(self.items)
            )
        )


class Tagged(Shape):
    """`[name, args...]`, where the name decides the types of the rest: an event or an op."""

    def __init__(self, arguments: Mapping[str, tuple[Shape, ...]]) -> None:
        self.arguments = arguments
        self._tag = Choice(tuple(arguments))
        self._rows = {name: Row((TEXT, *shapes)) for name, shapes in arguments.items()}
        self._lengths = {(name, len(row.items)) for name, row in self._rows.items()}
        self._takes_integers = all(
            isinstance(shape, Integer) for shapes in arguments.values() for shape in shapes
        )

    def load(self, value: Any) -> Any:
        if type(value) is not list or not value:
            raise ShapeError.expected("a list that starts with a name", value)
        return self._rows[self._tag.load_at(0, value[0])].load(value)

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        rows = list(values)
        if not set(map(type, rows)) <= {list}:
            return False
        try:
            if self._takes_integers:
                return self._are_names_with_integers(rows)
            groups: dict[str, list[Any]] = {name: [] for name in self._rows}
            for row in rows:
                groups[row[0]].append(row)
        except (TypeError, LookupError):
            return False
        return all(self._rows[name].loads_unchanged(group) for name, group in groups.items() if group)

    def _are_names_with_integers(self, rows: list[list[Any]]) -> bool:
        return set(zip(map(itemgetter(0), rows), map(len, rows), strict=True)) <= self._lengths and (
            countOf(map(type, chain.from_iterable(rows)), int) == sum(map(len, rows)) - len(rows)
        )


@dataclass(frozen=True)
class Trace(ListOf):
    """The ops that a data structure is to carry out, in order."""

    item: Tagged
    results: Mapping[str, Shape]
    """The type of each op's result."""


@dataclass(frozen=True)
class Results(Shape):
    """One result for each op of the field `of`. The op decides its type, so the oracle checks that."""

    by_op: Mapping[str, Shape]
    of: str

    def load(self, value: Any) -> Any:
        if type(value) is not list:
            raise ShapeError.expected("a list", value)
        return value


@dataclass(frozen=True)
class Record(Shape):
    """An object with these fields. It loads with them in this order."""

    fields: Mapping[str, Shape]
    optional: tuple[str, ...] = ()
    allows_more: bool = False

    def named(self, *kinds: type[Shape]) -> list[str]:
        """The fields whose shape is of one of these kinds."""
        return [name for name, shape in self.fields.items() if isinstance(shape, kinds)]

    def load(self, value: Any) -> Any:
        if type(value) is not dict:
            raise ShapeError.expected("an object with the fields " + ", ".join(self.fields), value)
        for name in value:
            if name not in self.fields and not self.allows_more:
                raise ShapeError(f" has the field {brief(name)}; its fields are " + ", ".join(self.fields))
        for name in self.fields:
            if name not in value and name not in self.optional:
                raise ShapeError(f" lacks the field '{name}'")
        return {
            name: shape.load_at(name, value[name]) for name, shape in self.fields.items() if name in value
        }


class Formed(Shape):
    """A value with an in-memory type of its own, whose JSON is, or stands for, the record `form`."""

    form: Record

    def as_record(self, value: Any) -> Any:
        return value


@dataclass(frozen=True)
class GraphShape(Formed):
    kind: str = "any"
    """A name in `graph_classes.GRAPH_CLASSES`. Like a range, it is a matter of validity."""

    form = Record(
        {"directed": BOOLEAN, "adj": ListOf(ListOf(INTEGER)), "colors": ListOf(INTEGER)}, optional=("colors",)
    )

    def load(self, value: Any) -> Graph:
        if isinstance(value, Graph):
            return value
        try:
            return Graph(**self.form.load(value))
        except InputError as error:
            raise ShapeError(f": {error}") from None


@dataclass(frozen=True)
class BitsShape(Shape):
    def load(self, value: Any) -> Bits:
        if isinstance(value, Bits):
            return value
        if type(value) is not str:
            raise ShapeError.expected("a string of 0 and 1", value)
        try:
            return Bits(value)
        except InputError as error:
            raise ShapeError(f": {error}") from None


@dataclass(frozen=True)
class Codes(BitsShape):
    """Bits that hold numbers one after another, in the code that the field `code` names."""

    code: str
    lsb_first: bool = False
    """Whether the bits after each leading 1 come lowest first."""


@dataclass(frozen=True)
class WordShape(Shape):
    """Bits that an op takes or gives. They stay a `str`, since a trace has many and most are short."""

    most_bits: int | None = 64

    def load(self, value: Any) -> Any:
        length = len(BITS.load(value))
        if self.most_bits is not None and length > self.most_bits:
            raise ShapeError(f" has {length} bits, and the limit is {self.most_bits}")
        return str(value)

    def loads_unchanged(self, values: Iterable[Any]) -> bool:
        most = inf if self.most_bits is None else self.most_bits
        return all(type(value) is str and len(value) <= most and not value.strip("01") for value in values)


GRAPH = GraphShape()
BITS = BitsShape()
WORD = WordShape()
WORDS = WordShape(most_bits=None)


def is_graph_list(shape: Shape) -> bool:
    return isinstance(shape, ListOf) and isinstance(shape.item, GraphShape)


def holds_graphs(shape: Shape) -> bool:
    """Whether it is one graph, or a list of them."""
    return isinstance(shape, GraphShape) or is_graph_list(shape)


def load_input(shape: Shape, value: Any, root: str) -> Any:
    """Load a user's value, or raise `InputError` naming the place below `root`."""
    try:
        return shape.load(value)
    except ShapeError as error:
        raise InputError(error.sentence(root)) from None
