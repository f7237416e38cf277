"""Traces on an array of digits."""

from collections.abc import Callable, Iterator
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.base_array_quantities import quantities, word_filling_bases
from bitwitness.generators.succinct.digits import (
    WIDTHS,
    is_allowed,
    pressing_bases,
    random_base,
    random_digit,
    reads,
)
from bitwitness.generators.succinct.drafters import BaseArrayDrafter
from bitwitness.generators.succinct.drains import array_drains
from bitwitness.generators.succinct.quantities import trace_budget
from bitwitness.generators.succinct.sizes import around_powers
from bitwitness.generators.supply import Move, Scope, Source, Supply
from bitwitness.generators.support.traces.exhaustive import Start, short_traces
from bitwitness.generators.support.traces.moves import Values, trace_moves
from bitwitness.generators.support.traces.offered import on_offered_ops, only_offered
from bitwitness.generators.support.traces.orders import any_order
from bitwitness.generators.support.traces.sources import (
    Ops,
    boundary_source,
    boundary_values,
    random_capacity,
    random_sources,
)
from bitwitness.model.problems.succinct import BASE_ARRAY
from bitwitness.model.signature import Instance

_WORKLOAD_SLOTS_PER_OP = 4
_MOST_BITS = 1 << 23
_INDICES = Values({"set": (1,), "get": (1,)}, "size")
_DIGITS = Values({"set": (2,)}, "base")

# At least so many ops, from that count, the size and the base.
_Script = Callable[[int, int, int, Rng], Ops]


def _stretch(length: int, size: int, rng: Rng) -> range:
    """Neighbouring indices, at either end or anywhere."""
    slack = max(0, size - length)
    return range(rng.choice((0, slack, rng.between(0, slack))), size)[:length]


