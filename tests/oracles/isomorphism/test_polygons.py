"""The form of a polygon, against its least image under every rotation and reflection."""

from itertools import combinations, product

import pytest

from bitwitness.model.graph import adjacency_of
from bitwitness.oracles.isomorphism.blocks import outer_cycle
from bitwitness.oracles.isomorphism.polygons import polygon_key


def dissections(n):
    found = [[(v, (v + 1) % n) for v in range(n)]]
    for a, b in combinations(range(n), 2):
        if 1 < b - a < n - 1:
            found += [[*edges, (a, b)] for edges in found if not any(c < a < d < b for c, d in edges[n:])]
    return found


def written(walk, edges, marks):
    place = {v: at for at, v in enumerate(walk)}
    return tuple(marks[v] for v in walk), tuple(sorted(tuple(sorted(map(place.get, edge))) for edge in edges))


@pytest.mark.parametrize("n", [3, 4, 5, *(pytest.param(n, marks=pytest.mark.long) for n in (6, 7, 8))])
def test_keys_and_walks_are_equal_exactly_for_isomorphic_polygons(n):
    walks = [[(start + step * at) % n for at in range(n)] for start in range(n) for step in (1, -1)]
    forms, seen = {}, set()
    for edges in dissections(n):
        rows = dict(enumerate(adjacency_of(n, edges[::-1])))
        cycle = outer_cycle(rows)
        assert cycle in walks
        for marks in product((0, 1), repeat=n):
            key, walk = polygon_key(cycle, rows, [marks[v] for v in cycle], forms)
            seen.add((key, written(walk, edges, marks), min(written(each, edges, marks) for each in walks)))
    assert [len(set(column)) for column in zip(*seen, strict=True)] == [len(seen)] * 3
