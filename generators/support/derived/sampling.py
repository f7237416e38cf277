"""Random instances of a given size, from some shapes."""

from collections.abc import Sequence
from math import isqrt
from typing import Any, TypeVar

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.derived import arcs
from bitwitness.generators.support.derived.graphs import random_graph, steady_graph
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.derived.signature import sized_fields
from bitwitness.model.derived.values import place_count, shapes_in
from bitwitness.model.graph import Graph
from bitwitness.model.shapes import Shape
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import HUGE

# How the numbers of an instance are spread over their ranges.
NUMBER_SPREADS = ("few values", "values up to the size", "any values", "extreme values")

# A family whose instances are alike at every size, so that a profile's growth is the candidate's.
STEADY = "steady"

_MOST_REPAIRS = 40
_Style = TypeVar("_Style")


class _NoPlace(Exception):
    """An index is wanted into a field that is empty."""


def sample(signature: Signature, scope: Scope, family: str | None, size: int, rng: Rng) -> Instance | None:
    """A valid instance of about that size, or None if this try gave none.

    `family` is a graph family, a spread of numbers or `STEADY`. What it leaves open is drawn.
    """
    try:
        instance = _Sampler(scope, family, size, rng).instance(signature.fields)
    except _NoPlace:
        return None
    if signature.allows(instance):
        return instance
    traces = signature.fields.named(shapes.Trace)
    return _with_valid_ops(signature, instance, traces[0]) if traces else None


def _with_valid_ops(signature: Signature, instance: Instance, field: str) -> Instance | None:
    """Drop the ops that make a trace invalid, such as a pop from an empty stack."""
    ops = list(instance[field])
    if not signature.allows({**instance, field: []}):
        return None
    valid = 0
    for _ in range(_MOST_REPAIRS):
        invalid = len(ops) + 1
        while invalid - valid > 1:
            middle = (valid + invalid) // 2
            valid, invalid = (
                (middle, invalid) if signature.allows({**instance, field: ops[:middle]}) else (valid, middle)
            )
        if valid == len(ops):
            break
        del ops[valid]
    return {**instance, field: ops[:valid]}


