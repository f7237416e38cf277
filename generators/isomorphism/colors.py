"""Colourings, and near misses that differ in colour alone."""

from bitwitness.generators.isomorphism.classes import Pair, with_colors
from bitwitness.generators.rng import Rng
from bitwitness.model.graph import Graph
from bitwitness.model.traits import search_tree

_SMALL_PALETTES = ((0, 1), (0, 0, 0, 1), (1, 2), (0, 1, 2), (3, 7, 8, 20))
_WIDTHS = (7, 8, 15, 16, 31, 32, 52, 53, 63, 64, 65, 128, 200)

CONFUSABLE = (
    ((0, 3), (1, 2)),
    ((1, 4), (2, 3)),
    ((1, 1), (2, 2)),
    ((1, 6), (2, 3)),
    ((1, 1, 2), (1, 2, 2)),
    ((0, 4, 5), (1, 2, 6)),
    ((0, 3, 5, 6), (1, 2, 4, 7)),
    ((1, 23), (12, 3)),
    ((1, 112), (11, 12)),
    ((0, 33), (1, 2)),
)
"""Lists that agree in sum, XOR, product, set, sums of powers, run-together digits or a hash to base 31."""


def few_colors(n: int, rng: Rng) -> list[int]:
    palette = rng.choice(_SMALL_PALETTES)
    return [rng.choice(palette) for _ in range(n)]


def colored_alike(pair: Pair, rng: Rng) -> Pair:
    """The pair in colours that follow the degrees or the labels, so that a near miss stays near."""
    by_label, palette = few_colors(max(graph.n for graph in pair), rng), few_colors(5, rng)
    by_degree = rng.chance(0.5)
    a, b = (
        with_colors(graph, [palette[len(row) % 5] for row in graph.adj] if by_degree else by_label[: graph.n])
        for graph in pair
    )
    return a, b


def two_swapped(graph: Graph, colors: list[int], rng: Rng) -> list[int]:
    """Two vertices, of one degree if possible, trade colours; or two colours trade all their vertices."""
    u = rng.below(graph.n)
    unlike = [v for v in range(graph.n) if colors[v] != colors[u]] or [u]
    v = rng.choice([v for v in unlike if len(graph.adj[v]) == len(graph.adj[u])] or unlike)
    trade = {colors[u]: colors[v], colors[v]: colors[u]}
    everywhere = rng.chance(0.25)
    return [trade.get(c, c) if everywhere or w in (u, v) else c for w, c in enumerate(colors)]


def colors_swapped(graph: Graph, rng: Rng) -> Pair:
    colors = few_colors(graph.n, rng) if rng.chance(0.7) else rng.permutation(graph.n)
    return with_colors(graph, colors), with_colors(graph, two_swapped(graph, colors, rng))


def colors_renamed(graph: Graph, rng: Rng) -> Pair:
    """Equal colour classes under other values, which ranking each graph by itself would hide."""
    if rng.chance(0.3):
        return graph, with_colors(graph, [rng.below(2)] * graph.n)
    colors = few_colors(graph.n, rng)
    lowest_raised = rng.choice(colors)
    return with_colors(graph, colors), with_colors(graph, [c + (c >= lowest_raised) for c in colors])


def confusable_colors(graph: Graph, rng: Rng) -> Pair:
    """Two lists that a weak hash confuses, each on the same few neighbouring vertices."""
    lists, start = rng.choice(CONFUSABLE), rng.below(graph.n)
    near = list(search_tree(graph, start))[rng.below(2) :] or [start]
    rest = few_colors(graph.n, rng) if rng.chance(0.5) else [0] * graph.n
    a, b = (
        with_colors(graph, [given.get(v, color) for v, color in enumerate(rest)])
        for given in (dict(zip(near, numbers, strict=False)) for numbers in lists)
    )
    return a, b


def wide_colors(graph: Graph, rng: Rng, *, huge: bool, int_bits: int | None = None) -> Pair:
    """Values of very different lengths. One of them differs, in its lowest bit or by one high bit."""
    widths = [width for width in _WIDTHS if huge or width < 53]
    if int_bits is not None:
        widths = [width for width in widths if width < int_bits] or [int_bits - 1]
    palette = [0, 1, *(rng.bits(rng.choice(widths)) for _ in range(rng.between(1, 6)))]
    colors = [rng.choice(palette) for _ in range(graph.n)]
    other, v = colors[:], rng.below(graph.n)
    other[v] ^= 1 << rng.choice((0, rng.choice(widths)))
    return with_colors(graph, colors), with_colors(graph, other)


def colors_at_limits(graph: Graph, rng: Rng, *, width: int) -> Pair:
    """At the top and the sign bit of that width. One of them differs, in its lowest bit or its sign bit."""
    sign = 1 << (width - 1)
    palette = [2 * sign - 1, sign, rng.choice((0, 1, sign - 1, sign + 1, 2 * sign - 2))]
    colors = [rng.choice(palette) for _ in range(graph.n)]
    other = colors[:]
    other[rng.below(graph.n)] ^= rng.choice((1, sign))
    return with_colors(graph, colors), with_colors(graph, other)
