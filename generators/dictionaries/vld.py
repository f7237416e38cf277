"""Traces on a dictionary whose keys and data are bit strings."""

from collections.abc import Callable, Iterator
from functools import partial

from bitwitness.generators.dictionaries import (
    colliding_strings,
    collisions,
    drains,
    growth,
    lifetimes,
    long_keys,
    long_strings,
    scripts,
    values,
    workloads,
)
from bitwitness.generators.dictionaries.drafters import DictionaryDrafter
from bitwitness.generators.dictionaries.strings import (
    DATA_MOVES,
    STRING_SCRIPTS,
    WORD_STYLES,
    StringWriter,
    Words,
    filled_word,
    spellings,
    string_quantities,
)
from bitwitness.generators.dictionaries.update_orders import update_order_sources
from bitwitness.generators.dictionaries.values import WORD_BITS, binary, random_bits
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import short_traces
from bitwitness.generators.support.traces.moves import Values, trace_moves
from bitwitness.generators.support.traces.offered import on_offered_ops, only_offered
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import (
    boundary_source,
    most_capacity,
    random_sources,
)
from bitwitness.model.problems.dictionaries import LONG, VLD
from bitwitness.model.signature import Instance

_MOST_AFTER_PREFIX = 40

# At most so many keys. They may repeat.
_Keys = Callable[[int, Rng], list[str]]


class _Dictionary(StringWriter[str]):
    write_op = "put"

    def remove(self, item: str) -> None:
        self.ops.append(["delete", item])


def _any_keys(count: int, rng: Rng) -> list[str]:
    return [values.any_word(rng) for _ in range(count)]


def _shortest(count: int, rng: Rng) -> list[str]:
    """The empty key, 0, 1, 00, and so on: most are shorter than a table's index."""
    return [format(number, "b")[1:] for number in range(1, count + 1)]


def _lengths_apart(count: int, rng: Rng) -> list[str]:
    """One stem with more and more zeros before or after it, or the prefixes or suffixes of one word."""
    stem, word = values.short_word(rng), values.word_of_length(WORD_BITS, rng)
    whole, cut_front = rng.choice(
        ((stem.zfill(WORD_BITS), True), (stem.ljust(WORD_BITS, "0"), False), (word, True), (word, False))
    )
    lengths = values.labels(WORD_BITS + 1, count, rng)
    return [whole[WORD_BITS - length :] if cut_front else whole[:length] for length in lengths]


def _sharing(count: int, rng: Rng) -> list[str]:
    """A counter in the high, low or middle bits of keys that are otherwise the same."""
    width = (count - 1).bit_length()
    rest = values.word_of_length(rng.choice((WORD_BITS - width, rng.between(0, WORD_BITS - width))), rng)
    at = rng.choice((0, len(rest), rng.between(0, len(rest))))
    return [rest[:at] + binary(number, width) + rest[at:] for number in range(count)]


def _one_bit_apart(length: int, count: int, rng: Rng) -> list[str]:
    number = rng.choice((0, -1, rng.bits(length)))
    places = [0, length - 1, *(rng.below(length) for _ in range(count))] if length else []
    return [binary(number, length), *(binary(number ^ (1 << place), length) for place in places)][:count]


def _hashing_alike(count: int, rng: Rng) -> list[str]:
    """Words whose halves have the same xor or sum, or which are equal modulo a hash's usual prime."""
    high, low = rng.bits(29), rng.bits(29)
    word, steps = (high << 32) | low, range(1, count + 1)
    modulus = rng.choice(((1 << 31) - 1, (1 << 32) - 1, 1_000_000_007, (1 << 61) - 1))
    words = rng.choice(
        ([word ^ (step * ((1 << 32) | 1)) for step in steps], [word + step * modulus for step in steps])
    )
    return [binary(each, WORD_BITS) for each in (word, (low << 32) | high, *words)][:count]


_KEYS: dict[str, _Keys] = {
    "shortest keys": _shortest,
    "keys that differ in length": _lengths_apart,
    "keys that share bits": _sharing,
    "64-bit keys one bit apart": partial(_one_bit_apart, WORD_BITS),
    "keys that hash alike": _hashing_alike,
}


def _random(script: scripts.Script | None, keys: _Keys | None, n: int, rng: Rng, scope: Scope) -> Instance:
    """A family fixes either the script or the keys."""
    trace = _Dictionary(rng, rng.choice(WORD_STYLES))
    keys = keys or rng.choice((_any_keys, _any_keys, *_KEYS.values()))
    script = script or rng.choice(list(STRING_SCRIPTS.values()))
    script(trace, keys(values.item_count(n, rng), rng), n)
    return trace.instance


def _scattered(length: int, count: int, rng: Rng) -> list[str]:
    """Exactly so many different keys."""
    length = max(length, count.bit_length() + 1)
    keys: dict[str, None] = {}
    while len(keys) < count:
        keys[random_bits(length, rng)] = None
    return list(keys)


