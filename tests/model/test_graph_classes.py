"""Each class test against networkx on the graph atlas, and the truth of each reason."""

import random
import re

import networkx as nx
import pytest
from graph_membership import is_outerplanar
from networkx.algorithms.approximation import treewidth_min_degree

from bitwitness.model import graph_classes as classes
from bitwitness.model.graph import Graph, adjacency_of

OBJECTIONS = [
    classes.not_forest,
    classes.not_tree,
    classes.not_outerplanar,
    classes.not_biconnected_outerplanar,
    classes.not_maximal_outerplanar,
]


def has_k23_minor(g, *members):
    """Among biconnected graphs, only K4 is free of it without being outerplanar."""
    block = next(block for block in nx.biconnected_components(g) if block >= set(members))
    return len(block) > 4 and not is_outerplanar(g.subgraph(block))


def has_k4_minor(g, v):
    """Treewidth above 2, which eliminating by least degree decides exactly."""
    return treewidth_min_degree(nx.Graph(g.subgraph(nx.node_connected_component(g, v))))[0] > 2


REASONS = {
    r"it has no vertex": lambda g: len(g) == 0,
    r"it has fewer than 3 vertices": lambda g: len(g) < 3,
    r"the edge (\d+)-(\d+) closes a cycle": lambda g, u, v: (
        g.has_edge(u, v) and nx.has_path(nx.restricted_view(g, [], [(u, v)]), u, v)
    ),
    r"no path joins the vertices (\d+) and (\d+)": lambda g, u, v: not nx.has_path(g, u, v),
    r"it has (\d+) edges, not (\d+)": lambda g, edges, full: (
        g.number_of_edges() == edges < full == 2 * len(g) - 3
    ),
    r"vertex (\d+) is a cut vertex": lambda g, v: v in nx.articulation_points(g),
    r"it has a K2,3 minor, in the block of the vertices (\d+), (\d+) and (\d+)": has_k23_minor,
    r"it has a K4 minor, in the component of vertex (\d+)": has_k4_minor,
}


def check(g):
    """Returns the kinds of reason that were given."""
    graph = Graph(adjacency_of(len(g), g.edges))
    forest, outerplanar = not nx.cycle_basis(g), is_outerplanar(g)
    polygon = outerplanar and len(g) >= 3 and nx.is_biconnected(g)
    edges = g.number_of_edges()
    reasons = [objection(graph) for objection in OBJECTIONS]
    members = [
        forest,
        forest and edges == len(g) - 1,
        outerplanar,
        polygon,
        polygon and edges == 2 * len(g) - 3,
    ]
    assert [reason is None for reason in reasons] == members, graph
    kinds = set()
    for reason in set(reasons) - {None}:
        (found,) = filter(None, (re.fullmatch(pattern, reason) for pattern in REASONS))
        assert REASONS[found.re.pattern](g, *map(int, found.groups())), (graph, reason)
        kinds.add(found.re.pattern)
    return kinds


def test_the_atlas():
    assert set().union(*map(check, nx.graph_atlas_g())) == set(REASONS)


@pytest.mark.long
def test_larger_sparse_graphs():
    rng = random.Random(1)
    for _ in range(3000):
        n = rng.randint(8, 14)
        check(nx.gnm_random_graph(n, rng.randint(n - 1, n + 5), seed=rng))


@pytest.mark.parametrize("objection", [classes.not_simple, *OBJECTIONS])
@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (Graph([[1], [2], []], directed=True), "it is directed"),
        (Graph([[1], [0, 1, 2], [1]]), "vertex 1 has a loop"),
        (Graph([[1], [0, 2, 2], [1, 1]]), "vertex 1 has parallel edges"),
    ],
)
def test_every_class_is_simple(objection, graph, reason):
    assert objection(graph) == reason
