"""The state machines draw valid ops, pass every built-in, and catch planted faults."""

import json
from itertools import count

import pytest
from hypothesis import HealthCheck, Phase, assume, settings
from hypothesis.stateful import run_state_machine_as_test

import bitwitness
from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.machines import steps
from bitwitness.generators.support.machines.drafter import Dice
from bitwitness.model import jsontext
from bitwitness.model.shapes import load_input
from bitwitness.strategies import state_machine

DRAFTERS = {name: problem.supply.drafter for name, problem in PROBLEMS.items() if problem.supply.drafter}
BUILTINS = [builtin for name in DRAFTERS for builtin in builtins_for(PROBLEMS[name])]


def run(machine, examples, length=10, shrink=False):
    chosen = settings(
        max_examples=examples,
        stateful_step_count=length,
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
        report_multiple_bugs=False,
        suppress_health_check=[HealthCheck.too_slow],
    )
    run_state_machine_as_test(machine, settings=chosen)


class Replayed:
    """The naive built-in as an object with methods, run on what `fault` makes of the trace so far."""

    def __init__(self, problem, fault, parameters):
        fields = PROBLEMS[problem].signature.fields
        self.instance = load_input(fields, {**parameters, "ops": []}, "instance")
        self.builtin, self.fault = builtins_for(PROBLEMS[problem], "naive")[0], fault

    def __getattr__(self, name):
        def method(*arguments):
            self.instance["ops"] += self.fault(name, *arguments)
            if name not in ("set", "put", "add", "insert", "attach", "delete", "detach", "remove"):
                return self.builtin.run(self.instance)[-1]
            return "ignored"

        return method


def replaying(problem, fault=lambda *op: [list(op)]):
    return state_machine(problem, lambda **parameters: Replayed(problem, fault, parameters))


@pytest.mark.parametrize("problem", DRAFTERS)
def test_every_op_is_drawn_and_valid_and_draining_empties(problem):
    signature, kind, drawn = PROBLEMS[problem].signature, DRAFTERS[problem], set()
    names = signature.narrowed().op_names
    for seed in range(12):
        dice = Dice(Rng(seed).below)
        drafter, ops = kind(kind.draw_parameters(dice)), []
        singles = ([name, *drafter.draw(name, dice)] for name in names * 20 if drafter.allows(name))
        for step in (singles, steps.fill(drafter, dice, 60), steps.drain(drafter, dice, 0)):
            for op in step:
                drafter.record(op)
                ops.append(op)
        assert list(drafter.removals()) == []
        signature.validate(load_input(signature.fields, {**drafter.parameters, "ops": ops}, "instance"))
        drawn |= {op[0] for op in ops}
    assert drawn == set(names)


@pytest.mark.parametrize("builtin", BUILTINS, ids=lambda builtin: f"{builtin.problem}-{builtin.name}")
def test_builtins_pass(builtin):
    lengths = []

    class Rerun(state_machine(builtin.problem, dict)):
        def catch_up(self):
            self.results = jsontext.exchange_form(run_builtin(builtin, self.instance))
            lengths.append(len(self.results))

    run(Rerun, examples=4, length=4)
    assert max(lengths) > 1


@pytest.mark.parametrize("problem", DRAFTERS)
def test_a_right_structure_passes(problem):
    run(replaying(problem), examples=3, length=3)


FAULTS = {
    "vla": lambda name, i, *bits: [[name, i, *(text[:63] for text in bits)]],
    "vld": lambda name, key, *data: [[name, key.lstrip("0"), *data]],
    "dynamic-graph": lambda name, *ends: [["delete", *ends]] * (name == "add") + [[name, *ends]],
    "ordered-set": lambda name, *values: [[name, *(x % 2**32 for x in values)]],
    "cardinal-tree": lambda *op: [] if op == ("detach", 0) else [list(op)],
    "mesh": lambda name, corners: (
        [] if name == "delete" and corners != sorted(corners) else [[name, corners]]
    ),
    "rank-index": lambda name, x: [["dense", x]],
    "rank-select": lambda name, x: [[name, x % 256 or x]],
    "parens": lambda name, i: [["findclose" if name == "enclose" and i > 64 else name, i]],
    "choice-dict": lambda *op: [] if op == ("remove", 63) else [list(op)],
    "base-array": lambda name, i, *digit: [[name, i, *(x % 256 for x in digit)]],
}


@pytest.mark.parametrize("problem", DRAFTERS)
def test_a_planted_fault_is_caught(problem):
    with pytest.raises(AssertionError, match=rf"^{problem}\.\w+: op \d+"):
        run(replaying(problem, FAULTS[problem]), examples=300, length=6)


class Strings(dict):
    set = dict.__setitem__

    def get(self, index):
        return super().get(index, "")


def test_a_failure_shrinks_to_an_instance_that_the_oracle_takes():
    class Forgetful(Strings):
        def get(self, index):
            return ""

    with pytest.raises(AssertionError, match=r"vla\.get") as caught:
        run(state_machine("vla", lambda size: Forgetful()), examples=50, length=4, shrink=True)
    (line,) = [line for line in caught.value.__notes__ if line.startswith("# instance: ")]
    instance = json.loads(line.removeprefix("# instance: "))
    assert len(instance["ops"]) <= 4
    answer = ["" if op[0] == "get" else None for op in instance["ops"]]
    assert bitwitness.verify("vla", instance, answer).rule == "vla.get"


@pytest.mark.parametrize(
    ("result", "error", "message"),
    [
        (object, AssertionError, r"vla\.malformed"),
        (count, AssertionError, r"vla\.malformed"),
        (int, AssertionError, r"vla\.malformed"),
        (lambda: 1 // 0, ZeroDivisionError, "by zero"),
    ],
)
def test_misbehaviour_fails(result, error, message):
    class Odd(Strings):
        def get(self, index):
            return result()

    with pytest.raises(error, match=message):
        run(state_machine("vla", lambda size: Odd()), examples=20)


def test_a_factory_can_decline_parameters():
    def small(size):
        assume(size <= 64)
        sizes.append(size)
        return Strings()

    sizes = []
    run(state_machine("vla", small), examples=10, length=2)
    assert len(set(sizes)) > 1


@pytest.mark.parametrize(
    ("problem", "factory", "message"),
    [("bfs", dict, "no state machine for 'bfs'"), ([], dict, "choices are"), ("vla", 3, "cannot be called")],
)
def test_bad_arguments_are_refused(problem, factory, message):
    with pytest.raises(bitwitness.InputError, match=message):
        state_machine(problem, factory)