_DISTINCT_KEYS: list[_Keys] = [_shortest, _sharing, partial(_scattered, 24), partial(_scattered, WORD_BITS)]


def _with_entries(count: int, rng: Rng, scope: Scope) -> Instance:
    keys = rng.choice(_DISTINCT_KEYS)
    return scripts.one_round(_Dictionary(rng, rng.choice(WORD_STYLES)), keys(count, rng))


def _lifetime(count: int, rng: Rng, scope: Scope) -> Instance:
    """Keys of every style share the table."""
    keys = [key for style in (_shortest, _sharing, _any_keys) for key in style(count // 4, rng)]
    keys += _scattered(WORD_BITS, count, rng)
    return lifetimes.lifetime(_Dictionary(rng, values.any_word), list(dict.fromkeys(keys))[:count])


def _of_length(length: int, rng: Rng, scope: Scope) -> Instance:
    """Keys of this length, with data that take the entry to each side of a word, and to its longest."""
    lengths = [max(0, min(WORD_BITS, WORD_BITS - length + more)) for more in (-1, 0, 1, WORD_BITS)]
    trace = _Dictionary(rng, lambda rng: values.word_of_length(rng.choice(lengths), rng))
    keys = _one_bit_apart(length, 4, rng)
    # Padding, or a 1 that marks the length, can make a short key look like one of these.
    padded = [binary(value, length) for value in (0, 1, 2, (1 << length) >> 1)]
    return scripts.many_rounds(trace, [*keys, keys[0][1:], keys[0][:-1], *padded, "", "0", "1"])


def _stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """A very large table has mostly random keys, of which some share any 32-bit hash."""
    if lifetimes.is_very_large(count):
        keys = _shortest(count // 8, rng) + _scattered(WORD_BITS, count - count // 8, rng)
        return growth.in_order(_Dictionary(rng, partial(random_bits, 12)), keys, order)
    style = rng.choice(_DISTINCT_KEYS)
    return growth.in_order(_Dictionary(rng, filled_word), sorted(style(count, rng)), order)


def _mixed_stock(count: int, order: growth.Order, rng: Rng, scope: Scope) -> growth.Entries:
    """The least key is the empty one, and the greatest is a word of ones."""
    keys = ["1" * WORD_BITS, *_shortest(count // 4, rng), *_any_keys(count // 4, rng)]
    keys = list(dict.fromkeys(keys + _scattered(WORD_BITS, count, rng)))[:count]
    return growth.in_order(_Dictionary(rng, filled_word), keys, order)


def _with_key(scope: Scope, value: int, rng: Rng) -> Instance:
    keys = [*spellings(value), binary(value ^ 1, WORD_BITS)]
    return growth.on_few(_Dictionary(rng, filled_word), keys, 0, scope)


def _long_holder(count: int, words: Words, rng: Rng, scope: Scope) -> tuple[_Dictionary, list[str]]:
    """Groups of long keys that are much alike, and at times of short ones."""
    keys: dict[str, None] = {}
    while len(keys) < count:
        wanted = rng.between(2, 2 + count - len(keys))
        if rng.chance(0.25):
            group = _any_keys(wanted, rng)
        else:
            group = rng.choice(long_keys.FAMILIES)(long_strings.long_length(rng, scope), wanted, rng)
        keys.update(dict.fromkeys(group))
    return _Dictionary(rng, words), list(keys)[:count]


def _with_long_key(scope: Scope, length: int, rng: Rng) -> Instance:
    """Beside it are keys that differ in one bit, and those that are one bit shorter."""
    keys = long_keys.one_bit_apart(length, 4, rng)
    keys += [keys[0][:-1], keys[0][1:]]
    return growth.on_few(_Dictionary(rng, filled_word), keys, length, scope)


def _with_common_prefix(scope: Scope, length: int, rng: Rng) -> Instance:
    """The same keys come backwards too, with a common suffix."""
    prefix, rest = values.word_of_length(length, rng), random_bits(rng.below(_MOST_AFTER_PREFIX), rng)
    keys = [prefix + bit + rest for bit in "01"]
    keys += [key[::-1] for key in keys]
    return growth.on_few(_Dictionary(rng, filled_word), keys, length, scope)


def _long_sources(scope: Scope) -> Iterator[Source]:
    keys = ("0" * WORD_BITS, "0" * (WORD_BITS + 1), "0" * WORD_BITS + "1")
    alphabet = [["put", key, key] for key in keys] + [
        [name, key] for name in ("get", "delete") for key in keys
    ]
    where = "on 3 keys of 64 and 65 bits"
    yield short_traces(VLD, scope, where, [({}, alphabet)], values.exhaustive_budget(scope))
    yield from long_strings.long_sources(VLD, scope, _long_holder)
    lengths = [length for length in (128, 256, 1_024, 2_048) if length <= most_capacity(scope)]
    families = [partial(family, length, 7) for family in long_keys.FAMILIES for length in lengths[:2]]
    builders = [partial(_colliding_strings, family) for family in families]
    builders += [partial(_colliding_strings, partial(long_keys.thue_morse, length)) for length in lengths]
    yield collisions.collision_source(VLD, scope, "colliding long keys", builders)


def _quantities(scope: Scope) -> Iterator[Quantity]:
    yield growth.count_quantity("entry counts", _stock, scope, cost=5, large=(growth.PAST_10_5,))
    yield from growth.op_quantities(_stock, scope)
    yield from string_quantities(_stock, scope)
    most = (1 << WORD_BITS) - 1 if scope.largest else -1
    yield Quantity(
        label="keys as numbers", build=partial(_with_key, scope), least=0, most=most, cost=0, swept=260
    )
    if scope.variant.includes(LONG):
        yield from long_strings.long_quantities(scope, _long_holder)
        yield long_strings.length_quantity("key lengths", partial(_with_long_key, scope), scope)
        yield long_strings.length_quantity(
            "lengths of common prefixes", partial(_with_common_prefix, scope), scope, _MOST_AFTER_PREFIX
        )


def _colliding_numbers(numbers: list[int], limit: int, rng: Rng) -> collisions.Colliding:
    return _Dictionary(rng, filled_word), [binary(number, limit.bit_length() - 1) for number in numbers]


def _colliding_strings(family: Callable[[Rng], list[str]], rng: Rng) -> collisions.Colliding:
    """The last item is absent at first, so it is not one of the family."""
    return _Dictionary(rng, filled_word), [*family(rng), random_bits(WORD_BITS, rng)]


def _sources(scope: Scope) -> Iterator[Source]:
    keys = ("", "0", "1", "01")
    alphabet = [["put", key, data] for key in keys for data in ("", "0")]
    alphabet += [[name, key] for name in ("get", "delete") for key in keys]
    where = "on the keys 0, 1, 01 and the empty one, with data 0 or empty"
    yield short_traces(VLD, scope, where, [({}, alphabet)], values.exhaustive_budget(scope))
    families = {name: partial(_random, script, None) for name, script in STRING_SCRIPTS.items()}
    families |= {name: partial(_random, None, style) for name, style in _KEYS.items()}
    yield from random_sources(VLD, scope, families, values.RANDOM_CASES // 2)
    boundary = partial(boundary_source, VLD, scope)
    yield boundary("key lengths", range(WORD_BITS + 1), _of_length)
    yield boundary("entry counts", values.counts(scope), _with_entries)
    yield boundary("lifetimes", lifetimes.counts(scope), _lifetime)
    yield from growth.sweep_sources(VLD, scope, "entry count", _stock, 4_200)
    yield from drains.drain_sources(VLD, scope, "a table", drains.extremes_last(_mixed_stock), drains.LONG)
    limits = [1 << 32, 1 << WORD_BITS]
    yield collisions.key_source(
        VLD, scope, "colliding numbers", limits, collisions.LONG_CHAIN, _colliding_numbers
    )
    builders = [partial(_colliding_strings, family) for family in colliding_strings.FAMILIES]
    yield collisions.collision_source(VLD, scope, "colliding strings", builders)
    updates = [op for key in ("", "0", "00") for op in (["put", key, f"1{key}"], ["delete", key])]
    queries = [["get", key] for key in ("", "0", "00")]
    yield from update_order_sources(VLD, scope, "of 3 keys", {}, updates, queries)
    if scope.variant.includes(LONG):
        yield from _long_sources(scope)


def _full(keys: _Keys, data_bits: int, n: int, rng: Rng) -> Instance:
    trace = _Dictionary(rng, partial(random_bits, data_bits))
    return workloads.filled(trace, shuffled(keys(n // 2, rng), rng), n)


def _mixed(n: int, rng: Rng) -> Instance:
    return workloads.filled(_Dictionary(rng, values.any_word), _any_keys(n // 2, rng), n)


def _drained(n: int, rng: Rng) -> Instance:
    keys = _scattered(24, workloads.drained_count(n), rng)
    return workloads.drained(_Dictionary(rng, partial(random_bits, 8)), keys, shuffled(keys, rng), n)


SUPPLY = on_offered_ops(
    VLD,
    only_offered,
    Supply(
        _sources,
        (*trace_moves(Values(dict.fromkeys(("put", "get", "delete"), (1,)))), *DATA_MOVES),
        {
            "uniform": partial(_full, partial(_scattered, 24), 8),
            "dense": partial(_full, _shortest, 1),
            "mixed": _mixed,
            "drained": _drained,
        },
        drafter=DictionaryDrafter,
        quantities=_quantities,
        optional_moves={LONG: long_strings.LONG_MOVES},
        optional_workloads={LONG: {"long": partial(_full, partial(_scattered, 160), 200)}},
    ),
)
