"""An op that a built-in does not name is refused, and never run as another."""

import pytest

from bitwitness import Bits, InputError
from bitwitness.catalog.builtins import FAULTY, builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS

PARAMETERS = {
    "bits": Bits("1100"),
    "code": "zero",
    "size": 4,
    "base": 3,
    "universe": 4,
    "slots": [2, 2],
    "root": 0,
    "dimension": 2,
}
WITH_OPS = [
    builtin
    for problem in PROBLEMS.values()
    if "ops" in problem.signature.fields.fields
    for builtin in builtins_for(problem) + builtins_for(problem, FAULTY)
]


@pytest.mark.parametrize("builtin", WITH_OPS, ids=lambda builtin: f"{builtin.problem}-{builtin.name}")
def test_an_unknown_op_is_refused(builtin):
    fields = PROBLEMS[builtin.problem].signature.fields.fields
    parameters = {name: PARAMETERS[name] for name in fields if name != "ops"}
    # Some structures have a method `release`, which is no op.
    for op in ["unheard-of", 1], ["release"]:
        with pytest.raises(InputError, match=f"does not know the op .*{op[0]}"):
            run_builtin(builtin, {**parameters, "ops": [op]})
