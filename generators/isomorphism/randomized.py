"""The random sources: one for each kind of pair, or for each shape where a problem takes one graph."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

from bitwitness.generators.isomorphism import colors, dense, general, near_misses
from bitwitness.generators.isomorphism.classes import (
    EXACT_UP_TO,
    GraphClass,
    Pair,
    graph_of,
    rooted_at,
)
from bitwitness.generators.isomorphism.limits import widest_value
from bitwitness.generators.isomorphism.near_misses import Kind
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.families import FAMILIES, generate_graph
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance

_RELABELLED, _MIRRORED, _SYMMETRIC = "relabelled copies", "mirrored copies", "symmetric blocks"
_COPY_SHARE = 0.25
_TRIES = 3
# These kinds have hardly any different pairs among the smallest graphs.
_EXTRA_VERTICES = {
    "two subtrees swapped": 7,
    "other multiplicities": 7,
    "equal degree sequences": 3,
    "children regrouped": 9,
    "blocks with equal degrees": 6,
    "coloured children regrouped": 3,
}


def kinds_of(cls: GraphClass, scope: Scope) -> dict[str, Kind]:
    def member(n: int, rng: Rng) -> Graph:
        if cls.is_general:
            return general.multigraph(scope, n, rng)
        return (
            cls.member(n, rng)
            if scope.allows("disconnected") or cls.rooted
            else graph_of(n, cls.edges(n, rng, connected=True))
        )

    def on_member(make: Callable[[Graph, Rng], Pair]) -> Kind:
        return lambda cls, n, rng: make(member(n, rng), rng)

    kinds = dict.fromkeys((_RELABELLED, _MIRRORED), on_member(lambda graph, rng: (graph, graph)))
    if scope.allows("colors"):
        kinds["two colours swapped"] = on_member(colors.colors_swapped)
        kinds["colours renamed"] = on_member(colors.colors_renamed)
        kinds["confusable colours"] = on_member(colors.confusable_colors)
        width = widest_value(scope)
        wide = partial(colors.wide_colors, huge=scope.allows("huge"), int_bits=width)
        kinds["wide colour values"] = on_member(wide)
        if width is not None:
            kinds[f"colours at {width}-bit limits"] = on_member(partial(colors.colors_at_limits, width=width))
    if cls.is_general:
        return kinds | general.general_kinds(scope)
    kinds["unrelated members"] = near_misses.unrelated
    kinds[_SYMMETRIC] = near_misses.symmetric_blocks
    kinds["attachments permuted"] = near_misses.attachments_permuted
    if cls.family != "maximal-outerplanar":
        kinds["equal degree sequences"] = near_misses.equal_degrees
    if not cls.is_acyclic:
        kinds["attachments reflected"] = near_misses.attachments_reflected
    if cls.is_polygon:
        return kinds | {"a part reflected": near_misses.part_reflected}
    kinds["equal level profiles"] = near_misses.equal_levels
    kinds["two subtrees swapped"] = near_misses.subtrees_swapped
    kinds["children regrouped"] = partial(near_misses.children_regrouped, colored=False)
    if scope.allows("colors"):
        kinds["coloured children regrouped"] = partial(near_misses.children_regrouped, colored=True)
    kinds["one against two centres"] = near_misses.centers
    kinds["deep paths"] = near_misses.deep_paths
    if cls.rooted:
        kinds["another root"] = near_misses.other_root
    if cls.family != "tree" and scope.allows("disconnected"):
        kinds["other multiplicities"] = near_misses.multiplicities
    if cls.family == "outerplanar":
        kinds["equal colour refinement"] = near_misses.equal_refinement
        kinds["blocks with equal degrees"] = near_misses.blocks_alike
    return kinds


def _random_size(rng: Rng, largest: int, progress: float) -> int:
    """Mostly just large enough for near misses to exist, with a thin tail that grows with `progress`."""
    draw = rng.unit()
    if draw < 0.7:
        low, high = 5, 12
    elif draw < 0.98:
        low, high = 12, 24
    else:
        low, high = 24, 24 + int(300 * min(1.0, progress))
    return rng.between(low, high) if high <= largest else rng.between(min(low, largest), largest)


def pair_sources(name: str, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    if scope.largest >= 3:
        kinds = kinds_of(cls, scope)
        planned = (440 if scope.light else 2_700) * (3 if cls.is_general else 2) // (2 * len(kinds))
        counts = dict.fromkeys(kinds, planned)
        if cls.is_general:
            dense_kinds = dense.dense_kinds(scope)
            kinds |= dense_kinds
            counts |= dict.fromkeys(dense_kinds, (60 if scope.light else 1_200) // len(dense_kinds))
        for label, kind in kinds.items():
            rng = Rng(scope.seed, name, label, scope.light)
            yield Source("random", label, counts[label], _pairs(cls, scope, label, kind, counts[label], rng))


def _differing(cls: GraphClass, kind: Kind, n: int, rng: Rng) -> Pair:
    """Small near misses are often isomorphic by chance, so they get a few tries."""
    for _ in range(_TRIES):
        a, b = kind(cls, n, rng)
        if a != b and (n > EXACT_UP_TO or cls.form(a) != cls.form(b)):
            break
    return a, b


def _pairs(
    cls: GraphClass, scope: Scope, label: str, kind: Kind, planned: int, rng: Rng
) -> Iterator[Instance]:
    largest = min(scope.largest, general.LARGEST_RANDOM) if cls.is_general else scope.largest
    # With the kinds that are about colours, this makes a third of the plan coloured.
    colored_share = 0.45 if cls.is_general and not label.startswith("dense") else 0.15
    for index in count():
        n = _random_size(rng, largest, index / planned / (4 if scope.light else 1))
        if not cls.is_general:
            n = min(largest, n + _EXTRA_VERTICES.get(label, 0))
        if label in (_RELABELLED, _MIRRORED, _SYMMETRIC):
            a, b = kind(cls, n, rng)
        elif rng.chance(_COPY_SHARE):
            a = b = rng.choice(kind(cls, n, rng))
        else:
            a, b = _differing(cls, kind, n, rng)
        if cls.is_general and a is not b and not general.is_easy(a, b):
            b = a
        if scope.allows("colors") and a.colors is None and b.colors is None and rng.chance(colored_share):
            a, b = colors.colored_alike((a, b), rng)
        if label == _MIRRORED:
            yield _mirrored(cls, a)
        else:
            yield cls.pose((a, b) if rng.chance(0.5) else (b, a), rng if a is b or rng.chance(0.9) else None)


def _mirrored(cls: GraphClass, graph: Graph) -> Instance:
    """Labels and lists both run backwards, which turns a polygon over."""
    mirror = induced(graph, range(graph.n - 1, -1, -1))
    for row in mirror.adj:
        row.reverse()
    return cls.instance((graph, mirror), (0, graph.n - 1))


def single_sources(name: str, cls: GraphClass, scope: Scope) -> Iterator[Source]:
    shapes: list[tuple[str, str | None]] = [(cls.family, shape) for shape in FAMILIES[cls.family].shapes]
    if cls.is_general:
        shapes = [("outerplanar", shape) for shape in FAMILIES["outerplanar"].shapes]
        shapes += [("random", "sparse"), ("random", "connected"), ("planar", "sparse")]
        shapes += [(family, None) for family in ("forest", "planar", "grid", "regular", "skewed")]
    elif cls.is_polygon:
        shapes += [("maximal-outerplanar", shape) for shape in FAMILIES["maximal-outerplanar"].shapes]
    planned = (600 if scope.light else 3_000) // len(shapes)

    def instances(family: str, shape: str | None) -> Iterator[Instance]:
        rng = Rng(scope.seed, name, family, shape or "", scope.light)
        for index in count():
            n = _random_size(rng, scope.largest, index / planned)
            apart = cls.is_general and scope.allows("disconnected") and rng.chance(0.2)
            graph = generate_graph(family, n, rng, shape=shape, disconnected=apart)
            if cls.rooted and rng.chance(0.7):
                graph = rooted_at(graph, rng.below(n))
            yield cls.pose([graph], rng if rng.chance(0.85) else None)

    if scope.largest >= max(1, cls.least):
        for family, shape in shapes:
            yield Source(
                "random", f"{shape} {family}" if shape else family, planned, instances(family, shape)
            )
