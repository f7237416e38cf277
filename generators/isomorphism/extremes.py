"""Each class at its extremes: the boundary sources and the workloads of `profile`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from bitwitness.generators.graphs.edges import Builder, Edges, cycle, path, shifted
from bitwitness.generators.graphs.families import FAMILIES
from bitwitness.generators.isomorphism.classes import SIMPLE, GraphClass, Pair, disguised, graph_of, painted
from bitwitness.generators.isomorphism.general import LARGEST_GENERAL
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source, Workload
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

_CHEAP = 258
_COLOR_WIDTHS = (*range(1, 9), 15, 16, 30, 31, 32, 52, 53, 62, 63, 64, 128)


def _shape(family: str, shape: str | None = None) -> Builder:
    return FAMILIES[family].builder(shape)


def _triangle_chain(n: int, rng: Rng) -> Edges:
    return path(n, rng) + [(v - 2, v) for v in range(2, n, 2)]


def _shapes(cls: GraphClass) -> dict[str, Builder]:
    """The deepest shape of the class, its widest, a random one, then any others."""
    fan, ladder = _shape("maximal-outerplanar", "fan"), _shape("biconnected-outerplanar", "ladder")
    trees = {"path": path, "star": _shape("tree", "star"), "random": _shape(cls.family)}
    blocks = {
        "random": _shape("outerplanar", "blocks"),
        "triangles": _triangle_chain,
        "fan": fan,
        "ladder": ladder,
    }
    return {
        "tree": trees,
        "forest": trees | {"small-trees": _shape("forest", "small-trees")},
        "maximal-outerplanar": {
            "zigzag": _shape("maximal-outerplanar", "zigzag"),
            "fan": fan,
            "random": trees["random"],
        },
        "biconnected-outerplanar": {"ladder": ladder, "fan": fan, "random": trees["random"], "cycle": cycle},
        "outerplanar": trees | blocks,
        "random": trees
        | {"random": _shape("random", "connected"), "triangles": _triangle_chain, "cycle": cycle},
    }[cls.family]


def workloads(cls: GraphClass, *, paired: bool) -> dict[str, Workload]:
    def instance(build: Builder, colored: bool, n: int, rng: Rng) -> Instance:
        n = max(n, cls.least, 1)
        graph = graph_of(n, build(n, rng))
        if colored:
            graph = painted(graph, [rng.below(16) for _ in range(n)])
        return cls.pose([graph] * (1 + paired), rng)

    shapes = _shapes(cls)
    plain: dict[str, Workload] = {name: partial(instance, build, False) for name, build in shapes.items()}
    return plain | {"colored": partial(instance, shapes["random"], True)} if paired else plain


def _round_powers(scope: Scope, largest: int, large: tuple[int, ...] = ()) -> list[int]:
    """From 2^k - 1 to 2^k + 2 while that is cheap, then the `large` ones, cut down to `largest`."""
    powers = range(2, 7 if scope.light else 9)
    sizes = {(1 << k) + offset for k in powers for offset in (-1, 0, 1, 2)} | {_CHEAP}
    return sorted({size for size in sizes if size <= largest} | {min(size, largest) for size in large})


def _far_apart(cls: GraphClass, build: Builder, n: int, rng: Rng) -> Pair:
    """One shape, whose last vertex hangs at two nearby places far from vertex 0."""
    edges, last = build(n - 1, rng), n - 1
    if cls.is_polygon:
        # The side from `middle` is where a ladder or a zigzag ends.
        middle = last // 2
        a, b = ([(v, last), ((v + 1) % last, last)] for v in (middle, (middle + 2) % last))
    else:
        # In a star, the vertices before the last are all alike.
        a, b = [(last - 1, last)], [(0 if (0, last - 1) in edges else last - 2, last)]
    return graph_of(n, edges + a), graph_of(n, edges + b)


def _repeated(cls: GraphClass, copies: int, rng: Rng, *, joined: bool) -> Pair:
    """Equal pieces of three vertices, on one hub or apart, and the same but for the last piece."""
    usual, odd = [(0, 1), (1, 2)], [(0, 1), (0, 2)] if joined else [(0, 1)]
    if not cls.is_acyclic and rng.chance(0.5):
        usual = cycle(3, rng)
    firsts = range(joined, 3 * copies, 3)
    edges = [edge for first in firsts[:-1] for edge in shifted(usual, first)]
    edges += [(0, first) for first in firsts if joined]
    a, b = (graph_of(3 * copies + joined, edges + shifted(piece, firsts[-1])) for piece in (usual, odd))
    return a, b


def _recolored(cls: GraphClass, n: int, value: int, rng: Rng) -> Pair:
    """One vertex has the colour `value`, against one less or against `value` without its top bit."""
    graph = graph_of(n, cls.edges(n, rng, connected=True))
    rest = [rng.choice((0, 1, value)) for _ in range(n - 1)]
    other = rng.choice((value - 1, value - (1 << value.bit_length() - 1)))
    return painted(graph, [*rest, value]), painted(graph, [*rest, other])


def _distinctly_colored(cls: GraphClass, n: int, rng: Rng) -> Pair:
    graph = graph_of(n, cls.edges(n, rng, connected=True))
    return painted(graph, list(range(n))), painted(graph, [n - 1, *range(1, n - 1), 0])


def _one_chord(n: int, rng: Rng) -> Pair:
    a, b = (graph_of(n, cycle(n, rng) + [(0, end)] * (end > 1)) for end in (n // 2, n // 2 - 1))
    return a, b


def _bundles(copies: int, rng: Rng) -> Pair:
    """A path of three edges, with the many parallel ones at its end or in its middle."""
    a, b = (graph_of(4, path(4, rng) + [edge] * (copies - 1)) for edge in ((0, 1), (1, 2)))
    return a, b


class _Aspect(NamedTuple):
    label: str
    values: list[int]
    near_miss: Callable[[int, Rng], Pair]
    plain: Builder | None = None
    """The graph to copy, if not the first of the near miss."""


def _aspects(cls: GraphClass, scope: Scope, *, paired: bool) -> Iterator[_Aspect]:
    general = paired and cls is SIMPLE
    largest = min(scope.largest, LARGEST_GENERAL) if general else scope.largest

    def sizes(*large: int, light: tuple[int, ...] = ()) -> list[int]:
        return [n for n in _round_powers(scope, largest, light if scope.light else large) if n > 3]

    deep, wide, random, *others = _shapes(cls).values()
    widest = 65_537 if cls.family == "tree" or not paired else 4_098
    for label, build, values in (
        ("depths", deep, sizes(1_025, 1_026, 2_051, 65_537, light=(2_050,))),
        ("degrees", wide, sizes(1_025, 1_026, 2_051, widest, light=(1_026,))),
        ("vertex counts", random, sizes(1_024, 1_025)),
    ):
        yield _Aspect(label, values, partial(_far_apart, cls, build), build)
    if cls.family in ("outerplanar", "random"):
        yield _Aspect("chains of blocks", sizes(2_053), partial(_far_apart, cls, others[0]), others[0])
    if not cls.is_acyclic and cls.family != "maximal-outerplanar":
        yield _Aspect("cycle lengths", sizes(1_025), _one_chord, cycle)
    if not cls.is_polygon:
        # Backtracking over many equal parts takes factorial time, which is no fault in a general solver.
        most = ((min(largest, 13) if general else largest) - 1) // 3
        counts = [count for count in _round_powers(scope, most) if not 66 < count < 255]
        yield _Aspect("equal siblings", counts, partial(_repeated, cls, joined=True))
        if cls.family != "tree" and scope.allows("disconnected"):
            yield _Aspect("equal components", counts, partial(_repeated, cls, joined=False))
    if paired and scope.allows("colors"):
        colors = {(1 << k) + offset for k in _COLOR_WIDTHS for offset in (-1, 0, 1)}
        allowed = sorted(color for color in colors if scope.allows("huge") or color < HUGE)
        yield _Aspect("colour values", allowed, partial(_recolored, cls, min(largest, 6)))
        yield _Aspect("colour counts", sizes(), partial(_distinctly_colored, cls))
    if general and scope.allows("parallel"):
        yield _Aspect("multiplicities", _round_powers(scope, _CHEAP), _bundles)


def _instance(cls: GraphClass, aspect: _Aspect, rng: Rng, paired: bool, case: tuple[int, bool]) -> Instance:
    """One graph keeps its plain labels, so that a search from its vertex 0 goes the whole way down."""
    value, differs = case
    if differs:
        a, b = aspect.near_miss(value, rng)
    else:
        a = b = graph_of(value, aspect.plain(value, rng)) if aspect.plain else aspect.near_miss(value, rng)[0]
    if not paired:
        return cls.pose([b], rng if differs else None)
    copy, root = disguised(b, rng)
    return cls.pose((a, copy)) | ({"root_b": root} if cls.rooted else {})


def boundary_sources(name: str, cls: GraphClass, scope: Scope, *, paired: bool) -> Iterator[Source]:
    """Each cheap value comes as a copy and as a near miss. The others take turns, ending in a copy."""
    if scope.largest < 4 or not scope.allows("undirected"):
        return
    for aspect in _aspects(cls, scope, paired=paired):
        cases = [
            (value, differs)
            for later, value in enumerate(aspect.values, 1 - len(aspect.values))
            for differs in (False, True)
            if value <= _CHEAP or aspect.label == "colour values" or differs == later % 2
        ]
        rng = Rng(scope.seed, name, aspect.label, scope.light)
        yield Source(
            "boundary", aspect.label, len(cases), map(partial(_instance, cls, aspect, rng, paired), cases)
        )
