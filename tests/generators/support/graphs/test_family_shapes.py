"""Each shape is what its name says."""

from collections import Counter
from itertools import pairwise
from math import ceil

import networkx as nx
import pytest
from graph_membership import as_networkx, is_rectangle, skeleton

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs import planar
from bitwitness.generators.support.graphs.families import generate_graph
from bitwitness.generators.support.graphs.unstructured import DENSE_CORE

SIZES = (6, 7, 12, 25, 60)


def drawn(family, shape, n, seed=0):
    return skeleton(generate_graph(family, n, Rng(seed), shape=shape))


def degrees(g):
    return [g.degree[v] for v in range(len(g))]


def without_leaves(g):
    return g.subgraph(v for v in g if g.degree[v] > 1)


def is_triangulation(g):
    return g.number_of_edges() == 3 * len(g) - 6 and nx.is_planar(g)


def is_cactus(g):
    blocks = [g.subgraph(block) for block in nx.biconnected_components(g)]
    return nx.is_connected(g) and all(block.number_of_edges() <= len(block) for block in blocks)


def is_complete_k_ary(g):
    k = g.degree[0]
    return k >= 2 and nx.utils.graphs_equal(g, nx.full_rary_tree(k, len(g)))


def has_twin_components(g):
    first, second, *_ = (g.subgraph(part) for part in nx.connected_components(g))
    return nx.is_isomorphic(first, second)


def is_ragged_square(g):
    side = ceil(len(g) ** 0.5)
    square = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side), ordering="sorted")
    return nx.utils.edges_equal(g.edges, square.subgraph(range(len(g))).edges)


def chords(g):
    return [(u, v) for u, v in g.edges if abs(u - v) not in (1, len(g) - 1)]


def has_nested_chords(g):
    spans = sorted(map(sorted, chords(g)), key=lambda span: span[0] - span[1])
    return all(a <= c and d <= b for (a, b), (c, d) in pairwise(spans))


def is_within(g, whole):
    return all(whole.has_edge(u, v) for u, v in g.edges)


RULES = {
    ("tree", "path"): lambda g: max(degrees(g)) == 2,
    ("tree", "star"): lambda g: max(degrees(g)) == len(g) - 1,
    ("tree", "caterpillar"): lambda g: all(degree <= 2 for _, degree in without_leaves(g).degree),
    ("tree", "broom"): lambda g: nx.diameter(g) + max(degrees(g)) == len(g) + 1,
    ("tree", "k-ary"): is_complete_k_ary,
    ("forest", "small-trees"): lambda g: max(map(len, nx.connected_components(g))) <= 12,
    ("forest", "copies"): has_twin_components,
    ("forest", "edgeless"): nx.is_empty,
    ("maximal-outerplanar", "fan"): lambda g: g.degree[0] == len(g) - 1,
    ("maximal-outerplanar", "zigzag"): lambda g: max(degrees(g)) == 4,
    ("maximal-outerplanar", "strip"): lambda g: degrees(g).count(2) == 2,
    ("maximal-outerplanar", "balanced"): lambda g: max(degrees(g)) <= 2 * len(g).bit_length(),
    ("biconnected-outerplanar", "cycle"): lambda g: set(degrees(g)) == {2},
    ("biconnected-outerplanar", "ladder"): lambda g: degrees(g).count(3) >= len(g) - 5,
    ("biconnected-outerplanar", "fan"): lambda g: all(0 in chord for chord in chords(g)),
    ("biconnected-outerplanar", "strip"): has_nested_chords,
    ("biconnected-outerplanar", "balanced"): lambda g: is_within(
        g, drawn("maximal-outerplanar", "balanced", len(g))
    ),
    ("outerplanar", "blocks"): nx.is_connected,
    ("outerplanar", "cactus"): is_cactus,
    ("outerplanar", "chain"): lambda g: nx.diameter(g) >= len(g) // 7,
    ("outerplanar", "flower"): lambda g: set(nx.articulation_points(g)) <= {0} and nx.is_connected(g),
    ("planar", "triangulation"): is_triangulation,
    ("planar", "sparse"): nx.is_connected,
    ("planar", "stacked"): lambda g: is_triangulation(g) and nx.is_chordal(g),
    ("planar", "wheel"): lambda g: nx.utils.graphs_equal(g, nx.wheel_graph(len(g))),
    ("planar", "bipyramid"): lambda g: is_triangulation(g) and min(degrees(g)) == 4,
    ("grid", "rectangle"): is_rectangle,
    ("grid", "square"): is_rectangle,
    ("grid", "ragged"): is_ragged_square,
    ("grid", "ladder"): lambda g: is_rectangle(without_leaves(g)) and max(degrees(g)) == 3,
    ("regular", "cubic"): lambda g: g.degree[0] == 3 + len(g) % 2,
    ("regular", "circulant"): lambda g: all(
        g.has_edge((u + 1) % len(g), (v + 1) % len(g)) for u, v in g.edges
    ),
    ("regular", "cycle"): lambda g: g.degree[0] == 2 and nx.is_connected(g),
    ("skewed", "hub"): lambda g: g.degree[0] == len(g) - 1,
    ("random", "sparse"): lambda g: not nx.is_connected(g),
    ("random", "connected"): nx.is_connected,
    ("random", "complete"): lambda g: nx.density(g) == 1,
    ("dag", "complete"): lambda g: nx.density(g) == 1,
}


