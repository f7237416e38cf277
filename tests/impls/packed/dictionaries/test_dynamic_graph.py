import random

import numpy as np
import pytest

from bitwitness.impls.packed.dictionaries.dynamic_graph import DynamicGraph
from bitwitness.model.errors import InputError


@pytest.mark.parametrize("size", [2, 40, 1 << 30])
def test_agrees_with_lists(size):
    rng, graph = random.Random(size), DynamicGraph(size, seed=0)
    vertices = sorted({0, 1, size - 1, *(rng.randrange(size) for _ in range(30))})
    model = {u: [] for u in vertices}
    for share_of_adds in [0.9] * 15 + [0.1] * 45:
        arcs = [rng.sample(vertices, 2) for _ in range(rng.choice((1, 200)))]
        adding = rng.random() < share_of_adds
        assert graph.adjacent(*np.array(arcs).T).tolist() == [v in model[u] for u, v in arcs]
        (graph.add if adding else graph.delete)(*np.array(arcs).T)
        for u, v in arcs:
            if adding and v not in model[u]:
                model[u].insert(0, v)
            elif not adding and v in model[u]:
                model[u].remove(v)
        starts, targets = graph.neighbors(np.array(vertices))
        assert [part.tolist() for part in np.split(targets, starts[1:-1])] == list(model.values())
        assert len(graph) == len(targets)
        assert graph.adjacent(0, 0) is False
        assert graph.first(np.array(vertices)).tolist() == [[*row, -1][0] for row in model.values()]
        following = graph.next(np.repeat(vertices, np.diff(starts)), targets)
        assert following.tolist() == [v for row in model.values() for v in [*row, -1][1:]]


def test_a_hub_of_huge_degree_fills_and_drains():
    n = 10 * 4096
    graph, leaves = DynamicGraph(n + 1, seed=0), np.random.default_rng(0).permutation(n) + 1
    graph.add(0, leaves)
    assert np.array_equal(graph.neighbors(0), leaves[::-1])
    full = graph.memory_bits
    graph.delete(0, leaves[leaves % 10 > 0])
    assert np.array_equal(graph.neighbors(0), leaves[leaves % 10 == 0][::-1])
    assert graph.memory_bits < full / 6
    graph.delete(0, leaves)
    assert graph.memory_bits <= 2560


@pytest.mark.parametrize(
    ("u", "v", "message"),
    [
        (np.array([1, 3]), 3, r"u\[1\] and v are both 3"),
        (0, np.array([1, 5]), r"v\[1\] is 5, but must be at most 4"),
        (-1, 0, "u is -1"),
        (np.arange(2), np.arange(3), "u has 2, v has 3"),
    ],
)
def test_a_refused_batch_changes_nothing(u, v, message):
    graph = DynamicGraph(5)
    with pytest.raises(InputError, match=message):
        graph.add(u, v)
    assert len(graph) == 0


def test_next_needs_its_arc():
    graph = DynamicGraph(5)
    graph.add(1, 0)
    assert (graph.first(1), graph.next(1, 0), graph.first(0)) == (0, None, None)
    with pytest.raises(InputError, match=r"u is 1 and v\[1\] is 3, but there is no such arc"):
        graph.next(1, np.array([0, 3]))
    with pytest.raises(InputError, match="both 1"):
        graph.next(1, 1)
