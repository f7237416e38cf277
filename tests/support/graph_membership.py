"""What it means to belong to each graph family, decided by networkx."""

import networkx as nx


def as_networkx(graph):
    """The graph with its loops and parallel edges."""
    converted = nx.MultiDiGraph() if graph.directed else nx.MultiGraph()
    converted.add_nodes_from(range(graph.n))
    converted.add_edges_from(graph.edges())
    return converted


def skeleton(graph):
    """The simple undirected graph underneath."""
    converted = nx.empty_graph(graph.n)
    converted.add_edges_from((u, v) for u, v in graph.edges() if u != v)
    return converted


def has_loop(graph):
    return any(u in row for u, row in enumerate(graph.adj))


def has_parallel(graph):
    return any(len(set(row)) < len(row) for row in graph.adj)


def is_outerplanar(g):
    with_apex = nx.Graph(g.edges)
    with_apex.add_edges_from(("apex", v) for v in g)
    return nx.is_planar(with_apex)


def is_rectangle(g):
    n, m = len(g), g.number_of_edges()
    sides = [(r, n // r) for r in range(1, n + 1) if n % r == 0 and m == 2 * n - r - n // r]
    return bool(sides) and nx.vf2pp_is_isomorphic(g, nx.grid_2d_graph(*sides[0]))


def _is_lattice_like(g):
    return nx.is_connected(g) and nx.is_bipartite(g) and nx.is_planar(g) and max(d for _, d in g.degree) <= 4


# `skewed`, `random` and `dag` put no condition on the skeleton.
SKELETON_RULES = {
    "tree": nx.is_tree,
    "forest": lambda g: not nx.cycle_basis(g),
    "maximal-outerplanar": lambda g: g.number_of_edges() == 2 * len(g) - 3 and is_outerplanar(g),
    "biconnected-outerplanar": lambda g: len(g) >= 3 and nx.is_biconnected(g) and is_outerplanar(g),
    "outerplanar": is_outerplanar,
    "planar": nx.is_planar,
    "grid": _is_lattice_like,
    "regular": lambda g: len({d for _, d in g.degree}) <= 1,
}


def is_member(family, graph):
    """Whether the graph is a simple member of the family."""
    if has_loop(graph) or has_parallel(graph):
        return False
    if family == "dag":
        return graph.directed and nx.is_directed_acyclic_graph(as_networkx(graph))
    return not graph.directed and (family not in SKELETON_RULES or SKELETON_RULES[family](skeleton(graph)))
