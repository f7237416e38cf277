"""Lists of graphs that are no pairs: empty, single, mixed, and whole classes at once.

Up to SMALL vertices a timeout is a finding. So a long list either has a larger graph, or only tiny ones.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, product

from bitwitness.generators.isomorphism.classes import GraphClass, graph_of, shuffled_copy, with_colors
from bitwitness.generators.isomorphism.exhaustive import members
from bitwitness.generators.isomorphism.limits import with_countable_entries
from bitwitness.generators.isomorphism.near_misses import switched
from bitwitness.generators.rng import Rng
from bitwitness.generators.sizes import random_size
from bitwitness.generators.supply import Quantity, Scope, Source
from bitwitness.generators.support.graphs.edges import path
from bitwitness.model.graph import Graph
from bitwitness.model.signature import SMALL, Instance, Signature
from bitwitness.model.variant import Variant

_TINY = 4
_LONGEST_SHORT = 8
_MOST_TINY = 260
# The most vertices in all graphs of a bred list.
_MOST_BRED = 140_000
_LENGTHS = (63, 64, 65, 255, 256, 257, 258, 514, 1_026)
_LARGEST_MIXED = 300
# The most vertices of the graphs in one list of a whole class, and of those that fill a long list.
_WHOLE_CLASS = {"tree": 11, "outerplanar": 7}
_FILLING = 16


def _shuffled(graphs: Sequence[Graph], rng: Rng) -> Instance:
    copies = [shuffled_copy(graph, rng)[0] for graph in graphs]
    rng.shuffle(copies)
    return {"graphs": copies}


def _past_small(rng: Rng) -> Graph:
    return graph_of(SMALL + 1, path(SMALL + 1, rng))


def _connected(cls: GraphClass, n: int, rng: Rng) -> Graph:
    return graph_of(n, cls.edges(n, rng, connected=True))


def _mixed(cls: GraphClass, scope: Scope, planned: int, rng: Rng) -> Iterator[Instance]:
    """A few graphs of different sizes, with copies, near misses and colourings of them."""
    for index in count():
        n = min(_LARGEST_MIXED, random_size(rng, scope, index / planned, 1))
        graphs = [_connected(cls, n, rng)]
        for _ in range(rng.below(_LONGEST_SHORT)):
            graph, kind = rng.choice(graphs), rng.below(5)
            if kind == 0:
                graph = _connected(cls, rng.between(1, n), rng)
            elif kind == 1:
                graph = switched(cls, graph, rng)
            elif kind == 2 and scope.allows("colors"):
                graph = with_colors(graph, [int(rng.chance(0.2)) for _ in range(graph.n)])
            graphs.append(graph)
        yield _shuffled(graphs, rng)


def list_sources(signature: Signature, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    scope = with_countable_entries(cls, scope)
    rng = Rng(scope.seed, signature.name, "lists", scope.light)

    def belongs(graphs: Sequence[Graph]) -> bool:
        return not scope.domain.exclusion(signature, {"graphs": list(graphs)})

    def exhaustive(label: str, lists: Sequence[Sequence[Graph]]) -> Source:
        kept = [{"graphs": list(graphs)} for graphs in lists if belongs(graphs)]
        return Source("exhaustive", label + ", within the domain" * (len(kept) < len(lists)), len(kept), kept)

    n = min(scope.largest, _TINY if cls.is_acyclic else _TINY - 1) - scope.light
    lists = [graphs for length in range(4) for graphs in product(members(cls, n), repeat=length)]
    sources = [exhaustive(f"list of up to 3 {cls.noun}s up to {n} vertices", lists)] if n > 0 else []
    if scope.largest > SMALL:
        n = _WHOLE_CLASS[cls.family] + scope.thorough - 2 * scope.light
        whole = [graph for graph in members(cls, n) if belongs([graph])]
        graphs = _shuffled([*whole, *whole, _past_small(rng)], rng)["graphs"]
        sources.append(exhaustive(f"{cls.noun} up to {n} vertices, twice, in one list", [graphs]))
    yield from (source for source in sources if source.planned)
    if scope.largest > 0:
        planned = 30 if scope.light else 200
        yield Source("random", "mixed-lists", planned, _mixed(cls, scope, planned, rng))
        most = list_lengths(cls, scope).most
        lengths = [length for length in (_LENGTHS[-2:-1] if scope.light else _LENGTHS) if length <= most]
        own_rng = Rng(scope.seed, signature.name, "list lengths", scope.light)
        if lengths:
            long_lists = (_of_length(cls, scope, length, own_rng) for length in lengths)
            yield Source("boundary", "list lengths", len(lengths), long_lists)


def _of_length(cls: GraphClass, scope: Scope, length: int, rng: Rng) -> Instance:
    """Nearly all different, so that numbers for their classes run out, but the last is a copy."""
    graphs = [_past_small(rng)] if scope.largest > SMALL and length > _LONGEST_SHORT else []
    largest = _FILLING if graphs else min(scope.largest, _TINY)
    has_colors = scope.allows("colors") and rng.chance(0.5)
    while len(graphs) < length - 1 or not graphs:
        if has_colors:
            graphs.append(with_colors(graph_of(1, []), [len(graphs)]))
        else:
            graphs.append(_connected(cls, rng.between(max(1, largest - 3), largest), rng))
    return {"graphs": [*graphs, shuffled_copy(rng.choice(graphs), rng)[0]][:length]}


def list_lengths(cls: GraphClass, scope: Scope) -> Quantity:
    scope = with_countable_entries(cls, scope)
    most = 4_100 if scope.largest > SMALL else _MOST_TINY if scope.largest else 0
    return Quantity(
        label="list lengths",
        build=partial(_of_length, cls, scope),
        most=min(most, scope.greatest_integer or most),
        cost=_FILLING,
        swept=34,
    )


def within_budget(instance: Instance, variant: Variant) -> Instance:
    """A bred list, cut to a length at which a timeout cannot be blamed on a fair candidate."""
    graphs = instance["graphs"]
    largest = max((graph.n for graph in graphs), default=0)
    most = (
        _MOST_TINY if largest <= _TINY else 2 * _LONGEST_SHORT if largest <= SMALL else _MOST_BRED // largest
    )
    return {"graphs": graphs[: max(2, most)]}
