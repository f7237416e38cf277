"""Every tiny instance that some shapes allow."""

from collections.abc import Iterable
from itertools import islice, product
from typing import Any

from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.derived.graphs import TooMany, tiny_graphs
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.derived.signature import sized_fields
from bitwitness.model.derived.values import place_count, shapes_in
from bitwitness.model.shapes import Shape
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.words import sized

_LIGHT_BUDGET, _BUDGET, _THOROUGH_BUDGET = 1_500, 8_000, 150_000
_MOST_LENGTH = 12
_NUMBER_CHOICES = 3


def nearest_to_zero(shape: shapes.Integer, count: int) -> list[int]:
    """That many numbers of the range, or all of them if it has fewer."""
    least = -count if shape.least is None else shape.least
    most = count if shape.most is None else shape.most
    centre = min(max(0, least), most)
    nearby = range(max(least, centre - count), min(most, centre + count) + 1)
    return sorted(nearby, key=lambda number: (abs(number), number < 0))[:count]


class _Enumerator:
    """Lists values in which no list, graph or string is longer than `length`. Raises `TooMany`."""

    def __init__(self, length: int, numbers: int, budget: int) -> None:
        self._length, self._numbers, self._budget = length, numbers, budget

    def instances(self, fields: shapes.Record) -> list[Instance]:
        instances: list[Instance] = [{}]
        for name, shape in fields.fields.items():
            instances = self._listed(
                {**earlier, name: value} for earlier in instances for value in self._values(shape, earlier)
            )
        return instances

    def _listed(self, values: Iterable[Any]) -> list[Any]:
        listed = list(islice(values, self._budget + 1))
        if len(listed) > self._budget:
            raise TooMany
        return listed

    def _rows(self, items: Iterable[Shape], earlier: Instance) -> list[list[Any]]:
        return self._listed(map(list, product(*(self._values(item, earlier) for item in items))))

    def _values(self, shape: Shape, earlier: Instance) -> list[Any]:
        lengths = range(self._length + 1)
        match shape:
            case shapes.Index():
                return self._listed(range(place_count(earlier[shape.of]) + shape.past_end))
            case shapes.Integer():
                return nearest_to_zero(shape, self._numbers)
            case shapes.BOOLEAN:
                return [False, True]
            case shapes.Choice(words):
                return list(words)
            case shapes.Nullable(inner):
                return [None, *self._values(inner, earlier)]
            case shapes.BitsShape():
                return self._listed(Bits("".join(bits)) for n in lengths for bits in product("01", repeat=n))
            case shapes.GraphShape(kind):
                return tiny_graphs(kind, self._length)
            case shapes.Row(items):
                return self._rows(items, earlier)
            case shapes.Tagged():
                return [
                    [op, *row] for op, items in shape.arguments.items() for row in self._rows(items, earlier)
                ]
            case shapes.ListOf(item):
                choices = self._values(item, earlier)
                return self._listed(list(items) for n in lengths for items in product(choices, repeat=n))
        raise TypeError(f"{shape} cannot be enumerated")


def exhaustive_source(signature: Signature, scope: Scope) -> Source:
    """Up to the greatest length that the budget holds. The label says what "every" covers."""
    has_length = bool(sized_fields(signature.fields)[0])
    instances: list[Instance] = []
    length = numbers = 0
    budget = _LIGHT_BUDGET if scope.light else _THOROUGH_BUDGET if scope.thorough else _BUDGET
    for longer in range(min(_MOST_LENGTH, scope.largest) + 1):
        more_numbers = _NUMBER_CHOICES if has_length else 2**longer
        try:
            enumerator = _Enumerator(longer, more_numbers, budget)
            instances = enumerator.instances(signature.fields)
        except TooMany:
            break
        length, numbers = longer, more_numbers
    kept = [
        each for each in instances if signature.allows(each) and not scope.domain.exclusion(signature, each)
    ]
    kept.sort(key=signature.weight)
    return Source("exhaustive", _label(signature, length, numbers), len(kept), kept)


def _label(signature: Signature, length: int, numbers: int) -> str:
    every_shape = list(shapes_in(signature.fields))
    limits = []
    has_length = bool(sized_fields(signature.fields)[0])
    lengths = sum(
        isinstance(each, shapes.ListOf | shapes.BitsShape | shapes.GraphShape) for each in every_shape
    )
    if lengths > has_length:
        limits.append("nothing longer" if has_length else f"nothing longer than {length}")
    if any(isinstance(each, shapes.GraphShape) for each in every_shape):
        limits += ["sorted adjacency lists", "no parallel edges"]
    if any(type(each) is shapes.Integer for each in every_shape):
        limits.append(f"each number among the {numbers:,} nearest to 0")
    size = f" up to {sized(length, signature.unit)}" if has_length else ""
    return f"instance{size}" + (f" with {', '.join(limits)}" if limits else "")
