"""The numbers that code may read off an instance, each with a way to change it."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from bitwitness.generators.gamma.sequences import encoded
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.breeding import graphs
from bitwitness.generators.support.breeding.mutation import fresh, with_every_vertex
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.derived.values import Path, parts, present, with_part
from bitwitness.model.graph import Graph
from bitwitness.model.problems.codes import coded_numbers, least, with_payloads_reversed
from bitwitness.model.signature import Instance

_WORD_BITS = 64
_LONGEST_STRING = 1 << 16

_Change = Callable[[int, Rng], Any]


class Number(NamedTuple):
    """A value, a length, a degree or a count of ones."""

    value: int
    is_count: bool
    """Whether the instance grows with it."""
    path: Path
    change: _Change
    """The part at the path, with the number made another. None if it cannot be."""


def numbers_in(fields: shapes.Record, instance: Instance) -> list[Number]:
    return [
        Number(number, is_count, path, change)
        for path, shape, value in parts(fields, instance)
        if value is not None
        for number, is_count, change in _numbers_of(present(shape), value, instance)
    ]


def with_number(
    fields: shapes.Record, instance: Instance, number: Number, new: int, rng: Rng
) -> Instance | None:
    part = None if number.is_count and new < 0 else number.change(new, rng)
    if part is None:
        return None
    child = with_every_vertex(fields, with_part(instance, number.path, part))
    field = fields.fields[number.path[0]]
    if isinstance(field, shapes.Trace) and len(number.path) > 2 and rng.chance(0.4):
        # Code that looks for an argument may want it in another op.
        name, *arguments = child[number.path[0]][number.path[1]]
        takes = field.item.arguments
        other = rng.choice([each for each in takes if takes[each] == takes[name]])
        child = with_part(child, number.path[:2], [other, *arguments])
    return child


def _numbers_of(shape: shapes.Shape, value: Any, instance: Instance) -> Iterator[tuple[int, bool, _Change]]:
    match shape:
        case shapes.Integer():
            yield value, False, _itself
        case shapes.GraphShape():
            yield from _numbers_of_graph(value)
        case shapes.Codes():
            code = instance[shape.code]
            coded = coded_numbers(code, str(value), shape.lsb_first)
            values = [number for _, _, number in coded if number is not None]
            write = partial(_written, code, shape.lsb_first)
            item = shapes.Integer(least=least(code))
            yield len(values), True, lambda count, rng: write(_resized(item, values, count, rng))
            for at, number in enumerate(values):
                yield number, False, partial(_with_coded, write, values, at)
        case shapes.BitsShape():
            text = str(value)
            yield len(text), True, lambda length, rng: Bits(_repeated(text, length))
            yield text.count("1"), True, partial(_with_ones, text)
            for start in range(0, len(text), _WORD_BITS):
                for order in (1, -1):
                    word = int(text[start : start + _WORD_BITS][::order], 2)
                    yield word, False, partial(_with_word, text, start, order)
        case shapes.WordShape(most_bits):
            most = most_bits or _LONGEST_STRING
            yield len(value), False, lambda length, rng: _repeated(value, max(0, min(length, most)))
            for order in (1, -1):
                yield int(value[::order] or "0", 2), False, partial(_as_word, len(value), order)
        case shapes.ListOf(item) if not isinstance(shape, shapes.VertexOrder):
            yield len(value), True, partial(_resized, item, value)


def _numbers_of_graph(graph: Graph) -> Iterator[tuple[int, bool, _Change]]:
    yield graph.n, True, partial(graphs.with_vertices, graph)
    yield graph.entries, True, partial(graphs.with_entries, graph)
    for u, row in enumerate(graph.adj):
        yield len(row), True, partial(graphs.with_degree, graph, u)
        for v in row:
            yield v, True, partial(graphs.with_neighbour, graph, u, v)
    for u, color in enumerate(graph.colors or ()):
        yield color, False, partial(graphs.with_color, graph, u)


def _itself(new: int, rng: Rng) -> int:
    return new


def _resized(item: shapes.Shape, values: list[Any], length: int, rng: Rng) -> list[Any] | None:
    """New items repeat a few, since making thousands would be slow."""
    if not values and not isinstance(item, shapes.Integer | shapes.Tagged):
        return None
    few = values if values and rng.chance(0.5) else [fresh(item, values[-32:], rng) for _ in range(8)]
    if isinstance(item, shapes.Integer) and item.least is not None:
        few = [max(item.least, value) for value in few]
    return values[:length] + [rng.choice(few) for _ in range(length - len(values))]


def _written(code: str, lsb_first: bool, values: list[int] | None) -> Bits | None:
    if values is None or min(values, default=1) < least(code):
        return None
    text = encoded(code, values)
    return Bits(with_payloads_reversed(code, text, from_lsb_first=False) if lsb_first else text)


def _with_coded(
    write: Callable[[list[int]], Bits | None], values: list[int], at: int, new: int, rng: Rng
) -> Bits | None:
    return write([*values[:at], new, *values[at + 1 :]])


def _repeated(text: str, length: int) -> str:
    return ((text or "0") * (length // max(1, len(text)) + 1))[:length]


def _with_ones(text: str, ones: int, rng: Rng) -> Bits:
    """Flips bits while there are some to flip, which keeps the length."""
    lacking = ones - text.count("1")
    old, new = "01" if lacking > 0 else "10"
    places = [at for at, bit in enumerate(text) if bit == old]
    rng.shuffle(places)
    bits = list(text)
    for at in places[: abs(lacking)]:
        bits[at] = new
    return Bits("".join(bits) + "1" * (lacking - len(places)))


def _as_word(length: int, order: int, word: int, rng: Rng) -> str:
    return f"{word % (1 << _WORD_BITS):0{length}b}"[::order]


def _with_word(text: str, start: int, order: int, word: int, rng: Rng) -> Bits:
    stop = min(len(text), start + _WORD_BITS)
    return Bits(text[:start] + _as_word(stop - start, order, word, rng) + text[stop:])
