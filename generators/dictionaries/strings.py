"""What the array and the dictionary share: bit strings written under an index or a key."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from bitwitness.generators.dictionaries import growth
from bitwitness.generators.dictionaries.scripts import SCRIPTS, Script, TraceWriter
from bitwitness.generators.dictionaries.values import (
    WORD_BITS,
    any_word,
    binary,
    extreme_word,
    long_word,
    random_bits,
    short_word,
    similar_word,
    word_of_length,
)
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Move, Quantity, Scope
from bitwitness.generators.support.traces.coarse import coarse
from bitwitness.generators.support.traces.orders import T, any_order
from bitwitness.model.signature import Instance

Words = Callable[[Rng], str]

WORD_STYLES: tuple[Words, ...] = (any_word, any_word, short_word, long_word, extreme_word)


class StringWriter(TraceWriter[T]):
    """Each `add` draws new data, so adding a present item overwrites it, at times with nearly the same."""

    write_op: str

    def __init__(self, rng: Rng, words: Words, **parameters: Any) -> None:
        super().__init__(rng, **parameters)
        self.words = words
        self._data: dict[T, str] = {}

    def write(self, item: T, data: str) -> None:
        self._data[item] = data
        self.ops.append([self.write_op, item, data])

    def add(self, item: T) -> None:
        rng, old = self.rng, self._data.get(item)
        self.write(item, similar_word(old, rng) if old and rng.chance(0.2) else self.words(rng))

    def query_near(self, item: T) -> None:
        self.ops.append(["get", item])


def _grow_and_shrink(trace: TraceWriter[T], items: Sequence[T], n: int) -> None:
    """The strings swell to a word and shrink to nothing together, which splits and merges blocks."""
    assert isinstance(trace, StringWriter)
    rng = trace.rng
    step = rng.choice((1, 7, 16, 32, 64))
    items = items[: 2 + len(items) * step // WORD_BITS]
    phase = rng.choice((0, step, WORD_BITS - step, WORD_BITS))
    while len(trace.ops) < 2 * n:
        # As the phase grows, this rises from 0 to WORD_BITS and falls again.
        length = abs((phase + WORD_BITS) % (2 * WORD_BITS) - WORD_BITS)
        for item in any_order(items, rng):
            trace.write(item, word_of_length(length, rng))
            if rng.chance(0.3):
                trace.query_near(rng.choice(items))
        trace.query_all(items)
        phase += step


STRING_SCRIPTS: dict[str, Script] = {**SCRIPTS, "grow and shrink": _grow_and_shrink}


def filled_word(rng: Rng) -> str:
    """Never empty, so that a lost entry shows, and seldom the same twice."""
    return random_bits(rng.choice((8, WORD_BITS, rng.between(1, WORD_BITS))), rng)


def spellings(value: int) -> list[str]:
    """The number in a whole word, in as few bits as it takes, and in the usual widths between."""
    lengths = {value.bit_length(), *(width for width in (8, 16, 32, WORD_BITS) if value >> width == 0)}
    return [binary(value, length) for length in sorted(lengths, reverse=True)]


def string_quantities(stock: growth.Stock, scope: Scope) -> list[Quantity]:
    """The stock's trace must be a `StringWriter`."""

    def written(words: Sequence[str], rng: Rng) -> growth.Entries:
        entries = stock(len(words), growth.rising, rng, scope)
        assert isinstance(entries.trace, StringWriter)
        for item, word in zip(entries.coming, words, strict=True):
            entries.trace.write(item, word)
        entries.trace.query_all(entries.coming)
        return entries

    def with_bits(total: int, rng: Rng) -> Instance:
        whole, rest = divmod(total, WORD_BITS)
        lengths = [WORD_BITS] * whole + [rest]
        lengths.insert(rng.choice((0, whole)), lengths.pop())
        trace, items, _ = written([random_bits(length, rng) for length in lengths], rng)
        trace.remove(items[0])
        trace.query_all([items[0], items[len(items) // 2], items[-1]])
        return growth.capped(trace, scope)

    def with_value(value: int, rng: Rng) -> Instance:
        return growth.capped(written(spellings(value), rng).trace, scope)

    most_bits = min((1 << 25) + 2, WORD_BITS * (growth.most_entries(scope) // 2))
    return [
        Quantity(label="total bits of data", build=with_bits, most=most_bits, cost=3 / WORD_BITS, swept=520),
        Quantity(
            label="data as numbers",
            build=with_value,
            least=0,
            most=(1 << WORD_BITS) - 1 if scope.largest else -1,
            cost=0,
            swept=260,
        ),
    ]


def _replace_data(data: str, instance: Instance, start: int, stop: int) -> Instance:
    ops = list(instance["ops"])
    ops[start:stop] = [
        [*op[:2], type(op[2])(data)] if op[0] in ("set", "put") else op for op in ops[start:stop]
    ]
    return {**instance, "ops": ops}


# A long trace is readable only if the data that do not matter are gone.
DATA_MOVES = coarse(
    *(Move(lambda instance: len(instance["ops"]), partial(_replace_data, data)) for data in ("", "0"))
)
