"""Random instances of a given size, from some shapes."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from math import isqrt
from typing import Any, TypeVar

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.derived import arcs
from bitwitness.generators.support.derived.focus import Focus
from bitwitness.generators.support.derived.graphs import random_graph, sparse_graph, steady_graph
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.derived.signature import sized_fields
from bitwitness.model.derived.values import place_count, shapes_in
from bitwitness.model.graph import Graph
from bitwitness.model.shapes import Shape
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import HUGE

# A valid instance of about the given size, or None if this try gave none.
Builder = Callable[[int, Rng], Instance | None]

# How the numbers of an instance are spread over their ranges.
NUMBER_SPREADS = ("few values", "values up to the size", "any values", "extreme values")

# A family whose instances are alike at every size, so that a profile's growth is the candidate's.
STEADY = "steady"

_MOST_REPAIRS = 40
_FOCUSED_TRIES = 5
_UNBOUNDED = 1 << 128
_Style = TypeVar("_Style")


class _NoPlace(Exception):
    """An index is wanted into a field that is empty."""


def sample(signature: Signature, scope: Scope, family: str | None, size: int, rng: Rng) -> Instance | None:
    """A valid instance of about that size, or None if this try gave none.

    `family` is a graph family, a spread of numbers or `STEADY`. What it leaves open is drawn.
    """
    return _valid(signature, _Sampler(scope, family, size, rng))


def focused_sample(
    signature: Signature,
    scope: Scope,
    focuses: Iterable[Focus],
    rng: Rng,
    is_wanted: Callable[[Instance], bool] = lambda instance: True,
) -> Instance | None:
    """The first wanted instance of the domain, from one try at each of the first few focuses."""
    for focus in islice(focuses, _FOCUSED_TRIES):
        instance = _valid(signature, _Sampler(scope, None, focus.size, rng, focus))
        if instance is not None and is_wanted(instance) and not scope.domain.exclusion(signature, instance):
            return instance
    return None


def number_range(signature: Signature, scope: Scope, name: str) -> tuple[int, int]:
    """The least and the greatest number that a field can hold, other than indices. Both 0 if it has none."""
    numbers = [each for each in shapes_in(signature.fields.fields[name]) if type(each) is shapes.Integer]
    # Where no field has a length, the size is that of the longest number.
    far = _UNBOUNDED if sized_fields(signature.fields)[0] else (1 << min(scope.farthest, 128)) - 1
    ends = [_clamped(scope, shape, end) for shape in numbers for end in (-far, far)]
    return min(ends, default=0), max(ends, default=0)


def _clamped(scope: Scope, shape: shapes.Integer, number: int) -> int:
    for greatest in (scope.greatest_integer, None if scope.allows("huge") else HUGE - 1):
        number = number if greatest is None else min(max(number, -greatest), greatest)
    number = number if shape.least is None else max(number, shape.least)
    return number if shape.most is None else min(number, shape.most)


def _valid(signature: Signature, sampler: "_Sampler") -> Instance | None:
    try:
        instance = sampler.instance(signature.fields)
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

    def __init__(
        self, scope: Scope, family: str | None, size: int, rng: Rng, focus: Focus | None = None
    ) -> None:
        self._scope, self._family, self._size, self._rng = scope, family, size, rng
        self._focus = focus
        self._favoured: Sequence[int] = ()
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
        nested, focus = arcs.nested_lists(fields), self._focus
        # Graphs come first, since a list may follow the layout of one.
        graphs = fields.named(shapes.GraphShape)
        for name in dict.fromkeys([*graphs, *fields.fields] if nested else fields.fields):
            shape = fields.fields[name]
            # Equal lengths are common, since a validity test may want a value for each vertex or item.
            is_full = name in sized[:1] or focus is not None or self._often(0.6)
            length = self._size if is_full else self._rng.between(0, self._size)
            if focus:
                length, self._favoured = focus.lengths.get(name, length), focus.numbers.get(name, ())
            if focus and name in focus.graphs:
                self._fields[name] = focus.graphs[name]
            elif (
                name in counts
                and isinstance(shape, shapes.Integer)
                and not self._favoured
                and self._often(0.8)
            ):
                self._fields[name] = _clamped(self._scope, shape, max(1, length))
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
        if self._favoured and type(shape) is shapes.Integer and rng.chance(0.85):
            return _clamped(self._scope, shape, rng.choice(self._favoured))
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
            case shapes.GraphShape(kind) if self._focus:
                return sparse_graph(kind, length, rng, self._scope)
            case shapes.GraphShape(kind):
                return random_graph(kind, self._family, length, rng, self._scope)
            case shapes.Row(items):
                return [self._value(item, length) for item in items]
            case shapes.Trace(op) if self._focus and self._focus.ops:
                return [drawn for name in self._focus.ops for drawn in self._op_if_possible(op, name)]
            case shapes.Trace(op):
                return self._ops(op, length)
            case shapes.ListOf(item):
                return self._list(item, length)
        raise TypeError(f"{shape} cannot be drawn")

    def _number(self, shape: shapes.Integer) -> int:
        rng = self._rng
        if isinstance(shape, shapes.Index):
            count = place_count(self._fields[shape.of]) + shape.past_end
            if count <= 0:
                raise _NoPlace
            return rng.choice((0, count - 1)) if rng.chance(0.5 if self._focus else 0.2) else rng.below(count)
        least, most = _clamped(self._scope, shape, -_UNBOUNDED), _clamped(self._scope, shape, _UNBOUNDED)
        centre = _clamped(self._scope, shape, 0)
        if self._spread == "extreme values":
            power = rng.choice((1, -1)) << rng.below(max(abs(least), abs(most), 1).bit_length())
            return _clamped(self._scope, shape, rng.choice((least, most, centre, power)) + rng.between(-1, 1))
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
        if arrangement == "permutation" and not self._favoured:
            return [_clamped(self._scope, item, number) for number in rng.permutation(length)]
        if arrangement == "distinct":
            return self._distinct(item, items) if self._focus else list(dict.fromkeys(items))
        return items if arrangement == "as drawn" else sorted(items, reverse=arrangement == "falling")

    def _distinct(self, shape: shapes.Integer, items: list[int]) -> list[int]:
        """As many items, without repeats as far as the range and a few more draws allow."""
        distinct = dict.fromkeys(items)
        distinct |= dict.fromkeys(self._number(shape) for _ in range(3 * (len(items) - len(distinct))))
        return [*distinct, *items][: len(items)]

    def _op_if_possible(self, op: shapes.Tagged, name: str) -> list[list[Any]]:
        try:
            return [[name, *(self._value(item, self._rng.between(0, 4)) for item in op.arguments[name])]]
        except _NoPlace:
            return []

    def _ops(self, op: shapes.Tagged, count: int) -> list[list[Any]]:
        """In phases that each favour one op, so that a structure fills and drains."""
        rng, names = self._rng, list(op.arguments)
        ops: list[list[Any]] = []
        left = count
        while left:
            phase = rng.between(1, left)
            favourite, bias = rng.choice(names), self._style((0.0, 0.5, 0.9))
            for _ in range(phase):
                ops += self._op_if_possible(op, favourite if rng.chance(bias) else rng.choice(names))
            left -= phase
        return ops
