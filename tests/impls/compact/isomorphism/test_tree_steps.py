"""The algorithms on trees and forests take as many steps, lines and bits for a vertex at every size."""

import random
from math import isqrt

import pytest
from steps import count

from bitwitness.catalog.builtins import require_builtins
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

# Each gives the parent of vertex v among n, or None for a root.
TREES = {
    "path": lambda v, n, rng: v - 1,
    "star": lambda v, n, rng: 0,
    "caterpillar": lambda v, n, rng: (v - 1) // 2 * 2,
    "binary": lambda v, n, rng: (v - 1) // 2,
    "random": lambda v, n, rng: rng.randrange(v),
    "deep": lambda v, n, rng: max(v - rng.randint(1, 4), 0),
    # Nine is the fewest that are sorted and ranked with the tables, and here that happens at every height.
    "nine leaves": lambda v, n, rng: (v - 1) // 9 * 9,
    "nine legs": lambda v, n, rng: max(v - 9, 0),
    "many legs": lambda v, n, rng: max(v - isqrt(n), 0),
    "small stars": lambda v, n, rng: (v - 1) // 7 * 7 + 1 if v % 7 != 1 else 0,
}
FORESTS = {
    **TREES,
    "vertices": lambda v, n, rng: None,
    "edges": lambda v, n, rng: v - 1 if v % 2 else None,
    "tiny trees": lambda v, n, rng: rng.randrange(v - v % 6, v) if v % 6 else None,
}
INSTANCES = {
    "rooted-tree-iso": lambda graph: {"a": graph, "b": graph, "root_a": 0, "root_b": 0},
    "tree-iso": lambda graph: {"a": graph, "b": graph},
    "forest-iso": lambda graph: {"a": graph, "b": graph},
    "tree-canon": lambda graph: {"graphs": [graph]},
    "tree-center": lambda graph: {"graph": graph},
    "tree-heights": lambda graph: {"graph": graph, "root": 0},
}


def instance_of(problem, family, n, color_bits=0):
    rng, adj = random.Random(n), [[] for _ in range(n)]
    for v in range(1, n):
        if (parent := FORESTS[family](v, n, rng)) is not None:
            adj[parent].append(v)
            adj[v].append(parent)
    colors = [rng.getrandbits(color_bits) for _ in adj] if color_bits else None
    return INSTANCES[problem](Graph(adj, colors=colors))


def assert_flat(problem, family, small, large, color_bits=0):
    """Cost that grew as log n would rise by 1.44 or more in the ranges here.

    It rises a little, once, when an index or a choice dictionary outgrows one block, or a code one word.
    """
    before, after = (
        count(problem, "compact", instance_of(problem, family, n, color_bits), lines=True)
        for n in (small, large)
    )
    assert after.steps / large <= 1.35 * before.steps / small
    assert after.lines / large <= 1.2 * before.lines / small


@pytest.mark.parametrize(
    ("problem", "family", "color_bits"),
    [
        ("tree-iso", "path", 0),
        ("rooted-tree-iso", "nine leaves", 0),
        ("forest-iso", "tiny trees", 0),
        ("tree-canon", "random", 3),
        ("tree-center", "path", 0),
        ("tree-heights", "caterpillar", 0),
    ],
)
def test_the_cost_of_a_vertex_is_flat(problem, family, color_bits):
    assert_flat(problem, family, 64, 1024, color_bits)


@pytest.mark.long
@pytest.mark.parametrize("family", TREES)
@pytest.mark.parametrize("problem", ["tree-iso", "tree-center", "tree-heights"])
def test_on_every_tree(problem, family):
    assert_flat(problem, family, 512, 8192)


@pytest.mark.long
@pytest.mark.parametrize(
    ("problem", "family", "color_bits"),
    [
        ("rooted-tree-iso", "path", 0),
        ("rooted-tree-iso", "star", 100),
        ("tree-iso", "nine legs", 4),
        ("tree-canon", "path", 0),
        ("tree-canon", "nine legs", 0),
        ("tree-canon", "random", 20),
        *(("forest-iso", family, 0) for family in ("vertices", "edges", "tiny trees")),
    ],
)
def test_on_forests_and_with_colours(problem, family, color_bits):
    assert_flat(problem, family, 512, 8192, color_bits)


@pytest.mark.parametrize(
    ("family", "most"),
    [("path", 20), *(pytest.param(family, 40, marks=pytest.mark.long) for family in TREES)],
)
def test_a_height_takes_room_only_for_its_own_descriptions(family, most):
    (builtin,), space, n = require_builtins(PROBLEMS["tree-iso"], "compact"), Workspace(), 2048
    instance = instance_of("tree-iso", family, n)
    assert builtin.run(instance, space)
    assert space.peak_bits <= most * n
    assert builtin.bound(**instance) <= 65 * n
