"""Isomorphism tests for any graphs, each with one fault."""

from collections import Counter

from bitwitness.impls.naive.isomorphism.general import graph_iso, refine, union
from bitwitness.model.graph import Adjacency, Graph, trusted_graph


def _with_lists(graph: Graph, adj: Adjacency) -> Graph:
    return trusted_graph(adj, graph.directed, graph.colors)


def merged_edges(a: Graph, b: Graph) -> bool:
    """Counts the edges, then keeps each list as a set."""

    def merged(graph: Graph) -> Graph:
        return _with_lists(graph, [list(set(row)) for row in graph.adj])

    return a.entries == b.entries and bool(graph_iso(merged(a), merged(b)))


def skipped_loops(a: Graph, b: Graph) -> bool:
    """Counts the edges, then never looks at where the loops are."""

    def loopless(graph: Graph) -> Graph:
        return _with_lists(graph, [[v for v in row if v != u] for u, row in enumerate(graph.adj)])

    return a.entries == b.entries and bool(graph_iso(loopless(a), loopless(b)))


def undirected_arcs(a: Graph, b: Graph) -> bool:
    """Reads every arc in both directions."""

    def two_way(graph: Graph) -> Graph:
        return _with_lists(graph, [out + into for out, into in zip(graph.adj, graph.in_adj, strict=True)])

    return bool(graph_iso(two_way(a), two_way(b)))


def refinement_only(a: Graph, b: Graph) -> bool:
    """Says yes whenever colour refinement finds no difference."""
    links, colors = union(a, b)
    return refine(links, colors, set(colors.values()), a.n)


def one_fixed_vertex(a: Graph, b: Graph) -> bool:
    """Tries every image for one vertex, and takes it if refinement then finds no difference."""
    links, colors = union(a, b)
    if not refine(links, colors, set(colors.values()), a.n):
        return False
    sizes, own = Counter(colors.values()), max(colors.values(), default=0) + 1
    u = max(range(a.n), key=lambda v: sizes[colors[v]], default=None)
    return u is None or any(
        colors[v] == colors[u] and refine(links, {**colors, u: own, v: own}, {own}, a.n)
        for v in range(a.n, a.n + b.n)
    )
