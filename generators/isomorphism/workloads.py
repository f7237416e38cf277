"""The graphs on which an isomorphism problem is profiled."""

from functools import partial

from bitwitness.generators.isomorphism.classes import GraphClass, graph_of, with_colors
from bitwitness.generators.isomorphism.shapes import shapes_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Workload
from bitwitness.generators.support.graphs.edges import Builder
from bitwitness.model.signature import Instance


def isomorphism_workloads(cls: GraphClass) -> dict[str, Workload]:
    def instance(build: Builder, colored: bool, n: int, rng: Rng) -> Instance:
        n = max(n, cls.least, 1)
        graph = graph_of(n, build(n, rng))
        if colored:
            graph = with_colors(graph, [rng.below(16) for _ in range(n)])
        return cls.pose([graph] * len(cls.graph_fields), rng)

    shapes = shapes_of(cls)
    plain: dict[str, Workload] = {name: partial(instance, build, False) for name, build in shapes.items()}
    return plain | {"colored": partial(instance, shapes["random"], True)} if cls.paired else plain
