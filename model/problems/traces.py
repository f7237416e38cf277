"""What the data-structure problems share: parameters, a list of ops, and one result for each op."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError, brief
from bitwitness.model.integers import largest_bound, largest_integer
from bitwitness.model.shapes import NULL, Record, Results, Shape, Tagged, Trace
from bitwitness.model.signature import Instance, Signature


class Op(NamedTuple):
    arguments: tuple[Shape, ...]
    result: Shape = NULL


def invalid_op(index: int, op: list[Any], reason: str) -> InputError:
    return InputError(f"instance.ops[{index}] is {brief(op)}, but {reason}")


def unknown_op(name: str) -> NotImplementedError:
    """For the end of a dispatch on ops. Loading refuses a user's unknown op, so this is our own fault."""
    return NotImplementedError(f"no case handles the op {name}")


def require_below(index: int, op: list[Any], values: list[int], what: str, limit: int) -> None:
    for value in values:
        if not 0 <= value < limit:
            raise invalid_op(index, op, f"the {what} is {limit}, and numbering starts at 0")


def require_at_least(instance: Instance, field: str, least: int) -> None:
    if instance[field] < least:
        raise InputError(f"instance.{field} is {brief(instance[field])}, but must be at least {least}")


def _fits(bound: str | None, instance: Instance, int_bits: int) -> bool:
    others = {name: value for name, value in instance.items() if name != bound}
    is_bound_held = bound is None or instance[bound] <= largest_bound(int_bits)
    return is_bound_held and (largest_integer(others) >> int_bits) == 0


def _magnitude(value: Any) -> int:
    """An order on parameters and arguments, in which shorter strings and lists come first."""
    if isinstance(value, int):
        return abs(value)
    if isinstance(value, list):
        return len(value) + sum(map(_magnitude, value))
    return int(f"1{value}", 2)


def _weight(instance: Instance) -> tuple[int, ...]:
    ops = instance["ops"]
    parameters = [value for name, value in instance.items() if name != "ops"]
    items = len(ops) + sum(len(value) for value in parameters if isinstance(value, Bits | list))
    arguments = sum(_magnitude(argument) for op in ops for argument in op[1:])
    return len(ops), items, *map(_magnitude, parameters), arguments


def _results(stream: Iterator[Any]) -> list[Any]:
    """A result that is itself a stream must be used up before the next op runs."""
    return [list(result) if isinstance(result, Iterator) else result for result in stream]


def with_ops(signature: Signature, ops: Mapping[str, Op]) -> Signature:
    """The same problem, with these types for its ops."""
    trace = _trace(ops)
    fields = Record({**signature.fields.fields, "ops": trace})
    return replace(signature, fields=fields, answer=Results(trace.results, of="ops"))


def _trace(ops: Mapping[str, Op]) -> Trace:
    results = {tag: op.result for tag, op in ops.items()}
    return Trace(Tagged({tag: op.arguments for tag, op in ops.items()}), results)


def trace_signature(
    name: str,
    summary: str,
    parameters: Mapping[str, Shape],
    ops: Mapping[str, Op],
    validate: Callable[[Instance], None],
    *,
    traits: Mapping[str, Callable[[Instance], bool]],
    measures: Mapping[str, Callable[[Instance], int]],
    other_sizes: Mapping[str, Callable[[Instance], int]],
    optional: Mapping[str, tuple[str, ...]] | None = None,
    bound: str | None = None,
) -> Signature:
    """`bound` names a parameter that values lie below, and that may itself be just too large to be one."""
    trace = _trace(ops)
    return Signature(
        name=name,
        summary=summary,
        fields=Record({**parameters, "ops": trace}),
        answer=Results(trace.results, of="ops"),
        validate=validate,
        size=lambda instance: len(instance["ops"]),
        unit="ops",
        weight=_weight,
        traits=traits,
        measures=measures,
        other_sizes=other_sizes,
        optional=optional or {},
        fits=partial(_fits, bound),
        collect=_results,
    )
