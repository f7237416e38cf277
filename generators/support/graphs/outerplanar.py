"""Shapes of the three outerplanar families, all made from triangulations of the polygon `0..n-1`."""

from collections.abc import Callable

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Builder, Edges, cycle, renamed, thinned

_MAX_BLOCK = 8


def _uniform_chords(n: int, rng: Rng) -> Edges:
    """Each triangulation with equal probability.

    A triangulation is a postfix word of n-1 sides and n-2 triangles. By the cycle lemma, exactly one
    rotation of any arrangement of those letters is such a word: the one after its last lowest point.
    """
    if n <= 3:
        return []
    word = [1] * (n - 1) + [-1] * (n - 2)
    rng.shuffle(word)
    height = lowest = start = 0
    for index, step in enumerate(word):
        if height <= lowest:
            lowest, start = height, index
        height += step
    chords, corners, newest = [], [0], 0
    for step in word[start:] + word[:start]:
        if step > 0:
            newest += 1
            corners.append(newest)
        else:
            del corners[-2]
            chords.append((corners[-2], newest))
    # The last triangle closes with the side from 0 to n-1.
    chords.pop()
    return chords


def _fan_chords(n: int, rng: Rng) -> Edges:
    return [(0, v) for v in range(2, n - 1)]


def _zigzag_chords(n: int, rng: Rng) -> Edges:
    return [(1 + step // 2, n - 1 - (step + 1) // 2) for step in range(n - 3)]


def _strip_chords(n: int, rng: Rng) -> Edges:
    """The triangles form a path, which turns left or right at random."""
    chords, low, high = [], 0, n - 1
    for _ in range(n - 3):
        if rng.chance(0.5):
            low += 1
        else:
            high -= 1
        chords.append((low, high))
    return chords


def _balanced_chords(n: int, rng: Rng) -> Edges:
    """The triangles form a balanced binary tree."""
    spans = [(0, n - 1)]
    for low, high in spans:
        middle = (low + high) // 2
        if middle - low > 1:
            spans.append((low, middle))
        if high - middle > 1:
            spans.append((middle, high))
    return spans[1:]


def _ladder_chords(n: int, rng: Rng) -> Edges:
    return [(v, n - 1 - v) for v in range(1, (n - 1) // 2)]


def _with_all(chords: Builder) -> Builder:
    return lambda n, rng: cycle(n, rng) + chords(n, rng)


def _with_some(chords: Builder) -> Builder:
    return lambda n, rng: cycle(n, rng) + thinned(n, chords(n, rng), rng)


_triangulation = _with_all(_uniform_chords)
_block = _with_some(_uniform_chords)

MAXIMAL_SHAPES: dict[str, Builder] = {
    "uniform": _triangulation,
    "fan": _with_all(_fan_chords),
    "zigzag": _with_all(_zigzag_chords),
    "strip": _with_all(_strip_chords),
    "balanced": _with_all(_balanced_chords),
}

BICONNECTED_SHAPES: dict[str, Builder] = {
    "general": _block,
    "cycle": cycle,
    "ladder": _with_all(_ladder_chords),
    "fan": _with_some(_fan_chords),
    "strip": _with_some(_strip_chords),
    "balanced": _with_some(_balanced_chords),
}


def _any_outerplanar(n: int, rng: Rng) -> Edges:
    """Every outerplanar graph is a spanning subgraph of a maximal one."""
    return thinned(n, _triangulation(n, rng), rng)


def _glued(block: Builder, cut_vertex: Callable[[int, Rng], int]) -> Builder:
    """Small blocks and bridges, each hung from the vertex that `cut_vertex` picks among those placed."""

    def build(n: int, rng: Rng) -> Edges:
        edges: Edges = []
        placed = 1
        while placed < n:
            cut = cut_vertex(placed, rng)
            if n - placed >= 2 and rng.chance(0.7):
                new = rng.between(2, min(n - placed, _MAX_BLOCK - 1))
                edges += renamed(block(new + 1, rng), [cut, *range(placed, placed + new)])
                placed += new
            else:
                edges.append((cut, placed))
                placed += 1
        return edges

    return build


def _anywhere(placed: int, rng: Rng) -> int:
    return rng.below(placed)


OUTERPLANAR_SHAPES: dict[str, Builder] = {
    "general": _any_outerplanar,
    "blocks": _glued(_block, _anywhere),
    "cactus": _glued(cycle, _anywhere),
    "chain": _glued(_block, lambda placed, rng: placed - 1),
    "flower": _glued(_block, lambda placed, rng: 0),
}
