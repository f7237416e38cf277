"""Traces on a set with an exact size, number of members, full chunk or distance between members."""

from collections.abc import Iterator, Sequence
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.quantities import (
    LARGE_PRODUCTS,
    LONGEST,
    last_block_end,
    not_small,
    quantity,
    room,
)
from bitwitness.generators.supply import Quantity, Scope, Source
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import Ops, boundary_source
from bitwitness.model.problems.succinct import CHOICE_DICT
from bitwitness.model.signature import Instance

# A candidate may allocate and clear every slot.
_COST_OF_A_SLOT = 0.01
# The ops of a trace that do not grow with its value.
_FIXED_OPS = 40
_STRIDES = (1, 64)


def _probes(*elements: int) -> Ops:
    return [["choice"], ["iterate"], *(["contains", x] for x in elements)]


def _visit(size: int, elements: Sequence[int], rng: Rng) -> Instance:
    """The first element alone, then all together, and then each is the last but one to leave."""
    first, *others = dict.fromkeys(x for x in elements if 0 <= x < size)
    ops: Ops = [["insert", first], *_probes(first), *(["insert", x] for x in others), ["iterate"]]
    for x in any_order([first, *others], rng):
        ops += [["remove", x], ["choice"]]
    return {"size": size, "ops": not_small([*ops, *_probes(first)], size)}


def _of_size(size: int, rng: Rng, scope: Scope) -> Instance:
    end = last_block_end(size, rng)
    return _visit(size, (size - 1, 0, end - 1, end), rng)


def _of_element(element: int, rng: Rng, scope: Scope) -> Instance:
    size = min(element + rng.between(2, 200), room(scope))
    return _visit(size, (element, element - 1, element + 1), rng)


def _of_distance(distance: int, rng: Rng, scope: Scope) -> Instance:
    first = min(rng.choice((0, 63, rng.below(200))), room(scope) - distance - 1)
    size = min(first + distance + rng.choice((1, rng.between(1, 200))), room(scope))
    return _visit(size, (first, first + distance), rng)


def _drained(members: Sequence[int], rng: Rng) -> Ops:
    """A choice follows the first and last few removals, and some between."""
    ops: Ops = []
    for gone, x in enumerate(any_order(members, rng), 1):
        ops.append(["remove", x])
        if gone in (1, len(members) - 1):
            ops += _probes(x)
        elif gone % 61 == 0 or gone < 4 or gone > len(members) - 4:
            ops.append(["choice"])
    return [*ops, *_probes(members[-1]), ["insert", members[-1]], *_probes(members[-1])]


def _with_members(count: int, rng: Rng, scope: Scope) -> Instance:
    """They fill the universe, or stand apart, as far as one in a word. A few leave again."""
    stride = rng.choice((1, 1, 2, 64)) if 64 * count <= min(room(scope), 1 << 20) else 1
    members = range(0, count * stride, stride)
    ops: Ops = [*(["insert", x] for x in any_order(members, rng)), *_probes(0, members[-1])]
    for x in (members[-1], 0, rng.choice(members)):
        ops += [["remove", x], ["contains", x], ["choice"]]
    return {"size": members[-1] + 1, "ops": not_small([*ops, ["iterate"]], members[-1] + 1)}


def _of_chunk(width: int, rng: Rng, scope: Scope) -> Instance:
    """An aligned chunk is filled while the set has nothing else. It drains, perhaps beside a neighbour."""
    start = width * rng.below(2) if 2 * width < room(scope) else 0
    chunk = range(start, start + width)
    ops: Ops = [*(["insert", x] for x in any_order(chunk, rng)), *_probes(start, chunk[-1], chunk.stop)]
    ops += [["insert", chunk[-1]], ["insert", chunk.stop], *_probes(chunk[-1], chunk.stop)]
    ops += [["remove", chunk.stop]] if rng.chance(0.5) else []
    return {"size": min(chunk.stop + rng.choice((1, width)), room(scope)), "ops": ops + _drained(chunk, rng)}


def _of_rounds(rounds: int, rng: Rng, scope: Scope) -> Instance:
    """The set is emptied so many times, for stamps that wrap and lists that are cleaned now and then."""
    size = min(rng.between(2, 300), room(scope))
    once, often = rng.permutation(size)[:2]
    ops: Ops = [["insert", once], ["remove", once], *[["insert", often], ["remove", often]] * (rounds - 1)]
    return {"size": size, "ops": [*ops, *_probes(once, often), ["insert", once], *_probes(once, often)]}


def quantities(scope: Scope) -> Iterator[Quantity]:
    slots, ops = min(LONGEST, room(scope)), scope.farthest - _FIXED_OPS
    in_slots = partial(quantity, scope, cost=_COST_OF_A_SLOT)
    yield in_slots("sizes", _of_size, most=slots, swept=4_200, large=(*LARGE_PRODUCTS, 1_000_001))
    yield in_slots("elements", _of_element, most=slots - 2)
    yield in_slots("distances between members", _of_distance, most=slots - 2, swept=600)
    yield quantity(scope, "member counts", _with_members, most=ops, cost=0.5, swept=130, large=(100_001,))
    # Two ops for each element, and a choice now and then.
    chunks = min(ops * 30 // 61, 1 << 18)
    yield quantity(
        scope,
        "widths of a full chunk",
        _of_chunk,
        most=chunks,
        cost=1,
        swept=130,
        large=(256, 512, 4_096, 1 << 16),
    )
    yield quantity(scope, "times emptied", _of_rounds, most=min(ops // 2, (1 << 16) + 1), cost=1)


def _through_every_count(stride: int, count: int, rng: Rng, scope: Scope) -> Instance:
    """Queried at each count on the way up and down, which costs far less than a case for each."""
    members = range(0, count * stride, stride)
    ops: Ops = []
    for name in ("insert", "remove"):
        for x in any_order(members, rng):
            ops += [[name, x], ["contains", x], ["choice"]]
        ops.append(["iterate"])
    return {"size": count * stride, "ops": ops}


def every_count(scope: Scope) -> Iterator[Source]:
    for stride in _STRIDES:
        count = min(100 if scope.light else 4_200, (scope.largest - 2) // 6, room(scope) // stride)
        label = f"rising and falling counts of members {stride} apart"
        build = partial(_through_every_count, stride)
        yield boundary_source(CHOICE_DICT, scope, label, [count] if count > 5 else [], build)
