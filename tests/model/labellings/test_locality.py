from math import log2, prod

import pytest

from bitwitness import labellings
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.families import FAMILIES, generate_graph
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.model.labellings.locality import locality_labels


def spans(graph, labels):
    assert sorted(labels) == list(range(graph.n))
    return [abs(labels[u] - labels[v]) for u, v in graph.edges() if u != v]


def mean_log(family, shape, n):
    graph = generate_graph(family, n, Rng(1), shape=shape, relabel=True, shuffle=True)
    found = spans(graph, locality_labels(graph))
    return sum(map(log2, found)) / len(found)


@pytest.mark.parametrize("family", FAMILIES)
def test_never_worse_even_on_its_own_labels(family):
    rng = Rng(family)
    for n in [*range(FAMILIES[family].min_n, 10), 40]:
        options = {name: rng.chance(0.4) for name in ("directed", "loops", "parallel", "disconnected")}
        graph = generate_graph(family, n, rng, **options)
        for _ in range(2):
            labels = locality_labels(graph)
            assert labels == locality_labels(Graph(graph.adj, directed=graph.directed))
            assert prod(spans(graph, labels)) <= prod(spans(graph, range(n)))
            edges = [(labels[u], labels[v]) for u, v in graph.edges()]
            graph = Graph(adjacency_of(n, edges, graph.directed), directed=graph.directed)


def test_a_shuffled_path_is_put_in_order():
    assert mean_log("tree", "path", 3000) == 0


def test_a_shuffled_grid_beats_row_by_row_order():
    assert mean_log("grid", "square", 64 * 64) < log2(64) / 2


@pytest.mark.parametrize(
    ("family", "shape", "most"), [("tree", "uniform", 1), ("planar", "triangulation", 4)]
)
def test_small_separators_give_short_edges(family, shape, most):
    assert mean_log(family, shape, 2000) < most


@pytest.mark.parametrize(("family", "shape"), [("tree", "star"), ("forest", "edgeless")])
def test_graphs_with_few_edges_to_pair_along(family, shape):
    graph = generate_graph(family, 3000, Rng(1), shape=shape)
    assert prod(spans(graph, locality_labels(graph))) <= prod(spans(graph, range(3000)))


def test_anything_but_a_graph_is_refused():
    with pytest.raises(InputError, match="not a Graph"):
        locality_labels([[1], [0]])


def test_the_public_names():
    assert labellings.__all__ == ["locality_labels", "separator_labels"]
    assert labellings.locality_labels is locality_labels
