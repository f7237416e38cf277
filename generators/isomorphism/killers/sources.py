"""The boundary sources that aim at hashes and at colour refinement, for the problems with a verdict."""

from collections.abc import Callable, Iterator
from functools import partial
from math import prod

from bitwitness.generators.isomorphism.classes import GraphClass, Pair, graph_of, shuffled_copy
from bitwitness.generators.isomorphism.killers import covers, trees, words
from bitwitness.generators.isomorphism.killers.hashes import hashes_to_defeat
from bitwitness.generators.isomorphism.killers.polygons import patches_swapped
from bitwitness.generators.isomorphism.killers.spellings import (
    Spelling,
    colored_stars,
    in_colors,
    spares_backtracking,
    spellings,
)
from bitwitness.generators.isomorphism.killers.trees import Trees
from bitwitness.generators.isomorphism.limits import widest_value
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import all_pairs
from bitwitness.model.graph import trusted_graph
from bitwitness.model.signature import SMALL, Instance

# Roughly a pair's number of vertices, and how to make it.
_Case = tuple[int, Callable[[], Pair]]

# Above this and up to `SMALL`, plain backtracking could be too slow for a pair, and be blamed for it.
_LARGEST_FOR_BACKTRACKING = 16
_LARGEST_GENERAL = 1_100
_LARGEST_LIGHT = 300
# Among so many values, a hash of 32 bits expects 2 collisions, and one of 30 bits 2.6.
_COLORED_BRANCHES, _PLAIN_BRANCHES = 130_000, 75_000
_PLAIN_BRANCH_VERTICES = 1_040_000
_LARGEST_RANDOM_COVER = 300
# The base's number of sides, and the number of copies.
_SMALLEST_COVERS = [(5, 2), (6, 2), (7, 2), (4, 3), (5, 3), (8, 2)]
_CUBIC = (all_pairs(4), [(u, v) for u in range(3) for v in range(3, 6)])


def _spelled(spelling: Spelling, make: Callable[[], words.Words]) -> Pair:
    return spelling.pair(make())


def _any_base(cls: GraphClass, scope: Scope, rng: Rng) -> Iterator[_Case]:
    kinds = [(words.thue_morse, 128)]
    if not scope.light:
        kinds += [(words.thue_morse, 1_024), (words.middle_swapped, 140)]
    for spelling in spellings(cls, scope):
        for make, length in kinds:
            yield spelling.vertices * length, partial(_spelled, spelling, partial(make, length))


def _given_bases(cls: GraphClass, scope: Scope, rng: Rng) -> Iterator[_Case]:
    for spelling in spellings(cls, scope):
        if spelling.stride is not None:
            for base, modulus in hashes_to_defeat(scope, rng):
                make = partial(words.colliding, base**spelling.stride, modulus, rng)
                yield spelling.vertices * words.usual_length(modulus), partial(_spelled, spelling, make)
    if scope.allows("colors"):
        for one, other in words.short_collisions(scope, rng):
            # In either order, so that the graphs have the same colours.
            yield 9, partial(in_colors(cls).pair, (one + other, other + one))
            if not cls.is_polygon:
                yield 3, partial(colored_stars, (one, other))


