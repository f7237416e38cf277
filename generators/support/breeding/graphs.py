"""Small random edits to a graph, and joining two graphs."""

from bitwitness.generators.rng import Rng
from bitwitness.model.graph import Adjacency, Graph, trusted_graph


def _link(adj: Adjacency, u: int, v: int, directed: bool, rng: Rng) -> None:
    adj[u].insert(rng.between(0, len(adj[u])), v)
    if not directed and u != v:
        adj[v].insert(rng.between(0, len(adj[v])), u)


def _unlink(adj: Adjacency, u: int, v: int, directed: bool) -> None:
    adj[u].remove(v)
    if not directed and u != v:
        adj[v].remove(u)


def mutated_graph(graph: Graph, rng: Rng) -> Graph:
    """Old vertices keep their numbers, so whatever names them stays valid."""
    adj, directed, n = [row.copy() for row in graph.adj], graph.directed, graph.n
    if n == 0:
        return trusted_graph([[]], directed, None if graph.colors is None else [0])
    colors = None if graph.colors is None else graph.colors.copy()
    u, w = rng.below(n), rng.below(n)
    v = rng.choice(adj[u]) if adj[u] else None
    edit = rng.choice(("link", "link", "leaf", "unlink", "rewire", "subdivide", "ear", "shuffle", "color"))
    if edit == "color" and colors is not None:
        colors[u] = colors[w] + rng.below(2)
    elif edit == "shuffle" and len(adj[u]) > 1:
        rng.shuffle(adj[u])
    elif v is not None and edit in ("unlink", "rewire"):
        _unlink(adj, u, v, directed)
        if edit == "rewire":
            _link(adj, u, w, directed, rng)
    elif edit in ("leaf", "subdivide", "ear"):
        adj.append([])
        _link(adj, u, n, directed, rng)
        if v is not None and edit != "leaf":
            _link(adj, n, v, directed, rng)
            if edit == "subdivide":
                _unlink(adj, u, v, directed)
        if colors is not None:
            colors.append(colors[w])
    else:
        _link(adj, u, w, directed, rng)
    return trusted_graph(adj, directed, colors)


def spliced_graphs(first: Graph, second: Graph, rng: Rng) -> Graph:
    """Both graphs side by side, usually with an edge between them."""
    if first.directed != second.directed:
        return first
    adj = [row.copy() for row in first.adj] + [[v + first.n for v in row] for row in second.adj]
    if first.n and second.n and rng.chance(0.8):
        _link(adj, rng.below(first.n), first.n + rng.below(second.n), first.directed, rng)
    colors = None if first.colors is None else first.colors + (second.colors or [0] * second.n)
    return trusted_graph(adj, first.directed, colors)


def _grown(graph: Graph, n: int) -> tuple[Adjacency, list[int] | None]:
    """Copies of its lists and colours, with lone vertices added up to n."""
    added = range(graph.n, n)
    adj = [row.copy() for row in graph.adj] + [[] for _ in added]
    return adj, None if graph.colors is None else graph.colors + [0 for _ in added]


def with_vertices(graph: Graph, n: int, rng: Rng) -> Graph:
    """Cut to its first n vertices, or with new ones that are lone, a path or a tree."""
    adj, colors = _grown(graph, n)
    style = rng.choice(("lone", "path", "tree"))
    for v in range(max(1, graph.n), n) if style != "lone" else ():
        _link(adj, v - 1 if style == "path" else rng.below(v), v, graph.directed, rng)
    return trusted_graph(
        [[v for v in row if v < n] for row in adj[:n]], graph.directed, colors and colors[:n]
    )


def with_degree(graph: Graph, u: int, degree: int, rng: Rng) -> Graph:
    """New neighbours are leaves, or else old vertices as far as those go."""
    taken = {u, *graph.adj[u]}
    others = [v for v in range(graph.n) if v not in taken] if rng.chance(0.5) else []
    rng.shuffle(others)
    lacking = max(0, degree - len(graph.adj[u]))
    adj, colors = _grown(graph, graph.n + lacking - len(others))
    for v in [*others, *range(graph.n, len(adj))][:lacking]:
        _link(adj, u, v, graph.directed, rng)
    while len(adj[u]) > degree:
        _unlink(adj, u, rng.choice(adj[u]), graph.directed)
    return trusted_graph(adj, graph.directed, colors)


def with_entries(graph: Graph, entries: int, rng: Rng) -> Graph | None:
    """With about so many entries in its lists, through a change to one vertex."""
    if graph.n == 0:
        return None
    u, edges = rng.below(graph.n), (entries - graph.entries) // (1 if graph.directed else 2)
    return with_degree(graph, u, max(0, len(graph.adj[u]) + edges), rng)


def with_neighbour(graph: Graph, u: int, old: int, new: int, rng: Rng) -> Graph:
    adj, colors = _grown(graph, new + 1)
    at = adj[u].index(old)
    _unlink(adj, u, old, graph.directed)
    adj[u].insert(at, new)
    if not graph.directed and new != u:
        adj[new].append(u)
    return trusted_graph(adj, graph.directed, colors)


def with_color(graph: Graph, u: int, color: int, rng: Rng) -> Graph | None:
    adj, colors = _grown(graph, 0)
    if colors is None or color < 0:
        return None
    colors[u] = color
    return trusted_graph(adj, graph.directed, colors)
