"""Runs a trace of ops on a user's class, which has a method for each op that it offers."""

from __future__ import annotations

import inspect
from typing import Any, Callable, Iterator

from .serving import CannotStart


def op_methods(target: Any, trace: dict[str, Any]) -> list[str] | None:
    """None unless the target is such a class. One that is built from the ops themselves is just a function.

    `trace` names the `field` that holds the ops, all the `ops`, and the `queries` among them.
    """
    if not isinstance(target, type) or trace["field"] in _parameters(target):
        return None
    return [op for op in trace["ops"] if callable(getattr(target, op, None))]


def _parameters(structure: type) -> list[str]:
    try:
        return list(inspect.signature(structure).parameters)
    except ValueError:
        return []


def _builder(structure: type, parameters: list[str]) -> Callable[[dict[str, Any]], Any]:
    """By name if the constructor takes those names, or else in order, or else with none."""
    try:
        signature = inspect.signature(structure)
    except ValueError:
        # A compiled class has no signature to go by.
        return lambda values: structure(*values.values())

    def fits(*in_order: Any, **by_name: Any) -> bool:
        try:
            signature.bind(*in_order, **by_name)
        except TypeError:
            return False
        return True

    if fits(**dict.fromkeys(parameters)):
        return lambda values: structure(**values)
    if fits(*parameters):
        return lambda values: structure(*(values[name] for name in parameters))
    if fits():
        return lambda values: structure()
    raise CannotStart(f"its constructor must take ({', '.join(parameters)})")


def as_function(structure: type, fields: list[str], trace: dict[str, Any]) -> Callable[..., Iterator[Any]]:
    """A function of an instance's fields that yields each op's result. What an update returns is ignored."""
    build = _builder(structure, [field for field in fields if field != trace["field"]])
    methods, queries = set(op_methods(structure, trace) or ()), set(trace["queries"])

    def run(**instance: Any) -> Iterator[Any]:
        ops = instance.pop(trace["field"])
        built = build(instance)
        for name, *arguments in ops:
            if name not in methods:
                raise NotImplementedError(f"it has no method {name}")
            result = getattr(built, name)(*arguments)
            yield result if name in queries else None

    return run
