"""Hypothesis state machines: a drafter draws the ops, a user's structure runs them, the oracle judges."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from typing import Any, ClassVar

from hypothesis import currently_in_test_context, note
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.machines import steps
from bitwitness.generators.support.machines.drafter import Dice, Drafter, Operation
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import NULL, Results, load_input
from bitwitness.worker.values import NotJson, json_value

# Far more than any right result holds, so that an endless iterator is a failure and not a hang.
_MOST_ITEMS = 100_000
_COUNTS = st.integers(0, 150)
_SEEDS = st.integers(0, 255)


def state_machine(problem: str, factory: Callable[..., Any]) -> type[RuleBasedStateMachine]:
    """A Hypothesis state machine that tests the structure `factory(**parameters)` on a problem with ops.

    The structure has a method named after each op. What an update returns is ignored. A wrong result
    raises `AssertionError` with the broken rule, and the shrunk trace is noted as a JSON instance.

    >>> from hypothesis import settings
    >>> from hypothesis.stateful import run_state_machine_as_test
    >>> class Strings(dict):
    ...     set = dict.__setitem__
    ...     def get(self, index):
    ...         return super().get(index, "")
    >>> machine = state_machine("vla", lambda size: Strings())
    >>> run_state_machine_as_test(machine, settings=settings(max_examples=3, deadline=None, database=None))
    """
    drafters = {name: each.supply.drafter for name, each in PROBLEMS.items() if each.supply.drafter}
    if not isinstance(problem, str) or problem not in drafters:
        raise unknown_name("state machine for", problem, drafters)
    if not callable(factory):
        raise InputError(f"the factory is {brief(factory)}, which cannot be called")
    found = PROBLEMS[problem]
    answer = found.signature.narrowed().answer
    assert isinstance(answer, Results)
    results = answer.by_op
    members = {
        "problem": found,
        "drafter_type": drafters[problem],
        "trace_field": answer.of,
        "factory": staticmethod(factory),
        "queries": frozenset(name for name, shape in results.items() if shape is not NULL),
        **{name: _op_rule(name) for name in results},
    }
    base = _Machine if drafters[problem].fills_by is None else _DynamicMachine
    return type(f"{problem.title().replace('-', '')}Machine", (base,), members)


@st.composite
def _drawn(draw: st.DrawFn, make: Callable[["_Machine", Dice], Any]) -> Any:
    return make(draw(st.runner()), Dice(lambda limit: draw(st.integers(0, limit - 1))))


def _op_rule(name: str) -> Callable[..., Any]:
    def step(self: _Machine, arguments: list[Any]) -> None:
        self.run([[name, *arguments]])

    step.__name__ = step.__qualname__ = name
    drawing = rule(arguments=_drawn(lambda machine, dice: machine.drafter.draw(name, dice)))
    return precondition(lambda machine: machine.drafter.allows(name))(drawing(step))


class _Machine(RuleBasedStateMachine):
    problem: ClassVar[Problem]
    drafter_type: ClassVar[type[Drafter]]
    trace_field: ClassVar[str]
    factory: ClassVar[Callable[..., Any]]
    queries: ClassVar[frozenset[str]]
    drafter: Drafter

    @initialize(parameters=_drawn(lambda self, dice: self.drafter_type.draw_parameters(dice)))
    def start(self, parameters: dict[str, Any]) -> None:
        self.drafter = self.drafter_type(parameters)
        self.ops: list[Operation] = []
        self.results: list[Any] = []
        self.instance = load_input(
            self.problem.signature.fields, {**parameters, self.trace_field: []}, "instance"
        )
        self.instance[self.trace_field] = self.ops
        self.structure = type(self).factory(**deepcopy(parameters))

    def run(self, ops: Iterable[Operation]) -> None:
        """One step. The oracle follows the whole trace, so it is asked once a step, not once an op."""
        for op in ops:
            self.drafter.record(op)
            self.ops.append(op)
        try:
            self.catch_up()
        finally:
            # After a crash too, since a wrong result before it is the first thing that went wrong.
            self._judge()

    def catch_up(self) -> None:
        """Give each new op its result."""
        for index in range(len(self.results), len(self.ops)):
            name, *arguments = op = self.ops[index]
            try:
                result = getattr(self.structure, name)(*deepcopy(arguments))
                self.results.append(json_value(result, _MOST_ITEMS) if name in self.queries else None)
            except NotJson as error:
                self._note_trace(index + 1)
                message = f"{self.problem.name}.malformed: the result of op {index}, {brief(op)}, {error}"
                raise AssertionError(message) from None
            except Exception:
                self._note_trace(index + 1)
                raise

    def _judge(self) -> None:
        done = len(self.results)
        violation = self.problem.oracle.judge(
            {**self.instance, self.trace_field: self.ops[:done]}, self.results
        )
        if violation is not None:
            self._note_trace(done)
            raise AssertionError(str(violation))

    def _note_trace(self, length: int) -> None:
        if currently_in_test_context():
            instance = {**self.drafter.parameters, self.trace_field: self.ops[:length]}
            note(f"# instance: {jsontext.dumps(instance)}")


class _DynamicMachine(_Machine):
    @rule(count=_COUNTS, seed=_SEEDS)
    def fill(self, count: int, seed: int) -> None:
        self.run(steps.fill(self.drafter, Dice(Rng(seed).below), count))

    # One rule for both, because Hypothesis switches rules off at random and would seldom drain much.
    @rule(count=_COUNTS, keep=st.integers(0, 3), seed=_SEEDS)
    def fill_then_drain(self, count: int, keep: int, seed: int) -> None:
        dice = Dice(Rng(seed).below)
        self.run(steps.fill(self.drafter, dice, count))
        self.run(steps.drain(self.drafter, dice, keep))
