"""The naive searches against worked examples, networkx and each other."""

import doctest
import sys
from importlib import import_module
from itertools import product

import networkx as nx
import pytest

from bitwitness.generators.rng import Rng
from bitwitness.impls.naive.search import IMPLEMENTATIONS
from bitwitness.impls.naive.search.bds_jiang import AdaptiveStack
from bitwitness.model.graph import Graph, adjacency_of

BUILT_INS = {built_in.problem: built_in for built_in in IMPLEMENTATIONS}

# Has a loop, a parallel arc, a cycle, and a vertex that 0 does not reach.
DIGRAPH = Graph([[3, 1, 2, 3], [1, 4], [5, 1], [4], [0], [], [5]], directed=True)
UNDIRECTED = Graph([[2, 1, 4], [0, 3, 3], [0, 4, 2], [1, 1], [2, 0], []])


def solve(problem, graph, source=0):
    start = {"roots": list(range(graph.n))} if problem == "bfs-forest" else {"source": source}
    return BUILT_INS[problem].run({"graph": graph, **start})


def forest(graph, roots):
    return BUILT_INS["bfs-forest"].run({"graph": graph, "roots": roots})


def as_networkx(graph):
    """A digraph whose successors come in adjacency order, repeats dropped."""
    return nx.DiGraph(dict(enumerate(graph.adj)))


@pytest.fixture(scope="module")
def cases():
    """Every 3-vertex digraph with lists of up to two entries, then random multigraphs of both kinds."""
    rows = [row for length in range(3) for row in product(range(3), repeat=length)]
    found = [(Graph(adj, directed=True), 0) for adj in product(rows, repeat=3)]
    rng = Rng("naive search")
    for directed in [False, True] * 100:
        n = rng.between(1, 20)
        edges = [(rng.below(n), rng.below(n)) for _ in range(rng.below(3 * n))]
        adj = adjacency_of(n, edges, directed)
        for row in adj:
            rng.shuffle(row)
        found.append((Graph(adj, directed=directed), rng.below(n)))
    return [(graph, source, as_networkx(graph)) for graph, source in found]


def test_names():
    assert [(built_in.problem, built_in.name) for built_in in IMPLEMENTATIONS] == [
        ("bfs", "naive.queue"),
        ("bfs-forest", "naive.queue"),
        ("bfs-order", "naive.queue"),
        ("bfs-events", "naive.queue"),
        ("dfs-order", "naive.stack"),
        ("dfs-events", "naive.stack"),
        ("bds-jiang", "naive.adaptive-stack"),
        ("bds-hs", "naive.stack"),
    ]


@pytest.mark.parametrize("module", ["bfs", "dfs", "bds_jiang", "bds_hs"])
def test_docstring_examples(module):
    result = doctest.testmod(import_module(f"bitwitness.impls.naive.search.{module}"))
    assert result.attempted
    assert not result.failed


def test_forest_of_the_empty_graph():
    assert forest(Graph([]), []) == []


@pytest.mark.parametrize("loops", [0, 1, 2])
def test_one_vertex(loops):
    graph = Graph([[0] * loops])
    assert {problem: solve(problem, graph) for problem in BUILT_INS} == {
        "bfs": [[0]],
        "bfs-forest": [[0, None, 0]],
        "bfs-events": [["label", 0], *[["nontree", 0, 0]] * loops, ["scan", 0]],
        "dfs-events": [["label", 0], *[["nontree", 0, 0]] * loops, ["scan", 0]],
        **{problem: [0] for problem in ("bfs-order", "dfs-order", "bds-jiang", "bds-hs")},
    }


@pytest.mark.parametrize(
    ("problem", "directed_answer", "undirected_answer"),
    [
        ("bfs", [[0], [3, 1, 2], [4, 5]], [[0], [2, 1, 4], [3]]),
        ("bfs-order", [0, 3, 1, 2, 4, 5], [0, 2, 1, 4, 3]),
        ("dfs-order", [0, 3, 4, 1, 2, 5], [0, 2, 4, 1, 3]),
        ("bds-jiang", [0, 3, 4, 2, 1, 5], [0, 4, 2, 1, 3]),
        ("bds-hs", [0, 2, 5, 1, 4, 3], [0, 4, 1, 3, 2]),
    ],
)
def test_worked_examples(problem, directed_answer, undirected_answer):
    assert solve(problem, DIGRAPH) == directed_answer
    assert solve(problem, UNDIRECTED) == undirected_answer


def test_a_later_tree_does_not_pass_through_an_earlier_one():
    graph = Graph([[1, 3], [2], [], [4], [2]], directed=True)
    assert forest(graph, [1, 2, 0, 4, 3]) == [[1, None, 0], [2, 1, 1], [0, None, 0], [3, 0, 1], [4, 3, 2]]


