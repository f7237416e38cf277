"""Near misses: pairs of graphs that agree in what is cheap to compare. Some come out isomorphic."""

from collections.abc import Callable, Sequence
from itertools import chain

from bitwitness.generators.isomorphism.classes import (
    POLYGON,
    TREE,
    GraphClass,
    Pair,
    graph_of,
    rooted_at,
    with_colors,
)
from bitwitness.generators.isomorphism.colors import CONFUSABLE
from bitwitness.generators.isomorphism.large_misses import two_rings
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.edges import Edges, cycle, path, renamed, shifted, simple
from bitwitness.generators.support.graphs.moves import on_same_vertices
from bitwitness.model.graph import Graph
from bitwitness.model.traits import search_tree

Kind = Callable[[GraphClass, int, Rng], Pair]
"""Gives two members of the class on at most n vertices, for n from 3 up."""

_TRIES = 12
# More equal leaves would cost a backtracking solver factorial time, which is no fault in it.
_MOST_TWINS = 4


def unrelated(cls: GraphClass, n: int, rng: Rng) -> Pair:
    return cls.member(n, rng), cls.member(max(cls.least, n - rng.below(2)), rng)


def switched(cls: GraphClass, graph: Graph, rng: Rng) -> Graph:
    """Two edges trade ends, which keeps every degree. The graph itself, if no try stays in the class."""
    edges = list(graph.edges())
    # A polygon keeps its sides, and so its degrees in their order around the cycle.
    movable = [i for i, (u, v) in enumerate(edges) if not cls.is_polygon or 1 < v - u < graph.n - 1]
    for _ in range(_TRIES if movable else 0):
        i, j = rng.choice(movable), rng.choice(movable)
        (u, v), (x, y) = edges[i], edges[j][:: 1 if graph.directed else rng.choice((1, -1))]
        if len({u, v, x, y}) == 4 and y not in graph.adj[u] and v not in graph.adj[x]:
            traded = edges[:]
            traded[i], traded[j] = (u, y), (x, v)
            other = graph_of(graph.n, traded, graph.directed)
            if cls.objection(other) is None:
                return other
    return graph


def equal_degrees(cls: GraphClass, n: int, rng: Rng) -> Pair:
    if cls.is_polygon and n >= 8:
        return _opposite_chords(cls, n, rng)
    graph = cls.member(n, rng)
    return graph, switched(cls, graph, rng)


