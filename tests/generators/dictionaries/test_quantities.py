"""Each quantity has a valid case at any value that its scope allows, and long traces pass every count."""

from itertools import groupby, islice

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.dictionaries.colliding_strings import POLYNOMIAL_PAIRS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.traces.sources import CHEAP_CAPACITY
from bitwitness.model.domain import Domain
from bitwitness.model.signature import SMALL
from bitwitness.model.variant import Variant

DELETIONS = {
    "vla": None,
    "vld": "delete",
    "dynamic-graph": "delete",
    "ordered-set": "delete",
    "cardinal-tree": "detach",
    "mesh": "delete",
}
NOT_HUGE = frozenset({"empty", "huge"})
DOMAINS = {
    "whole": Domain(),
    "not huge": Domain(NOT_HUGE),
    "no ops": Domain(max_size=0),
    "1 op": Domain(max_size=1),
    "32 ops": Domain(NOT_HUGE, 32),
    "33 ops": Domain(max_size=33),
    "200 ops": Domain(max_size=200),
    "8 bits": Domain(variant=Variant(int_bits=8)),
    "16 bits": Domain(variant=Variant(int_bits=16)),
    "32 bits": Domain(variant=Variant(int_bits=32)),
}
every_problem = pytest.mark.parametrize("name", DELETIONS)


def assert_fits(problem, domain, instance, label):
    problem.signature.validate(instance)
    assert domain.exclusion(problem.signature, instance) is None, label
    slots = instance.get("slots", ())
    universe = instance.get("universe", 0) if "huge" in domain.without else 0
    allocated = max(instance.get("size", 0), universe, len(slots), sum(slots))
    assert allocated <= (CHEAP_CAPACITY if len(instance["ops"]) <= SMALL else 2**20 + 16), label


def assert_quantities_fit(name, domain, most_work):
    problem = PROBLEMS[name].under(domain.variant)
    for quantity in problem.supply.quantities(Scope(0, domain)):
        top = min(quantity.most, int(most_work / quantity.cost)) if quantity.cost else quantity.most
        for value in {quantity.least, quantity.least + 1, 7, 2_049, top - 1, top}:
            if quantity.least <= value <= top and (instance := quantity.build(value, Rng(value))):
                assert_fits(problem, domain, instance, (quantity.label, value))


@every_problem
@pytest.mark.parametrize("domain", DOMAINS)
def test_quantities_keep_to_the_domain(name, domain):
    assert_quantities_fit(name, DOMAINS[domain], 150)


@pytest.mark.long
@every_problem
@pytest.mark.parametrize("domain", DOMAINS)
def test_larger_quantities_keep_to_the_domain(name, domain):
    assert_quantities_fit(name, DOMAINS[domain], 22_000)


@pytest.mark.parametrize("name", [name for name in DELETIONS if DELETIONS[name]])
def test_quantities_need_no_deletion(name):
    assert_quantities_fit(name, Domain(variant=Variant(without_ops=frozenset({DELETIONS[name]}))), 150)


@pytest.mark.long
@every_problem
@pytest.mark.parametrize("domain", [domain for domain in DOMAINS if "ops" in domain or domain == "8 bits"])
def test_boundary_sources_keep_to_a_narrow_domain(name, domain):
    problem = PROBLEMS[name].under(DOMAINS[domain].variant)
    for source in problem.supply.sources(Scope(1, DOMAINS[domain])):
        if source.kind == "boundary":
            for instance in source.instances:
                assert_fits(problem, DOMAINS[domain], instance, source.label)


def source_of(name, label, scope):
    return next(source for source in PROBLEMS[name].supply.sources(scope) if label in source.label)


def test_a_sweep_asks_at_every_count_on_the_way_up_and_down():
    sources = PROBLEMS["vla"].supply.sources(Scope(0, Domain()))
    *_, case = next(source for source in sources if source.label == "every entry count").instances
    present, asked = set(), []
    for name, index, *data in case["ops"]:
        if name == "get":
            asked.append(len(present))
        else:
            (present.add if data[0] else present.discard)(index)
    assert [count for count, _ in groupby(asked)] == [*range(4_200), *range(4_200, -1, -1), 1]


def test_a_narrowed_plan_has_longer_sequences_of_updates():
    source = source_of("vld", "updates", Scope(0, Domain(max_size=20)))
    cases = list(islice(source.instances, source.planned))
    assert source.label.startswith("sequence of up to 4 updates")
    assert len(set(map(str, cases))) == sum(6**length for length in range(5))


@pytest.mark.parametrize(("base", "modulus"), list(POLYNOMIAL_PAIRS))
def test_polynomial_pairs_collide(base, modulus):
    a, b = POLYNOMIAL_PAIRS[base, modulus]
    assert a != b
    assert a & b == 0
    assert sum((((a >> i) & 1) - ((b >> i) & 1)) * base**i for i in range(64)) % modulus == 0
