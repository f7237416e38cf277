"""`rank-index` under each option: valid cases, right answers, and findings that shrink."""

from itertools import islice

import pytest

import bitwitness
from bitwitness import Bits
from bitwitness.catalog.builtins import right_answer
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.plan import planned_sources
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

RANK_INDEX = PROBLEMS["rank-index"]
ALL = frozenset({"all"})


@pytest.mark.parametrize(
    ("variant", "names"),
    [
        (Variant(without_ops=frozenset({"dense"})), "competitive elias zero"),
        (Variant(int_bits=7), "dense competitive elias zero"),
        (
            Variant(include=ALL, conventions=frozenset({"lsb-first", "ranks-from-1"})),
            "dense competitive elias zero delta omega",
        ),
    ],
)
def test_cases_are_valid_and_inside_the_variant(variant, names):
    problem, domain, used = RANK_INDEX.under(variant), Domain(max_size=40, variant=variant), set()
    for source in planned_sources(problem.signature, problem.supply, Scope(0, domain, light=True)):
        for case in islice(source.instances, min(3, source.planned)):
            problem.signature.validate(case)
            assert domain.exclusion(problem.signature, case) is None, source.label
            assert len(right_answer(problem, case)) == len(case["ops"])
            used |= problem.signature.names_in(case)
    assert used == set(names.split())


def test_a_query_of_an_absent_number_is_refused():
    for bits, x in ("0111", 2), ("0111", 4), ("0111", -1), ("", 1):
        with pytest.raises(bitwitness.InputError, match=r"ops\[0\].*not one of the numbers"):
            bitwitness.solve("rank-index", code="elias", bits=bits, ops=[["dense", x]])


def test_a_bred_instance_gets_queries_that_fit_its_numbers():
    edited = {"code": "elias", "bits": Bits("1" + "010" + "00"), "ops": [["dense", 9], ["dense", 1]]}
    mended = RANK_INDEX.supply.mend(edited, Variant(without_ops=frozenset({"dense"})))
    assert mended == {"code": "elias", "bits": Bits("1010"), "ops": [["dense", 1], ["competitive", 2]]}


@pytest.mark.long
def test_a_finding_shrinks_with_its_queries():
    (finding,) = bitwitness.check("rank-index", impl="faulty.forward-cursor", cases=100, max_size=9).findings
    assert finding.size == len(finding.instance["ops"]) == 2
