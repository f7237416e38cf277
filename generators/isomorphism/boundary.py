"""The boundary sources: each class at its extremes, as copies and as near misses."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import isqrt

from bitwitness.generators.isomorphism import general
from bitwitness.generators.isomorphism import large_misses as misses
from bitwitness.generators.isomorphism.classes import GraphClass, Pair, graph_of, shuffled_copy
from bitwitness.generators.isomorphism.limits import widest_value
from bitwitness.generators.isomorphism.quantities import FAR
from bitwitness.generators.isomorphism.shapes import broom, shapes_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import LARGEST_PLANNED, Scope, Source
from bitwitness.generators.support.graphs.edges import Builder, all_pairs, cycle
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

_CHEAP = 258
# Only one general pair is larger: a path that is deeper than a default call stack.
_LARGEST_GENERAL, _DEEPEST_GENERAL = 264, 1_026
_COLOR_WIDTHS = (*range(1, 9), 15, 16, 30, 31, 32, 52, 53, 61, 62, 63, 64, 128)

_Maker = Callable[[int, Rng], Pair]
# How to make a pair, and the values to make it for.
_Cases = tuple[_Maker, Sequence[int]]
_Quantity = tuple[str, Sequence[_Cases]]


def _copies(build: Builder) -> _Maker:
    return _copies_of(lambda n, rng: (graph := graph_of(n, build(n, rng)), graph))


def _copies_of(make: _Maker) -> _Maker:
    return lambda value, rng: (graph := make(value, rng)[0], graph)


class _Quantities:
    """The quantities that can be large in a class, such as depth or degree, each with its cases."""

    def __init__(self, cls: GraphClass, scope: Scope) -> None:
        self._cls, self._scope, self._paired = cls, scope, cls.paired
        self._general = cls.paired and cls.is_general
        self._colored = cls.paired and scope.allows("colors")
        cap = general.LARGEST_RANDOM if scope.light else _LARGEST_GENERAL
        self._largest = min(scope.largest, cap) if self._general else scope.largest
        self._powers = [1 << k for k in range(2, 7 if scope.light else 9)]

    def __iter__(self) -> Iterator[_Quantity]:
        yield from self._shapes()
        if not self._cls.is_acyclic and self._cls.family != "maximal-outerplanar":
            yield from self._cycles()
        if not self._cls.is_polygon:
            yield from self._counts()
        if self._colored:
            yield from self._colors()
        if self._general:
            yield from self._multigraphs()

    def _sizes(
        self, offsets: Sequence[int], least: int, full: Sequence[int], light: Sequence[int]
    ) -> list[int]:
        """Those around the cheap powers, then the large ones of a full or a light plan, cut down to fit."""
        sizes = {power + offset for power in self._powers for offset in offsets}
        large = {min(size, self._largest) for size in (light if self._scope.light else full)}
        return sorted(size for size in sizes | large if least <= size <= self._largest)

    def _exact(self, *full: int, light: Sequence[int] = ()) -> list[int]:
        """For copies, where the size itself may be the trouble."""
        return self._sizes((-1, 0, 1, 2), 4, full, (_CHEAP, *light))

    def _past(self, *full: int, light: Sequence[int] = ()) -> list[int]:
        """For near misses, whose difference must lie beyond a power of two."""
        offsets = (6,) if self._scope.light or self._general else (5, 6, 7)
        return self._sizes(offsets, misses.LEAST, full, light)

    def _shapes(self) -> Iterator[_Quantity]:
        cls = self._cls
        deep, wide, random, *others = shapes_of(cls).values()

        def far(build: Builder, *full: int, light: Sequence[int] = ()) -> list[_Cases]:
            makers = [misses.far_end, misses.far_colors] if self._colored else [misses.far_end]
            return [(partial(make, cls, build), self._past(*full, light=light)) for make in makers]

        # Where the scope has room for them, the quantities bring deeper cases than any here.
        deepest = [] if self._scope.farthest >= FAR else [LARGEST_PLANNED]
        depths = self._exact(1_026, *deepest, light=[2_050])
        if self._general and not self._scope.light and self._scope.largest >= _DEEPEST_GENERAL:
            depths.append(_DEEPEST_GENERAL)
        yield (
            "depths",
            [
                (_copies(deep), depths),
                *far(deep, 2_060, light=[264]),
                (partial(misses.far_from_ends, cls, deep), self._past(4_100)),
            ],
        )
        widest = LARGEST_PLANNED if cls.family == "tree" or not self._paired else 4_098
        moved = partial(misses.far_end, cls, wide) if cls.is_polygon else misses.leaf_moved
        makers = [(_copies(wide), self._exact(1_026, widest, light=[1_026])), (moved, self._past(1_030))]
        if not cls.is_polygon:
            makers.append((_copies(broom), self._sizes((5,), misses.LEAST, [1_029], ())))
        yield "degrees", makers
        yield "vertex counts", [(_copies(random), self._exact(1_024, 1_025)), *far(random)]
        if cls.family in ("outerplanar", "random"):
            yield "chains of blocks", [(_copies(others[0]), self._exact(2_053)), *far(others[0])[:1]]

    def _cycles(self) -> Iterator[_Quantity]:
        single = self._cls.is_general and not self._paired
        makers = [
            (_copies(cycle), self._exact(LARGEST_PLANNED if single else 1_025)),
            (misses.one_chord, self._past(1_030)),
        ]
        if self._paired and (self._colored or not self._cls.is_polygon):
            marks = partial(misses.two_marks, self._cls)
            sizes = self._sizes((6,), misses.LEAST, [2_060 if self._cls.is_polygon else 600], ())
            makers += [(marks, sizes), (_copies_of(marks), sizes), (_copies_of(misses.one_chord), sizes)]
        if not self._cls.is_polygon:
            makers.append((misses.two_rings, self._past(600)))
        yield "cycle lengths", makers
        if single:
            greatest = self._scope.greatest_integer
            clique = _CHEAP if greatest is None else min(_CHEAP, isqrt(greatest))
            yield "edge counts", [(_copies(lambda n, rng: all_pairs(n)), self._sizes((), 4, [clique], ()))]

    def _counts(self) -> Iterator[_Quantity]:
        # Backtracking over many equal parts takes factorial time, which is no fault in a general solver.
        most = ((min(self._largest, 21) if self._general else self._largest) - 1) // misses.LARGEST_PIECE
        powers = [power for power in self._powers if power != 128]
        offsets = (1,) if self._scope.light else (-1, 0, 1)
        counts = [power + offset for power in powers for offset in offsets] + [_CHEAP]
        counts += [] if self._paired or self._scope.light else [1_025]
        wraps = [power for power in (2, 4, 16, 256) if self._paired and power <= powers[-1]]
        for label, joined in (("equal siblings", True), ("equal components", False)):
            if joined or (self._cls.family != "tree" and self._scope.allows("disconnected")):
                unlike = partial(misses.last_unlike, self._cls, joined)
                traded = partial(misses.counts_traded, joined)
                fitting = [count for count in wraps if count + 4 <= most]
                makers: list[_Cases] = [
                    (_copies_of(unlike), [count for count in counts if count <= most]),
                    (unlike, [count for count in counts if count <= min(most, _CHEAP - 1)]),
                    (traded, fitting),
                    (_copies_of(traded), fitting),
                    (partial(misses.counts_shifted, joined), [count for count in wraps if 2 * count < most]),
                ]
                yield label, makers

    def _colors(self) -> Iterator[_Quantity]:
        cls, n = self._cls, min(self._largest, 6)
        values = sorted({(1 << k) + offset for k in _COLOR_WIDTHS for offset in (-1, 0, 1)})
        values = [value for value in values if self._scope.allows("huge") or value < HUGE]
        if (width := widest_value(self._scope)) is not None:
            limits = {(1 << k) + offset for k in (width - 1, width) for offset in (-2, -1, 0, 1)}
            values = sorted(value for value in limits.union(values) if value.bit_length() <= width)
        high, low, none = (partial(misses.one_color, cls, n, kept) for kept in ("high", "low", "none"))
        makers: list[_Cases] = [(_copies_of(low), values), (low, values)]
        yield "colour values", makers if self._scope.light else [*makers, (high, values), (none, values)]
        distinct = partial(misses.distinct_colors, cls)
        sizes = self._past(1_030, light=[262])
        yield "colour counts", [(_copies_of(distinct), self._past(2_100, light=[262])), (distinct, sizes)]

    def _multigraphs(self) -> Iterator[_Quantity]:
        scope = self._scope
        for label, kind in general.edit_kinds(scope).items():
            sizes = self._past(_LARGEST_GENERAL)[1:]
            yield f"sizes with {label}", [(kind, sizes), (_copies_of(kind), sizes[::-3])]
        if scope.allows("parallel"):
            copies = [power + offset for power in (*self._powers, 256) for offset in (0, 1)]
            if (greatest := scope.greatest_integer) is not None:
                # Two bundles and one more edge, each edge in two lists.
                copies = [count for count in copies if 4 * count + 2 <= greatest]
            bundles: list[_Maker] = [partial(misses.bundles, others) for others in (0, 1)]
            yield "multiplicities", [(make, copies) for make in (*bundles, _copies_of(bundles[0]))]
        if self._largest >= 16:
            sizes = [16] * (1 if scope.light else 4)
            regular = misses.strongly_regular
            yield "strongly regular sizes", [(regular, sizes), (_copies_of(regular), sizes * 3)]


def _instance(cls: GraphClass, pair: Pair, rng: Rng) -> Instance:
    """One graph keeps its plain labels, so that a search from its vertex 0 goes the whole way down."""
    a, b = pair
    if not cls.paired:
        return cls.pose([b], None if a is b else rng)
    copy, root = shuffled_copy(b, rng)
    return cls.instance((a, copy), (0, root))


def _source(name: str, cls: GraphClass, scope: Scope, quantity: _Quantity) -> Source:
    label, makers = quantity
    cases = sorted(((value, make) for make, values in makers for value in values), key=lambda case: case[0])
    rng = Rng(scope.seed, name, label, scope.light)
    instances = (_instance(cls, make(value, rng), rng) for value, make in cases)
    return Source("boundary", label, len(cases), instances)


def boundary_sources(name: str, cls: GraphClass, scope: Scope) -> list[Source]:
    if scope.largest < 4 or not scope.allows("undirected"):
        return []
    return [_source(name, cls, scope, quantity) for quantity in _Quantities(cls, scope)]
