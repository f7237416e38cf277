"""Traces on an array of bit strings."""

from collections.abc import Iterator
from functools import partial

from bitwitness.generators.dictionaries import lifetimes, scripts, values, workloads
from bitwitness.generators.dictionaries.drafters import ArrayDrafter
from bitwitness.generators.dictionaries.strings import (
    DATA_MOVES,
    STRING_SCRIPTS,
    WORD_STYLES,
    StringWriter,
    Words,
)
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.moves import Values, trace_moves
from bitwitness.generators.support.traces.offered import on_offered_ops, only_offered
from bitwitness.generators.support.traces.sources import boundary_source, random_capacity, random_sources
from bitwitness.model.problems.dictionaries import VLA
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
    """A very large array's strings are short, but have over 2^20 bits in all."""
    words = (
        partial(_of_lengths, 10, 24)
        if lifetimes.is_very_large(count)
        else partial(_not_empty, values.any_word)
    )
    return lifetimes.lifetime(_Array(rng, words, size=count), range(count))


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
    ),
)
