"""A check reports the declared rule of every faulty built-in in the catalog."""

from dataclasses import replace

import pytest
from plans import whole_plan

import bitwitness
from bitwitness.catalog.builtins import FAULTY, builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.impls.faulty.support.declaring import Mutant
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant

FAULTS = [fault for problem in PROBLEMS.values() for fault in builtins_for(problem, FAULTY)]
FAULTS = [fault for fault in FAULTS if not fault.breaks.startswith("profile.")]
# A mutant has the words of its built-in, wherever its fault lies.
IN_OPTIONAL_PARTS = [fault for fault in FAULTS if fault.includes and not isinstance(fault, Mutant)]
every_fault = pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: f"{fault.problem}-{fault.name}")


def light_plan(fault):
    domain = Domain(variant=Variant(include=frozenset(fault.includes)))
    return (case.instance for case in whole_plan(fault.problem, domain, light=True))


def broken_rule(fault, instance):
    """In this process, which is many times quicker than a check. The fault gets a copy, as it does there."""
    problem = PROBLEMS[fault.problem]
    try:
        answer = run_builtin(fault, problem.signature.load(jsontext.exchange_form(instance)))
    except Exception as error:
        return f"crash.{type(error).__name__}"
    violation = problem.oracle.judge(instance, jsontext.exchange_form(answer))
    return violation and violation.rule


def test_every_problem_has_a_fault():
    assert {fault.problem for fault in FAULTS} == set(PROBLEMS)


@every_fault
def test_the_light_plan_holds_a_case_that_breaks_the_rule(fault):
    assert any(broken_rule(fault, instance) == fault.breaks for instance in light_plan(fault))


@pytest.mark.long
@pytest.mark.parametrize("fault", IN_OPTIONAL_PARTS, ids=lambda fault: fault.name)
def test_a_fault_in_an_optional_op_or_code_is_right_without_it(fault):
    assert {broken_rule(fault, instance) for instance in light_plan(replace(fault, includes=()))} == {None}


@pytest.mark.parametrize("name", ["faulty.tagged-members", "faulty.signed-halves"])
@pytest.mark.parametrize(("bits", "right"), [(20, True), (32, False), (53, True), (64, True)])
def test_a_fault_of_32_bit_members_spares_other_universes(name, bits, right):
    (fault,) = builtins_for(PROBLEMS["ordered-set"], name)
    members = [1, 2 ** (bits - 1), 2**bits - 1]
    ops = [[op, x] for op in ("insert", "contains", "next") for x in members]
    assert (broken_rule(fault, {"universe": 2**bits, "ops": ops}) is None) == right


@pytest.mark.long
@every_fault
def test_the_default_check_reports_the_rule(fault):
    findings = bitwitness.check(fault.problem, impl=fault.name).findings
    (finding,) = [finding for finding in findings if finding.rule == fault.breaks]
    assert finding.kind != "flaky"
    if finding.kind == "wrong":
        assert bitwitness.verify(fault.problem, finding.instance, finding.answer).rule == fault.breaks
        assert bitwitness.verify(fault.problem, finding.instance, finding.expected) is None
