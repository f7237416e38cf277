"""An op that is added to a problem must get its own case. It must never run as one of the others."""

import pytest
from worked_examples import EXAMPLES

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.machines.drafter import Dice

STRUCTURES = [name for name, example in EXAMPLES.items() if "ops" in example.instance]


# These two check the first argument of any op, and need no case for each.
@pytest.mark.parametrize("name", [name for name in STRUCTURES if name not in ("choice-dict", "base-array")])
def test_validation_refuses_an_op_that_it_has_no_case_for(name):
    signature = PROBLEMS[name].signature
    instance = signature.load(EXAMPLES[name].instance)
    with pytest.raises((NotImplementedError, KeyError), match="novel"):
        signature.validate({**instance, "ops": [["novel", 0]]})


@pytest.mark.parametrize("name", STRUCTURES)
def test_a_drafter_refuses_an_op_that_it_has_no_case_for(name):
    drafter, dice = PROBLEMS[name].supply.drafter, Dice(Rng(0).below)
    with pytest.raises((NotImplementedError, KeyError), match="novel"):
        drafter(drafter.draw_parameters(dice)).draw("novel", dice)
