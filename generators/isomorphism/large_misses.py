"""Near misses of any size, each of which differs where one kind of shortcut does not look."""

from itertools import product

from bitwitness.generators.isomorphism.classes import GraphClass, Pair, graph_of, with_colors
from bitwitness.generators.isomorphism.colors import few_colors
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Builder, Edges, cycle, renamed, shifted, star

LEAST = 8
"""The fewest vertices for the functions here that take a vertex count."""

# Two trees with equal degrees that hang by their vertex 0, and a triangulation that hangs by 0 and 5.
_TWIGS = ([(0, 1), (0, 2), (2, 3), (3, 4)], [(0, 1), (0, 2), (2, 3), (1, 4)])
_PATCH = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (0, 2), (2, 4), (2, 5)]
# Two kinds of piece each. The rooted ones have equally many vertices of each height.
_TREES = ([(0, 1), (1, 2), (2, 3)], [(0, 1), (1, 2), (1, 3)])
_ROOTED_TREES = ([(0, 1), (1, 2), (1, 3), (0, 4)], [(0, 1), (1, 2), (0, 3), (0, 4)])
_BLOCKS = ([(0, 1), (1, 2), (2, 3), (0, 3)], [(0, 1), (1, 2), (2, 3), (1, 3)])
LARGEST_PIECE = 5
# Two trees of height 3 with equal degrees and equally many vertices at each depth.
FORK = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 5), (3, 6)]
FORK_ENDS = ([(4, 7)], [(5, 7)])
FORK_HEIGHT, FORK_SIZE = 3, 8


def _pair(n: int, shared: Edges, one: Edges, other: Edges) -> Pair:
    return graph_of(n, shared + one), graph_of(n, shared + other)


def far_end(cls: GraphClass, build: Builder, n: int, rng: Rng) -> Pair:
    """Equal degrees, and a difference only in four vertices at the shape's far end."""
    last = n - 5
    if not cls.is_polygon:
        return _pair(n, build(n - 4, rng), *(shifted(twig, last) for twig in _TWIGS))
    # The side from `middle` is where a ladder or a zigzag ends. An ear tells the two ways round apart.
    middle, new = last // 2, range(last + 1, n)
    patches = (renamed(_PATCH, [u, *new, v]) for u, v in ((middle, middle + 1), (middle + 1, middle)))
    return _pair(n, [*build(last, rng), (0, last), (1, last)], *patches)


def far_colors(cls: GraphClass, build: Builder, n: int, rng: Rng) -> Pair:
    """Two vertices of one degree trade colours at the shape's far end."""
    graph, rest = far_end(cls, build, n, rng)[0], few_colors(n - 4, rng)
    ends = ([1, 0, 2, 0], [2, 0, 1, 0]) if cls.is_polygon else ([0, 1, 2, 0], [0, 2, 1, 0])
    return with_colors(graph, rest + ends[0]), with_colors(graph, rest + ends[1])


def far_from_ends(cls: GraphClass, build: Builder, n: int, rng: Rng) -> Pair:
    """A leaf or an ear moves two steps along a deep shape, where no short stretch of it can tell."""
    last = n - 1
    at = last // 4 if cls.is_polygon else last // 2 - 2
    return _pair(n, build(last, rng), *([(v, last), *[(v + 1, last)] * cls.is_polygon] for v in (at, at + 2)))


def leaf_moved(n: int, rng: Rng) -> Pair:
    """A star's last leaf hangs from another. Equal degrees would cost backtracking factorial time."""
    return _pair(n, star(n - 1, rng), [(0, n - 1)], [(n - 2, n - 1)])


