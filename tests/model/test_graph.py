from itertools import product

import networkx as nx
import numpy as np
import pytest

from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph, adjacency_of


def test_no_vertices_and_one():
    for adj in [], [[]], [[0]]:
        graph = Graph(adj)
        assert (graph.n, graph.adj, graph.csr.to_lists()) == (len(adj), adj, adj)


@pytest.mark.parametrize(
    ("adj", "colors", "cause"),
    [
        ("ab", None, "adj is 'ab', not a list"),
        ([3], None, r"adj\[0\] is 3, not a list"),
        ([[1]], None, "lists vertex 1, but n is 1"),
        ([[-1]], None, r"adj\[0\]\[0\] is -1"),
        ([[False]], None, "is false"),
        ([[0.0]], None, "is 0.0"),
        ([[1, 1], [0]], None, r"vertex 0 lists 1 2 time\(s\) and vertex 1 lists 0 1 time"),
        ([[]], [0, 0], "colors has 2 entries"),
        ([[]], [-1], r"colors\[0\] is -1"),
    ],
)
def test_invalid(adj, colors, cause):
    with pytest.raises(InputError, match=cause):
        Graph(adj, colors=colors)


def test_input_is_copied_into_plain_integers():
    rows = [[np.int32(1)], [0]]
    graph = Graph(rows)
    rows[1].clear()
    assert graph.adj == [[1], [0]]
    assert type(graph.adj[0][0]) is int


def test_lists_and_arrays_agree_on_all_small_digraphs():
    for arcs in product(product(range(3), repeat=2), repeat=3):
        graph = Graph(adjacency_of(3, arcs, True), directed=True)
        twin = Graph.from_csr(*graph.csr, directed=True)
        assert (hash(twin), twin.entries, twin) == (hash(graph), 3, graph)
        assert sorted(graph.edges()) == sorted(arcs)
        reverse = [sorted(u for u, v in arcs if v == w) for w in range(3)]
        assert graph.in_adj == twin.in_csr.to_lists() == reverse
        if sorted(arcs) == sorted((v, u) for u, v in arcs):
            assert Graph.from_csr(*graph.csr) == Graph(graph.adj)
        else:
            with pytest.raises(InputError, match="undirected"):
                Graph.from_csr(*graph.csr)


def test_undirected_edges_come_once():
    graph = Graph(adjacency_of(2, [(1, 0), (1, 1), (0, 1)]))
    assert graph.adj == graph.in_adj == [[1, 1], [0, 1, 0]]
    assert list(graph.edges()) == [(0, 1), (0, 1), (1, 1)]


def test_equality_sees_order_direction_and_colours():
    star = [[1, 2], [0], [0]]
    others = [Graph([[2, 1], [0], [0]]), Graph(star, directed=True), Graph(star, colors=[1, 0, 0]), star]
    assert Graph(star) == Graph(star)
    assert Graph(star) not in others


def test_exchange_form_and_repr():
    graph = Graph([[1], []], directed=True, colors=[4, 0])
    assert graph.to_json() == {"directed": True, "adj": [[1], []], "colors": [4, 0]}
    assert repr(graph) == "Graph([[1], []], directed=True, colors=[4, 0])"
    assert repr(Graph([[]] * 1000)) == "<Graph: 1,000 vertices, 0 entries, directed=False>"


def test_from_networkx():
    graph = Graph.from_networkx(nx.MultiGraph(["ba", "ab", "aa"]))
    assert (graph, graph.labels) == (Graph([[1, 1], [0, 0, 1]]), ["b", "a"])
    assert Graph.from_networkx(nx.DiGraph(["ba"])) == Graph([[1], []], directed=True)
    with pytest.raises(InputError, match="expected a networkx graph"):
        Graph.from_networkx([[0]])
