"""The moves alone, without the exhaustive sweep, end at the smallest failing pair."""

import math

import pytest
from isomorphism_classes import CLASSES

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.shrinker import Shrinker
from bitwitness.generators.isomorphism import near_misses
from bitwitness.generators.isomorphism.classes import degrees, graph_of, with_colors
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.canonical import canonical_form, form_under, greedy_order
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.traits import search_tree


def shrunk(name, start, fails):
    def first_failing(instances):
        return next((index for index, instance in enumerate(instances) if fails(instance)), None)

    problem = PROBLEMS[name]
    assert fails(start)
    shrinker = Shrinker(problem.signature, Domain(), first_failing, math.inf, start)
    shrinker.shrink(problem.supply.moves, tuple)
    return shrinker.best


def workload(name, family, n, seed=0):
    return PROBLEMS[name].supply.workloads[family](n, Rng(name, seed))


def is_copy(instance):
    a, b = (form_under(instance[field], greedy_order(instance[field])) for field in "ab")
    return a == b


def depth(graph, root):
    depths = {}
    for v, parent in search_tree(graph, root).items():
        depths[v] = depths.get(parent, -1) + 1
    return max(depths.values())


@pytest.mark.parametrize("family", ["random", "colored"])
@pytest.mark.parametrize("name", ["tree-iso", "forest-iso", "outerplanar-iso", "graph-iso"])
def test_a_wrong_no_for_a_block_with_unequal_ends_stops_at_five_vertices(name, family):
    def fails(instance):
        adj = instance["a"].adj
        return any(1 < len(adj[u]) < len(adj[v]) for u in range(len(adj)) for v in adj[u]) and is_copy(
            instance
        )

    best = shrunk(name, workload(name, family, 60), fails)
    assert best["a"].colors is None
    assert best["a"] == best["b"]
    # A triangle with one leaf has such an edge too, where the class allows it.
    assert degrees(best["a"]) in [(1, 1, 1, 2, 3), *[(1, 2, 2, 3)] * (not CLASSES[name].is_acyclic)]


@pytest.mark.parametrize("name", ["maximal-outerplanar-iso", "biconnected-outerplanar-iso"])
def test_polygons_shrink_together(name):
    best = shrunk(
        name, workload(name, "random", 120), lambda case: degrees(case["a"])[-1] >= 5 and is_copy(case)
    )
    assert degrees(best["a"]) == degrees(best["b"]) == (2, 2, 3, 3, 3, 5)


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("rooted-tree-iso", "random"),
        ("tree-iso", "path"),
        ("tree-iso", "random"),
        ("outerplanar-iso", "ladder"),
    ],
)
def test_a_crash_of_depth_ends_at_its_threshold(name, family):
    def fails(instance):
        return instance["a"].n > 0 and depth(instance["a"], instance.get("root_a", 0)) >= 25

    best = shrunk(name, workload(name, family, 400), fails)
    assert max(best["a"].n, best["b"].n) == 26


def test_a_wrong_yes_for_equal_degrees_ends_at_six_vertices():
    def fails(instance):
        a, b = instance["a"], instance["b"]
        return degrees(a) == degrees(b) and canonical_form(a) != canonical_form(b)

    cls, rng = CLASSES["tree-iso"], Rng(0)
    starts = [cls.pose(near_misses.equal_degrees(cls, 14, rng), rng) for _ in range(8)]
    sizes = [shrunk("tree-iso", start, fails)["a"].n for start in starts if fails(start)]
    assert min(sizes) == 6
    assert max(sizes) <= 8


def test_a_colour_ends_at_its_threshold():
    tree = with_colors(graph_of(3, [(0, 1), (1, 2)]), [5, 0xDEADBEEF12345, 9])
    best = shrunk("tree-iso", {"a": tree, "b": tree}, lambda case: max(case["a"].colors or [0]) >= 1 << 32)
    assert best["a"].colors == [1 << 32]


def test_a_word_ends_as_short_and_low_as_it_can():
    start = {"values": [7, -300, 1 << 70, 12, 12, 5]}
    assert shrunk("min-rotation", start, lambda case: case["values"] != sorted(case["values"]))["values"] == [
        1,
        0,
    ]


@pytest.mark.parametrize("name", CLASSES)
def test_moves_give_well_formed_graphs_and_change_nothing_in_place(name):
    problem = PROBLEMS[name]
    instance = workload(name, "colored" if name.endswith("-iso") else "random", 6)
    before = jsontext.dumps(instance)
    for move in problem.supply.moves:
        for start in range(move.parts(instance)):
            result = move.apply(instance, start, start + 1)
            assert problem.signature.fields.load(jsontext.exchange_form(result)) == result
    assert jsontext.dumps(instance) == before
