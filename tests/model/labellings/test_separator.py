from itertools import permutations, product
from math import isqrt, log2

import networkx as nx
import pytest

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.families import FAMILIES, generate_graph
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph, adjacency_of, trusted_graph
from bitwitness.model.labellings.separator import is_separator_labelled, separator_labels

LEMMA_CONSTANT = 8


def relabelled(tree, labels):
    assert sorted(labels) == list(range(tree.n))
    return trusted_graph(adjacency_of(tree.n, [(labels[u], labels[v]) for u, v in tree.edges()]))


def preorders(tree, piece):
    """Every preorder of every separator tree, by the definition."""
    for vertex in piece:
        parts = list(nx.connected_components(tree.subgraph(piece - {vertex})))
        if all(2 * len(part) <= len(piece) for part in parts):
            for ordered in permutations([list(preorders(tree, part)) for part in parts]):
                yield from (sum(choice, (vertex,)) for choice in product(*ordered))


def obeys_the_lemma(tree):
    spans = sum(log2(v - u) for u, v in tree.edges())
    degrees = sum(log2(max(len(tree.adj[u]), len(tree.adj[v]))) for u, v in tree.edges())
    return spans < LEMMA_CONSTANT * tree.n + 2 * degrees


@pytest.mark.parametrize("n", range(2, 7))
def test_every_labelling_of_every_small_tree(n):
    for shape in nx.nonisomorphic_trees(n):
        tree = Graph.from_networkx(shape)
        orders = preorders(nx.Graph(tree.edges()), set(range(n)))
        right = {tuple(map(order.index, range(n))) for order in orders}
        assert tuple(separator_labels(tree)) in right
        accepted = {p for p in permutations(range(n)) if is_separator_labelled(relabelled(tree, p))}
        assert accepted == right


def test_one_vertex():
    assert separator_labels(Graph([[]])) == [0]
    assert is_separator_labelled(Graph([[]]))


def test_the_constant_follows_from_the_proof():
    # A piece of s vertices is charged at most isqrt(s)·log2(s - 1), and pieces whose sizes have one bit
    # length are disjoint. From 256 on, log2(s)/sqrt(s) falls, so each band is bounded at its start.
    small = [max(isqrt(s) * log2(s - 1) / s for s in range(2**k, 2 ** (k + 1))) for k in range(1, 8)]
    assert sum(small) + sum(k / 2 ** (k / 2) for k in range(8, 200)) < LEMMA_CONSTANT


@pytest.mark.parametrize("shape", FAMILIES["tree"].shapes)
def test_lemma_7_2(shape):
    for n in (7, 64, 3000):
        tree = generate_graph("tree", n, Rng(n), shape=shape, relabel=True, shuffle=True)
        labelled = relabelled(tree, separator_labels(tree))
        assert is_separator_labelled(labelled)
        assert obeys_the_lemma(labelled)


def test_a_long_path_obeys_the_lemma_only_once_relabelled():
    path = generate_graph("tree", 15_000, Rng(1), shape="path", relabel=True)
    assert not obeys_the_lemma(path)
    assert obeys_the_lemma(relabelled(path, separator_labels(path)))


@pytest.mark.parametrize("function", [separator_labels, is_separator_labelled])
@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (Graph([]), "no vertex"),
        (Graph([[1], []], directed=True), "directed"),
        (Graph([[1, 2], [0, 2], [0, 1], []]), "cycle"),
        (Graph([[1], [0], []]), "no path joins the vertices 0 and 2"),
        (Graph([[1, 2], [0, 2], [0, 1]]), "cycle"),
        (Graph([[0]]), "loop"),
        (Graph([[1, 1], [0, 0]]), "parallel edges"),
        ([[1], [0]], "not a Graph"),
    ],
)
def test_other_graphs_are_refused(function, graph, message):
    with pytest.raises(InputError, match=message):
        function(graph)
