"""The plans are valid, keep to their scope, and reach what their labels say."""

from collections import Counter
from itertools import islice

import pytest
from plans import whole_plan

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import LARGEST_PLANNED, Scope
from bitwitness.generators.support.traces.sources import CHEAP_CAPACITY
from bitwitness.model.domain import Domain
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.dynamic_graph import graph_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.problems.histories.ordered_set import ordered_set_history
from bitwitness.model.problems.histories.vla import array_history
from bitwitness.model.problems.histories.vld import dictionary_history
from bitwitness.model.signature import SMALL

HISTORIES = {
    "vla": array_history,
    "vld": dictionary_history,
    "dynamic-graph": graph_history,
    "ordered-set": ordered_set_history,
    "cardinal-tree": tree_history,
    "mesh": mesh_history,
}
every_problem = pytest.mark.parametrize("name", HISTORIES)


def plan(name, scope, most=LARGEST_PLANNED):
    sources = PROBLEMS[name].supply.sources(scope)
    return {source.label: list(islice(source.instances, min(most, source.planned))) for source in sources}


def remaining(instance):
    slots = instance.get("slots", ())
    return max(instance.get("size", 0), instance.get("universe", 0), len(slots), sum(slots))


def assert_valid_and_cheap(name, cases):
    for instance in (case for listed in cases.values() for case in listed):
        PROBLEMS[name].signature.validate(instance)
        most = CHEAP_CAPACITY if len(instance["ops"]) <= SMALL else 2**20 + 16
        assert remaining(instance) <= most or instance["universe"] >= 1 << 24


@every_problem
def test_the_light_plan_is_valid_and_cheap(name):
    assert_valid_and_cheap(name, plan(name, Scope(0, Domain(), light=True)))


def peak(name, instance):
    return max(held.entries for held in HISTORIES[name](instance))


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "exact", "large", "top"),
    [
        ("vla", "entry counts", "entry counts", 131_200),
        ("vld", "entry counts", "entry counts", 100_100),
        ("dynamic-graph", "degrees", "lifetimes of one list", 100_100),
        ("ordered-set", "member counts", "whole chunks", 100_101),
        ("cardinal-tree", "depths", "counts of nodes below the root", 131_200),
        ("mesh", "counts of triangles", "counts of triangles", 33_400),
    ],
)
def test_the_full_plan_is_valid_and_reaches_its_counts(name, exact, large, top):
    def count(case):
        if name == "mesh":
            return len({frozenset(op[1]) for op in case["ops"] if op[0] == "insert"})
        return peak(name, case) - (name == "cardinal-tree")

    cases = plan(name, Scope(0, Domain()))
    assert_valid_and_cheap(name, cases)
    assert set(map(count, cases[exact])) >= {255, 256, 257}
    largest = [case.instance for case in whole_plan(name, kinds={"large"}) if case.source.label == large]
    *_, last = largest or cases[large]
    assert count(last) == top
    assert last["ops"][-1][0] in PROBLEMS[name].oracle.rules


@every_problem
def test_no_source_opens_with_a_large_case(name):
    """Every source's first case comes at the start of a check, where a timeout would end the climb."""
    firsts = plan(name, Scope(0, Domain()), 1).values()
    assert max(len(case["ops"]) for cases in firsts for case in cases) < 1_000


@pytest.mark.parametrize("name", ["vla", "vld", "dynamic-graph", "ordered-set", "cardinal-tree"])
def test_a_lifetime_grows_after_deletions_then_empties_and_fills_again(name):
    case = plan(name, Scope(0, Domain(), light=True))["lifetimes"][-1]
    entries = [held.entries - (name == "cardinal-tree") for held in HISTORIES[name](case)]
    first_fall = next(at for at in range(1, len(entries)) if entries[at] < entries[at - 1])
    top = entries.index(max(entries))
    assert entries[first_fall] < 256 < 512 < entries[top]
    assert min(entries[top:]) == 0
    assert entries[-1] > 128


@every_problem
@pytest.mark.parametrize("cap", [0, 1, 32, 200])
def test_a_narrow_scope_is_kept(name, cap):
    signature, domain = PROBLEMS[name].signature, Domain(frozenset({"empty", "huge"}), cap)
    cases = plan(name, Scope(cap, domain, light=True), 25)
    assert_valid_and_cheap(name, cases)
    for instance in (case for listed in cases.values() for case in listed):
        assert domain.exclusion(signature, instance) is None
        assert remaining(instance) <= max(CHEAP_CAPACITY, 16 * cap)


@every_problem
def test_the_seed_decides(name):
    first, again, other = (plan(name, Scope(seed, Domain(max_size=9), True), 3) for seed in (1, 1, 2))
    assert first == again != other


@every_problem
def test_random_traces_read_back_what_they_wrote(name):
    sources = PROBLEMS[name].supply.sources(Scope(0, Domain(max_size=200), light=True))
    for source in (source for source in sources if source.kind == "random"):
        names = Counter(op[0] for case in islice(source.instances, 15) for op in case["ops"])
        assert sum(names[rule] for rule in PROBLEMS[name].oracle.rules) > names.total() / 4, source.label


@every_problem
@pytest.mark.parametrize("n", [1, 2, 16, 600])
def test_workloads_are_valid_and_of_their_size(name, n):
    for workload in PROBLEMS[name].supply.workloads.values():
        instance = workload(n, Rng(n))
        PROBLEMS[name].signature.validate(instance)
        assert len(instance["ops"]) == n or len(instance["ops"]) < n < 16


@every_problem
@pytest.mark.parametrize("n", [256, 1_024])
def test_drained_keeps_a_tenth_and_ends_with_a_query(name, n):
    instance = PROBLEMS[name].supply.workloads["drained"](n, Rng(n))
    left = list(HISTORIES[name](instance))[-1].entries
    assert peak(name, instance) / 20 < left <= 1 + peak(name, instance) / 10
    assert instance["ops"][-1][0] in PROBLEMS[name].oracle.rules


@pytest.mark.parametrize(
    ("name", "local", "field"),
    [
        ("dynamic-graph", "local", "content"),
        ("cardinal-tree", "random", "spans"),
        ("mesh", "tetrahedra", "content"),
    ],
)
def test_local_labels_have_smaller_differences(name, local, field):
    near, far = (
        getattr(list(HISTORIES[name](PROBLEMS[name].supply.workloads[family](4_096, Rng(0))))[-1], field)
        for family in (local, "scattered")
    )
    assert near < 0.75 * far
