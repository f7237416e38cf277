"""Every problem in the catalog has a worked example, and its oracle agrees with it."""

import pytest
from worked_examples import EXAMPLES

import bitwitness
from bitwitness.catalog.problems import PROBLEMS


def test_every_problem_has_an_example():
    assert EXAMPLES.keys() == PROBLEMS.keys()


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_right_answer_passes(problem):
    example = EXAMPLES[problem]
    assert bitwitness.verify(problem, example.instance, example.right) is None


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_wrong_answer_breaks_its_rule_and_names_its_culprits(problem):
    example = EXAMPLES[problem]
    violation = bitwitness.verify(problem, example.instance, example.wrong)
    assert (violation.kind, violation.rule) == ("wrong", f"{problem}.{example.rule}")
    assert (violation.vertices, violation.items) == (example.vertices, example.items), violation.message
