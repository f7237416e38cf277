"""A class as a candidate for a data structure. The methods that it has decide the ops."""

from dataclasses import replace
from typing import Any, TypeVar

from bitwitness.candidates.candidate import PythonFunction
from bitwitness.model.errors import InputError
from bitwitness.model.shapes import NULL, Results
from bitwitness.model.signature import Signature
from bitwitness.model.variant import Variant

_Function = TypeVar("_Function", bound=PythonFunction)


def trace_of(signature: Signature) -> dict[str, Any] | None:
    """What the worker needs to know in order to run a class. None if the problem has no ops."""
    results = signature.answer
    if not isinstance(results, Results):
        return None
    queries = [op for op, shape in results.by_op.items() if shape is not NULL]
    return {"field": results.of, "ops": list(results.by_op), "queries": queries}


def with_methods(candidate: _Function, signature: Signature, methods: list[str] | None) -> _Function:
    if methods is None:
        return candidate
    if not methods:
        raise InputError(
            f"{candidate.name} needs a method named after an op: {', '.join(signature.op_names)}"
        )
    with_ops = [word for word, ops in signature.optional.items() if set(ops) & set(methods)]
    include = frozenset([*with_ops, *signature.ranges])
    withheld_anyway = [op for word in signature.on_request - include for op in signature.optional[word]]
    without_ops = frozenset(signature.op_names).difference(methods, withheld_anyway)
    declared = Variant(include=include, without_ops=without_ops)
    return replace(candidate, declared=declared, methods=tuple(methods), on_request=signature.on_request)