class _Sampler:
    """Draws one instance. Its fields share one spread of numbers, and often repeat each other's."""

    def __init__(self, scope: Scope, family: str | None, size: int, rng: Rng) -> None:
        self._scope, self._family, self._size, self._rng = scope, family, size, rng
        self._is_steady = family == STEADY
        spread = "values up to the size" if self._is_steady else family
        self._spread = spread if spread in NUMBER_SPREADS else rng.choice(NUMBER_SPREADS)
        self._reuse = self._style((0.0, 0.2, 0.6))
        self._used: dict[Shape, list[int]] = {}
        self._fields: Instance = {}

    def _style(self, options: Sequence[_Style]) -> _Style:
        return options[0] if self._is_steady else self._rng.choice(options)

    def _often(self, chance: float) -> bool:
        return self._is_steady or self._rng.chance(chance)

    def instance(self, fields: shapes.Record) -> Instance:
        sized, _ = sized_fields(fields)
        counts = {each.of for each in shapes_in(fields) if isinstance(each, shapes.Index)}
        nested = arcs.nested_lists(fields)
        # Graphs come first, since a list may follow the layout of one.
        graphs = fields.named(shapes.GraphShape)
        for name in dict.fromkeys([*graphs, *fields.fields] if nested else fields.fields):
            shape = fields.fields[name]
            # Equal lengths are common, since a validity test may want a value for each vertex or item.
            is_full = name in sized[:1] or self._often(0.6)
            length = self._size if is_full else self._rng.between(0, self._size)
            if name in counts and isinstance(shape, shapes.Integer) and self._often(0.8):
                self._fields[name] = self._clamped(shape, max(1, length))
            elif name in nested and graphs and self._often(0.5):
                self._fields[name] = self._for_each_arc(nested[name], self._fields[self._rng.choice(graphs)])
            else:
                self._fields[name] = self._value(shape, length)
        return {name: self._fields[name] for name in fields.fields}

    def _for_each_arc(self, shape: Shape, graph: Graph) -> list[list[Any]]:
        values = {edge: self._value(shape, self._rng.between(0, 4)) for edge in arcs.distinct_edges(graph)}
        return [[values[edge] for edge in row] for row in arcs.edges_by_row(graph)]

    def _value(self, shape: Shape, length: int) -> Any:
        rng = self._rng
        match shape:
            case shapes.Integer():
                used = self._used.setdefault(shape, [])
                used.append(rng.choice(used) if used and rng.chance(self._reuse) else self._number(shape))
                return used[-1]
            case shapes.BOOLEAN:
                return rng.chance(0.5)
            case shapes.Choice(words):
                return rng.choice(words)
            case shapes.Nullable(inner):
                return None if rng.chance(0.25) else self._value(inner, length)
            case shapes.BitsShape():
                density = self._style((0.5, 0.5, 0.0, 0.02, 0.98, 1.0))
                return Bits("".join("01"[rng.chance(density)] for _ in range(length)))
            case shapes.GraphShape(kind) if self._is_steady:
                return steady_graph(kind, length, rng)
            case shapes.GraphShape(kind):
                return random_graph(kind, self._family, length, rng, self._scope)
            case shapes.Row(items):
                return [self._value(item, length) for item in items]
            case shapes.Trace(op):
                return self._ops(op, length)
            case shapes.ListOf(item):
                return self._list(item, length)
        raise TypeError(f"{shape} cannot be drawn")

    def _clamped(self, shape: shapes.Integer, number: int) -> int:
        for greatest in (self._scope.greatest_integer, None if self._scope.allows("huge") else HUGE - 1):
            number = number if greatest is None else min(max(number, -greatest), greatest)
        number = number if shape.least is None else max(number, shape.least)
        return number if shape.most is None else min(number, shape.most)

    def _number(self, shape: shapes.Integer) -> int:
        rng = self._rng
        if isinstance(shape, shapes.Index):
            count = place_count(self._fields[shape.of]) + shape.past_end
            if count <= 0:
                raise _NoPlace
            return rng.choice((0, count - 1)) if rng.chance(0.2) else rng.below(count)
        least, most = self._clamped(shape, -(1 << 128)), self._clamped(shape, 1 << 128)
        centre = self._clamped(shape, 0)
        if self._spread == "extreme values":
            power = rng.choice((1, -1)) << rng.below(max(abs(least), abs(most), 1).bit_length())
            return self._clamped(shape, rng.choice((least, most, centre, power)) + rng.between(-1, 1))
        if self._spread != "any values":
            radius = 3 if self._spread == "few values" else self._size
            least, most = max(least, centre - radius), min(most, centre + radius)
        return rng.between(least, most)

    def _list(self, item: Shape, length: int) -> list[Any]:
        rng = self._rng
        # Nested lists stay about linear in all, except small ones, which may be square.
        inner = self._style((1, 3, length if length <= 12 else min(isqrt(length), 12)))
        is_ragged = self._often(0.5)
        try:
            items = [self._value(item, rng.between(0, inner) if is_ragged else inner) for _ in range(length)]
        except _NoPlace:
            return []
        if not isinstance(item, shapes.Integer):
            return items
        arrangement = self._style(("as drawn", "as drawn", "rising", "falling", "distinct", "permutation"))
        if arrangement == "permutation":
            return [self._clamped(item, number) for number in rng.permutation(length)]
        if arrangement == "distinct":
            return list(dict.fromkeys(items))
        return items if arrangement == "as drawn" else sorted(items, reverse=arrangement == "falling")

    def _ops(self, op: shapes.Tagged, count: int) -> list[list[Any]]:
        """In phases that each favour one op, so that a structure fills and drains."""
        rng, names = self._rng, list(op.arguments)
        ops: list[list[Any]] = []
        left = count
        while left:
            phase = rng.between(1, left)
            favourite, bias = rng.choice(names), self._style((0.0, 0.5, 0.9))
            for _ in range(phase):
                name = favourite if rng.chance(bias) else rng.choice(names)
                try:
                    ops.append([name, *(self._value(item, rng.between(0, 4)) for item in op.arguments[name])])
                except _NoPlace:
                    continue
            left -= phase
        return ops