def _tree_hashes(cls: GraphClass, scope: Scope, rng: Rng) -> Iterator[_Case]:
    def posed(make: Callable[..., Trees], *arguments: object) -> Callable[[], Pair]:
        return lambda: trees.as_pair(make(*arguments), cls.rooted)

    def times(light: int, full: int) -> range:
        # Fewer where trees are only a part of the class.
        share = 4 if cls.is_general else 2 if cls.family == "outerplanar" else 1
        return range(light if scope.light else full // share)

    if cls.is_polygon:
        yield from ((32, partial(patches_swapped, cls, rng)) for _ in times(4, 30))
        return
    yield from ((16, posed(trees.cousins_swapped, rng)) for _ in times(8, 100))
    yield from ((20, posed(trees.twins_swapped, rng)) for _ in times(2, 12))
    for swapped in (trees.cousins_swapped, trees.twins_swapped):
        yield from ((40, posed(trees.side_by_side, swapped(rng))) for _ in times(1, 20))
    if cls.family != "tree" and scope.allows("disconnected"):
        yield from ((40, partial(_forests, rng)) for _ in times(2, 20))
    for degree in range(1, 2 if spares_backtracking(cls, scope) else 3 if scope.light else 5):
        for shape in (trees.chain, trees.star):
            yield 4 << (2 * degree), posed(trees.equal_power_sums, shape, degree)
    if not scope.light and not cls.is_general:
        yield from ((1_400, posed(trees.in_a_crowd, rng)) for _ in range(2))
        for prongs in ((1, 1), (1, 2), (2, 2), (2, 3))[: 4 if cls.is_acyclic else 1]:
            yield from ((3 * n, posed(trees.fork_and_path_swapped, prongs, n)) for n in range(8, 27))


def _forests(rng: Rng) -> Pair:
    a, b = (covers.union([*map(trees.as_graph, forest)]) for forest in trees.cousins_in_two_trees(rng))
    return a, b


def _birthdays(cls: GraphClass, scope: Scope, rng: Rng) -> Iterator[_Case]:
    countable = scope.greatest_integer is None or scope.greatest_integer >= 2 * _PLAIN_BRANCH_VERTICES
    if not scope.thorough or not countable or not cls.is_acyclic:
        return
    if scope.allows("colors"):
        width = min(widest_value(scope) or 31, 31)
        make = partial(trees.distinct_colored_branches, _COLORED_BRANCHES, width, rng)
        yield 2 * _COLORED_BRANCHES, lambda: (graph := make(), graph)
    else:
        yield _PLAIN_BRANCH_VERTICES, lambda: (graph := trees.distinct_branches(_PLAIN_BRANCHES), graph)


def _covers(cls: GraphClass, scope: Scope, rng: Rng) -> Iterator[_Case]:
    if cls.is_acyclic or cls.family == "maximal-outerplanar":
        return
    most = 18 if scope.light else 40 if cls.is_general else 60
    shapes = [
        (sides, copies)
        for sides in range(covers.LEAST_BASE, most)
        for copies in range(2, most // sides + 1)
        if sides * copies >= 10
    ]
    shapes += [(35, 2)] if scope.light else [(65, 2), (6, 22)]
    if not scope.light and not cls.is_general:
        shapes += [(130, 2), (515, 2), (8, 130), (2_051, 2)]
        shapes += [(5_003, 2), (12, 1_400), (33_001, 2)] if scope.thorough else []
    for sides, copies in shapes:
        yield sides * copies, partial(covers.covers_with_equal_faces, sides, copies, rng)
    cheap = [shape for shape in shapes if scope.thorough or prod(shape) <= _LARGEST_RANDOM_COVER]
    bare = cls.is_polygon or spares_backtracking(cls, scope)
    for sides, copies in _SMALLEST_COVERS * (1 if scope.light else 4) + cheap:
        colored = scope.allows("colors") and rng.chance(0.25)
        hung = 0 if bare or rng.chance(0.5) else rng.between(1, sides)
        make = partial(covers.random_covers, sides, copies, rng, hung=hung, colored=colored)
        if rng.chance(0.5):
            yield (sides + hung) * copies, partial(_copies, make) if rng.chance(0.4) else make
    if not cls.is_polygon:
        yield from _covers_side_by_side(cls, scope, rng)
    if cls.family == "outerplanar" and scope.allows("disconnected"):
        # A cover never has a prime number of vertices.
        primes = [n for n in range(11, most) if all(n % factor for factor in range(2, n))]
        yield from ((n, partial(_covers_and_a_vertex, n // 2, rng)) for n in primes)
    if cls.is_general and scope.thorough:
        for cubic in _CUBIC:
            twisted = partial(covers.cai_furer_immerman, cubic)
            yield from ((20 * len(cubic) // 3, make) for make in (twisted, partial(_copies, twisted)))


def _copies(make: Callable[[], Pair]) -> Pair:
    graph = make()[1]
    return graph, graph


def _covers_and_a_vertex(sides: int, rng: Rng) -> Pair:
    a, b = (covers.union([graph, graph_of(1, [])]) for graph in covers.covers_with_equal_faces(sides, 2, rng))
    return a, b


def _covers_side_by_side(cls: GraphClass, scope: Scope, rng: Rng) -> Iterator[_Case]:
    """Fixing one vertex leaves the other components as they were, and may fix it in the wrong one."""

    def make(sides: int, isomorphic: bool, apex: bool) -> Pair:
        a, b = covers.covers_with_equal_faces(sides, 2, rng)
        return covers.union([a, b], apex=apex), covers.union([b if isomorphic else a, a], apex=apex)

    apexes = [False] * scope.allows("disconnected") + [True] * (cls.is_general and scope.thorough)
    for sides in (9,) if scope.light else (9, 10, 11, 13):
        for apex in apexes:
            yield from ((4 * sides, partial(make, sides, same, apex)) for same in (False, True, True))


_FAMILIES = {
    "collisions for any base": _any_base,
    "collisions for given bases": _given_bases,
    "collisions of subtrees": _tree_hashes,
    "covers of one graph": _covers,
    "birthday collisions": _birthdays,
}


def _instances(cls: GraphClass, scope: Scope, cases: list[_Case], rng: Rng) -> Iterator[Instance]:
    width, only_arcs = widest_value(scope), not scope.allows("undirected")
    for _, make in cases:
        a, b = make()
        n, color = max(a.n, b.n), max([0, *(a.colors or ()), *(b.colors or ())])
        too_hard = cls.is_general and _LARGEST_FOR_BACKTRACKING < n <= SMALL
        if n <= scope.farthest and not too_hard and (width is None or color.bit_length() <= width):
            if cls.is_general and scope.allows("directed") and (only_arcs or rng.chance(0.2)):
                # Each edge becomes two opposite arcs.
                a, b = (trusted_graph(graph.adj, True, graph.colors) for graph in (a, b))
            copy, root = shuffled_copy(b, rng)
            yield cls.instance((a, copy), (0, root))


def killer_sources(name: str, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    if not cls.paired:
        return
    largest = min(scope.farthest, _LARGEST_LIGHT) if scope.light else scope.farthest
    if cls.is_general:
        largest = min(largest, _LARGEST_GENERAL)
    for label, family in _FAMILIES.items():
        rng = Rng(scope.seed, name, label, scope.light)
        cases = sorted((case for case in family(cls, scope, rng) if case[0] <= largest), key=lambda c: c[0])
        yield Source("boundary", label, len(cases), _instances(cls, scope, cases, rng))
