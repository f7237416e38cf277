from collections import Counter
from itertools import islice

import pytest

import bitwitness
from bitwitness.campaigns.breeder import Breeder
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.breeding.relations import RELATIONS
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain


@pytest.mark.parametrize("name", PROBLEMS)
def test_bred_cases_are_valid_and_inside_the_domain(name):
    problem, domain = PROBLEMS[name], Domain(frozenset({"loops"}), 5)
    cases = Breeder(problem, Scope(0, domain), 2, []).cases()
    bred = list(islice((case for case in cases if case.source.kind == "derived"), 120))
    assert Counter(case.source.label for case in bred)["mutated"] > 40
    for case in bred:
        assert problem.signature.load(jsontext.exchange_form(case.instance)) == case.instance
        assert domain.exclusion(problem.signature, case.instance) is None


@pytest.mark.parametrize("relation", RELATIONS)
def test_a_relation_changes_the_pair_and_keeps_its_verdict(relation):
    a, b = bitwitness.Graph([[1], [0, 2], [1, 3], [2]]), bitwitness.Graph([[2], [3], [0, 3], [1, 2]])
    for root_b, verdict in ((1, True), (2, False)):
        instance = {"a": a, "b": b, "root_a": 0, "root_b": root_b}
        changed = RELATIONS[relation](PROBLEMS["rooted-tree-iso"].signature.fields, instance, Rng(1))
        assert changed != instance
        assert bitwitness.verify("rooted-tree-iso", changed, verdict) is None
