"""From edges that lead away from vertex 0 to an instance: its direction, extra edges and vertex numbers."""

from collections.abc import Sequence
from itertools import chain

from bitwitness.generators.rng import Rng
from bitwitness.generators.search.starts import starting_at
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.domain import SCATTERED
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.signature import Instance, Signature

FALLING, RISING, SHUFFLED = NUMBERINGS = range(3)

# Past this, a full shuffle doubles what a case costs, through cache misses. Runs of numbers move instead.
_LARGEST_SHUFFLED = 20_000
_RUN = 61


def _shuffled(n: int, rng: Rng) -> list[int]:
    if n <= _LARGEST_SHUFFLED:
        return rng.permutation(n)
    runs = [range(start, min(n, start + _RUN)) for start in range(0, n, _RUN)]
    rng.shuffle(runs)
    return list(chain.from_iterable(runs))


def numbering(n: int, style: int, rng: Rng) -> Sequence[int]:
    """A new number for each vertex, in one of the `NUMBERINGS`."""
    if style == SHUFFLED:
        return _shuffled(n, rng)
    return range(n) if style == RISING else range(n - 1, -1, -1)


def with_extra_edges(scope: Scope, n: int, edges: Edges, directed: bool, rng: Rng) -> Edges:
    """With loops, parallel edges and arcs that lead back, which leave the shape as deep as it was."""
    spots = [n - 1, *(rng.below(n) for _ in range(1 + n // 48))]
    loops = [(v, v) for v in spots if scope.allows("loops")]
    back = [(n - 1, 0), *((v, rng.below(v)) for v in spots if v)] if directed and n > 1 else []
    wanted = dict.fromkeys(loops + back)
    present = wanted.keys() & edges
    extra = [edge for edge in wanted if edge not in present]
    if edges and scope.allows("parallel"):
        twice = {0, len(edges) - 1, *(rng.below(len(edges)) for _ in spots)}
        if scope.allows(SCATTERED):
            extra += [edges[index] for index in sorted(twice)]
        else:
            edges = [edge for index, edge in enumerate(edges) for _ in range(1 + (index in twice))]
    rng.shuffle(extra)
    return extra[::2] + edges + extra[1::2]


def numbered(
    signature: Signature, n: int, edges: Edges, directed: bool, name: Sequence[int], rng: Rng, first: int = 0
) -> Instance:
    """The instance in which vertex v is called `name[v]`. A forest's roots begin with `first` and 0."""
    if name != range(n):
        name = list(name)
        edges = [(name[u], name[v]) for u, v in edges]
    graph = trusted_graph(adjacency_of(n, edges, directed), directed)
    if n > _LARGEST_SHUFFLED:
        return starting_at(signature, graph, name[first], then=name[0])
    return starting_at(signature, graph, name[first], rng, then=name[0])


def entries_fit(scope: Scope, edge_count: int, directed: bool) -> bool:
    """Whether the candidate's integers can count the adjacency entries."""
    greatest = scope.greatest_integer
    return greatest is None or edge_count * (1 if directed else 2) <= greatest


def drawn_direction(scope: Scope, edge_count: int, rng: Rng) -> bool:
    """Whether a graph with about this many edges is to be directed."""
    allowed = directions(scope)
    return rng.choice([each for each in allowed if entries_fit(scope, edge_count, each)] or allowed)
