"""A check reports the declared rule of every faulty built-in in the catalog."""

import pytest

import bitwitness
from bitwitness.catalog.builtins import FAULTY, builtins_for
from bitwitness.catalog.problems import PROBLEMS

FAULTS = [fault for problem in PROBLEMS.values() for fault in builtins_for(problem, FAULTY)]
FAULTS = [fault for fault in FAULTS if not fault.breaks.startswith("profile.")]
every_fault = pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: f"{fault.problem}-{fault.name}")


def findings_by_rule(report, fault):
    found = [finding for finding in report.findings if finding.problem == fault.problem]
    by_rule = {finding.rule: finding for finding in found}
    assert len(by_rule) == len(found), "a rule was reported twice"
    return by_rule


def assert_caught(fault, findings):
    assert fault.breaks in findings
    finding = findings[fault.breaks]
    assert finding.kind != "flaky"
    if finding.kind == "wrong":
        assert bitwitness.verify(fault.problem, finding.instance, finding.answer).rule == fault.breaks
        assert bitwitness.verify(fault.problem, finding.instance, finding.expected) is None


def test_every_problem_has_a_fault():
    assert {fault.problem for fault in FAULTS} == set(PROBLEMS)


@every_fault
def test_a_light_check_reports_the_rule(fault):
    # Naming no problem selects the light plan. Most faults show in its first cases.
    for budget in ({"cases": 100}, {"max_size": 300}, {}):
        findings = findings_by_rule(bitwitness.check(impl=fault.name, shrink_time="1ms", **budget), fault)
        if fault.breaks in findings:
            break
    assert_caught(fault, findings)


@pytest.mark.long
@every_fault
def test_the_default_check_reports_the_rule(fault):
    assert_caught(fault, findings_by_rule(bitwitness.check(fault.problem, impl=fault.name), fault))
