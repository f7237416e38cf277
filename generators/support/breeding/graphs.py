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
