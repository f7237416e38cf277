"""The space of the ordered sets, the cardinal tree and the mesh, and how tight their bounds are."""

import tracemalloc
from math import log2
from random import Random

import pytest
from steps import workload

from bitwitness.catalog.builtins import require_builtins
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.steps import StepCounter
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit

# Each built-in with a family, and the most bits that a member, node or tetrahedron may take at rest.
TARGETS = [
    ("ordered-set", "compact.red-black", "sparse", 90),
    ("ordered-set", "compact.van-emde-boas", "sparse", 90),
    ("cardinal-tree", "compact.differences", "binary", 64),
    ("mesh", "compact.differences", "tetrahedra", 200),
    ("mesh", "compact.differences", "scattered", 200),
]
BUILTINS = [(problem, name, family) for problem, name, family, _ in TARGETS[:4]]


def builtin_of(problem, name):
    (builtin,) = require_builtins(PROBLEMS[problem], name)
    return builtin


def updates_of(problem, family, items):
    instance = workload(problem, family, 2 * items)
    return {**instance, "ops": [op for op in instance["ops"] if op[0] in ("insert", "attach")]}


@pytest.mark.long
@pytest.mark.parametrize(("problem", "name", "family", "target"), TARGETS)
def test_bits_an_item_at_every_size_from_16000(problem, name, family, target):
    builtin, instance, space = builtin_of(problem, name), updates_of(problem, family, 40_000), Workspace()
    for items, _ in enumerate(builtin.run(instance, space), 1):
        if items >= 16_000:
            assert space.bits <= target * items
            assert space.peak_bits <= 1.5 * target * items
    assert items == 40_000
    assert space.peak_bits <= builtin.bound(**instance) <= 2.5 * space.peak_bits


@pytest.mark.parametrize(("problem", "name", "family"), BUILTINS)
def test_the_naive_builtin_breaks_the_bound_that_the_compact_one_keeps(problem, name, family):
    compact, instance, space = builtin_of(problem, name), updates_of(problem, family, 800), Workspace()
    assert not any(compact.run(instance, space))
    naive = builtin_of(problem, "naive").function()
    tracemalloc.start()
    try:
        answer = list(naive(**instance))
        naive_bits = 8 * (tracemalloc.get_traced_memory()[1] - answer.__sizeof__())
    finally:
        tracemalloc.stop()
    assert space.peak_bits <= compact.bound(**instance) < naive_bits / 2


@pytest.mark.long
@pytest.mark.parametrize("name", ["compact.red-black", "compact.van-emde-boas-tiny"])
def test_several_large_dictionaries_pass_the_audit_together(name):
    rng, builtin = Random(0), builtin_of("ordered-set", name)
    members = [rng.getrandbits(64) for _ in range(1800)]
    ops = [op for x in members for op in (["insert", x], ["put", x, "1" * 40])]
    ops += [["rank", 2**64 - 1]] if "rank" in builtin.includes else []
    assert not any(builtin.run({"universe": 2**64, "ops": ops[:50]}))
    found = audit(builtin, {"universe": 2**64, "ops": ops})
    assert found.passed
    assert found.passed_at_end


def assert_stated(builtin, instance, terms):
    """`terms` pairs each constant of the built-in's text with what it multiplies."""
    assert all(f"{constant:,}" in builtin.space for constant, _ in terms)
    stated = sum(constant * term for constant, term in terms)
    assert 0.93 * stated <= builtin.bound(**instance) <= stated + 1e-6


@pytest.mark.parametrize("universe", [5000, 2**64])
def test_the_sets_state_their_bounds(universe):
    n, width = 2000, (universe - 1).bit_length()
    content, ops = n * log2(1 + universe / n), [["insert", x] for x in range(n)]
    trees, data = [(5, content), (53, n)], [(2.5, n), (2.5, content), (40, n), (70_000, 1)]
    for name, more_ops, terms in (
        ("red-black", [], [(84_000, 1)]),
        ("red-black", [["rank", 0]], [(84_000, 1), (2.5, content), (48, n), (70_000, 1)]),
        ("red-black", [["put", x, "1"] for x in range(n)], [(84_000, 1), *data]),
        ("van-emde-boas", [], [(191_000, 1), (8, width * n / 18), (60, n / 18)]),
        ("van-emde-boas-tiny", [], [(191_000, 1), (8, width * n / 2), (60, n / 2)]),
    ):
        instance = {"universe": universe, "ops": ops + more_ops}
        assert_stated(builtin_of("ordered-set", f"compact.{name}"), instance, trees + terms)


def test_the_tree_and_the_mesh_state_their_bounds():
    instance = updates_of("cardinal-tree", "scattered", 1000)
    *_, held = tree_history(instance)
    labels = held.entries * log2(1 + len(instance["slots"]) / held.entries)
    terms = [(7.5, held.content), (5, held.spans), (5, labels), (80, held.entries), (140_000, 1)]
    assert_stated(builtin_of("cardinal-tree", "compact.differences"), instance, terms)
    instance = updates_of("mesh", "scattered", 500)
    *_, held = mesh_history(instance)
    labels = held.entries * log2(1 + instance["size"] / held.entries)
    terms = [(2.5, 4 * held.spans), (2.5, labels), (40, held.entries), (70_000, 1)]
    assert_stated(builtin_of("mesh", "compact.differences"), instance, terms)


@pytest.mark.parametrize(("problem", "name", "family"), BUILTINS)
def test_the_seed_changes_the_layout_and_no_answer(problem, name, family):
    instance, runs = workload(problem, family, 120), []
    for seed in (0, Random(0).getrandbits(64)):
        builtin, counter = builtin_of(problem, f"{name}:seed={seed}"), StepCounter()
        runs.append((list(builtin.run(instance, counter)), counter.steps))
        assert counter.peak_bits <= builtin.bound(**instance)
    (first, first_steps), (second, second_steps) = runs
    assert first == second
    assert first_steps != second_steps
