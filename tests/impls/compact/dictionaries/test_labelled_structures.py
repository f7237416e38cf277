"""Difference codes and the graph: their strings, and their bounds."""

from itertools import product
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries.differences import fold, join, split, unfold
from bitwitness.impls.compact.dictionaries.dynamic_graph import DynamicGraph
from bitwitness.model.workspace import Workspace


def string_bits(dictionary):
    return sum(key.bit_length() + data.bit_length() - 2 for key, data in dictionary.items())


def test_codes_round_trip_at_their_stated_length():
    for a, b in product([0, 1, -1, 2, -2, 3, -4, 2**64 - 1, -(2**64)], repeat=2):
        string = join(fold(a), fold(b))
        assert [unfold(code) for code in split(string)] == [a, b]
        assert string.bit_length() - 1 == a.bit_length() + 2 * b.bit_length() + 1


def test_graph_rings_after_each_op():
    rng, space, vertices = Random(1), Workspace(), [0, 1, 2, 77, 2**30 - 1]
    graph, model = DynamicGraph(space, "arcs", 2**30), {u: [] for u in vertices}
    for step in range(600):
        u, v = rng.sample(vertices, 2)
        if rng.random() < (0.8, 0.1)[step // 100 % 2]:
            graph.add(u, v)
            model[u] = model[u] if v in model[u] else [v, *model[u]]
        else:
            graph.delete(u, v)
            model[u] = [w for w in model[u] if w != v]
        assert list(graph.neighbors(u)) == model[u]
        assert [graph.first(u), *(graph.next(u, w) for w in model[u])] == [*model[u], None]
        assert (graph.adjacent(u, v), graph.adjacent(u, u)) == (v in model[u], False)
        entries = sum(len(row) + 1 for row in model.values() if row)
        content = sum((a - b).bit_length() for a in model for b in model[a])
        assert (len(graph._arcs), string_bits(graph._arcs)) == (entries, 31 * entries + 4 * content)
    with pytest.raises(ValueError, match="loop"):
        graph.add(0, 0)
    graph.release()
    assert space.bits == 0
