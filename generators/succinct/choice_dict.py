"""Traces on a set with `choice` and `iterate`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.choice_dict_quantities import every_count, quantities
from bitwitness.generators.succinct.drafters import ChoiceDictDrafter
from bitwitness.generators.succinct.drains import set_drains
from bitwitness.generators.succinct.quantities import trace_budget
from bitwitness.generators.succinct.sizes import around_powers
from bitwitness.generators.supply import Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.moves import Values, trace_moves
from bitwitness.generators.support.traces.offered import on_offered_ops
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import (
    Ops,
    boundary_source,
    boundary_values,
    held,
    random_capacity,
    random_sources,
)
from bitwitness.model.problems.succinct import CHOICE_DICT
from bitwitness.model.problems.traces import unknown_op
from bitwitness.model.signature import Instance

_WORKLOAD_SLOTS_PER_OP = 16
_LISTED_PER_OP = 4
_ON_ELEMENTS = ("insert", "remove", "contains")

# About so many ops, and never fewer, on the given elements.
_Script = Callable[[int, Sequence[int], Rng], Ops]


def _instance(size: int, ops: Ops) -> Instance:
    """An `iterate` that would take the total listed past a few members an op becomes a `choice`."""
    members: set[int] = set()
    credit = 0
    for index, op in enumerate(ops):
        credit += _LISTED_PER_OP
        if op[0] == "insert":
            members.add(op[1])
        elif op[0] == "remove":
            members.discard(op[1])
        elif op[0] == "iterate" and len(members) > credit:
            ops[index] = ["choice"]
        elif op[0] == "iterate":
            credit -= len(members)
    return {"size": size, "ops": ops}


def _random_query(element: int, rng: Rng) -> Ops:
    return rng.choice(([["choice"]], [["iterate"]], [["contains", element]], [["choice"], ["iterate"]]))


def _mix(names: Sequence[str], n: int, elements: Sequence[int], rng: Rng) -> Ops:
    drawn = (rng.choice(names) for _ in range(n))
    return [
        *([name, rng.choice(elements)] if name in _ON_ELEMENTS else [name] for name in drawn),
        ["iterate"],
    ]


def _round(coming: Sequence[int], leaving: Sequence[int], rng: Rng) -> Ops:
    """A choice follows each removal, and a listing the first. At the end one member comes back."""
    ops: Ops = [*(["insert", x] for x in coming), ["choice"], ["iterate"]]
    for at, x in enumerate(leaving):
        ops += [["remove", x], ["choice"]]
        if at == 0:
            ops.append(["iterate"])
        elif rng.chance(0.2):
            ops += _random_query(x, rng)
    x = rng.choice(coming)
    return [*ops, ["iterate"], ["insert", x], ["choice"], ["iterate"], ["remove", x]]


def _fill_and_drain(n: int, elements: Sequence[int], rng: Rng) -> Ops:
    ops: Ops = []
    while len(ops) < n:
        ops += _round(any_order(elements, rng), any_order(elements, rng), rng)
    return ops


def _repeats(n: int, elements: Sequence[int], rng: Rng) -> Ops:
    """The same update several times over, and then its opposite."""
    ops: Ops = []
    while len(ops) < n:
        x = rng.choice(elements)
        for name in rng.choice((("insert", "remove"), ("remove", "insert"))):
            ops += [[name, x] for _ in range(rng.between(1, 3))] + _random_query(x, rng)
    return ops


def _window(n: int, elements: Sequence[int], rng: Rng) -> Ops:
    """A queue of a few members, so that words keep becoming empty."""
    ops: Ops = []
    width = rng.between(1, 4)
    for step in range(n // 3 + 1):
        leaving = elements[(step - width) % len(elements)]
        ops += [["insert", elements[step % len(elements)]], ["remove", leaving], *_random_query(leaving, rng)]
    return ops


_EVEN_MIX = partial(_mix, (*_ON_ELEMENTS, "insert", "choice", "iterate"))
_SCRIPTS: dict[str, _Script] = {
    "mixed": _EVEN_MIX,
    "filling": partial(_mix, (*_ON_ELEMENTS, *["insert"] * 6, "choice", "iterate")),
    "absent removals": partial(_mix, (*_ON_ELEMENTS, *["remove"] * 3, "choice", "iterate")),
    "fill and drain": _fill_and_drain,
    "repeats": _repeats,
    "window": _window,
}


def _elements(size: int, count: int, rng: Rng) -> Sequence[int]:
    """A solid run, the same place in many words, places at boundaries, or any."""
    style = rng.below(4)
    if style < 2:
        stride = rng.choice((8, 32, 64)) if style else 1
        return range(rng.below(max(1, size - (count - 1) * stride)), size, stride)[:count]
    pool = boundary_values(size, rng) if style == 2 else range(size)
    return [rng.choice(pool) for _ in range(count)]


def _random(script: _Script, n: int, rng: Rng, scope: Scope) -> Instance:
    size = random_capacity(n, rng, scope)
    return _instance(size, script(n, _elements(size, rng.between(1, 2 + n // 2), rng), rng))


def _of_size(size: int, rng: Rng, scope: Scope) -> Instance:
    """The last element alone, then elements at boundaries."""
    boundaries = boundary_values(size, rng)
    rng.shuffle(boundaries)
    ops: Ops = [["choice"], ["insert", size - 1], ["choice"], ["iterate"]]
    ops += [["contains", x] for x in sorted(boundaries)[:4]]
    # One of these orders empties the word from which a search starts, whichever end that is.
    members = sorted([size - 1, *boundaries[:16]])
    for leaving in (members, members[::-1]):
        ops += _round(any_order(members, rng), leaving, rng)
    return _instance(size, ops + _EVEN_MIX(24, boundaries[:8], rng))


def _with_members(count: int, rng: Rng, scope: Scope) -> Instance:
    """Exactly so many members, which fill the universe or all but a few places of it."""
    size = held(count + rng.choice((0, 0, 1, rng.below(count))), scope)
    first = rng.choice((0, size - count))
    return _instance(size, _fill_and_drain(1, range(first, first + count), rng))


def _start(size: int) -> Start:
    return {"size": size}, [
        ["choice"],
        ["iterate"],
        *([name, x] for name in _ON_ELEMENTS for x in range(size)),
    ]


def _sources(scope: Scope) -> Iterator[Source]:
    least = 0 if scope.allows("empty") else 1
    for sizes, budget in ((range(least, 3), 6_000), (range(3, 5), 4_500)):
        where = f"on {sizes[0]} to {sizes[-1]} slots"
        yield short_traces(
            CHOICE_DICT,
            scope,
            where,
            list(map(_start, sizes)),
            800 if scope.light else trace_budget(budget, scope),
        )
    families = {name: partial(_random, script) for name, script in _SCRIPTS.items()}
    yield from random_sources(CHOICE_DICT, scope, families, 450)
    boundary = partial(boundary_source, CHOICE_DICT, scope)
    yield boundary(
        "sizes", around_powers(scope, very_large=(1 << 18, (1 << 18) + 1, 3 << 18, (1 << 20) + 1)), _of_size
    )
    counts = around_powers(scope, bits_each=2, top=9 if scope.light else 10, very_large=(4_096, 4_097))
    yield boundary("member counts", [count for count in counts if count < scope.largest], _with_members)
    yield from every_count(scope)
    yield from set_drains(scope)


def _few_members(n: int, size: int, rng: Rng) -> Ops:
    """Searching the universe for these costs its size each time, from whichever end."""
    ops: Ops = []
    while len(ops) < n:
        x, y = rng.below(size), rng.below(size)
        ops += [
            ["insert", x],
            ["choice"],
            ["insert", y],
            ["iterate"],
            ["remove", x],
            ["remove", y],
            ["choice"],
        ]
    return ops


def _drain(n: int, size: int, rng: Rng) -> Ops:
    """Members leave from both ends, so that a search from either grows longer."""
    members = range(0, size, _WORKLOAD_SLOTS_PER_OP * 3)[: max(0, n - 1) // 3]
    ops: Ops = [*(["insert", x] for x in members), ["iterate"]]
    for x in sorted(members, key=lambda x: -abs(2 * x - size)):
        ops += [["remove", x], ["choice"]]
    return ops


def _churn(n: int, size: int, rng: Rng) -> Ops:
    return _mix((*_ON_ELEMENTS, "insert", "choice"), n - 1, range(size), rng)


def _workload(script: Callable[[int, int, Rng], Ops], n: int, rng: Rng) -> Instance:
    size = _WORKLOAD_SLOTS_PER_OP * n
    return {"size": size, "ops": script(n, size, rng)[:n]}


def _restate(instance: Instance, offered: Sequence[str], rng: Rng) -> Ops:
    """Another query stands in for one that is not offered. Listings keep to a few members an op."""
    members: set[int] = set()
    ops: Ops = []
    credit = latest = 0
    for op in instance["ops"]:
        credit += _LISTED_PER_OP
        latest = op[1] if op[0] in _ON_ELEMENTS else latest
        match op[0]:
            case "insert" | "remove":
                if op[0] in offered:
                    (members.add if op[0] == "insert" else members.discard)(latest)
                    ops.append(op)
            case "contains" | "choice" | "iterate":
                queries: Ops = [["choice"], ["contains", latest]]
                queries += [["iterate"]] if len(members) <= credit else []
                if queries := [query for query in queries if query[0] in offered]:
                    ops.append(op if op in queries else rng.choice(queries))
                    credit -= len(members) if ops[-1] == ["iterate"] else 0
            case _:
                raise unknown_op(op[0])
    return ops


SUPPLY = on_offered_ops(
    CHOICE_DICT,
    _restate,
    Supply(
        _sources,
        trace_moves(Values(dict.fromkeys(_ON_ELEMENTS, (1,)), "size")),
        {
            "sparse": partial(_workload, _few_members),
            "drain": partial(_workload, _drain),
            "random": partial(_workload, _churn),
        },
        drafter=ChoiceDictDrafter,
        quantities=quantities,
    ),
)