def one_chord(n: int, rng: Rng) -> Pair:
    return _pair(n, cycle(n, rng), [(0, n // 2)], [(0, n // 2 - 1)])


def two_marks(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """A ring with two leaves, or in a polygon two coloured vertices, after long runs that are all alike."""
    ends = (n // 2 - 1, n // 2 - 2)
    if not cls.is_polygon:
        return _pair(n, [*cycle(n - 2, rng), (0, n - 2)], *([(end, n - 1)] for end in ends))
    a, b = (with_colors(graph_of(n, cycle(n, rng)), [int(v in (0, end)) for v in range(n)]) for end in ends)
    return a, b


def two_rings(n: int, rng: Rng) -> Pair:
    """Two rings that share an edge, and two that a bridge joins. Colour refinement sees no difference."""
    half = n // 2
    ring = cycle(half, rng)
    return _pair(2 * half, [(0, half)], cycle(2 * half, rng), ring + shifted(ring, half))


def _counted(kinds: tuple[Edges, Edges], counts: tuple[int, int], total: int, joined: bool, rng: Rng) -> Pair:
    """Pieces on one hub or apart: in each graph so many of one kind, and the rest of the other."""
    size, swapped = 1 + max(map(max, kinds[0])), rng.chance(0.5)
    firsts = range(joined, size * total, size)
    one, other = (
        [edge for at, first in enumerate(firsts) for edge in shifted(kinds[(at < count) != swapped], first)]
        for count in counts
    )
    return _pair(size * total + joined, [(0, first) for first in firsts if joined], one, other)


def last_unlike(cls: GraphClass, joined: bool, count: int, rng: Rng) -> Pair:
    kinds = _TREES if cls.is_acyclic or rng.chance(0.5) else _BLOCKS
    return _counted(kinds, (count, count - 1), count, joined, rng)


def counts_traded(joined: bool, count: int, rng: Rng) -> Pair:
    """Both kinds' counts differ by exactly `count`, which a counter that wraps there does not show."""
    return _counted(_ROOTED_TREES if joined else _TREES, (count + 2, 2), count + 4, joined, rng)


def counts_shifted(joined: bool, count: int, rng: Rng) -> Pair:
    """Both kinds occur `count` times or more, which is all that a counter that stops there shows."""
    return _counted(_ROOTED_TREES if joined else _TREES, (count + 1, count), 2 * count + 1, joined, rng)


def components_traded(fewer: int, more: int, rng: Rng) -> Pair:
    return _counted(_TREES, (fewer, more), fewer + more, False, rng)


def one_color(cls: GraphClass, n: int, kept_bits: str, value: int, rng: Rng) -> Pair:
    """One vertex has the colour `value`, against one with its "high" bits, its "low" bits or "none"."""
    graph = graph_of(n, cls.edges(n, rng, connected=True))
    rest = [rng.choice((0, 1, value)) for _ in range(n - 1)]
    other = {"high": value - 1, "low": value - (1 << (value.bit_length() - 1)), "none": 0}[kept_bits]
    return with_colors(graph, [*rest, value]), with_colors(graph, [*rest, other])


def distinct_colors(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """All colours differ, and two trade places whose ranks are a power of two apart.

    Outside a polygon they are among the leaves of one hub, so the same holds for their subtrees' ranks.
    """
    graph = graph_of(n, cls.edges(n, rng)) if cls.is_polygon else leaf_moved(n, rng)[1]
    colors = [n - 1, *range(n - 3), n - 2, n - 3]
    other, v = colors[:], n - 2 - (1 << ((n - 3).bit_length() - 1))
    other[v], other[-1] = colors[-1], colors[v]
    return with_colors(graph, colors), with_colors(graph, other)


def bundles(others: int, copies: int, rng: Rng) -> Pair:
    """A path of three edges, where the first two trade multiplicities: `copies`, and 1 or nearly as many."""
    fewer = 1 + others * (copies - 2)
    one, other = ([(0, 1)] * x + [(1, 2)] * y for x, y in ((copies, fewer), (fewer, copies)))
    return _pair(4, [(2, 3)], one, other)


def strongly_regular(n: int, rng: Rng) -> Pair:
    """Shrikhande's graph and the 4 by 4 rook's, alike under refinement even with a vertex fixed."""
    one, other = (
        [
            (4 * x + y, 4 * ((x + dx) % 4) + (y + dy) % 4)
            for x, y, (dx, dy) in product(range(4), range(4), steps)
            if 2 not in (dx, dy) or (x if dx else y) < 2
        ]
        for steps in ([(0, 1), (1, 0), (1, 1)], [(0, 1), (1, 0), (0, 2), (2, 0)])
    )
    return _pair(n, [], one, other)
