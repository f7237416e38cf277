"""What can be done to a graph of any family: split it, orient it, add loops and parallel edges."""

from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.edges import Builder, Edge, Edges, shifted
from bitwitness.model.graph import adjacency_of

_MAX_PARTS = 5
_TWO_WAY_RATES = (0.0, 0.0, 0.2, 0.6)


def directions(scope: Scope) -> list[bool]:
    """The values of `directed` that the scope allows."""
    return [directed for directed in (False, True) if scope.allows("directed" if directed else "undirected")]


def disjoint_union(builder: Builder, n: int, smallest: int, rng: Rng) -> Edges:
    """Two or more graphs of at least `smallest` vertices each, side by side; one if n has no room for two."""
    if n < 2 * smallest:
        return builder(n, rng)
    parts = rng.between(2, min(_MAX_PARTS, max(2, n // (smallest + 2))))
    spare = n - parts * smallest
    cuts = sorted(rng.below(spare + 1) for _ in range(parts - 1))
    edges: Edges = []
    first = 0
    for low, high in zip([0, *cuts], [*cuts, spare], strict=True):
        size = smallest + high - low
        edges += shifted(builder(size, rng), first)
        first += size
    return edges


def oriented(n: int, edges: Edges, rng: Rng) -> Edges:
    """One arc for each edge, or in half of all graphs both arcs for some edges.

    In two graphs of three a spanning forest points away from the least vertex of each component, so that
    vertex 0 reaches all it reached before. Every other edge points either way.
    """
    chance = rng.chance
    parent = [-1] * n if chance(1 / 3) else spanning_forest(n, edges)
    two_way = rng.choice(_TWO_WAY_RATES)
    arcs: Edges = []
    for u, v in edges:
        if two_way and chance(two_way):
            arcs += (u, v), (v, u)
        elif parent[v] != u and (parent[u] == v or chance(0.5)):
            arcs.append((v, u))
        else:
            arcs.append((u, v))
    return arcs


def spanning_forest(n: int, edges: Edges) -> list[int]:
    """Parents, a root being its own. A stack, since a breadth-first forest would keep every distance."""
    adj, parent = adjacency_of(n, edges), [-1] * n
    for root in range(n):
        if parent[root] < 0:
            parent[root] = root
            stack = [root]
            while stack:
                u = stack.pop()
                for v in adj[u]:
                    if parent[v] < 0:
                        parent[v] = u
                        stack.append(v)
    return parent


def add_loops(n: int, edges: Edges, rng: Rng) -> None:
    """Give one loop each to some vertices, at least one if there are any."""
    if n:
        for v in dict.fromkeys([rng.below(n) for _ in range(rng.between(1, 1 + n // 4))]):
            _insert(edges, (v, v), rng)


def add_parallels(n: int, edges: Edges, rng: Rng, *, may_connect: bool) -> None:
    """Repeat some edges, at least one that is not a loop where the graph can have one.

    A graph without such an edge first gains the edge 0-1, unless that would connect it and it must not.
    """
    links = [(u, v) for u, v in edges if u != v]
    if not links and n >= (2 if may_connect else 3):
        links.append((0, 1))
        edges.append((0, 1))
    if edges:
        repeats = [rng.choice(links or edges)] + [rng.choice(edges) for _ in range(rng.below(2 + n // 4))]
        for edge in repeats:
            _insert(edges, edge, rng)


def _insert(edges: Edges, edge: Edge, rng: Rng) -> None:
    """Put `edge` in a random place, so that it is not always last in its adjacency lists."""
    edges.append(edge)
    place = -1 - rng.below(len(edges))
    edges[place], edges[-1] = edge, edges[place]
