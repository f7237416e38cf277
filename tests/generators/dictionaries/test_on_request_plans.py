"""Plans with `data`, `long` and `high-dimensions` are valid, keep to the options, and use the word."""

from collections import Counter
from itertools import islice

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.plan import planned_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

WORDS = {
    "vla": "long",
    "vld": "long",
    "mesh": "high-dimensions",
    "ordered-set": "data",
    "cardinal-tree": "data",
}
every_problem = pytest.mark.parametrize("name", WORDS)


def posed(name, **terms):
    return PROBLEMS[name].under(Variant(include=frozenset({WORDS[name]}), **terms))


def uses_by_kind(name, most, *, light, max_size=None, **terms):
    problem, uses = posed(name, **terms), Counter()
    signature, domain = problem.signature, Domain(max_size=max_size, variant=problem.variant)
    for source in planned_sources(signature, problem.supply, Scope(0, domain, light=light)):
        for instance in islice(
            source.instances, min(source.planned, most * (5 if source.kind == "exhaustive" else 1))
        ):
            signature.load(instance)
            assert domain.exclusion(signature, instance) is None, source.label
            uses[source.kind] += bool(signature.lacking(Variant(), instance))
    return uses


@every_problem
def test_a_light_plan_uses_the_word(name):
    uses = uses_by_kind(name, 6, light=True, max_size=60)
    assert all(uses[kind] for kind in ("exhaustive", "random", "boundary", "sweep"))


@pytest.mark.long
@every_problem
@pytest.mark.parametrize("options", [{}, {"int_bits": 7}, {"int_bits": 16}, {"max_size": 5}], ids=str)
def test_a_whole_plan_is_valid(name, options):
    assert uses_by_kind(name, 10**6, light=False, **options)["random"] > 50


@every_problem
@pytest.mark.parametrize("n", [16, 200])
def test_its_workloads_use_it_and_the_others_never_do(name, n):
    problem = posed(name)
    for family, workload in problem.supply.workloads_under(problem.variant).items():
        instance = problem.signature.load(workload(n, Rng(0)))
        assert len(instance["ops"]) == n
        is_its_own = family not in problem.supply.workloads
        fewer = posed(name, without_ops=frozenset({"finger", "parent"})).variant
        for variant in (fewer, Variant()):
            assert (
                bool(problem.signature.lacking(Variant(), problem.supply.narrow(instance, variant)))
                == is_its_own
            )
