"""Each class at its extremes: the boundary sources and the workloads of `profile`."""

from collections.abc import Callable, Iterator
from functools import partial

from bitwitness.generators.graphs.edges import Builder, Edges, cycle, path, shifted
from bitwitness.generators.graphs.families import FAMILIES
from bitwitness.generators.isomorphism.classes import SIMPLE, GraphClass, Pair, graph_of, painted
from bitwitness.generators.isomorphism.general import LARGEST_GENERAL
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source, Workload
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance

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
    sizes = {(1 << k) + offset for k in powers for offset in (-1, 0, 1, 2)} | {258}
    return sorted({size for size in sizes if size <= largest} | {min(size, largest) for size in large})


def _far_apart(cls: GraphClass, build: Builder, n: int, rng: Rng) -> Pair:
    """One shape, whose last vertex hangs at two nearby places far from vertex 0."""
    edges, last = build(n - 1, rng), n - 1
    if cls.is_polygon:
        # The side from `middle` is where a ladder or a zigzag ends.
        middle = last // 2
        a, b = ([(v, last), ((v + 1) % last, last)] for v in (middle, (middle + 2) % last))
    else:
        a, b = (
            [(last - 1, last)],
            [(last - 2 if last - 1 not in {v for u, v in edges if u == 0} else 0, last)],
        )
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


def boundary_sources(name: str, cls: GraphClass, scope: Scope, *, paired: bool) -> Iterator[Source]:
    general = paired and cls is SIMPLE
    largest = min(scope.largest, LARGEST_GENERAL) if general else scope.largest
    if largest < 4 or not scope.allows("undirected"):
        return

    def source(
        label: str,
        values: list[int],
        pair: Callable[[int, Rng], Pair],
        copy: Callable[[int, Rng], Graph] | None = None,
    ) -> Source:
        """Small values come as a copy and as a near miss; large ones take turns, ending in a copy."""
        rng = Rng(scope.seed, name, label, scope.light)
        cases = [
            (value, differs)
            for index, value in enumerate(values)
            for differs in (False, True)
            if (value <= 258 and (value > 3 or not differs))
            or (value > 258 and differs == (len(values) - index + 1) % 2)
        ]

        def instance(value: int, differs: bool) -> Instance:
            graphs = pair(value, rng) if differs else [copy(value, rng) if copy else pair(value, rng)[0]] * 2
            posed = cls.pose(graphs[not paired :], rng)
            # One graph keeps its plain labels, so that a search from vertex 0 goes the whole way down.
            return posed | {
                key: plain for key, plain in cls.pose(graphs[not paired :]).items() if key in kept(differs)
            }

        def kept(differs: bool) -> tuple[str, ...]:
            return ("a", "root_a") if paired else () if differs else ("graph", "root")

        return Source("boundary", label, len(cases), (instance(*case) for case in cases))

    def shaped(label: str, build: Builder, large: tuple[int, ...]) -> Source:
        sizes = _round_powers(scope, largest, large)
        return source(
            label, sizes, partial(_far_apart, cls, build), lambda n, rng: graph_of(n, build(n, rng))
        )

    deep, wide, random, *others = _shapes(cls).values()
    yield shaped("depths", deep, (2_050,) if scope.light else (1_025, 1_026, 4_098, 65_537))
    yield shaped(
        "degrees",
        wide,
        (1_026,) if scope.light else (1_025, 1_026, 4_098, 65_537 if cls.is_acyclic or not paired else 8_194),
    )
    yield shaped("vertex counts", random, () if scope.light else (1_023, 1_024, 1_025, 4_097))
    if not cls.is_acyclic and others:
        yield shaped(
            "cycle lengths" if cls.is_polygon else "chains of blocks",
            others[0],
            () if scope.light else (2_051, 2_053),
        )
    if not cls.is_polygon and largest >= 10:
        # Backtracking over many equal parts takes factorial time, which is no fault in a general solver.
        most = (min(largest, 13) - 1 if general else largest - 1) // 3
        counts = _round_powers(scope, most, () if scope.light else (1_025,))
        yield source("equal siblings", counts, partial(_repeated, cls, joined=True))
        if cls.family != "tree" and scope.allows("disconnected"):
            yield source("equal components", counts, partial(_repeated, cls, joined=False))
    if paired and scope.allows("colors"):
        values = {(1 << k) + offset for k in _COLOR_WIDTHS for offset in (-1, 0, 1)}
        allowed = sorted(value for value in values if scope.allows("huge") or value < 1 << 53)
        rng = Rng(scope.seed, name, "colour values", scope.light)
        pairs = (_recolored(cls, min(largest, 6), value, rng) for value in allowed)
        instances = (cls.pose(pair, rng) for a, b in pairs for pair in ((a, a), (a, b)))
        yield Source("boundary", "colour values", 2 * len(allowed), instances)
        yield source("colour counts", _round_powers(scope, largest), partial(_distinctly_colored, cls))
    if general and scope.allows("parallel"):
        yield source("multiplicities", _round_powers(scope, 258), _bundles)


def _bundles(copies: int, rng: Rng) -> Pair:
    """A path of three edges, with the many parallel ones at its end or in its middle."""
    a, b = (graph_of(4, path(4, rng) + [edge] * (copies - 1)) for edge in ((0, 1), (1, 2)))
    return a, b
