"""Traces that drain a large set or array while its ends stay, and read it whole on the way down.

A structure that turns from sparse to dense turns back at a lower density, and may then lose its last
partial word or revive what has gone.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.digits import random_base, reads
from bitwitness.generators.succinct.quantities import not_small, room
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.generators.support.traces.sources import Ops, boundary_source, boundary_values, most_ops
from bitwitness.model.problems.succinct import BASE_ARRAY, CHOICE_DICT
from bitwitness.model.signature import Instance

# For each size, the slots in use at the peak. The sizes are odd, so the last word is never full.
_SET_PEAKS = {75: 75, 301: 301, 1_103: 1_103, 10_037: 7_600, 131_101: 8_800, 262_147: 8_400}
_ARRAY_PEAKS = {75: 75, 301: 301, 1_103: 1_103, 10_037: 5_100, 70_001: 4_700}
_THOROUGH_PEAKS = {70_001: 70_001, 1_000_003: 70_000}

_MOST_FILLED_TWICE = 1_200
_MOST_OPS_PER_SLOT = 8
_GONE_READ = 24


def _rounds(size: int, peak: int, rng: Rng) -> Iterator[tuple[list[int], list[int]]]:
    """The orders in which slots come and go. Those at the edges of blocks stay, and the ends longest.

    A small structure is filled again with fewer, since its dense form may still hold the others.
    """
    edges, ends = set(boundary_values(size, rng)), (0, size - 1)
    stride = size // peak
    drawn = [x + rng.below(stride) for x in shuffled(range(0, size - stride + 1, stride), rng)[:peak]]
    for count in (peak, peak * 3 // 4) if peak <= _MOST_FILLED_TWICE else (peak,):
        slots = sorted({*edges, *drawn[:count]})
        yield shuffled(slots, rng), sorted(shuffled(slots, rng), key=lambda x: (x in ends, x in edges))


def _halvings(leaving: Sequence[int]) -> Iterator[tuple[Sequence[int], Sequence[int]]]:
    """The half that goes next, and the rest."""
    while leaving:
        half = (len(leaving) + 1) // 2
        gone, leaving = leaving[:half], leaving[half:]
        yield gone, leaving


def _some(slots: Sequence[int]) -> Sequence[int]:
    return slots[:: -1 - len(slots) // _GONE_READ]


def _drained_set(peaks: dict[int, int], size: int, rng: Rng, scope: Scope) -> Instance:
    ops: Ops = []
    for coming, leaving in _rounds(size, peaks[size], rng):
        ops += [*(["insert", x] for x in coming), ["iterate"]]
        for gone, left in _halvings(leaving):
            ops += [*(["remove", x] for x in gone), ["choice"], ["iterate"]]
            ops += [["contains", x] for x in (*_some(gone), *_some(left), 0, size - 1)]
            ops += [["insert", gone[-1]], ["contains", gone[-1]], ["remove", gone[-1]]]
    return {"size": size, "ops": not_small(ops, size)}


def _drained_array(peaks: dict[int, int], size: int, rng: Rng, scope: Scope) -> Instance:
    base = random_base(rng, scope)
    ops: Ops = []
    for coming, leaving in _rounds(size, peaks[size], rng):
        ops += [["set", index, rng.choice((base - 1, rng.between(1, base - 1)))] for index in coming]
        ops += reads(_some(range(size)))
        for gone, left in _halvings(leaving):
            ops += [*(["set", index, 0] for index in gone), *reads([*left, *_some(gone)])]
            ops += [["set", gone[-1], 1], ["get", gone[-1]], ["set", gone[-1], 0]]
    return {"size": size, "base": base, "ops": not_small(ops, size)}


def _peaks(usual: dict[int, int], scope: Scope) -> dict[int, int]:
    """Those that the scope has room for, and none in a light plan."""
    peaks = {} if scope.light else usual | _THOROUGH_PEAKS if scope.thorough else usual
    most = most_ops(scope) // _MOST_OPS_PER_SLOT
    return {size: peak for size, peak in peaks.items() if size <= room(scope) and peak <= most}


def set_drains(scope: Scope) -> Iterator[Source]:
    if peaks := _peaks(_SET_PEAKS, scope):
        yield boundary_source(CHOICE_DICT, scope, "drains of a set", peaks, partial(_drained_set, peaks))


def array_drains(scope: Scope) -> Iterator[Source]:
    if peaks := _peaks(_ARRAY_PEAKS, scope):
        yield boundary_source(BASE_ARRAY, scope, "drains of an array", peaks, partial(_drained_array, peaks))
