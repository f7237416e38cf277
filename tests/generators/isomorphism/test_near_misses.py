"""Each kind of pair keeps its promise, stays in its class, and does give graphs that differ."""

from collections import Counter

import networkx as nx
import pytest
from isomorphism_classes import CLASSES

from bitwitness.generators.isomorphism.classes import degrees
from bitwitness.generators.isomorphism.randomized import kinds_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.canonical import canonical_form
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model.domain import Domain

SCOPE = Scope(0, Domain())


def pairs(problem, label, sizes=(10, 12, 14, 17) * 5):
    cls, rng = CLASSES[problem], Rng(problem, label)
    return [kinds_of(cls, SCOPE)[label](cls, n, rng) for n in sizes]


def as_networkx(graph):
    return nx.Graph(dict(enumerate(graph.adj)))


def levels(graph, describe=lambda row: 0):
    depth = nx.single_source_shortest_path_length(as_networkx(graph), 0)
    return Counter((depth[v], describe(row)) for v, row in enumerate(graph.adj))


def refinement(graph):
    colors = [0] * graph.n
    for _ in range(graph.n):
        colors = [hash((colors[v], *sorted(colors[w] for w in row))) for v, row in enumerate(graph.adj)]
    return sorted(colors)


def shapes(graph):
    return {
        canonical_form(induced(graph, list(part))) for part in nx.connected_components(as_networkx(graph))
    }


def blocks(graph):
    return sorted(map(len, nx.biconnected_components(as_networkx(graph))))


@pytest.mark.parametrize(
    ("problem", "label", "invariant"),
    [
        ("tree-iso", "equal degree sequences", degrees),
        ("outerplanar-iso", "equal degree sequences", degrees),
        ("graph-iso", "equal degree sequences", degrees),
        ("biconnected-outerplanar-iso", "equal degree sequences", lambda graph: list(map(len, graph.adj))),
        ("rooted-tree-iso", "equal level profiles", levels),
        ("rooted-tree-iso", "two subtrees swapped", lambda graph: levels(graph, len)),
        ("rooted-tree-iso", "another root", canonical_form),
        ("forest-iso", "other multiplicities", shapes),
        ("outerplanar-iso", "equal colour refinement", refinement),
        ("graph-iso", "equal colour refinement", refinement),
        ("outerplanar-iso", "attachments permuted", blocks),
        ("outerplanar-iso", "attachments reflected", blocks),
        ("biconnected-outerplanar-iso", "a part reflected", lambda graph: graph.entries),
        ("tree-iso", "deep paths", lambda graph: graph.n),
        ("tree-iso", "two colours swapped", lambda graph: (graph.adj, set(graph.colors))),
        ("graph-iso", "one arc reversed", lambda graph: sorted(map(sorted, graph.edges()))),
        ("graph-iso", "one multiplicity moved", lambda graph: (set(graph.edges()), len(list(graph.edges())))),
        ("graph-iso", "one loop moved", lambda graph: sorted((u, v) for u, v in graph.edges() if u != v)),
        ("graph-iso", "regular graphs", lambda graph: set(degrees(graph))),
    ],
)
def test_the_invariant_agrees_though_the_graphs_may_differ(problem, label, invariant):
    drawn, form = pairs(problem, label), CLASSES[problem].form
    assert all(invariant(a) == invariant(b) for a, b in drawn)
    assert sum(form(a) != form(b) for a, b in drawn) >= 4


def test_one_centre_against_two():
    for pair in pairs("tree-iso", "one against two centres"):
        assert sorted(len(nx.center(as_networkx(tree))) for tree in pair) == [1, 2]


@pytest.mark.parametrize("problem", ["tree-iso", "outerplanar-iso", "maximal-outerplanar-iso"])
def test_a_symmetric_block_read_from_either_end_is_one_graph(problem):
    drawn = pairs(problem, "symmetric blocks")
    assert all(nx.is_isomorphic(as_networkx(a), as_networkx(b)) for a, b in drawn)
    assert sum(a != b for a, b in drawn) > len(drawn) / 2


@pytest.mark.parametrize(
    "problem", [name for name in CLASSES if name.endswith("-iso") and name != "graph-iso"]
)
def test_every_kind_stays_in_its_class_and_size(problem):
    sizes = [*range(3, 14), 40]
    for label in kinds_of(CLASSES[problem], SCOPE):
        for n, pair in zip(sizes, pairs(problem, label, sizes), strict=True):
            assert [(CLASSES[problem].objection(graph), graph.n <= n) for graph in pair] == [(None, True)] * 2
