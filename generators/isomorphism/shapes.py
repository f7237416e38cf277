"""The extreme shapes of each class, for the boundary sources and the workloads."""

from bitwitness.generators.isomorphism.classes import GraphClass
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Builder, Edges, cycle, path, star
from bitwitness.generators.support.graphs.families import FAMILIES


def _shape(family: str, shape: str | None = None) -> Builder:
    return FAMILIES[family].builder(shape)


def triangle_chain(n: int, rng: Rng) -> Edges:
    return path(n, rng) + [(v - 2, v) for v in range(2, n, 2)]


def broom(n: int, rng: Rng) -> Edges:
    """A hub three steps from vertex 0, one of whose n - 5 children has a child."""
    return [*path(4, rng), *((3, v) for v in range(4, n - 1)), (n - 2, n - 1)]


def shapes_of(cls: GraphClass) -> dict[str, Builder]:
    """The deepest shape of the class, its widest, a random one, then any others."""
    fan, ladder = _shape("maximal-outerplanar", "fan"), _shape("biconnected-outerplanar", "ladder")
    random = _shape(cls.family)
    trees = {"path": path, "star": star, "random": random}
    chained = trees | {"triangles": triangle_chain}
    return {
        "tree": trees,
        "forest": trees | {"small-trees": _shape("forest", "small-trees")},
        "maximal-outerplanar": {
            "zigzag": _shape("maximal-outerplanar", "zigzag"),
            "fan": fan,
            "random": random,
        },
        "biconnected-outerplanar": {"ladder": ladder, "fan": fan, "random": random, "cycle": cycle},
        "outerplanar": chained | {"random": _shape("outerplanar", "blocks"), "fan": fan, "ladder": ladder},
        "random": chained | {"random": _shape("random", "connected"), "cycle": cycle},
    }[cls.family]
