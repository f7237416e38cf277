import doctest
import tracemalloc
from collections import deque
from itertools import pairwise, permutations, product

import networkx as nx
import pytest

from bitwitness.generators.rng import Rng
from bitwitness.impls.compact.search import IMPLEMENTATIONS, bfs
from bitwitness.model.graph import Graph, adjacency_of, trusted_graph
from bitwitness.model.problems.search import BFS
from bitwitness.model.workspace import Workspace

BUILT_INS = {each.problem: each for each in IMPLEMENTATIONS if each.name == "compact.three-color"}

SHAPES = {
    "pairs": lambda n: [(v, v + 1) for v in range(0, n - 1, 2)],
    "star": lambda n: [(0, v) for v in range(1, n)],
}


def graph_of(n, edges, directed):
    return trusted_graph(adjacency_of(n, edges, directed), directed)


def run(problem, **instance):
    space = Workspace()
    pieces = list(BUILT_INS[problem].run(instance, space))
    assert space.peak_bits <= BUILT_INS[problem].bound(**instance)
    assert space.bits == 0
    return pieces


def check(graph, roots):
    """Check the forest, and the search from its first root, against networkx."""
    remaining = nx.DiGraph(dict(enumerate(graph.adj)))
    rows = deque(run("bfs-forest", graph=graph, roots=roots))
    for root in roots:
        if root not in remaining:
            continue
        distance = nx.single_source_shortest_path_length(remaining, root)
        tree = [rows.popleft() for _ in distance]
        assert tree[0] == (root, None, 0)
        assert {v: depth for v, _, depth in tree} == distance
        assert [depth for _, _, depth in tree] == sorted(distance.values())
        for v, parent, depth in tree[1:]:
            assert remaining.has_edge(parent, v)
            assert distance[parent] == depth - 1
        if root == roots[0]:
            assert run("bfs", graph=graph, source=root) == [(v, depth) for v, _, depth in tree]
        remaining.remove_nodes_from(distance)
    assert not rows


def test_examples():
    failed, attempted = doctest.testmod(bfs)
    assert attempted
    assert not failed


def test_no_vertex_and_one_vertex():
    assert run("bfs-forest", graph=Graph([]), roots=[]) == []
    assert run("bfs-forest", graph=Graph([[0]]), roots=[0]) == [(0, None, 0)]
    assert BFS.collect(run("bfs", graph=Graph([[]]), source=0)) == [[0]]


def test_all_multidigraphs_on_two_vertices():
    rows = [row for length in range(4) for row in product(range(2), repeat=length)]
    for adj, roots in product(product(rows, repeat=2), permutations(range(2))):
        check(Graph(adj, directed=True), roots)


def test_all_multidigraphs_on_three_vertices_with_out_degrees_up_to_two():
    rows = [row for length in range(3) for row in product(range(3), repeat=length)]
    for adj in product(rows, repeat=3):
        check(Graph(adj, directed=True), range(3))


def test_all_simple_digraphs_on_four_vertices():
    arcs = list(permutations(range(4), 2))
    for chosen in range(1 << len(arcs)):
        check(graph_of(4, [arc for i, arc in enumerate(arcs) if (chosen >> i) & 1], True), range(4))


@pytest.mark.parametrize("directed", [False, True])
def test_random_multigraphs(directed):
    rng = Rng("three-color", directed)
    # A word of gray bits ends at 64 vertices, and a group of words at 4,096.
    for n in *(rng.between(4, 24) for _ in range(200)), 63, 64, 65, 128, 129, 700, 4096, 4097, 8300:
        edges = [(rng.below(n), rng.below(n)) for _ in range(rng.between(n // 2, 2 * n))]
        check(graph_of(n, edges, directed), rng.permutation(n))


def test_a_path_across_many_groups_of_words():
    n = 64**3 + 5000
    path = [0, n - 1, *range(1, n - 1, 997)]
    adj = [[]] * n
    for u, v in pairwise(path):
        adj[u] = [v]
    assert run("bfs", graph=trusted_graph(adj, True), source=0) == [(v, d) for d, v in enumerate(path)]


def test_the_bound_is_tight_and_an_abandoned_search_releases_its_space():
    built_in, slack = BUILT_INS["bfs"], []
    for n in *range(1, 200), *range(4030, 4170), 100_000:
        space, instance = Workspace(), {"graph": trusted_graph([[]] * n), "source": n - 1}
        stream = built_in.run(instance, space)
        assert next(stream) == (n - 1, 0)
        stream.close()
        assert space.bits == 0
        assert built_in.bound(**instance) <= 2.03 * n + 320
        slack.append(built_in.bound(**instance) - space.peak_bits)
    assert 0 <= min(slack) < 1
    assert max(slack) < 64


@pytest.mark.parametrize(("problem", "shape"), [("bfs", "star"), ("bfs-forest", "pairs")])
def test_the_ledger_accounts_for_the_memory(problem, shape):
    def unrecorded_bytes(n):
        start = {"source": 0} if problem == "bfs" else {"roots": range(n)}
        space, instance = Workspace(), {"graph": graph_of(n, SHAPES[shape](n), False), **start}
        stream = BUILT_INS[problem].run(instance, space)
        tracemalloc.start()
        try:
            deque(stream, maxlen=0)
            return tracemalloc.get_traced_memory()[1] - space.peak_bits // 8
        finally:
            tracemalloc.stop()

    # Cold free lists and the test runner's own thread add a few hundred bytes now and then.
    small, large = (min(unrecorded_bytes(n) for _ in range(3)) for n in (400, 16_400))
    assert 0 <= large < 4096
    # One hidden bit a vertex would add 2,000 bytes.
    assert large - small < 1_200
