"""The plans are valid, keep to their scope, and reach what their labels say."""

from functools import cache
from itertools import accumulate, islice

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.sources import CHEAP_CAPACITY
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.signature import SMALL

every_problem = pytest.mark.parametrize("name", ["rank-select", "parens", "choice-dict", "base-array"])
ROUND_POWERS = {(1 << k) + offset for k in range(2, 11) for offset in (-1, 0, 1)}


def plan(name, scope):
    return {
        source: list(islice(source.instances, source.planned))
        for source in PROBLEMS[name].supply.sources(scope)
    }


@cache
def full_plan(name):
    return {source.label: cases for source, cases in plan(name, Scope(0, Domain())).items()}


def remaining(instance):
    return len(instance["bits"]) if "bits" in instance else instance["size"]


@every_problem
def test_the_full_plan_is_valid_and_its_short_traces_are_cheap(name):
    for cases in full_plan(name).values():
        for instance in cases:
            PROBLEMS[name].signature.validate(instance)
            assert len(instance["ops"]) > SMALL or remaining(instance) <= CHEAP_CAPACITY


@every_problem
@pytest.mark.parametrize("cap", [0, 1, 2, 5, 32, 33, 200])
def test_a_narrow_scope_is_kept(name, cap):
    signature, domain = PROBLEMS[name].signature, Domain(frozenset({"empty", "huge"}), cap)
    for source, cases in plan(name, Scope(cap, domain, light=True)).items():
        assert len(cases) == source.planned
        for instance in cases:
            assert signature.allows(instance)
            assert domain.exclusion(signature, instance) is None
            assert remaining(instance) <= max(CHEAP_CAPACITY, 16 * cap)


@every_problem
def test_the_seed_decides(name):
    first, again, other = (
        list(plan(name, Scope(seed, Domain(max_size=9), True)).values()) for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("name", "label", "count"),
    [
        (
            "rank-select",
            "string of up to 11 bits, with each rank and each select up to its length + 1",
            2**12 - 1,
        ),
        (
            "rank-select",
            "trace of up to 1 op on a string of up to 6 bits, with select up to 7",
            sum(2**n * (1 + n + 1 + 7) for n in range(7)),
        ),
        (
            "parens",
            "balanced string of up to 8 pairs with all its queries",
            sum([1, 1, 2, 5, 14, 42, 132, 429, 1430]),
        ),
        (
            "choice-dict",
            "trace of up to 4 ops on 0 to 2 slots",
            sum(a**n for a in (2, 5, 8) for n in range(5)),
        ),
        (
            "base-array",
            "trace of up to 3 ops on 3 digits of base 2 or 3",
            sum(a**n for a in (9, 12) for n in range(4)),
        ),
    ],
)
def test_exhaustive_means_all(name, label, count):
    assert len(set(map(jsontext.dumps, full_plan(name)[label]))) == count


def depth(instance):
    return max(accumulate(1 if bit == "1" else -1 for bit in str(instance["bits"])))


def inserts(instance):
    return instance["ops"].index(["choice"])


@pytest.mark.parametrize(
    ("name", "label", "measure", "large"),
    [
        ("rank-select", "lengths", remaining, {65_536, 65_537, 2**18, 2**20 + 1}),
        ("rank-select", "counts of ones", lambda case: str(case["bits"]).count("1"), {65_536, 65_537}),
        ("parens", "lengths", lambda case: remaining(case) // 2, {32_768, 32_769, 2**19 + 1}),
        ("parens", "depths", depth, {65_536, 65_537}),
        ("choice-dict", "sizes", remaining, {4_097, 65_537, 2**18 + 1, 2**20 + 1}),
        ("choice-dict", "member counts", inserts, {4_096, 4_097}),
        ("base-array", "sizes", remaining, {65_536, 65_537, 2**20 + 1}),
        ("base-array", "bases", lambda case: case["base"], {2**32, 2**64 - 1, 2**64, 2**64 + 1, 2**128}),
        ("base-array", "full arrays", remaining, {4_097}),
    ],
)
def test_boundaries_are_reached(name, label, measure, large):
    assert set(map(measure, full_plan(name)[label])) >= ROUND_POWERS | large


@pytest.mark.parametrize("seed", range(5))
def test_even_a_light_plan_ranks_whole_blocks_past_65536_ones(seed):
    sources = PROBLEMS["rank-select"].supply.sources(Scope(seed, Domain(), light=True))
    *_, case = next(source for source in sources if source.label == "counts of ones").instances
    assert str(case["bits"])[:-4_096].count("1") > 65_535
    assert ["rank", len(case["bits"])] in case["ops"]


def test_even_a_light_plan_closes_65536_pairs_in_one_aligned_block():
    sources = PROBLEMS["parens"].supply.sources(Scope(0, Domain(), light=True))
    *_, case = next(source for source in sources if source.label == "depths").instances
    text = str(case["bits"])
    assert "0" * 65_536 in (text[at : at + 65_536] for at in range(0, len(text), 65_536))


def test_gaps_are_reached():
    gaps = {
        len(run) for case in full_plan("rank-select")["gaps"] for run in str(case["bits"]).split("1")[1:-1]
    }
    assert gaps >= ROUND_POWERS | {65_536, 65_537}


def test_iterating_lists_a_few_members_an_op():
    for cases in full_plan("choice-dict").values():
        for instance in cases:
            members, listed = set(), 0
            for name, *element in instance["ops"]:
                (members.update if name == "insert" else members.difference_update)(
                    element * (name != "contains")
                )
                listed += len(members) * (name == "iterate")
            assert listed <= 4 * len(instance["ops"])


@every_problem
def test_workloads_grow_with_their_ops(name):
    for family, workload in PROBLEMS[name].supply.workloads.items():
        cases = {n: workload(n, Rng(0, family)) for n in (1, 2, 7, 256, 1_000)}
        assert len({remaining(instance) / n for n, instance in cases.items()}) == 1
        for n, instance in cases.items():
            assert PROBLEMS[name].signature.allows(instance)
            assert n - 3 <= len(instance["ops"]) <= n