def test_each_end_of_a_parallel_edge_has_its_own_event():
    assert solve("dfs-events", Graph([[1, 1], [0, 0]]), 1) == [
        ["label", 1],
        ["tree", 1, 0],
        ["label", 0],
        ["nontree", 0, 1],
        ["nontree", 0, 1],
        ["scan", 0],
        ["retreat", 1, 0],
        ["nontree", 1, 0],
        ["scan", 1],
    ]


def test_bfs_agrees_with_networkx(cases):
    for graph, source, other in cases:
        assert list(map(sorted, solve("bfs", graph, source))) == list(
            map(sorted, nx.bfs_layers(other, source))
        )
        assert solve("bfs-order", graph, source) == [source] + [v for _, v in nx.bfs_edges(other, source)]


def test_forest_agrees_with_networkx(cases):
    rng = Rng("roots")
    for graph, _, other in cases:
        roots, left, expected = rng.permutation(graph.n), other.copy(), []
        for root in roots:
            if root in left:
                depth = nx.single_source_shortest_path_length(left, root)
                expected += [[root, None, 0]] + [[v, u, depth[v]] for u, v in nx.bfs_edges(left, root)]
                left.remove_nodes_from(depth)
        assert forest(graph, roots) == expected


def test_dfs_agrees_with_networkx(cases):
    for graph, source, other in cases:
        assert solve("dfs-order", graph, source) == list(nx.dfs_preorder_nodes(other, source))
        expected = []
        for u, v, kind in nx.dfs_labeled_edges(other, source):
            expected += {
                "forward": [["tree", u, v], ["label", v]],
                "nontree": [["nontree", u, v]],
                "reverse": [["scan", v], ["retreat", u, v]],
            }[kind]
        without_repeats = Graph([list(other[u]) for u in range(graph.n)], directed=graph.directed)
        # networkx enters and leaves the source by an edge that is not in the graph.
        assert solve("dfs-events", without_repeats, source) == expected[1:-1]


def test_one_event_per_adjacency_entry(cases):
    for graph, source, _ in cases:
        events = solve("dfs-events", graph, source)
        for u in solve("dfs-order", graph, source):
            assert [event[2] for event in events if event[:2] in (["tree", u], ["nontree", u])] == graph.adj[
                u
            ]


def test_jiang_is_the_preorder_on_reversed_lists(cases):
    for graph, source, _ in cases:
        mirrored = Graph([row[::-1] for row in graph.adj], directed=graph.directed)
        assert solve("bds-jiang", graph, source) == solve("dfs-order", mirrored, source)


def test_horowitz_sahni_expands_the_latest_discovered_vertex(cases):
    for graph, source, other in cases:
        order = solve("bds-hs", graph, source)
        assert sorted(order) == sorted({source} | nx.descendants(other, source))
        for step, vertex in enumerate(order):
            discovered = dict.fromkeys([source] + [v for u in order[:step] for v in graph.adj[u]])
            assert vertex == [v for v in discovered if v not in order[:step]][-1]


def test_adaptive_stack_agrees_with_a_list():
    rng, stack, expected = Rng("adaptive stack"), AdaptiveStack(6), []
    for _ in range(2000):
        if rng.chance(0.6):
            vertex = rng.below(6)
            stack.push(vertex)
            expected = [v for v in expected if v != vertex] + [vertex]
        elif expected:
            assert stack.pop() == expected.pop()
        else:
            with pytest.raises(IndexError):
                stack.pop()
        assert bool(stack) == bool(expected)


@pytest.mark.parametrize("directed", [False, True])
def test_a_deep_path_needs_no_recursion(directed):
    n = 10_000
    graph = Graph(adjacency_of(n, [(v, v + 1) for v in range(n - 1)], directed), directed=directed)
    for problem in ("bfs-order", "dfs-order", "bds-jiang", "bds-hs"):
        assert solve(problem, graph) == list(range(n))
    assert solve("bfs", graph) == [[v] for v in range(n)]
    assert solve("bfs-forest", graph) == [[v, v - 1 if v else None, v] for v in range(n)]
    assert [event[1] for event in solve("dfs-events", graph) if event[0] == "scan"] == list(range(n))[::-1]


def lines_run(problem, graph):
    count = 0

    def trace(frame, event, arg):
        nonlocal count
        count += event == "line"
        return trace

    solve(problem, graph)  # Keeps the import out of the count.
    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        solve(problem, graph)
    finally:
        sys.settrace(previous)
    return count


@pytest.mark.parametrize("problem", BUILT_INS)
def test_steps_grow_linearly(problem):
    def comet(n):
        # The search returns to 0 once per leaf, and n - 1 lifts every leaf from the bottom of the stack.
        leaves = list(range(1, n - 1))
        return Graph([[*leaves, n - 1], *[[0]] * (n - 2), leaves], directed=True)

    assert lines_run(problem, comet(400)) < 4.2 * lines_run(problem, comet(100))
