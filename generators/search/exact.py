"""Graphs in which one quantity of a search from vertex 0 has exactly a given value.

Each builder takes that value, the most vertices that it may use, and whether its edges will be arcs.
It gives the vertex count and the edges. Where there is room, the vertices at which a count ends have
children of their own, so that it shows if they are lost.
"""

from collections.abc import Callable, Sequence
from math import isqrt

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import shapes
from bitwitness.generators.support.graphs.edges import Edges, path
from bitwitness.model.signature import SMALL

ExactShape = Callable[[int, int, bool, Rng], tuple[int, Edges]]

# With more parallel edges than this, a right but slow search may need long, so the graph must not be small.
MOST_COPIES_IF_SMALL = 257
_BLOCKS = (8, 10, 32, 64, 100, 256, 1_000, 1_024)
# Likely capacities of a stack or of one segment of it. A case that goes past one crosses it several times.
_CAPACITIES = sorted(
    {digits * 10**k for digits in (10, 15, 20, 25, 30, 40, 50, 60, 80) for k in range(2, 6)}
    | {1 << k for k in range(10, 21)}
)
# The levels of the trees that cross a depth, and the vertices of the two that stand beside a path.
_CROSSING_LEVELS = 4
_CROSSING_SIZE = 2 * ((1 << _CROSSING_LEVELS) - 1)


def _edge_places(count: int, rng: Rng) -> list[int]:
    """The first and last of `count` places, any one, and both sides of the last full block's end."""
    end = count - count % rng.choice(_BLOCKS)
    places = (count - 1, 0, count - 2, end - 1, end, rng.below(count))
    return [place for place in dict.fromkeys(places) if 0 <= place < count]


def _with_leaves(n: int, edges: Edges, parents: list[int], room: int) -> tuple[int, Edges]:
    """A new leaf for each parent while there is room, by turns at the front and the back of its list."""
    leaves = [(parent, leaf) for parent, leaf in zip(parents, range(n, room), strict=False)]
    return n + len(leaves), leaves[1::2] + edges + leaves[::2]


