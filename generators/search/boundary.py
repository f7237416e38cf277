"""The boundary sources of a search check.

A fault may need a second feature beside its size, and large sizes occur too seldom to leave that to
chance. So direction, labelling and extra edges take turns.
"""

from collections import Counter
from collections.abc import Callable, Container, Iterator
from math import isqrt
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import posing, shapes
from bitwitness.generators.search.quantities import LARGE
from bitwitness.generators.search.starts import takes_roots
from bitwitness.generators.sizes import boundary_sizes
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import Builder, Edges
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.signature import Instance, Signature

_CHEAP = 1_100
_UNREACHED = 2
# Sizes that cost much, and show nothing that their neighbours do not.
_SKIPPED = (8_194, 65_535)
# Sizes that the large cases of the depths and degrees make needless, where the scope has room for those.
_OUTDONE = (2_047, 4_095, 32_770)

# The vertex count and the edges, for a value and a direction.
_Shape = Callable[[int, bool, Rng], tuple[int, Edges]]


class _Quantity(NamedTuple):
    """Something that a search counts, such as depth, with the values to try and the graph for each."""

    label: str
    values: list[int]
    shape: _Shape
    may_grow: bool = True
    """Whether unreached vertices may be added."""
    without_extra_edges: Container[int] = ()


def _of_size(build: Builder) -> _Shape:
    return lambda n, directed, rng: (n, build(n, rng))


def _quantities(scope: Scope) -> Iterator[_Quantity]:
    largest, light = scope.largest, scope.light

    def sizes(repeats: int, *, exact: bool = False) -> list[int]:
        found = boundary_sizes(scope, repeats=repeats, exact=exact)
        return [size for size in found if size not in _SKIPPED or size == largest]

    def fitting(values: list[int]) -> list[int]:
        return [value for value in values if value <= largest]

    usual = sizes(1 if light else 4)
    has_large_cases = not light and scope.farthest > LARGE
    # Even a light plan takes the deepest and the widest graph.
    extreme = usual if usual[-1] == largest else [*usual, largest]
    if has_large_cases:
        extreme = [size for size in extreme if size not in _OUTDONE]
        usual = usual[:-1]
    yield _Quantity("vertex counts", sizes(4, exact=not light), _of_size(shapes.sparse), may_grow=False)
    # Extra edges change a hub's degree, so sizes that occur once get none, and 1,030 is added for them.
    degrees = extreme + fitting([] if light else [1_030] * 4)
    once = {size for size in usual if 300 < size < 5_000 and not light}
    yield _Quantity("degrees", degrees, _of_size(shapes.wide), without_extra_edges=once)
    yield _Quantity("depths", extreme, _of_size(shapes.deep))
    # The spine is six short of the size.
    heights = [size + 6 if size + 6 <= largest else size for size in usual]
    yield _Quantity("stack heights", heights, _of_size(shapes.stacked))

    powers = [1 << k for k in range(2, 9)]
    around_powers = [power + offset for power in powers for offset in (-1, 0, 1)]
    widths = powers if light else around_powers * 4 + [1_024, 1_025, 4_096, 4_097]
    yield _Quantity("layer widths", fitting([3 * width + 2 for width in widths]), _of_size(shapes.funnels))
    combs = [4 * power for power in powers] * (1 if light else 4) + ([] if light else [4_000, 14_000] * 2)
    yield _Quantity("lengths of combs", fitting(combs), _of_size(shapes.comb))
    cliques = [18] * 2 if light else [18, 66, 260] * 2
    if scope.greatest_integer is not None:
        # A clique's entries must have a count that fits, with room for the extra edges.
        cliques = [min(n, isqrt(scope.greatest_integer) - 1) for n in cliques]
    yield _Quantity("edge counts", fitting(cliques), _of_size(shapes.dense))
    if scope.allows("disconnected"):
        counts = [2 * power + 4 for power in powers] * (1 if light else 4) + ([] if light else [4_100] * 2)
        yield _Quantity(
            "unreached vertices",
            fitting(counts),
            lambda n, directed, rng: (n, shapes.unreached(n, directed=directed)),
        )
    if scope.allows("parallel") and largest >= 4:
        yield _Quantity(
            "multiplicities",
            around_powers * (1 if light else 4),
            lambda copies, directed, rng: (4, shapes.bundled(copies, rng, loops=scope.allows("loops"))),
            may_grow=False,
        )


def _turns(values: list[int]) -> list[tuple[int, int]]:
    """Each value with its turn, which picks a variation. Repeats and neighbours get different turns.

    All cheap values come once before any is repeated, so that a fault at 2^10 need not wait for those.
    The largest value has turn 0, and so no extra edges.
    """
    counts = Counter(values)
    later = {value: place for place, value in enumerate(sorted(counts, reverse=True))}
    order = sorted((max(value, _CHEAP), repeat, value) for value in counts for repeat in range(counts[value]))
    return [(value, later[value] + repeat) for _, repeat, value in order]


def _instances(signature: Signature, scope: Scope, quantity: _Quantity, phase: int) -> Iterator[Instance]:
    rng, allowed_directions = Rng(scope.seed, signature.name, quantity.label, scope.light), directions(scope)
    for value, turn in _turns(quantity.values):
        directed = allowed_directions[(phase + turn) % len(allowed_directions)]
        n, edges = quantity.shape(value, directed, rng)
        first = 0
        if turn % 4 in (1, 2) and value not in quantity.without_extra_edges:
            edges = posing.with_extra_edges(scope, n, edges, directed, rng)
            if quantity.may_grow and scope.allows("disconnected") and n + _UNREACHED <= scope.largest:
                # Two vertices out of reach. A forest begins with one, so its second tree is the large one.
                if directed:
                    edges.append((n + 1, n - 1))
                if scope.allows("loops"):
                    edges.append((n + 1, n + 1))
                first = n if takes_roots(signature) else 0
                n += _UNREACHED
        name = posing.numbering(n, (phase + turn) % len(posing.NUMBERINGS), rng)
        yield posing.numbered(signature, n, edges, directed, name, rng, first)


def boundary_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    start = Rng(scope.seed, signature.name, "turns").below(6)
    for phase, quantity in enumerate(_quantities(scope), start):
        if quantity.values:
            instances = _instances(signature, scope, quantity, phase)
            yield Source("boundary", quantity.label, len(quantity.values), instances)
