"""Strings of over 64 bits in the array and the dictionary, for `--include long`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from bitwitness.generators.dictionaries import drains, growth, lifetimes, scripts, values
from bitwitness.generators.dictionaries.strings import StringWriter, Words
from bitwitness.generators.dictionaries.values import WORD_BITS, word_of_length
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import FARTHEST, Move, Quantity, Scope, Source
from bitwitness.generators.support.traces.coarse import coarse
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import (
    boundary_source,
    held,
    most_capacity,
    random_sources,
)
from bitwitness.model.signature import Instance, Signature

# An empty structure that draws its data from these words, and exactly so many items for it.
Holder = Callable[[int, Words, Rng, Scope], tuple[StringWriter[Any], Sequence[Any]]]

_MOST_RANDOM_ITEMS = 200
_SWEPT = 520
# Past a length of 16 bits.
_LARGE = (65_535, 65_536, 65_537)
_BIT_COST = 0.1


def long_length(rng: Rng, scope: Scope) -> int:
    """Mostly at the edge of a word, and seldom of more than eight words."""
    words = rng.choice((1, 1, 2, 2, 3, 4, 8, rng.between(1, 30)))
    rest = rng.choice((-1, 0, 1, rng.below(WORD_BITS)))
    return held(max(WORD_BITS + 1, WORD_BITS * words + rest), scope)


def _long(scope: Scope, rng: Rng) -> str:
    return word_of_length(long_length(rng, scope), rng)


def _long_or_short(scope: Scope, rng: Rng) -> str:
    """Code often keeps long strings apart from the others, and an overwrite must then move one across."""
    return _long(scope, rng) if rng.chance(0.5) else values.any_word(rng)


def _random(holder: Holder, script: scripts.Script, n: int, rng: Rng, scope: Scope) -> Instance:
    words = partial(rng.choice((_long, _long_or_short, _long_or_short)), scope)
    trace, items = holder(min(values.item_count(n, rng), _MOST_RANDOM_ITEMS), words, rng, scope)
    script(trace, items, n)
    return trace.instance


def _of_length(holder: Holder, length: int, rng: Rng, scope: Scope) -> Instance:
    """Between short neighbours, it is written, replaced by another as long, shortened, and lengthened."""
    trace, items = holder(3, values.any_word, rng, scope)
    trace.add_all(items)
    for its_length in (length, length, rng.choice((length - 1, length // 2, WORD_BITS, 1)), length):
        trace.write(items[1], word_of_length(its_length, rng))
        trace.query_all(any_order(items, rng))
    trace.remove(items[0])
    trace.query_all(items)
    trace.remove(items[1])
    trace.query_all(items)
    # Only a trace on short strings may count as a small case.
    return growth.capped(trace, scope) if length <= _SWEPT else growth.finished(trace, scope)


def _stock(holder: Holder, count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    return growth.in_order(*holder(count, partial(_long_or_short, scope), rng, scope), order)


def _lifetime(holder: Holder, count: int, rng: Rng, scope: Scope) -> Instance:
    return lifetimes.lifetime(*holder(count, partial(_long_or_short, scope), rng, scope))


def long_sources(signature: Signature, scope: Scope, holder: Holder) -> Iterator[Source]:
    families = {
        f"long strings, {name}": partial(_random, holder, each) for name, each in scripts.SCRIPTS.items()
    }
    yield from random_sources(signature, scope, families, values.RANDOM_CASES // 5)
    boundary = partial(boundary_source, signature, scope)
    lengths = [length for length in values.sizes_around_powers(scope, 16) if WORD_BITS < length < _LARGE[0]]
    yield boundary("lengths of long strings", lengths, partial(_of_length, holder))
    counts = lifetimes.counts(scope, 70 if scope.light else 1_100)
    yield boundary("lifetimes with long strings", counts, partial(_lifetime, holder))
    stock = partial(_stock, holder)
    yield growth.sweep_source(signature, scope, "count with long strings", stock, 1_100)
    yield from drains.drain_sources(
        signature, scope, "long strings", drains.extremes_last(stock), drains.MEDIUM
    )


def length_quantity(
    label: str, build: Callable[[int, Rng], Instance], scope: Scope, spare: int = 0
) -> Quantity:
    """A count of bits past a word, in strings that have up to `spare` more."""
    most = min(most_capacity(scope) - spare, FARTHEST) if scope.largest else 0
    return Quantity(
        label=label, build=build, least=WORD_BITS + 1, most=most, cost=_BIT_COST, swept=_SWEPT, large=_LARGE
    )


def long_quantities(scope: Scope, holder: Holder) -> Iterator[Quantity]:
    yield length_quantity("data lengths", lambda length, rng: _of_length(holder, length, rng, scope), scope)
    yield growth.count_quantity(
        "entry counts with long strings", partial(_stock, holder), scope, 12, most=70_000
    )


def _longest(instance: Instance) -> int:
    """0 if no string is long, which spares usual traces these moves."""
    longest = max((len(part) for op in instance["ops"] for part in op if isinstance(part, str)), default=0)
    return longest if longest > WORD_BITS else 0


def _edit_all(edit: Callable[[str, int, int], str], instance: Instance, start: int, stop: int) -> Instance:
    ops = [
        [name, *(edit(part, start, stop) if isinstance(part, str) else part for part in arguments)]
        for name, *arguments in instance["ops"]
    ]
    return {**instance, "ops": ops}


def _cut(text: str, start: int, stop: int) -> str:
    return text[:start] + text[stop:]


def _clear(text: str, start: int, stop: int) -> str:
    return text[:start] + "0" * len(text[start:stop]) + text[stop:]


# The same stretch of every string at once, so that keys stay as alike as they were.
LONG_MOVES = coarse(*(Move(_longest, partial(_edit_all, edit)) for edit in (_cut, _clear)))
