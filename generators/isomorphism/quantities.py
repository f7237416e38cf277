"""What code may count or compare in a graph, with a cheap case for any value of it.

Each builder gives a near miss whose first graph has exactly the value, and whose difference lies at the far
end of what is counted. A pair problem meets every value twice: in that pair, and in a copy of that graph.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from bitwitness.generators.isomorphism import large_misses as misses
from bitwitness.generators.isomorphism.classes import (
    POLYGON,
    TREE,
    GraphClass,
    Pair,
    graph_of,
    shuffled_copy,
    with_colors,
)
from bitwitness.generators.isomorphism.large_misses import FORK, FORK_ENDS, FORK_HEIGHT, FORK_SIZE
from bitwitness.generators.isomorphism.limits import widest_value, with_countable_entries
from bitwitness.generators.isomorphism.shapes import shapes_of, triangle_chain
from bitwitness.generators.isomorphism.ties import deep_tie
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Quantity, Scope
from bitwitness.generators.support.graphs.edges import Edges, path, shifted, star
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.graph import Graph
from bitwitness.model.signature import SMALL, Instance
from bitwitness.model.traits import HUGE

# Past 2^17, with room for a difference beyond it.
FAR = 131_090
_FAR_MISS = 10_010
# Pairs with cycles take several times as long to judge as forests.
_FAR_WITH_CYCLES = 20_020
# Backtracking matchers take quadratic time and a call a vertex, even on the easiest graphs.
_LARGEST_GENERAL, _LARGEST_GENERAL_THOROUGH = 300, 1_030
_MOST_COPIES = 1 << 19
# A counter of 16 bits takes this for 1.
_WRAPPED = 65_537
_WIDEST_COLOR = 64
_MOST_COLOR_CONSTANTS = 32
# Code may keep a table with an entry for each colour. If colours were free, they would take the whole budget.
_COST_A_COLOR = 4.0
# For a vertex of each graph, with a margin for candidates that are slower than the naive built-ins.
_COST_A_VERTEX = {"outerplanar": 8.0, "random": 10.0}
_USUAL_COST = 5.0
# A light plan also serves the compact built-ins, which are many times slower.
_LIGHT_COST_FACTOR = 2


class _Count(NamedTuple):
    label: str
    make: Callable[[int, Rng], Pair]
    least: int
    each: int = 1
    """With `more`: a value v takes at most `each * v + more` vertices. 0 where it takes far fewer than v."""
    more: int = 0
    swept: int = 0
    large: Sequence[int] = ()
    large_missed: Sequence[int] = ()
    """The large values for near misses. The default plan cannot afford both cases of a very large one."""
    far: bool = False
    """Whether a thorough plan takes it as far as the scope allows."""


def _graphs(n: int, shared: Edges, ends: Sequence[Edges]) -> Pair:
    return graph_of(n, shared + ends[0]), graph_of(n, shared + ends[1])


def _vertices(cls: GraphClass, n: int, rng: Rng) -> Pair:
    deep, _, random, *_ = shapes_of(TREE if cls.is_acyclic else cls).values()
    # Backtracking is quick only on the deep shape, which is also the cheapest for everyone else.
    is_deep = cls.is_general or n <= SMALL or n >= FAR or rng.chance(0.5)
    return misses.far_end(cls, deep if is_deep else random, n, rng)


def _height(height: int, rng: Rng) -> Pair:
    """Vertex 0 is one end of a longest path, from a height of 6 up."""
    top = height - FORK_HEIGHT
    shared = path(top + 1, rng) + shifted(FORK, top)
    return _graphs(top + FORK_SIZE, shared, [shifted(end, top) for end in FORK_ENDS])


def _radius(radius: int, rng: Rng) -> Pair:
    """With one centre or two."""
    return _height(2 * radius - rng.below(2), rng)


def _degree(cls: GraphClass, degree: int, rng: Rng) -> Pair:
    if cls.is_polygon:
        return misses.far_end(cls, shapes_of(cls)["fan"], degree + 5, rng)
    if cls.paired and (cls.is_general or degree < SMALL):
        # Equal degrees would cost backtracking factorial time.
        return misses.leaf_moved(degree + 1, rng)
    # The hub's last two legs have 2 and 2 edges, or 1 and 3.
    ends = [(degree - 1, degree + 2)], [(degree + 1, degree + 2)]
    return _graphs(degree + 3, [*star(degree + 1, rng), (degree, degree + 1)], ends)


def _leaves(count: int, rng: Rng) -> Pair:
    """Those of a binary tree."""
    n = 2 * count - 1
    graph = graph_of(n, [((v - 1) // 2, v) for v in range(1, n)])
    return graph, graph


def _distinct_subtrees(count: int, rng: Rng) -> Pair:
    """The root's children are paths that spell their numbers in binary, with a leaf for each one.

    In the near miss, the last is like an earlier one with as many leaves, if there is one.
    """
    last, width = count - 1, (count - 1).bit_length()
    alike = (number for number in reversed(range(last)) if number.bit_count() == last.bit_count())

    def tree(numbers: Sequence[int]) -> Graph:
        edges: Edges = []
        for number in numbers:
            first = len(edges) + 1
            edges += [(0, first), *shifted(path(width + 1, rng), first)]
            for digit in range(width):
                if (number >> digit) & 1:
                    edges.append((first + digit, len(edges) + 1))
        return graph_of(len(edges) + 1, edges)

    return tree(range(count)), tree([*range(last), next(alike, last - 1)])


def _components(cls: GraphClass, count: int, rng: Rng) -> Pair:
    """Lone vertices and one tree. It comes first where backtracking must get through in time."""
    first = 0 if cls.is_general or count <= SMALL else count - 1
    ends = [shifted(end, first) for end in FORK_ENDS]
    return _graphs(count - 1 + FORK_SIZE, shifted(FORK, first), ends)


def _blocks(cls: GraphClass, count: int, rng: Rng) -> Pair:
    """Triangles in a chain or round one vertex, and four bridges."""

    def flower(n: int, rng: Rng) -> Edges:
        return star(n, rng) + [(v - 1, v) for v in range(2, n, 2)]

    is_chain = (cls.paired and (cls.is_general or count <= SMALL)) or rng.chance(0.5)
    return misses.far_end(cls, triangle_chain if is_chain else flower, 2 * count - 3, rng)


def _chords(count: int, rng: Rng) -> Pair:
    """The rungs of a ladder, and five more in what `far_end` adds to it."""
    return misses.far_end(POLYGON, shapes_of(POLYGON)["ladder"], 2 * count - 2 + rng.below(2), rng)


def _dense(edges: int, rng: Rng) -> Pair:
    """A clique, and one more vertex with the edges that remain."""
    pairs = list(islice(((u, v) for v in range(edges + 1) for u in range(v)), edges))
    graph = graph_of(pairs[-1][1] + 1, pairs)
    return graph, graph


def _color(cls: GraphClass, n: int, centres: Container[int], value: int, rng: Rng) -> Pair:
    # A modulus is confused with 0, and a cap with the colour below it.
    kept = (
        "none"
        if value in centres
        else "high"
        if value - 1 in centres
        else rng.choice(("high", "low", "none"))
    )
    return misses.one_color(cls, n, kept, value, rng)


def _color_values(cls: GraphClass, scope: Scope, n: int) -> _Count:
    """The large ones are round those that code may take for infinity, or use as a modulus."""
    read = sorted(scope.read_constants)[-_MOST_COLOR_CONSTANTS:]
    centres = {*(10**k for k in range(2, 20)), *read, *scope.named_constants}
    large = sorted({centre + offset for centre in centres for offset in (0, 1)})
    make = partial(_color, cls, n, centres)
    return _Count("colour values", make, 1, each=0, swept=70, large=large, large_missed=large)


def _multiplicity(copies: int, rng: Rng) -> Pair:
    return misses.bundles(int(copies != _WRAPPED and rng.chance(0.75)), copies, rng)


def _loops(count: int, rng: Rng) -> Pair:
    """On a path of three edges, one loop moves from an end to its neighbour."""
    shared = path(4, rng) + [(0, 0), (1, 1)] * (count - 1)
    return _graphs(4, shared, ([(0, 0)], [(1, 1)]))


def _counts(cls: GraphClass, scope: Scope) -> Iterator[_Count]:
    """Those that take more vertices for a greater value."""
    single, general = not cls.paired, cls.paired and cls.is_general
    has_cut_vertices = not cls.is_polygon and not cls.is_acyclic
    swept = 70 if single else 36 if has_cut_vertices else 50
    vertices = _Count("vertex counts", partial(_vertices, cls), misses.LEAST, swept=2 * swept)
    yield vertices._replace(large=[FAR], large_missed=[_FAR_MISS], far=True)
    yield _Count("degrees", partial(_degree, cls), misses.LEAST, more=5, swept=swept, far=single)
    if cls.rooted:
        yield _Count("heights", _height, 6, more=5, swept=swept)
    elif not cls.is_polygon:
        yield _Count("diameters", _height, 6, more=5, swept=swept)
        if cls.is_acyclic:
            yield _Count("radii", _radius, 4, each=2, more=5)
    if cls.is_acyclic and single:
        yield _Count("leaf counts", _leaves, 3, each=2, swept=swept // 2)
    if not single and not general and not cls.is_polygon:
        yield _Count("counts of equal siblings", partial(misses.last_unlike, cls, True), 2, each=4, more=1)
        # A number of up to 16 digits takes up to 25 vertices on average.
        yield _Count("counts of distinct siblings", _distinct_subtrees, 8, each=26, more=1)
    if cls.family != "tree" and not cls.is_polygon and scope.allows("disconnected"):
        yield _Count("component counts", partial(_components, cls), 1, more=7, swept=swept)
    if has_cut_vertices:
        yield _Count("block counts", partial(_blocks, cls), 6, each=2, swept=swept // 2)
    if not cls.is_acyclic and cls.family != "maximal-outerplanar":
        yield _Count("block sizes", misses.one_chord, misses.LEAST, swept=swept)
        if not general:
            yield _Count("chord counts", _chords, 6, each=2, swept=swept // 2)
    if cls.paired and scope.allows("colors"):
        yield _Count("colour counts", partial(misses.distinct_colors, cls), misses.LEAST, swept=swept)


def _oriented(graph: Graph) -> Graph:
    return with_colors(graph_of(graph.n, list(graph.edges()), True), graph.colors)


def _builder(
    cls: GraphClass, scope: Scope, count: _Count, *, near_miss: bool
) -> Callable[[int, Rng], Instance]:
    has_centres = cls.paired and not (cls.rooted or cls.is_polygon or cls.is_general)

    def build(value: int, rng: Rng) -> Instance:
        if count.far and value >= FAR and has_centres and not near_miss:
            # The largest copies also serve as ties, which would cost as much again.
            return deep_tie(cls, value, rng)
        a, b = count.make(value, rng)
        if not cls.paired:
            # Under its plain labels, a search from vertex 0 goes the whole way down.
            return cls.pose([a], rng if value < FAR and rng.chance(0.5) else None)
        if cls.is_general and rng.choice(directions(scope)):
            a, b = _oriented(a), _oriented(b)
        copy, root = shuffled_copy(b if near_miss else a, rng)
        return cls.instance((a, copy), (0, root))

    return build


def _affordable(cls: GraphClass, count: _Count, scope: Scope, *, near_miss: bool) -> int:
    """The greatest value that there is time for. A thorough plan tries it for every quantity."""
    if count.far:
        most = FAR if near_miss else scope.farthest
    elif cls.paired and not cls.is_acyclic:
        most = _FAR_WITH_CYCLES // count.each
    else:
        most = min(_WRAPPED + misses.LEAST, FAR // count.each)
    return max([most, *(constant + 2 for constant in scope.named_constants)])


def quantities(cls: GraphClass, scope: Scope) -> Iterator[Quantity]:
    scope, general = with_countable_entries(cls, scope), cls.paired and cls.is_general
    if not scope.allows("undirected") and not (general and scope.allows("directed")):
        return
    most_vertices = scope.farthest
    if general:
        most_vertices = min(most_vertices, _LARGEST_GENERAL_THOROUGH if scope.thorough else _LARGEST_GENERAL)
    cost = _COST_A_VERTEX.get(cls.family, _USUAL_COST) * len(cls.graph_fields)
    cost *= _LIGHT_COST_FACTOR if scope.light else 1

    def declared(count: _Count, most: int, cost: float) -> Iterator[Quantity]:
        for near_miss in (False, True) if cls.paired else (False,):
            yield Quantity(
                label=count.label + " in near misses" * near_miss,
                build=_builder(cls, scope, count, near_miss=near_miss),
                least=count.least,
                most=min(most, _affordable(cls, count, scope, near_miss=near_miss)) if count.each else most,
                cost=cost,
                swept=count.swept,
                large=count.large_missed if near_miss else count.large,
            )

    for count in _counts(cls, scope):
        yield from declared(count, (most_vertices - count.more) // count.each, cost * count.each)
    entries = _MOST_COPIES if scope.greatest_integer is None else min(_MOST_COPIES, scope.greatest_integer)
    if cls.is_general and not general:
        most = min(entries // 2, most_vertices * (most_vertices - 1) // 2)
        yield from declared(_Count("edge counts", _dense, 1, each=0, swept=300), most, cost / 5)
    if general and most_vertices >= 4:
        if scope.allows("parallel"):
            count = _Count("multiplicities", _multiplicity, 3, each=0, swept=70, large_missed=[_WRAPPED])
            yield from declared(count, entries // 4 - 1, cost / 5)
        if scope.allows("parallel") and scope.allows("loops"):
            yield from declared(
                _Count("loop counts", _loops, 1, each=0, swept=40), entries // 2 - 4, cost / 5
            )
    if cls.paired and scope.allows("colors") and most_vertices >= 3:
        width = widest_value(scope) or (_WIDEST_COLOR if scope.allows("huge") else HUGE.bit_length() - 1)
        yield from declared(_color_values(cls, scope, min(most_vertices, 4)), (1 << width) - 1, _COST_A_COLOR)