@pytest.mark.parametrize(("family", "shape"), RULES)
def test_a_shape_has_its_defining_property(family, shape):
    for n in SIZES:
        assert RULES[family, shape](drawn(family, shape, n, seed=n)), n


@pytest.mark.parametrize(
    ("family", "n", "outcomes", "critical"),
    # Cayley's 5^3 and Catalan's 42, with the 99.9% points of chi-square.
    [("tree", 5, 125, 178.4), ("maximal-outerplanar", 7, 42, 74.7)],
)
def test_uniform_shapes_are_uniform(family, n, outcomes, critical):
    rng, expected = Rng("uniform"), 80
    counts = Counter(frozenset(generate_graph(family, n, rng).edges()) for _ in range(outcomes * expected))
    assert len(counts) == outcomes
    assert sum((count - expected) ** 2 / expected for count in counts.values()) < critical


def test_triangulations_are_not_only_stacked():
    assert any(
        nx.is_isomorphic(drawn("planar", "triangulation", 6, s), nx.octahedral_graph()) for s in range(50)
    )
    # A triangulation is stacked exactly when it is chordal.
    assert not any(nx.is_chordal(drawn("planar", "triangulation", 40, seed)) for seed in range(5))


def test_a_triangulation_survives_the_cap_on_its_contour(monkeypatch):
    monkeypatch.setattr(planar, "_MAX_CONTOUR", 4)
    assert is_triangulation(drawn("planar", "triangulation", 200))


def test_glued_blocks_have_bridges_and_chords():
    g = drawn("outerplanar", "blocks", 100)
    assert nx.has_bridges(g)
    assert not is_cactus(g)


def test_only_a_prime_makes_a_grid_a_path():
    paths = [n for n in range(2, 30) if nx.is_tree(drawn("grid", "rectangle", n))]
    assert paths == [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]
    assert nx.diameter(drawn("grid", "square", 100)) == 18


def test_random_regular_graphs_keep_nothing_of_the_ring():
    g = drawn("regular", "cubic", 1000)
    assert nx.eccentricity(g, 0) < 16


@pytest.mark.parametrize("model", ["power-law", "rmat", "hub"])
def test_skewed_degrees(model):
    plain = degrees(drawn("skewed", model, 1000))
    assert max(plain) > 10 * sum(plain) / len(plain)
    assert degrees(drawn("skewed", f"{model}-rising", 1000)) == sorted(plain)
    assert degrees(drawn("skewed", f"{model}-falling", 1000)) == sorted(plain, reverse=True)


def test_dense_shapes_are_dense_on_their_core():
    assert 0.45 < nx.density(drawn("random", "dense", 60)) < 0.95
    adj = generate_graph("random", 2 * DENSE_CORE, Rng(), shape="complete").adj
    assert all(sum(v < DENSE_CORE for v in row) == DENSE_CORE - 1 for row in adj[:DENSE_CORE])


@pytest.mark.parametrize("shape", ["rooted", "layered", "deep"])
def test_vertex_0_reaches_the_whole_dag(shape):
    for n in SIZES:
        g = as_networkx(generate_graph("dag", n, Rng(n), shape=shape))
        depth = nx.shortest_path_length(g, 0)
        assert len(depth) == n
        if shape == "layered":
            assert all(depth[v] == depth[u] + 1 for u, v in g.edges())
        if shape == "deep":
            assert nx.dag_longest_path_length(g) == n - 1
