"""The exhaustive and dense sources are as complete as they say, and catch faults that need tiny graphs."""

from collections import Counter
from functools import cache
from itertools import islice, permutations

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.isomorphism.dense import dense_kinds
from bitwitness.generators.isomorphism.general import ANY_GRAPH
from bitwitness.generators.isomorphism.matrices import Multigraphs
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.canonical import canonical_form
from bitwitness.model.domain import Domain
from bitwitness.model.graph import Graph

GRAPH_ISO = PROBLEMS["graph-iso"]


@cache
def planned(problem="graph-iso", without=(), max_size=None, **effort):
    sources = PROBLEMS[problem].supply.sources(Scope(0, Domain(frozenset(without), max_size), **effort))
    return {source.label: source for source in sources}


@cache
def cases(words, problem="graph-iso", **options):
    found = [source for label, source in planned(problem, **options).items() if words in label]
    return [case for source in found for case in islice(source.instances, source.planned)]


def arcs(graph):
    return Counter((u, v) for u, row in enumerate(graph.adj) for v in row)


def degrees(graph):
    incoming = Counter(v for row in graph.adj for v in row)
    return [(len(row), incoming[v]) for v, row in enumerate(graph.adj)]


def matches(a, b, reading):
    """Whether some bijection keeps the colours, and the arcs and vertex labels that `reading` gives."""
    (one, labels_a), (other, labels_b) = reading(a), reading(b)
    colors_a, colors_b = (graph.colors or [0] * graph.n for graph in (a, b))
    return a.n == b.n and any(
        all((labels_a[v], colors_a[v]) == (labels_b[to[v]], colors_b[to[v]]) for v in range(a.n))
        and {(to[u], to[v]): count for (u, v), count in one.items()} == other
        for to in permutations(range(a.n))
    )


def exactly(graph):
    return arcs(graph), degrees(graph)


def without_loops(graph):
    return {(u, v): count for (u, v), count in arcs(graph).items() if u != v}, [0] * graph.n


def with_multiplicities_only_in_degrees(graph):
    return dict.fromkeys(arcs(graph), 1), degrees(graph)


def with_two_copies_at_most(graph):
    return {arc: min(2, count) for arc, count in arcs(graph).items()}, degrees(graph)


def catches(instances, reading):
    return any(GRAPH_ISO.oracle.judge(case, matches(case["a"], case["b"], reading)) for case in instances)


@pytest.mark.parametrize(
    ("graphs", "known"),
    [
        (Multigraphs(4, directed=False, loops=False, parallel=False), 11),
        (Multigraphs(4, directed=False, loops=True, parallel=False), 90),
        (Multigraphs(4, directed=True, loops=False, parallel=False), 218),
        (Multigraphs(3, directed=True, loops=True, parallel=False), 104),
    ],
)
def test_the_enumeration_gives_the_known_counts(graphs, known):
    matrices = [matrix for count in range(len(graphs.places) + 1) for matrix in graphs.with_edges(count)]
    assert len({canonical_form(graphs.graph(matrix)) for matrix in matrices}) == len(matrices) == known


@pytest.mark.parametrize("directed", [False, True])
def test_even_a_light_plan_pairs_a_vertex_with_a_loop_in_both_orders(directed):
    drawn = cases("pair of multi", light=True)
    pairs = [(case["a"].adj, case["b"].adj) for case in drawn if case["a"].directed == directed]
    assert ([[0]], [[]]) in pairs
    assert ([[]], [[0]]) in pairs


def test_a_matcher_that_ignores_loops_is_caught():
    assert catches(cases("itself less each edge", light=True), without_loops)


@pytest.mark.parametrize(
    ("words", "reading"),
    [
        ("only in multiplicities", with_multiplicities_only_in_degrees),
        ("dense", with_multiplicities_only_in_degrees),
        ("dense", with_two_copies_at_most),
    ],
)
def test_a_matcher_that_leaves_multiplicities_to_the_degrees_is_caught(words, reading):
    assert catches((case for case in cases(words) if case["a"].directed and case["a"].n <= 4), reading)


def test_the_matcher_of_these_tests_is_right_without_a_fault():
    assert not catches(cases("only in multiplicities")[::20], exactly)


def test_pairs_that_differ_in_multiplicities_reach_nine_arcs_on_four_vertices():
    drawn = [case for case in cases("only in multiplicities") if case["a"].directed and case["a"].n == 4]
    assert {(8, 2), (9, 3)} <= {(case["a"].entries, max(arcs(case["a"]).values())) for case in drawn}
    assert all(sorted(degrees(case["a"])) == sorted(degrees(case["b"])) for case in drawn)


@pytest.mark.parametrize("without", [(), ("loops",), ("parallel",), ("directed",), ("loops", "parallel")])
def test_dense_pairs_are_valid_and_keep_to_the_domain(without):
    domain, rng = Domain(frozenset(without)), Rng(0)
    for kind in dense_kinds(Scope(0, domain)).values():
        for n in [3, 4, 6] * 15:
            a, b = kind(ANY_GRAPH, n, rng)
            instance = {"a": Graph(a.adj, directed=a.directed), "b": Graph(b.adj, directed=b.directed)}
            assert domain.exclusion(GRAPH_ISO.signature, instance) is None
            assert a.n == b.n <= n


@pytest.mark.parametrize("problem", ["tree-iso", "graph-iso"])
def test_a_symmetric_tree_of_ten_vertices_comes_in_many_labellings(problem):
    spider = canonical_form(Graph([[1, 4, 7], [0, 2], [1, 3], [2], [0, 5], [4, 6], [5], [0, 8], [7, 9], [8]]))
    alike = [
        case
        for case in cases("symmetric tree", problem)
        if sorted(map(len, case["a"].adj)) == [1] * 3 + [2] * 6 + [3] and canonical_form(case["a"]) == spider
    ]
    assert all(len({str(case[field].adj) for case in alike}) == 17 for field in "ab")


def exhaustive_count(words, problem="graph-iso", **options):
    sources = planned(problem, **options).values()
    return sum(source.planned for source in sources if source.kind == "exhaustive" and words in source.label)


def test_a_narrow_domain_spends_what_it_saves_on_what_remains():
    assert exhaustive_count("multigraph", without=("directed",)) > 1.5 * exhaustive_count("multigraph")
    assert exhaustive_count("", "tree-iso", max_size=12) > exhaustive_count("", "tree-iso")


@pytest.mark.long
@pytest.mark.parametrize("problem", ["rooted-tree-iso", "graph-iso", "blocks"])
def test_a_thorough_plan_enumerates_further(problem):
    assert exhaustive_count("", problem, thorough=True) > 3 * exhaustive_count("", problem)
