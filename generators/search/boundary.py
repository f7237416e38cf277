"""The boundary sources of a search check.

A fault may need a second feature beside its size, and large sizes occur too seldom to leave that to
chance. So direction, labelling and clutter take turns.
"""

from collections import Counter
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import shapes
from bitwitness.generators.search.starts import starting_at, takes_roots
from bitwitness.generators.sizes import boundary_sizes
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import Builder, Edges
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.domain import SCATTERED
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.signature import Instance, Signature

_CHEAP = 1_100
_STRAYS = 2
# Sizes that cost much, and show nothing that their neighbours do not.
_SKIPPED = (8_194, 65_535)

# The vertex count and the edges, for a value and a direction.
_Shape = Callable[[int, bool, Rng], tuple[int, Edges]]


class _Aspect(NamedTuple):
    label: str
    values: list[int]
    shape: _Shape
    may_grow: bool = True
    uncluttered: Container[int] = ()


def _of_size(build: Builder) -> _Shape:
    return lambda n, directed, rng: (n, build(n, rng))


def _aspects(scope: Scope) -> Iterator[_Aspect]:
    largest, light = scope.largest, scope.light

    def sizes(repeats: int, *, exact: bool = False) -> list[int]:
        found = boundary_sizes(scope, repeats=repeats, exact=exact)
        return [size for size in found if size not in _SKIPPED or size == largest]

    def fitting(values: list[int]) -> list[int]:
        return [value for value in values if value <= largest]

    usual = sizes(1 if light else 4)
    # Even a light plan takes the deepest and the widest graph.
    extreme = usual if usual[-1] == largest else [*usual, largest]
    yield _Aspect("vertex counts", sizes(4, exact=not light), _of_size(shapes.sparse), may_grow=False)
    # Clutter changes a hub's degree, so it has sizes of its own where the others do not repeat.
    degrees = extreme + fitting([] if light else [1_030] * 4)
    once = {size for size in usual if 300 < size < 5_000 and not light}
    yield _Aspect("degrees", degrees, _of_size(shapes.wide), uncluttered=once)
    yield _Aspect("depths", extreme, _of_size(shapes.deep))
    # The spine is six short of the size.
    heights = [size + 6 if size + 6 <= largest else size for size in usual]
    yield _Aspect("stack heights", heights, _of_size(shapes.stacked))

    powers = [1 << k for k in range(2, 9)]
    round_powers = [power + offset for power in powers for offset in (-1, 0, 1)]
    widths = powers if light else round_powers * 4 + [1_024, 1_025, 4_096, 4_097]
    yield _Aspect("layer widths", fitting([3 * width + 2 for width in widths]), _of_size(shapes.funnels))
    combs = [4 * power for power in powers] * (1 if light else 4) + ([] if light else [4_000, 14_000] * 2)
    yield _Aspect("lengths of combs", fitting(combs), _of_size(shapes.comb))
    yield _Aspect("edge counts", fitting([18] * 2 if light else [18, 66, 260] * 2), _of_size(shapes.dense))
    if scope.allows("disconnected"):
        counts = [2 * power + 4 for power in powers] * (1 if light else 4) + ([] if light else [4_100] * 2)
        yield _Aspect(
            "unreached vertices",
            fitting(counts),
            lambda n, directed, rng: (n, shapes.unreached(n, directed=directed)),
        )
    if scope.allows("parallel") and largest >= 4:
        yield _Aspect(
            "multiplicities",
            round_powers * (1 if light else 4),
            lambda copies, directed, rng: (4, shapes.bundled(copies, rng, loops=scope.allows("loops"))),
            may_grow=False,
        )


def _turns(values: list[int]) -> list[tuple[int, int]]:
    """Each value with a number that differs for its repeats and its neighbours, and is 0 for the last.

    All cheap values come once before any is repeated, so that a fault at 2^10 need not wait for those.
    """
    counts = Counter(values)
    later = {value: place for place, value in enumerate(sorted(counts, reverse=True))}
    order = sorted((max(value, _CHEAP), repeat, value) for value in counts for repeat in range(counts[value]))
    return [(value, later[value] + repeat) for _, repeat, value in order]


def _cluttered(scope: Scope, n: int, edges: Edges, directed: bool, rng: Rng) -> Edges:
    """With loops, parallel edges and arcs that lead back, which leave the shape as deep as it was."""
    spots = [n - 1, *(rng.below(n) for _ in range(1 + n // 48))]
    loops = [(v, v) for v in spots if scope.allows("loops")]
    back = [(n - 1, 0), *((v, rng.below(v)) for v in spots if v)] if directed and n > 1 else []
    present = set(edges)
    extra = [edge for edge in dict.fromkeys(loops + back) if edge not in present]
    if edges and scope.allows("parallel"):
        twice = {0, len(edges) - 1, *(rng.below(len(edges)) for _ in spots)}
        if scope.allows(SCATTERED):
            extra += [edges[index] for index in sorted(twice)]
        else:
            edges = [edge for index, edge in enumerate(edges) for _ in range(1 + (index in twice))]
    rng.shuffle(extra)
    return extra[::2] + edges + extra[1::2]


def _instances(signature: Signature, scope: Scope, aspect: _Aspect, phase: int) -> Iterator[Instance]:
    rng, ways = Rng(scope.seed, signature.name, aspect.label, scope.light), directions(scope)
    for value, turn in _turns(aspect.values):
        directed = ways[(phase + turn) % len(ways)]
        n, edges = aspect.shape(value, directed, rng)
        first = 0
        if turn % 4 in (1, 2) and value not in aspect.uncluttered:
            edges = _cluttered(scope, n, edges, directed, rng)
            if aspect.may_grow and scope.allows("disconnected") and n + _STRAYS <= scope.largest:
                # Two vertices out of reach. A forest begins with one, so its second tree is the large one.
                edges += [(n + 1, n - 1)] * directed + [(n + 1, n + 1)] * scope.allows("loops")
                first = n if takes_roots(signature) else 0
                n += _STRAYS
        style = (phase + turn) % 3
        name = rng.permutation(n) if style == 2 else range(n) if style == 1 else range(n - 1, -1, -1)
        adj = adjacency_of(n, [(name[u], name[v]) for u, v in edges], directed)
        yield starting_at(signature, trusted_graph(adj, directed), name[first], rng, then=name[0])


def boundary_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    start = Rng(scope.seed, signature.name, "turns").below(6)
    for phase, aspect in enumerate(_aspects(scope), start):
        if aspect.values:
            instances = _instances(signature, scope, aspect, phase)
            yield Source("boundary", aspect.label, len(aspect.values), instances)
