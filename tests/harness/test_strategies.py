"""The public strategies give what was asked for, and shrink to minimal graphs."""

import doctest

import networkx as nx
import pytest
from graph_membership import as_networkx, has_loop, has_parallel, is_member, skeleton
from hypothesis import Phase, find, given, settings

from bitwitness import strategies
from bitwitness.generators.support.graphs.families import FAMILIES
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.strategies import graphs

SOMETIMES = {"directed": None, "loops": None, "parallel": None, "disconnected": None}


def examples(strategy, count=20):
    found = []

    @settings(max_examples=count)
    @given(strategy)
    def collect(graph):
        assert Graph(graph.adj, directed=graph.directed) == graph
        found.append(graph)

    collect()
    return found


def minimal(strategy, condition):
    return find(
        strategy, condition, settings=settings(max_examples=1000, phases=[Phase.generate, Phase.shrink])
    )


def test_the_public_names():
    assert strategies.__all__ == ["graphs", "state_machine"]


def test_the_docstring_example():
    (example,) = doctest.DocTestFinder().find(graphs)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted) == (0, 3)


@pytest.mark.parametrize("family", FAMILIES)
def test_examples_are_members_within_the_bounds(family):
    found = examples(graphs(family, min_n=2, max_n=9))
    assert all(2 <= graph.n <= 9 and is_member(family, graph) for graph in found)
    assert len({graph.n for graph in found}) > 2


def test_the_default_is_simple_and_undirected():
    assert all(is_member("random", graph) for graph in examples(graphs(), 50))


def test_a_shape_is_kept():
    found = examples(graphs("planar", shape="triangulation", min_n=3))
    assert all(graph.entries == 2 * (3 * graph.n - 6) for graph in found)


@pytest.mark.parametrize("family", [None, "maximal-outerplanar"])
def test_true_options_always_hold(family):
    for graph in examples(graphs(family, directed=True, loops=True, parallel=True, disconnected=True), 40):
        assert (graph.directed, has_loop(graph), has_parallel(graph)) == (True, True, True)
        assert not nx.is_connected(skeleton(graph))


def test_none_options_vary():
    found = examples(graphs("tree", min_n=2, **SOMETIMES), 40)
    for holds in (has_loop, has_parallel, lambda g: g.directed, lambda g: nx.is_connected(skeleton(g))):
        assert {holds(graph) for graph in found} == {False, True}


@pytest.mark.parametrize("family", ["tree", "random"])
def test_large_graphs_pass_the_health_checks(family):
    found = examples(graphs(family, min_n=500, max_n=600), 4)
    assert all(graph.n >= 500 and is_member(family, graph) for graph in found)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"family": "trees"}, "no graph family"),
        ({"family": "tree", "shape": "fan"}, "no shape 'fan'"),
        ({"shape": "fan"}, "needs a family"),
        ({"min_n": 13}, "above max_n = 12"),
        ({"min_n": -1}, "min_n is -1"),
        ({"max_n": "9"}, "max_n is '9', not an integer"),
        ({"max_n": 10**8}, "0 to 10,000,000"),
        ({"family": "maximal-outerplanar", "max_n": 2}, "start at n = 3"),
        ({"family": "maximal-outerplanar", "max_n": 5, "disconnected": True}, "start at n = 6"),
        ({"max_n": 1, "parallel": True}, "start at n = 2"),
        ({"loops": 1}, "loops is 1, not True, False or None"),
    ],
)
def test_bad_arguments_are_refused_before_any_draw(arguments, message):
    with pytest.raises(InputError, match=message):
        graphs(**arguments)


def has_degree(least):
    return lambda graph: any(len(row) >= least for row in graph.adj)


@pytest.mark.parametrize(
    ("strategy", "condition", "n", "m"),
    [
        pytest.param(graphs(), lambda g: True, 0, 0, id="anything"),
        pytest.param(graphs(min_n=4), lambda g: True, 4, 0, id="min_n"),
        pytest.param(graphs(parallel=True), lambda g: True, 2, 2, id="parallel"),
        pytest.param(graphs(**SOMETIMES), has_loop, 1, 1, id="loop"),
        pytest.param(graphs(), lambda g: nx.cycle_basis(skeleton(g)), 3, 3, id="cycle"),
        pytest.param(graphs("tree", max_n=30), has_degree(3), 4, 3, id="claw"),
        pytest.param(graphs("tree", max_n=30), lambda g: nx.diameter(skeleton(g)) > 3, 5, 4, id="path"),
        pytest.param(graphs("planar"), has_degree(4), 5, 4, id="planar-star"),
        pytest.param(graphs("maximal-outerplanar", max_n=20), has_degree(5), 6, 9, id="fan"),
        pytest.param(graphs("dag"), lambda g: nx.dag_longest_path_length(as_networkx(g)) > 1, 3, 2, id="dag"),
    ],
)
def test_shrinking_finds_the_smallest_example(strategy, condition, n, m):
    graph = minimal(strategy, condition)
    assert (graph.n, len(list(graph.edges()))) == (n, m)
