"""Lemma 10's iterators on their own, and their bound."""

import random

import pytest

from bitwitness.impls.compact.search.tarjan.iterators import (
    CompactIterators,
    compact_iterators_bits,
    explore,
    explore_all,
)
from bitwitness.impls.compact.support.static_allocation import static_allocation_bits
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.model.workspace import Workspace


@pytest.mark.parametrize("directed", [False, True])
def test_interleaved_operations_match_plain_iterators(directed):
    rng, space = random.Random(3), Workspace()
    edges = [(rng.randrange(30), rng.randrange(rng.randint(1, 30))) for _ in range(70)]
    graph = Graph(adjacency_of(32, edges, directed), directed=directed)
    iterators = CompactIterators(space, graph.adj, graph.in_adj if directed else None)
    left, parents = [list(row) for row in graph.adj], [None] * 32
    for _ in range(2000):
        u = rng.randrange(32)
        if rng.random() < 0.1:
            left[u], parents[u] = list(graph.adj[u]), rng.choice([None, *graph.in_adj[u]])
            iterators.initialize(u, parents[u])
        assert iterators.has_next(u) == bool(left[u])
        assert iterators.next(u) == (left[u].pop(0) if left[u] else None)
        assert iterators.parent(u) == parents[u]
    iterators.release()
    assert space.bits == 0 < space.peak_bits <= compact_iterators_bits(32, graph.entries)


def test_a_stranger_is_refused():
    iterators = CompactIterators(Workspace(), [[1], [0], []])
    with pytest.raises(ValueError, match="not in list"):
        iterators.initialize(0, 2)
    for vertex in (-1, 3):
        with pytest.raises(IndexError):
            iterators.next(vertex)


def test_exploring_every_root_covers_a_forest():
    space = Workspace()
    iterators, visited = CompactIterators(space, [[2], [3], [0], [1], []]), BitArray(space, "visited", 5)
    events = [event for root in range(5) if not visited[root] for event in explore(iterators, visited, root)]
    assert [event[1] for event in events if event[0] == "label"] == [0, 2, 1, 3, 4]
    assert [iterators.parent(v) for v in range(5)] == [None, None, 0, 1, None]


def plain_search(adj, roots):
    events, seen = [], set()

    def visit(u):
        seen.add(u)
        events.append(("label", u))
        for v in adj[u]:
            events.append(("nontree" if v in seen else "tree", u, v))
            if v not in seen:
                visit(v)
                events.append(("retreat", u, v))
        events.append(("scan", u))

    for root in roots:
        if root not in seen:
            visit(root)
    return events


@pytest.mark.parametrize("directed", [False, True])
def test_the_search_of_all_components_matches_a_plain_one(directed):
    rng = random.Random(4)
    for n in range(40):
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 2 * n))]
        graph, space = Graph(adjacency_of(n, edges, directed), directed=directed), Workspace()
        assert list(explore_all(space, graph)) == plain_search(graph.adj, range(n))
        roots = rng.choices(range(n), k=n)
        assert list(explore_all(space, graph, roots)) == plain_search(graph.adj, roots)
        assert space.bits == 0 < space.peak_bits <= compact_iterators_bits(n, graph.entries) + n + 63


def test_the_bound_covers_smaller_graphs_with_a_larger_index():
    n = 13_108
    just_short = 2**16 - n - 2
    assert static_allocation_bits(n, just_short) > static_allocation_bits(n, 4 * n)
    assert compact_iterators_bits(n, 2 * n) >= static_allocation_bits(n, just_short)


@pytest.mark.parametrize("n", [2**16, 10**6, 10**9])
def test_the_stated_constants_hold(n):
    for m in (0, n, 2 * n, 3 * n, 4 * n, 100 * n):
        assert compact_iterators_bits(n, m) + n + 63 < 6.3 * n + 2.1 * m + 450
    assert compact_iterators_bits(n, 2 * n - 2) < 9.5 * n
