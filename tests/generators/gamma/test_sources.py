"""Plans are valid, cheap where they must be, within their scope, and as exhaustive as they say."""

from itertools import islice

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.gamma.sequences import encoded, parsed
from bitwitness.generators.gamma.tiny import every_sequence, every_string
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.model.bits import Bits
from bitwitness.model.domain import Domain

SORT = PROBLEMS["gamma-sort"]


def planned(problem, domain, seed=0):
    sources = problem.supply.sources(Scope(seed, domain, light=True))
    return [(source, list(islice(source.instances, source.planned))) for source in sources]


@pytest.mark.parametrize("name", ["gamma-encode", "gamma-decode"])
def test_a_plan_is_valid_and_affordable(name):
    signature, largest = PROBLEMS[name].signature, {}
    for source, instances in planned(PROBLEMS[name], Domain()):
        for instance in instances:
            size, (_, values, tail) = signature.size(instance), parsed(instance)
            assert signature.allows(instance)
            assert size > 32 or signature.measures["N"](instance) <= 4_004
            assert max(values, default=0).bit_length() < 14_000
            assert source.kind == "exhaustive" or bool(tail) == source.label.startswith("cut-off")
            largest[source.label] = max(size, largest.get(source.label, 0))
    assert largest["counts with large numbers"] == largest["multiplicities"] == 65_537
    assert largest["one-giant"] >= 2_000


@pytest.mark.parametrize(
    "domain",
    [
        Domain(frozenset({"huge", "elias"}), 70),
        Domain(frozenset({"zero", "empty"}), 5),
        Domain(max_size=1),
        Domain(max_size=0),
    ],
)
@pytest.mark.parametrize("name", ["gamma-decode", "dense-rank"])
def test_a_plan_stays_in_its_domain(name, domain):
    problem = PROBLEMS[name]
    instances = [instance for _, instances in planned(problem, domain) for instance in instances]
    assert {domain.exclusion(problem.signature, instance) for instance in instances} == {None}


def test_the_seed_alone_decides():
    def plan(seed):
        return [instances for _, instances in planned(SORT, Domain(max_size=4), seed)]

    assert plan(1) == plan(1) != plan(2)


@pytest.mark.parametrize("code", ["elias", "zero"])
def test_every_sequence_is_every_valid_string(code):
    valid = [text for text in every_string(9) if SORT.signature.allows({"code": code, "bits": Bits(text)})]
    assert sorted(encoded(code, values) for values in every_sequence(code, 9)) == sorted(valid)


def test_labels_admit_what_a_domain_leaves_out():
    sources = planned(SORT, Domain(frozenset({"zero", "empty", "huge"}), 2))
    assert {source.label: source.planned for source, _ in sources if source.kind == "exhaustive"} == {
        "nonempty sequence up to 9 bits and 2 numbers in the elias code": 31 + 49,
        "nonempty sequence of up to 2 numbers from 1 to 4 in the elias code": 4 + 16,
    }


@pytest.mark.parametrize("family", SORT.supply.workloads)
def test_workloads_grow_linearly(family):
    small, large = (SORT.supply.workloads[family](n, Rng(n)) for n in (256, 2_048))
    assert (SORT.signature.size(small), SORT.signature.size(large)) == (256, 2_048)
    assert 7 < len(large["bits"]) / len(small["bits"]) < 11


@pytest.mark.parametrize("n", [256, 1_024, 4_096])
def test_the_round_n_workload_straddles_n(n):
    instance = SORT.supply.workloads["round-N"](n, Rng(n))
    values = parsed(instance).values
    assert len(set(values)) == n
    assert min(values) < len(instance["bits"]) < max(values)