def vertex_count(n: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    return n, shapes.sparse(n, rng)


def depth(steps: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A path with a few leaves along it, which a depth-first search must come back for.

    At its end and at each likely capacity a binary tree stands on either side. The search crosses that
    depth several times, and finds forks just below, at and above it.
    """
    spare = max(0, room - steps - 1)
    forks = set(_edge_places(steps, rng)[: spare // 2])
    roots = [steps - _CROSSING_LEVELS, *(capacity - 2 for capacity in _CAPACITIES)]
    roots = [step for step in roots if 0 < step <= steps - _CROSSING_LEVELS]
    roots = roots[: (spare - 2 * len(forks)) // _CROSSING_SIZE]
    forks.update(roots)
    # For each step, the steps at which the trees that still grow there began.
    growing: dict[int, list[int]] = {}
    for root in set(roots):
        for step in range(root + 1, root + _CROSSING_LEVELS):
            growing.setdefault(step, []).append(root)
    tips: dict[int, Sequence[int]] = {}
    edges: Edges = []
    u = 0
    # Numbers rise with depth, so that an arc to a lower number is no short cut.
    for step in range(steps):
        for root in growing.get(step, ()):
            parents = [tip for tip in tips[root] for _ in range(2)]
            tips[root] = range(len(edges) + 1, len(edges) + 1 + len(parents))
            edges += zip(parents, tips[root], strict=True)
        v = len(edges) + 1
        if step in forks:
            edges += (u, v), (u, v + 1), (u, v + 2)
            tips[step] = v, v + 2
            u = v + 1
        else:
            edges.append((u, v))
            u = v
    return len(edges) + 1, edges


def degree(entries: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A star whose hub is the start, or one step from it.

    A stack or queue that holds its rays falls below each likely capacity, and twice rises past it again.
    """
    hub = int(2 < entries < room - 1 and rng.chance(0.5))
    children = range(hub + 1, hub + 1 + entries - (hub and not directed))
    edges = [(0, 1)] * hub + [(hub, v) for v in children]
    parents = [children[at] for at in _edge_places(len(children), rng) if entries > 1]
    below = [capacity - less for capacity in _CAPACITIES if capacity < len(children) for less in (2, 3)]
    parents += [children[at] for left in below for at in (left, -1 - left) for _ in range(5)]
    return _with_leaves(children.stop, edges, parents, room)


def in_degree(parents: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """Layers of 1, w and 1 vertices, and one more that is only reached through the last."""
    neck = parents + 1
    edges = [(0, v) for v in range(1, neck)] + [(v, neck) for v in range(1, neck)]
    return _with_leaves(neck + 1, edges, [neck], room)


def layer_width(width: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """Two layers of that width, so that a queue stays that long while it goes once round a ring buffer.

    Thin layers come first, which move the queue's head and keep each degree below the width.
    """
    hubs = min(width, rng.between(1, 5), room - 1 - 2 * width)
    first = 1 + hubs
    edges = [(0, hub) for hub in range(1, first)]
    edges += [(1 + at * hubs // width, first + at) for at in range(width)]
    edges += [(v, v + width) for v in range(first, first + width)]
    last = first + width
    return _with_leaves(last + width, edges, [last + at for at in _edge_places(width, rng)], room)


def stack_height(height: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A spine on which a leaf waits at every step, whichever way lists are read.

    Those that wait near the top have children, so the stack comes back to its height several times.
    """
    edges = [(max(0, 3 * step - 1), 3 * step + child) for step in range(height) for child in (1, 2, 3)]
    steps = range(max(0, height - 4), height - 1)
    parents = [3 * step + side for step in steps for side in (1, 3) for _ in range(height + 1 - step)]
    return _with_leaves(3 * height + 1, edges, parents, room)


def _core_with_edges(core: int, count: int, directed: bool, rng: Rng) -> Edges:
    """A simple graph that vertex 0 reaches in full: a random tree, and then whole cyclic diagonals."""
    unit = rng.unit
    parent = [-1, *(int(unit() * v) for v in range(1, core))]
    edges = [(parent[v], v) for v in range(1, core)]
    for offset in rng.permutation(core - 1 if directed else core // 2):
        if len(edges) >= count:
            break
        step = offset + 1
        tails = range(step if 2 * step == core and not directed else core)
        pairs = ((u, (u + step) % core) for u in tails)
        edges += [(u, v) for u, v in pairs if parent[v] != u and (directed or parent[u] != v)]
    return edges[:count]


def edge_count(count: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A simple graph with a few times as many edges as vertices. Its last edge is a bridge."""
    fewest = isqrt(2 * count) + 2
    core = min(count, room - 1, max(fewest, count // rng.between(3, 12)))
    return core + 1, [*_core_with_edges(core, count - 1, directed, rng), (core - 1, core)]


def least_density(n: int) -> int:
    """The percentage of all possible edges that a tree has, rounded up."""
    return -(-200 // n)


def density(percent: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A connected simple graph with that share of all possible edges, rounded up."""
    return with_density(
        percent, min(room, max(rng.between(SMALL + 1, 44), -(-200 // percent))), directed, rng
    )


def with_density(percent: int, n: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    possible = n * (n - 1) // (1 if directed else 2)
    count = -(-percent * possible // 100)
    # Up to three vertices form a tail, as far as the others can hold the edges. It keeps the graph deep.
    core = n
    while core > max(1, n - 3) and (core - 1) * (core - 2) // (1 if directed else 2) + n - core >= count:
        core -= 1
    edges = _core_with_edges(core, max(core - 1, count - (n - core)), directed, rng)
    return n, edges + [(v - 1, v) for v in range(core, n)]


def unreached_count(count: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    """A short path, and vertices that are each a tree of a forest. In a digraph some lead to the path."""
    reached = min(room - count, rng.between(1, 4))
    back = [(reached + at, rng.below(reached)) for at in _edge_places(count, rng) if directed]
    return reached + count, path(reached, rng) + back


def multiplicity(copies: int, room: int, directed: bool, rng: Rng) -> tuple[int, Edges]:
    edges = shapes.bundled(copies, rng, loops=False)
    n = 4 if copies <= MOST_COPIES_IF_SMALL else SMALL + 1
    return n, edges + [(v - 1, v) for v in range(4, n)]
