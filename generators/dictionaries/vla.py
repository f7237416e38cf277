"""Traces on an array of bit strings."""

from collections.abc import Iterator
from functools import partial

from bitwitness.generators.dictionaries import (
    collisions,
    drains,
    growth,
    lifetimes,
    long_strings,
    scripts,
    values,
    workloads,
)
from bitwitness.generators.dictionaries.drafters import ArrayDrafter
from bitwitness.generators.dictionaries.strings import (
    DATA_MOVES,
    STRING_SCRIPTS,
    WORD_STYLES,
    StringWriter,
    Words,
    filled_word,
    string_quantities,
)
from bitwitness.generators.dictionaries.update_orders import update_order_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.moves import Values, trace_moves
from bitwitness.generators.support.traces.offered import on_offered_ops, only_offered
from bitwitness.generators.support.traces.sources import (
    boundary_source,
    most_capacity,
    random_capacity,
    random_sources,
)
from bitwitness.model.problems.dictionaries import LONG, VLA
from bitwitness.model.signature import Instance


class _Array(StringWriter[int]):
    write_op = "set"

    def remove(self, item: int) -> None:
        self.write(item, "")


def _random(script: scripts.Script, n: int, rng: Rng, scope: Scope) -> Instance:
    size = random_capacity(n, rng, scope)
    trace = _Array(rng, rng.choice(WORD_STYLES), size=size)
    script(trace, values.labels(size, values.item_count(n, rng), rng), n)
    return trace.instance


def _of_size(size: int, rng: Rng, scope: Scope) -> Instance:
    """The last index, and those that it becomes without its top bit or its lowest."""
    last = size - 1
    indices = {0, last - 1, last, last - (1 << (last.bit_length() - 1)), *values.labels(size, 6, rng)}
    return scripts.many_rounds(_Array(rng, values.any_word, size=size), sorted(indices))


def _not_empty(words: Words, rng: Rng) -> str:
    return words(rng) or "0"


def _with_entries(count: int, rng: Rng, scope: Scope) -> Instance:
    trace = _Array(rng, partial(_not_empty, rng.choice(WORD_STYLES)), size=count)
    return scripts.one_round(trace, range(count))


