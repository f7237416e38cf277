"""Theorem 32 as printed denies that some graphs are isomorphic to their own copies."""

from itertools import permutations

import networkx as nx

import bitwitness
from bitwitness.impls.faulty.isomorphism.theorem_32 import literal_theorem_32
from bitwitness.impls.naive.isomorphism.outerplanar import outerplanar_iso
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.model.graph_classes import not_outerplanar

FORK = nx.Graph([(0, 3), (0, 4), (1, 4), (2, 4)])


def copies(graph):
    for label in permutations(range(graph.n)):
        yield Graph(adjacency_of(graph.n, sorted((label[u], label[v]) for u, v in graph.edges())))


def outerplanar_graphs(most):
    graphs = [Graph.from_networkx(graph) for graph in nx.graph_atlas_g() if len(graph) <= most]
    return [graph for graph in graphs if not not_outerplanar(graph)]


def test_no_graph_below_five_vertices_shows_the_fault():
    graphs = outerplanar_graphs(4)
    assert all(literal_theorem_32(graph, copy) for graph in graphs for copy in copies(graph))
    assert not any(literal_theorem_32(a, b) for a, b in permutations(graphs, 2))


def test_a_tree_on_five_vertices_does_and_the_repair_holds():
    tree = Graph.from_networkx(FORK)
    assert {literal_theorem_32(tree, copy) for copy in copies(tree)} == {True, False}
    assert all(outerplanar_iso(tree, copy) for copy in copies(tree))


def test_the_default_check_shrinks_it_to_five_vertices():
    (finding,) = bitwitness.check("outerplanar-iso", impl="faulty.literal-theorem-32").findings
    assert (finding.answer, finding.size) == (False, 5)
    a, b = (nx.Graph(dict(enumerate(finding.instance[side]["adj"]))) for side in "ab")
    assert nx.is_isomorphic(a, b)
