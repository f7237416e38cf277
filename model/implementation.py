"""How a tier declares a built-in, and how a built-in refuses an op."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from importlib import import_module
from typing import Any

from bitwitness.model.errors import InputError, brief
from bitwitness.model.workspace import Workspace


@dataclass(frozen=True, kw_only=True)
class Implementation:
    """One built-in for one problem.

    `target` is "module:function" under `bitwitness.impls`, imported on first use. Write it as one literal,
    so that a search for the function finds it. The function takes the instance's fields as keywords, after
    a `Workspace` if the built-in states a `bound`. It returns the answer, or yields it piece by piece in
    the form its problem's `collect` expects.
    """

    name: str
    problem: str
    target: str
    source: str
    time: str
    space: str
    bound: Callable[..., float] | None = None
    """Most working bits, from the instance's fields as keywords."""
    final_bound: Callable[..., float] | None = None
    """For structures that shrink: most bits still held when the last op's result is given."""
    max_size: int | None = None
    """For slow built-ins: the largest instance a check gives them."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Further keywords for the function."""
    parameters: Mapping[str, range] = field(default_factory=dict)
    """What a user may set. The function and the bounds take each as an optional keyword."""
    includes: tuple[str, ...] = ()
    """The words of `--include` whose ops, codes or ranges it has. A check gives it all of them."""
    checks_input: bool = False
    """Whether it refuses an invalid instance itself, so that `solve` can spare the model's slower check."""
    breaks: str | None = None
    """For `faulty` built-ins: a rule that the default check, or `profile`, must report."""

    @property
    def tier(self) -> str:
        return self.name.partition(".")[0]

    def with_parameters(self, given: Mapping[str, object]) -> Implementation:
        """The same built-in with these values, under a name that selects it again."""
        for name, value in given.items():
            if name not in self.parameters:
                known = f"; it has {', '.join(self.parameters)}" if self.parameters else ""
                raise InputError(f"{self.name} has no parameter {brief(name)} for {self.problem}{known}")
            allowed = self.parameters[name]
            if type(value) is not int or value not in allowed:
                raise InputError(
                    f"{name} is an integer from {allowed[0]} to {allowed[-1]}, not {brief(value)}"
                )
        if not given:
            return self
        return replace(
            self,
            name=f"{self.name}:{','.join(f'{name}={value}' for name, value in sorted(given.items()))}",
            options={**self.options, **given},
            bound=self.bound and partial(self.bound, **given),
            final_bound=self.final_bound and partial(self.final_bound, **given),
        )

    def function(self) -> Callable[..., Any]:
        module, _, name = self.target.partition(":")
        found: Callable[..., Any] = getattr(import_module(f"bitwitness.impls.{module}"), name)
        return found

    def run(self, instance: Mapping[str, Any], space: Workspace | None = None) -> Any:
        """The answer or its stream."""
        function = self.function()
        if self.bound is None:
            return function(**instance, **self.options)
        return function(space or Workspace(), **instance, **self.options)


def unknown_op(op: Sequence[Any]) -> InputError:
    """The error for an op that a built-in's dispatch does not name."""
    return InputError(f"this built-in does not know the op {brief(op)}")
