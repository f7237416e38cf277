"""The graphs on which a search is profiled."""

from functools import partial
from math import isqrt

from bitwitness.generators.rng import Rng
from bitwitness.generators.search.starts import starting_at
from bitwitness.generators.supply import Workload
from bitwitness.generators.support.graphs.edges import Builder, Edges, path, simple, star
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.signature import Instance, Signature

_DEGREE = 8


def _grid(n: int, rng: Rng) -> Edges:
    width = isqrt(n)
    return [(v - 1, v) for v in range(n) if v % width] + [(v - width, v) for v in range(width, n)]


def _random(n: int, rng: Rng) -> Edges:
    """Simple and connected, with an average degree of nearly 8."""
    unit = rng.unit
    pairs = [(int(unit() * v), v) for v in range(1, n)]
    pairs += [(int(unit() * n), int(unit() * n)) for _ in range((_DEGREE // 2 - 1) * n)]
    return simple(pairs)


_BUILDERS: dict[str, Builder] = {
    "path": path,
    "star": star,
    "grid": _grid,
    "random": _random,
}


def _instance(signature: Signature, family: str, n: int, rng: Rng) -> Instance:
    return starting_at(signature, trusted_graph(adjacency_of(n, _BUILDERS[family](n, rng))), 0)


def search_workloads(signature: Signature) -> dict[str, Workload]:
    return {family: partial(_instance, signature, family) for family in _BUILDERS}
