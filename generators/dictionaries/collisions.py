"""Traces on entries that collide in a hash table, and pairs of numbers that hash alike."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import Any

from bitwitness.generators.dictionaries.growth import finished
from bitwitness.generators.dictionaries.scripts import TraceWriter
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.hash_collisions import KILLERS, Killer
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import most_capacity
from bitwitness.model.signature import Instance, Signature

Pair = tuple[int, int]

# A structure, and items that collide in it. They must be able to come and go in any order.
Colliding = tuple[TraceWriter[Any], Sequence[Any]]

# More than an 8-bit probe distance or chain length can count.
LONG_CHAIN = 270

_LIGHT_CASES = 3
_PAIRS = 6
# Usual multipliers, and what is left for v when u and v share a word or a decimal number.
_MULTIPLIERS = (1, 7, 17, 31, 33, 37, 92_821, 131, 65_599, 100, 1_000, 10_000, 10_007, 100_000, 100_003)
_FIELD_BITS = (8, 10, 12, 15, 16)


def probe_runs(trace: TraceWriter[Any], items: Sequence[Any]) -> None:
    """Holes open in a chain or a probe run, and what lies past them is read, added again and removed.

    Code that fills the first hole without searching on then holds an entry twice, and one copy stays.
    """
    *present, absent = items
    trace.add_all(present)
    trace.remove(absent)
    holes, later = present[: len(present) * 2 // 3 : 3], present[-8:]
    trace.remove_all(holes[::-1])
    trace.query_all(items)
    trace.add_all(later)
    trace.query_all(later)
    trace.remove_all(later[::2])
    trace.query_all(later)
    trace.add_all([absent, *holes])
    trace.query_all(items)


def collision_source(
    signature: Signature, scope: Scope, label: str, builders: Sequence[Callable[[Rng], Colliding | None]]
) -> Source:
    """A case from each builder that has one. A light plan draws a few of them."""
    rng = Rng(scope.seed, signature.name, label, scope.light)
    if scope.light:
        builders = shuffled(builders, rng)
    built = (build(rng) for build in builders if scope.largest)
    usable = (each for each in built if each is not None and len(each[1]) > 1)
    # The keys are found at once, since only then is the number of cases known.
    found = list(islice(usable, _LIGHT_CASES if scope.light else None))

    def instances() -> Iterator[Instance]:
        for trace, items in found:
            probe_runs(trace, items)
            yield finished(trace, scope)

    return Source("boundary", label, len(found), instances())


def key_source(
    signature: Signature,
    scope: Scope,
    label: str,
    limits: Sequence[int],
    longest: int,
    place: Callable[[list[int], int, Rng], Colliding],
) -> Source:
    """Each killer of integer hashes under each limit. `place` makes items of keys below a limit."""

    def build(count: int, limit: int, killer: Killer, rng: Rng) -> Colliding | None:
        keys = killer(count, limit, rng)
        return place(shuffled(keys, rng), limit, rng) if len(keys) > 1 else None

    sizes = [(7, limit) for limit in limits] + ([] if scope.light else [(longest, max(limits))])
    builders = [partial(build, *size, killer) for size, killer in product(sizes, KILLERS.values())]
    return collision_source(signature, scope, label, builders)


def _equal_combination(multiplier: int, rng: Rng) -> list[Pair]:
    """multiplier·u + v is the same for each."""
    u, v = rng.between(1, 9), rng.between(20, 40)
    return [(u + step, v + (_PAIRS - 1 - step) * multiplier) for step in range(_PAIRS)]


def _equal_xor(shift: int, rng: Rng) -> list[Pair]:
    """(u << shift) ^ v is the same for each."""
    shared = (8 << shift) + rng.between(8, 15) * 16
    return [(u, shared ^ (u << shift)) for u in range(1, _PAIRS + 1)]


def _equal_product(rng: Rng) -> list[Pair]:
    shared = 60 * rng.between(1, 4)
    return [(u, shared // u) for u in range(1, _PAIRS + 1)]


def _equal_digits(rng: Rng) -> list[Pair]:
    """Written side by side, they give the same text."""
    text = "".join(str(rng.between(1, 9)) for _ in range(3))
    return [(int(each[:cut]), int(each[cut:])) for each in (text, f"{text}7") for cut in (1, 2)]


def _pair_families() -> list[Callable[[Rng], list[Pair]]]:
    multipliers = (*_MULTIPLIERS, *(1 << bits for bits in _FIELD_BITS))
    return [
        _equal_product,
        _equal_digits,
        *(partial(_equal_xor, shift) for shift in (0, 1, 5, 16)),
        *(partial(_equal_combination, multiplier) for multiplier in sorted(multipliers)),
    ]


def pair_source(
    signature: Signature, scope: Scope, label: str, places: Sequence[Callable[[list[Pair], Rng], Colliding]]
) -> Source:
    """Pairs of different positive numbers. Each of `places` makes items of them, with a few more labels."""

    def build(
        family: Callable[[Rng], list[Pair]], place: Callable[[list[Pair], Rng], Colliding], rng: Rng
    ) -> Colliding | None:
        pairs = [(u, v) for u, v in family(rng) if u != v and max(u, v) + 16 <= most_capacity(scope)]
        return place(shuffled(pairs, rng), rng) if len(pairs) > 1 else None

    builders = [partial(build, *each) for each in product(_pair_families(), places)]
    return collision_source(signature, scope, label, builders)