def _with_words(count: int, rng: Rng, scope: Scope) -> Instance:
    """Every block holds as many bits as it can."""
    trace = _Array(rng, partial(values.word_of_length, values.WORD_BITS), size=count)
    trace.add_all(range(count))
    trace.query_all(range(count))
    # Full blocks must also survive the garbage of their neighbours.
    for _ in range(2):
        trace.remove_all(range(count // 2, count))
        trace.add_all(range(count // 2, count))
    trace.query_all(range(count))
    return trace.instance


def _lifetime(count: int, rng: Rng, scope: Scope) -> Instance:
    return lifetimes.lifetime(_Array(rng, partial(_not_empty, values.any_word), size=count), range(count))


def _stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    return growth.in_order(*_holder(count, filled_word, rng, scope), order)


def _of_slots(rng: Rng, size: int) -> _Array:
    return _Array(rng, filled_word, size=size)


def _holder(count: int, words: Words, rng: Rng, scope: Scope) -> tuple[_Array, list[int]]:
    size = max(count, min(count * rng.choice((1, 1, 2, 5)), most_capacity(scope)))
    return _Array(rng, words, size=size), values.labels(size, count, rng)


def _at_index(index: int, size: int, rng: Rng, scope: Scope) -> Instance:
    indices = dict.fromkeys((index, max(0, index - 1), 0, size - 1))
    return growth.on_few(_Array(rng, filled_word, size=size), list(indices), size, scope)


def _quantities(scope: Scope) -> Iterator[Quantity]:
    yield growth.count_quantity("entry counts", _stock, scope, large=(growth.PAST_2_17,))
    yield from growth.op_quantities(_stock, scope)
    yield from string_quantities(_stock, scope)
    yield growth.slot_quantity(
        "sizes", lambda size, rng: _at_index(size - 1, size, rng, scope), 1, scope, 1_030
    )
    yield growth.slot_quantity(
        "indices",
        lambda index, rng: _at_index(index, index + rng.between(2, 9), rng, scope),
        0,
        scope,
        spare=9,
    )
    if scope.variant.includes(LONG):
        yield from long_strings.long_quantities(scope, _holder)


def _colliding(indices: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    return _Array(rng, filled_word, size=max(indices) + 1), indices


def _of_length(length: int, rng: Rng, scope: Scope) -> Instance:
    """Neighbours of one length, so that each offset in a word occurs."""
    return scripts.many_rounds(_Array(rng, partial(values.word_of_length, length), size=9), range(9))


def _start(size: int) -> Start:
    writes = [["set", index, word] for index in range(size) for word in ("", "0", "1", "1" * 64)]
    return {"size": size}, [*writes, *(["get", index] for index in range(size))]


def _sources(scope: Scope) -> Iterator[Source]:
    sizes = range(0 if scope.allows("empty") else 1, 4)
    where = f"on {sizes[0]} to 3 strings, each empty, one bit or 64 ones"
    yield short_traces(VLA, scope, where, list(map(_start, sizes)), values.exhaustive_budget(scope))
    families = {name: partial(_random, script) for name, script in STRING_SCRIPTS.items()}
    yield from random_sources(VLA, scope, families, values.RANDOM_CASES)
    boundary = partial(boundary_source, VLA, scope)
    yield boundary("sizes", values.sizes_around_powers(scope), _of_size)
    yield boundary("string lengths", range(values.WORD_BITS + 1), _of_length)
    yield boundary("entry counts", values.counts(scope), _with_entries)
    full = (129,) if scope.light else (65, 129, 257, 513)
    yield boundary(
        "counts of 64-bit strings", [count for count in full if count < scope.largest], _with_words
    )
    yield boundary("lifetimes", lifetimes.counts(scope), _lifetime)
    yield from growth.sweep_sources(VLA, scope, "entry count", _stock, 4_200)
    yield from drains.drain_sources(VLA, scope, "a full array", drains.spanning(_of_slots, 1), drains.MEDIUM)
    yield from drains.drain_sources(
        VLA, scope, "a sparse array", drains.spanning(_of_slots, 3), drains.LONG[-1:]
    )
    yield collisions.key_source(VLA, scope, "colliding indices", [most_capacity(scope)], 40, _colliding)
    writes = [["set", index, word] for index in range(2) for word in ("", "01", "1" * 64)]
    yield from update_order_sources(VLA, scope, "of 2 strings", {"size": 2}, writes, [["get", 0], ["get", 1]])
    if scope.variant.includes(LONG):
        writes = [["set", index, word] for index in range(2) for word in ("", "1", "1" * 65)]
        starts = [({"size": 2}, [*writes, ["get", 0], ["get", 1]])]
        where = "on 2 strings, each empty, one bit or 65 ones"
        yield short_traces(VLA, scope, where, starts, values.exhaustive_budget(scope))
        yield from long_strings.long_sources(VLA, scope, _holder)


def _of_lengths(least: int, most: int, rng: Rng) -> str:
    return values.random_bits(rng.between(least, most), rng)


def _full(least: int, most: int, n: int, rng: Rng) -> Instance:
    trace = _Array(rng, partial(_of_lengths, least, most), size=n // 2)
    return workloads.filled(trace, rng.permutation(n // 2), n)


def _drained(n: int, rng: Rng) -> Instance:
    size = workloads.drained_count(n)
    trace = _Array(rng, partial(_of_lengths, 1, 64), size=size)
    return workloads.drained(trace, rng.permutation(size), rng.permutation(size), n)


SUPPLY = on_offered_ops(
    VLA,
    only_offered,
    Supply(
        _sources,
        (*trace_moves(Values({"set": (1,), "get": (1,)}, "size")), *DATA_MOVES),
        {
            "short": partial(_full, 1, 4),
            "mixed": partial(_full, 1, 64),
            "words": partial(_full, 64, 64),
            "drained": _drained,
        },
        drafter=ArrayDrafter,
        quantities=_quantities,
        optional_moves={LONG: long_strings.LONG_MOVES},
        optional_workloads={LONG: {"long": partial(_full, 65, 512)}},
    ),
)
