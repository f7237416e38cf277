"""The families of ordered sets that `profile` climbs."""

from functools import partial

from bitwitness.generators.dictionaries import (
    satellite_data,
    workloads,
)
from bitwitness.generators.dictionaries.ordered_set.writer import SetWriter
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import shuffled
from bitwitness.model.signature import Instance

_WORKLOAD_UNIVERSE = 1 << 20


def _sample(universe: int, count: int, rng: Rng) -> list[int]:
    chosen: dict[int, None] = {}
    while len(chosen) < count:
        chosen[rng.below(universe)] = None
    return list(chosen)


def _dense(n: int, rng: Rng) -> Instance:
    return workloads.filled(SetWriter(rng, n), rng.permutation(n)[: n // 2], n)


def _sparse(n: int, rng: Rng) -> Instance:
    universe = max(n, _WORKLOAD_UNIVERSE)
    return workloads.filled(SetWriter(rng, universe), _sample(universe, n // 2, rng), n)


def _to_carry_data(count: int, rng: Rng) -> tuple[SetWriter, list[int]]:
    universe = max(count, _WORKLOAD_UNIVERSE)
    return SetWriter(rng, universe), _sample(universe, count, rng)


def _rising(n: int, rng: Rng) -> Instance:
    return workloads.filled(SetWriter(rng, 8 * n), range(0, 16 * (n // 2), 16), n)


def _drained(n: int, rng: Rng) -> Instance:
    members = _sample(8 * n, workloads.drained_count(n), rng)
    return workloads.drained(SetWriter(rng, 8 * n), members, shuffled(members, rng), n)


WORKLOADS = {"dense": _dense, "sparse": _sparse, "rising": _rising, "drained": _drained}
DATA_WORKLOADS = {"data": partial(satellite_data.data_workload, _to_carry_data)}
