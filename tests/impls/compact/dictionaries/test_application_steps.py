"""The time of the ordered sets, the cardinal tree and the mesh, in words read and written and in lines."""

from math import log2
from random import Random
from statistics import mean

import pytest
from steps import count, workload

# The most words that one lookup in a dictionary reads, and so the unit of the limits below.
LOOKUP = 100
SIZES = [250, pytest.param(4000, marks=pytest.mark.long)]
UPDATED = [("cardinal-tree", "scattered"), ("cardinal-tree", "drained"), ("mesh", "drained")]
# Steps and lines an op. An update has 2 entries to write in a tree, and 4 in a mesh of tetrahedra.
MOST_FOR_AN_OP = {"cardinal-tree": (1200, 900), "mesh": (3000, 2200)}


def steps_of(name, instance, counts):
    return [steps for op, steps in zip(instance["ops"], counts.by_piece, strict=True) if op[0] == name]


def queries_after(op):
    match op:
        case ["insert", list(simplex)]:
            return [["find", simplex[1:]]]
        case ["insert", x]:
            return [["contains", x], ["contains", x ^ 1], ["put", x, "10" * 32], ["get", x]]
        case ["attach", parent, slot, node]:
            return [["child", parent, slot], ["parent", node], ["put", node, "1"], ["get", node]]
    return []


@pytest.mark.parametrize("items", SIZES)
@pytest.mark.parametrize(
    ("problem", "name", "family", "lookups"),
    [
        ("ordered-set", "compact.red-black", "sparse", {"contains": 1, "get": 2}),
        ("ordered-set", "compact.van-emde-boas", "sparse", {"contains": 1, "get": 2}),
        ("cardinal-tree", "compact.differences", "scattered", {"child": 1, "parent": 1, "get": 2}),
        ("mesh", "compact.differences", "scattered", {"find": 1}),
    ],
)
def test_a_query_takes_a_fixed_number_of_steps_at_every_size(problem, name, family, lookups, items):
    instance = workload(problem, family, 2 * items)
    instance["ops"] = [each for op in instance["ops"][:items] for each in (op, *queries_after(op))]
    counts = count(problem, name, instance)
    for query, most in lookups.items():
        assert 0 < max(steps_of(query, instance, counts)) <= most * LOOKUP


@pytest.mark.parametrize("ops", [256, pytest.param(4096, marks=pytest.mark.long)])
@pytest.mark.parametrize(("problem", "family"), UPDATED)
def test_updates_stay_under_a_fixed_cost(problem, family, ops):
    most_steps, most_lines = MOST_FOR_AN_OP[problem]
    counts = count(problem, "compact.differences", workload(problem, family, ops), lines=True)
    assert counts.steps <= most_steps * ops
    assert counts.lines <= most_lines * ops


@pytest.mark.long
@pytest.mark.parametrize(("problem", "least"), [("cardinal-tree", 4000), ("mesh", 1000)])
def test_the_cost_of_an_update_is_flat(problem, least):
    """Below `least` items, blocks and pages are not full yet, and updates are cheaper."""
    instance = workload(problem, "scattered", 32 * least)
    del instance["ops"][16 * least :]
    steps = count(problem, "compact.differences", instance).by_piece
    costs = [mean(steps[3 * items // 4 : items]) for items in (least << doublings for doublings in range(5))]
    assert max(costs) <= 1.25 * min(costs)


def searches_after_filling(members, universe, searches):
    return {"universe": universe, "ops": [*(["insert", x] for x in members), *searches]}


@pytest.mark.parametrize("size", SIZES)
def test_a_finger_search_takes_the_log_of_its_distance(size):
    rng, place, distances, searches = Random(size), 0, [], [["next", 0]]
    # First past every member, the root included, and then by jumps of every order of size.
    for turn in range(size + 100):
        jump = 1 if turn < size else rng.choice((-1, 1)) * (rng.randrange(size) >> rng.randrange(12))
        target = (place + jump) % (size - 1)
        searches.append(["finger", 2 * place + 2, 2 * target])
        distances.append(abs(target - place))
        place = target
    instance = searches_after_filling(rng.sample(range(0, 2 * size, 2), size), 2 * size, searches)
    steps = steps_of("finger", instance, count("ordered-set", "compact.red-black", instance))
    for cost, distance in zip(steps, distances, strict=True):
        assert cost <= LOOKUP * (4 + 3 * log2(1 + distance))


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("width", [16, 64])
def test_van_emde_boas_takes_log_log_m_whatever_the_size(width, size):
    rng = Random(size)
    # Members of many lengths crowd the low clusters, which makes the tree deep.
    members = [rng.getrandbits(width) >> rng.randrange(width // 2) for _ in range(size)]
    instance = searches_after_filling(members, 1 << width, [["next", x] for x in members[::4]])
    counts = count("ordered-set", "compact.van-emde-boas", instance)
    assert max(steps_of("next", instance, counts)) <= 5 * LOOKUP * log2(width)
    assert sum(steps_of("insert", instance, counts)) <= 8 * LOOKUP * log2(width) * size
