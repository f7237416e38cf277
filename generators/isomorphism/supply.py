"""Everything an isomorphism problem needs from the generators."""

from collections.abc import Iterator, Sequence
from functools import partial

from bitwitness.generators.isomorphism import boundary, colors, exhaustive, general, randomized
from bitwitness.generators.isomorphism.classes import GraphClass, class_of, rooted_at, with_colors
from bitwitness.generators.isomorphism.counters import counter_sources
from bitwitness.generators.isomorphism.killers.sources import killer_sources
from bitwitness.generators.isomorphism.limits import with_countable_entries
from bitwitness.generators.isomorphism.moves import isomorphism_moves
from bitwitness.generators.isomorphism.near_misses import ear_moved, switched
from bitwitness.generators.isomorphism.quantities import quantities
from bitwitness.generators.isomorphism.ties import tie_sources
from bitwitness.generators.isomorphism.workloads import isomorphism_workloads
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import GraphInput, Scope, Source, Supply
from bitwitness.generators.support.graphs.moves import on_same_vertices
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance, Signature

_COPIES = 3
# Each of a user's graphs meets this many of the later ones, so that long files stay linear.
_PARTNERS = 8


def _sources(signature: Signature, cls: GraphClass, scope: Scope) -> list[Source]:
    paired, name, scope = cls.paired, signature.name, with_countable_entries(cls, scope)
    if not scope.allows("undirected") and not (paired and cls.is_general and scope.allows("directed")):
        return []
    sources = [
        *(exhaustive.pair_sources if paired else exhaustive.single_sources)(signature, cls, scope),
        *(randomized.pair_sources if paired else randomized.single_sources)(name, cls, scope),
        *boundary.boundary_sources(name, cls, scope),
        *counter_sources(name, cls, scope),
        *tie_sources(name, cls, scope),
        *killer_sources(name, cls, scope),
    ]
    return [source for source in sources if source.planned]


def _pose(signature: Signature, cls: GraphClass, graphs: Sequence[Graph], starts: Sequence[int]) -> Instance:
    """The `starts` are the roots, if the trees are rooted."""
    if len(graphs) != len(cls.graph_fields):
        wanted = "two graphs" if cls.paired else "one graph"
        raise InputError(f"{signature.name} takes {wanted}, not {len(graphs)}")
    return cls.pose(graphs) | dict(zip(cls.root_fields, starts, strict=False))


def _near_misses(cls: GraphClass, graph: Graph, rng: Rng) -> list[Graph]:
    others = [switched(general.ANY_GRAPH if cls.is_general else cls, graph, rng) for _ in range(_COPIES)]
    if cls.is_general:
        others += general.near_misses_of(graph, rng)
    others = [on_same_vertices(graph, other.adj) for other in others if other is not graph]
    if cls.is_polygon:
        others += ear_moved(cls, graph, rng)
    if cls.rooted:
        others.append(rooted_at(graph, rng.below(graph.n)))
    if graph.colors:
        others.append(with_colors(graph, colors.two_swapped(graph, graph.colors, rng)))
    return [other for other in others if not cls.is_general or general.is_easy(graph, other)]


def _cases(signature: Signature, cls: GraphClass, graphs: Sequence[Graph], rng: Rng) -> Iterator[Instance]:
    # Validate every graph before relabelling any, so that a refusal speaks of the user's own vertex numbers.
    for graph in graphs:
        signature.validate(cls.pose([graph] * len(cls.graph_fields)))
    for index, graph in enumerate(graphs):
        yield cls.pose([graph] * len(cls.graph_fields))
        for _ in range(_COPIES):
            copy = rooted_at(graph, rng.below(graph.n)) if cls.rooted else graph
            yield cls.pose([copy] * len(cls.graph_fields), rng)
        if cls.paired:
            partners = graphs[index + 1 : index + 1 + _PARTNERS]
            yield from (cls.pose((graph, other)) for other in partners if other.directed == graph.directed)
            yield from (cls.pose((graph, other), rng) for other in _near_misses(cls, graph, rng))


def isomorphism_supply(signature: Signature) -> Supply:
    cls = class_of(signature)
    graph_input = GraphInput(partial(_pose, signature, cls), partial(_cases, signature, cls))
    workloads = isomorphism_workloads(cls)
    return Supply(
        partial(_sources, signature, cls),
        isomorphism_moves(cls),
        workloads,
        graph_input,
        quantities=partial(quantities, cls),
    )
