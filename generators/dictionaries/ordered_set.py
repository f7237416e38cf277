"""Traces on a set of integers with successor and finger search."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bitwitness.generators.dictionaries import scripts, values
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.traces.exhaustive import Start, short_traces
from bitwitness.generators.traces.moves import (
    DROP_OPS,
    LOWER_PARAMETER,
    SIMPLIFY_ARGUMENT,
    Values,
    value_moves,
)
from bitwitness.generators.traces.sources import Builder, boundary_source, random_room, random_sources
from bitwitness.model.problems.dictionaries import MAX_UNIVERSE, ORDERED_SET
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

_ON_ONE = ("insert", "delete", "contains", "next")
_HUGE_UNIVERSES = (HUGE, HUGE + 2, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, MAX_UNIVERSE - 1, MAX_UNIVERSE)
_WORKLOAD_UNIVERSE = 1 << 20


class _Set(scripts.Trace[int]):
    def __init__(self, rng: Rng, universe: int) -> None:
        super().__init__(rng, universe=universe)
        self._universe = universe
        self._members: list[int] = []

    def add(self, item: int) -> None:
        at = bisect_left(self._members, item)
        if item not in self._members[at : at + 1]:
            self._members.insert(at, item)
        self.ops.append(["insert", item])

    def remove(self, item: int) -> None:
        at = bisect_left(self._members, item)
        if item in self._members[at : at + 1]:
            del self._members[at]
        self.ops.append(["delete", item])

    def look(self, item: int) -> None:
        """Searches start just below the item, at it, past it, or from the member before it."""
        rng, members = self.rng, self._members
        at, draw = bisect_left(members, item), rng.unit()
        x = rng.choice((item - 1, item - 1, item, item + 1, members[at - 1] if at else 0))
        x = max(0, min(x, self._universe - 1))
        if draw < 0.25:
            self.ops.append(["contains", item if draw < 0.2 else x])
        elif draw < 0.6 or not members:
            self.ops.append(["next", x])
        else:
            reach = 1 << rng.below(len(members).bit_length())
            place = rng.choice((0, len(members), at, at - 1, at - reach, at + reach))
            self.ops.append(["finger", members[max(0, min(place, len(members) - 1))], x])


def _random(script: scripts.Script, n: int, rng: Rng, scope: Scope) -> Instance:
    trace = _Set(rng, universe := random_room(n, rng))
    script(trace, values.labels(universe, values.item_count(n, rng), rng), n)
    return trace.instance


def _in_order(order: Callable[[Sequence[int]], Sequence[int]], n: int, rng: Rng, scope: Scope) -> Instance:
    """Insertions that rotate a search tree the same way each time."""
    trace = _Set(rng, universe := max(n, random_room(n, rng)))
    members = values.labels(universe, n // 2 + 2, rng)
    scripts.fill_and_drain(trace, order(members), scripts.any_order(members, rng))
    return trace.instance


def _huge(n: int, rng: Rng, scope: Scope) -> Instance:
    universe = rng.choice((*_HUGE_UNIVERSES, MAX_UNIVERSE, rng.between(HUGE, MAX_UNIVERSE)))
    members = values.labels(universe, values.item_count(n, rng), rng)
    trace = _Set(rng, universe)
    rng.choice(list(scripts.SCRIPTS.values()))(trace, sorted({*members, rng.choice((0, universe - 1))}), n)
    return trace.instance


def _of_universe(universe: int, rng: Rng, scope: Scope) -> Instance:
    """Each query at both ends, with either end as the only member, and then a few members more."""
    members = {0, universe // 2, universe - 2, universe - 1, *values.labels(universe, 5, rng)}
    trace = _Set(rng, universe)
    ends = (0, universe - 1)
    for member in ends:
        trace.add(member)
        for x in ends:
            trace.ops += [["contains", x], ["next", x], ["finger", member, x]]
        trace.remove(member)
    return scripts.at_length(trace, sorted(members))


def _of_gap(gap: int, rng: Rng, scope: Scope) -> Instance:
    """Two clusters, so far apart."""
    low = rng.below(3)
    members = sorted({0, low, low + gap, low + gap + 1, low + gap + 3})
    universe = members[-1] + 1
    return scripts.at_length(_Set(rng, max(universe, HUGE) if gap >> 21 else universe), members)


def _with_members(count: int, rng: Rng, scope: Scope) -> Instance:
    trace = _Set(rng, universe := count * rng.choice((1, 2, 16)))
    scripts.one_round(trace, values.labels(universe, count, rng))
    return trace.instance


def _start(universe: int) -> Start:
    fingers = [["finger", finger, x] for finger in range(universe) for x in range(universe)]
    return {"universe": universe}, [*([name, x] for name in _ON_ONE for x in range(universe)), *fingers]


def _sources(scope: Scope) -> Iterator[Source]:
    universes = range(0 if scope.allows("empty") else 1, 4)
    where, starts = f"in a universe of {universes[0]} to 3", list(map(_start, universes))
    yield short_traces(ORDERED_SET, scope, where, starts, values.exhaustive_budget(scope))
    families: dict[str, Builder] = {
        name: partial(_random, script) for name, script in scripts.SCRIPTS.items()
    }
    families["rising"] = partial(_in_order, list)
    families["falling"] = partial(_in_order, lambda members: members[::-1])
    families["zigzag"] = partial(_in_order, scripts.zigzag)
    universes_at, gaps = values.extents(scope), values.extents(scope, 18)
    if scope.allows("huge"):
        families["huge"] = _huge
        universes_at += _HUGE_UNIVERSES
        gaps += [(1 << k) + offset for k in (31, 32, 53, 62, 63) for offset in (-1, 0, 1)]
    yield from random_sources(ORDERED_SET, scope, families, values.RANDOM_CASES * 3 // 4)
    boundary = partial(boundary_source, ORDERED_SET, scope)
    yield boundary("universes", universes_at, _of_universe)
    yield boundary("gaps", gaps, _of_gap)
    yield boundary("member counts", values.counts(scope, 4_097, 32_769), _with_members)


def _sample(universe: int, count: int, rng: Rng) -> list[int]:
    chosen: dict[int, None] = {}
    while len(chosen) < count:
        chosen[rng.below(universe)] = None
    return list(chosen)


def _dense(n: int, rng: Rng) -> Instance:
    return scripts.filled(_Set(rng, n), rng.permutation(n)[: n // 2], n)


def _sparse(n: int, rng: Rng) -> Instance:
    universe = max(n, _WORKLOAD_UNIVERSE)
    return scripts.filled(_Set(rng, universe), _sample(universe, n // 2, rng), n)


def _rising(n: int, rng: Rng) -> Instance:
    return scripts.filled(_Set(rng, 8 * n), range(0, 16 * (n // 2), 16), n)


def _drained(n: int, rng: Rng) -> Instance:
    members = _sample(8 * n, scripts.drained_count(n), rng)
    return scripts.drained(_Set(rng, 8 * n), members, scripts.shuffled(members, rng), n)


_ELEMENTS = Values({**dict.fromkeys(_ON_ONE, (1,)), "finger": (1, 2)}, "universe")

SUPPLY = Supply(
    _sources,
    (*DROP_OPS, *value_moves(_ELEMENTS), LOWER_PARAMETER, SIMPLIFY_ARGUMENT),
    {"dense": _dense, "sparse": _sparse, "rising": _rising, "drained": _drained},
)