def _scattered(n: int, size: int, base: int, rng: Rng) -> Ops:
    pool = [rng.below(size) for _ in range(1 + n // 3)]
    indices = (rng.choice(pool) for _ in range(n))
    return [["set", i, random_digit(base, rng)] if rng.chance(0.6) else ["get", i] for i in indices] + reads(
        pool
    )


def _overwrite(index: int, size: int, base: int, rng: Rng) -> Ops:
    around = range(max(0, index - 1), min(size, index + 2))
    return [["set", index, base - 1], *reads(around), ["set", index, random_digit(base, rng)], *reads(around)]


def _overwrites(n: int, size: int, base: int, rng: Rng) -> Ops:
    pool = boundary_values(size, rng) if rng.chance(0.5) else _stretch(2 + n // 8, size, rng)
    return [op for _ in range(1 + n // 4) for op in _overwrite(rng.choice(pool), size, base, rng)]


def _sweeps(digit: Callable[[int, Rng], int], n: int, size: int, base: int, rng: Rng) -> Ops:
    """Write a stretch, perhaps more than once, and read all of it each time."""
    stretch = _stretch(1 + n // rng.choice((2, 4)), size, rng)
    ops: Ops = []
    while len(ops) < n:
        ops += [["set", index, digit(base, rng)] for index in any_order(stretch, rng)] + reads(stretch)
    return ops


_SCRIPTS: dict[str, _Script] = {
    "scattered": _scattered,
    "overwrites": _overwrites,
    "sweeps": partial(_sweeps, random_digit),
    "largest beside zero": partial(_sweeps, lambda base, rng: rng.choice((0, base - 1))),
    "nearly all largest": partial(_sweeps, lambda base, rng: base - 1 - rng.chance(0.05)),
}


def _random(script: _Script, n: int, rng: Rng, scope: Scope) -> Instance:
    size, base = random_capacity(n, rng, scope), random_base(rng, scope)
    return {"size": size, "base": base, "ops": script(n, size, base, rng)}


def _of_size(size: int, rng: Rng, scope: Scope) -> Instance:
    """Overwrites at boundaries, and of enough late neighbours to cross a word."""
    base = random_base(rng, scope)
    while size * base.bit_length() > _MOST_BITS:
        base = random_base(rng, scope)
    boundaries = boundary_values(size, rng)
    chosen = [size - 1, 0, *(rng.choice(boundaries) for _ in range(8))]
    ops = [op for index in chosen for op in [*_overwrite(index, size, base, rng), ["set", index, base - 1]]]
    late = range(size)[-2 - 128 // base.bit_length() :] if size > 256 else range(0)
    for digit in (base - 1, 0):
        ops += [["set", index, digit] for index in late] + reads(late)
    return {"size": size, "base": base, "ops": ops + reads(boundaries)}


def _filled(size: int, base: int, rng: Rng) -> Instance:
    """Every digit at its largest, then half of them overwritten, with everything read after each."""
    ops: Ops = [["set", index, base - 1] for index in range(size)]
    ops += reads(range(size))
    ops += [["set", index, random_digit(base, rng)] for index in rng.permutation(size)[: size // 2]]
    return {"size": size, "base": base, "ops": ops + reads(range(size))}


def _of_base(base: int, rng: Rng, scope: Scope) -> Instance:
    """Enough digits to cross a few words."""
    return _filled(min(rng.between(5, 24) + 128 // base.bit_length(), 1 + scope.largest // 4), base, rng)


def _start(size: int, base: int) -> Start:
    writes = [["set", index, digit] for index in range(size) for digit in range(base)]
    return {"size": size, "base": base}, [*writes, *reads(range(size))]


def _sources(scope: Scope) -> Iterator[Source]:
    least = 0 if scope.allows("empty") else 1
    for sizes, budget in ((range(least, 3), 7_000), (range(3, 4), 3_000)):
        starts = [_start(size, base) for size in sizes for base in (2, 3)]
        where = f"on {'' if len(sizes) == 1 else f'{least} to '}{sizes[-1]} digits of base 2 or 3"
        yield short_traces(
            BASE_ARRAY, scope, where, starts, 1_000 if scope.light else trace_budget(budget, scope)
        )
    families = {name: partial(_random, script) for name, script in _SCRIPTS.items()}
    yield from random_sources(BASE_ARRAY, scope, families, 350)
    boundary = partial(boundary_source, BASE_ARRAY, scope)
    yield boundary("sizes", around_powers(scope, very_large=((1 << 18) + 1, (1 << 20) + 1)), _of_size)
    widths = WIDTHS if scope.light else (*range(2, 67), 127, 128, 200)
    bases = [(1 << width) + offset for width in widths for offset in (-1, 0, 1)]
    bases += [base for base in pressing_bases(scope) if base not in bases]
    yield boundary("bases", [base for base in bases if is_allowed(base, scope)], _of_base)
    if not scope.light:
        filling = [base for base in word_filling_bases() if is_allowed(base, scope)]
        yield boundary("bases whose powers fill a word", filling, _of_base)
    sizes_filled = {*around_powers(scope, top=8 if scope.light else 10, very_large=(4_097,))}
    yield boundary(
        "full arrays",
        [size for size in sizes_filled if 2 * size <= scope.largest],
        lambda size, rng, scope: _filled(size, random_base(rng, scope), rng),
    )
    yield from array_drains(scope)


def _halve_base(instance: Instance, start: int, stop: int) -> Instance:
    """Drop low bits of the base and the digits. The largest digit stays the largest."""
    base, shift = instance["base"], stop - start
    digits = {digit: digit >> shift for digit in _DIGITS.used(instance["ops"])}
    return {**_DIGITS.renamed(instance, digits), "base": ((base - 1) >> shift) + 1}


def _narrow_base(instance: Instance, start: int, stop: int) -> Instance:
    """Go to a base just past 2^k, with every nonzero digit the largest and the indices as they were."""
    top = 1 << start
    return {
        **_DIGITS.renamed(instance, {d: top for d in _DIGITS.used(instance["ops"]) if d}),
        "base": top + 1,
    }


def _spare_bits(instance: Instance) -> int:
    return int(instance["base"] - 1).bit_length() - 1


def _workload(base: int, n: int, rng: Rng) -> Instance:
    size = _WORKLOAD_SLOTS_PER_OP * n
    written = [rng.below(size) for _ in range(n // 2)]
    ops: Ops = []
    for count, index in enumerate(written, 1):
        ops += [["set", index, rng.below(base)], ["get", written[rng.below(count)]]]
    return {"size": size, "base": base, "ops": ops}


SUPPLY = on_offered_ops(
    BASE_ARRAY,
    only_offered,
    Supply(
        _sources,
        (
            Move(_spare_bits, _halve_base),
            Move(_spare_bits, _narrow_base, one_at_a_time=True),
            *trace_moves(_INDICES, _DIGITS),
        ),
        {
            "ternary": partial(_workload, 3),
            "decimal": partial(_workload, 10),
            "past-byte": partial(_workload, 257),
            "wide": partial(_workload, (1 << 40) + 1),
        },
        drafter=BaseArrayDrafter,
        quantities=quantities,
    ),
)