def _opposite_chords(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Either pair of a quadrilateral's opposite sides gives the same degrees, in order around the cycle."""
    spans = [2] * 4
    for _ in range(n - 8):
        spans[rng.below(4)] += 1
    edges, sides, first = [], [], 0
    for span in spans:
        name = [v % n for v in range(first, first + span + 1)]
        edges += renamed([edge for edge in simple(cls.edges(span + 1, rng)) if edge != (0, span)], name)
        sides.append((first, name[-1]))
        first += span
    return graph_of(n, edges + sides[::2]), graph_of(n, edges + sides[1::2])


def blocks_alike(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Polygons with equal degrees in order, on a tail that is often long enough to hold the centre."""
    if n < 8:
        return equal_degrees(cls, n, rng)
    corners = rng.between(8 if rng.chance(0.5) else max(8, n - 1), n)
    tail = renamed(path(n - corners + 1, rng), [rng.below(corners), *range(corners, n)])
    a, b = (graph_of(n, [*block.edges(), *tail]) for block in _opposite_chords(POLYGON, corners, rng))
    return a, b


def part_reflected(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """What lies beyond one chord of a polygon is turned over, if possible keeping the degree sequence."""
    edges = cls.edges(n, rng)
    graph = graph_of(n, edges)
    chords = [(u, v) for u, v in graph.edges() if 2 < v - u < n - 2] or [(0, n - 1)]
    for _ in range(_TRIES):
        low, high = rng.choice(chords)
        if len({sum(low <= w <= high for w in graph.adj[end]) for end in (low, high)}) == 1:
            break
    turned = [
        (low + high - u, low + high - v) if low <= min(u, v) and max(u, v) <= high else (u, v)
        for u, v in edges
    ]
    return graph, graph_of(n, turned)


def ear_moved(cls: GraphClass, graph: Graph, rng: Rng) -> list[Graph]:
    """A vertex of degree 2 leaves the polygon, and comes back as an ear on a side of another such vertex."""
    ears = [v for v, row in enumerate(graph.adj) if len(row) == 2]
    rng.shuffle(ears)
    v, host = ears[:2]
    ends = graph.adj[v]
    adj = [[w for w in row if w != v] for row in graph.adj]
    if ends[0] not in adj[ends[1]]:
        adj[ends[0]].append(ends[1])
        adj[ends[1]].append(ends[0])
    adj[v] = [host, rng.choice(adj[host])]
    for end in adj[v]:
        adj[end].append(v)
    other = on_same_vertices(graph, adj)
    return [] if cls.objection(other) else [other]


def longest_path(tree: Graph) -> list[int]:
    parent = search_tree(tree, next(reversed(search_tree(tree, 0))))
    walk = [next(reversed(parent))]
    while parent[walk[-1]] != walk[-1]:
        walk.append(parent[walk[-1]])
    return walk


def _tree_by_levels(cls: GraphClass, n: int, rng: Rng) -> tuple[dict[int, int], list[list[int]]]:
    """A random tree's parents and levels, from its root or else its centre, which becomes vertex 0."""
    tree = TREE.member(n, rng)
    spine = longest_path(tree)
    parent = search_tree(rooted_at(tree, rng.below(n) if cls.rooted else spine[len(spine) // 2]), 0)
    del parent[0]
    depth, levels = {0: 0}, [[0]]
    for v, above in parent.items():
        depth[v] = depth[above] + 1
        if depth[v] == len(levels):
            levels.append([])
        levels[-1].append(v)
    return parent, levels


def _with_new_parents(parent: dict[int, int], changes: dict[int, int]) -> Pair:
    n = len(parent) + 1
    return graph_of(n, list(parent.items())), graph_of(n, list((parent | changes).items()))


def equal_levels(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """A subtree moves to another parent of the same depth."""
    parent, levels = _tree_by_levels(cls, n, rng)
    depth = rng.choice([d for d in range(1, len(levels)) if len(levels[d - 1]) > 1] or [1])
    v = rng.choice(levels[depth])
    return _with_new_parents(parent, {v: rng.choice([u for u in levels[depth - 1] if u != parent[v]] or [0])})


def subtrees_swapped(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Cousins trade places, which keeps the degrees on every level."""
    parent, levels = _tree_by_levels(cls, n, rng)
    level = rng.choice([row for row in levels[1:] if parent[row[0]] != parent[row[-1]]] or levels[1:])
    u = rng.choice(level)
    v = rng.choice([v for v in level if parent[v] != parent[u]] or level)
    return _with_new_parents(parent, {u: parent[v], v: parent[u]})


def children_regrouped(cls: GraphClass, n: int, rng: Rng, *, colored: bool) -> Pair:
    """Two unlike vertices trade groups of children that a weak hash confuses.

    A child stands for its number by its colour, or else by having so many leaves.
    """
    usable = [pair for pair in CONFUSABLE if colored or max(chain(*pair)) <= _MOST_TWINS]
    fitting = [pair for pair in usable if 5 + sum(1 + x * (not colored) for x in chain(*pair)) <= n]
    if not fitting:
        return subtrees_swapped(cls, n, rng)

    def tree(groups: Sequence[Sequence[int]]) -> Graph:
        # The leaf 4 makes the places of the parents, 1 and 2, unlike.
        edges, colors = [(0, 1), (0, 3), (3, 2), (0, 4)], [0] * 5
        for parent, group in enumerate(groups, 1):
            for number in group:
                child, leaves = len(colors), 0 if colored else number
                edges += [(parent, child), *((child, child + 1 + leaf) for leaf in range(leaves))]
                colors += [number] + [0] * leaves
        return with_colors(graph_of(len(colors), edges), colors if colored else None)

    groups = rng.choice(fitting)
    return tree(groups), tree(groups[::-1])


def centers(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """The last leaf lengthens the longest path of one tree only, so one has two centres and one has one."""
    edges = TREE.edges(n - 1, rng)
    spine = longest_path(graph_of(n - 1, edges))
    inner = rng.choice(spine[1:-1] or spine)
    return graph_of(n, [*edges, (spine[0], n - 1)]), graph_of(n, [*edges, (inner, n - 1)])


def other_root(cls: GraphClass, n: int, rng: Rng) -> Pair:
    tree = cls.member(n, rng)
    alike = [v for v in range(1, n) if len(tree.adj[v]) == len(tree.adj[0])]
    return tree, rooted_at(tree, rng.choice(alike or tree.adj[0]))


def multiplicities(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Both graphs have components of the same two shapes, but one has one more of the first."""
    size = min(n // 3, rng.between(4, 7))
    for _ in range(_TRIES):
        shapes = [cls.edges(size, rng, connected=True) for _ in range(2)]
        if len({cls.form(graph_of(size, shape)) for shape in shapes}) == 2:
            break
    count = n // size
    first = rng.between(1, count - 2)
    a, b = (
        graph_of(count * size, [e for i in range(count) for e in shifted(shapes[i >= cut], i * size)])
        for cut in (first, first + 1)
    )
    return a, b


def equal_refinement(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Rings of one repeated piece, cut into other lengths. Colour refinement sees no difference."""
    if n >= 10 and rng.chance(0.2):
        return two_rings(n, rng)
    size = rng.between(1, max(1, min(5, n // 6)))
    piece, count = cls.edges(size, rng, connected=True), n // size
    pieces = [edge for i in range(count) for edge in shifted(piece, i * size)]

    def rings(cut: int) -> Graph:
        links = cycle(cut, rng) + shifted(cycle(count - cut, rng), cut)
        return graph_of(count * size, pieces + [(u * size, v * size) for u, v in links])

    cuts = [0, *range(3, count // 2 + 1)]
    rng.shuffle(cuts)
    return rings(cuts[0]), rings(cuts[-1])


def deep_paths(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """A path whose one twig moves by one step."""
    at = rng.below(n - 2)
    spine = path(n - 1, rng)
    return graph_of(n, [*spine, (at, n - 1)]), graph_of(n, [*spine, (at + 1, n - 1)])


# A piece has this many vertices of its own. It hangs by its vertex 0, and in a polygon also by its last.
_Piece = tuple[int, Edges]


def _core(cls: GraphClass, corners: int, rng: Rng, *, symmetric: bool) -> Edges:
    """A block, or in a tree a path. A symmetric one is its own mirror image when its labels are reversed."""
    if cls.is_acyclic or corners < 3:
        return path(corners, rng)
    if cls.family != "maximal-outerplanar":
        chords = [(v, corners - 1 - v) for v in range(1, (corners - 1) // 2) if rng.chance(0.3)]
        if not symmetric:
            chords = [(0, v) for v in range(2, corners - 1) if rng.chance(0.5)]
        return cycle(corners, rng) + chords
    hub = corners // 2
    fan = simple([*cycle(corners, rng), *((hub, v) for v in range(corners))])
    return fan if symmetric else cls.edges(corners, rng)


def _parts(cls: GraphClass, n: int, rng: Rng, *, symmetric: bool) -> tuple[Edges, list[_Piece]]:
    """A core and a piece for each corner, or in a polygon for each side but the last."""
    most = max(3, min(9, 2 * n // 3))
    corners = rng.between(min(most, 2 + cls.is_polygon if symmetric else 4), most)
    if symmetric and cls.family == "maximal-outerplanar":
        corners -= 1 - corners % 2
    sizes = [0] * (corners - cls.is_polygon)
    for _ in range(n - corners):
        sizes[rng.below(len(sizes))] += 1
    shared = 1 + cls.is_polygon
    pieces = [(size, cls.edges(size + shared, rng, connected=True) if size else []) for size in sizes]
    return _core(cls, corners, rng, symmetric=symmetric), pieces


def _assembled(cls: GraphClass, core: Edges, pieces: list[_Piece]) -> Graph:
    n, edges = len(pieces) + cls.is_polygon, core[:]
    for corner, (size, piece) in enumerate(pieces):
        edges += renamed(piece, [corner, *range(n, n + size), corner + 1])
        n += size
    return graph_of(n, simple(edges))


def symmetric_blocks(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """Unequal attachments on a symmetric block, read from its two ends: isomorphic, unless rooted."""
    core, pieces = _parts(cls, n, rng, symmetric=True)
    mirrored = [
        (size, renamed(piece, list(range(size + 1, -1, -1))) if cls.is_polygon else piece)
        for size, piece in reversed(pieces)
    ]
    return _assembled(cls, core, pieces), _assembled(cls, core, mirrored)


def attachments_permuted(cls: GraphClass, n: int, rng: Rng) -> Pair:
    core, pieces = _parts(cls, n, rng, symmetric=rng.chance(0.7))
    other = pieces[:]
    i, j = rng.permutation(len(pieces))[:2]
    other[i], other[j] = other[j], other[i]
    return _assembled(cls, core, pieces), _assembled(cls, core, other)


def attachments_reflected(cls: GraphClass, n: int, rng: Rng) -> Pair:
    """The attachments are in reverse order, but the block is not turned over with them."""
    core, pieces = _parts(cls, n, rng, symmetric=False)
    return _assembled(cls, core, pieces), _assembled(cls, core, pieces[::-1])
