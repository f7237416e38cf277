"""Other customary ways for a structure to count, and to say that there is nothing."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from bitwitness.model.problems.traces import invalid_op
from bitwitness.model.shapes import INTEGER, Index, Integer, Nullable, Record, Results, Shape, Tagged, Trace
from bitwitness.model.signature import Convention, Instance, Signature, Solve

INCLUSIVE_RANK = "inclusive-rank"
SELECT_FROM_0 = "select-from-0"
MINUS_ONE = "minus-one"

# For each convention, the ops that mean with the argument j what the standard ones mean with j + 1.
ONE_LOWER = {INCLUSIVE_RANK: ("rank", "rank0"), SELECT_FROM_0: ("select", "select0")}

_COUNTS_POSITION = "counts position j itself in a rank"


def _trace(signature: Signature) -> Trace:
    trace = signature.fields.fields["ops"]
    assert isinstance(trace, Trace)
    return trace


def _with_shapes(
    signature: Signature, arguments: Mapping[str, tuple[Shape, ...]], results: Mapping[str, Shape]
) -> Signature:
    fields = Record({**signature.fields.fields, "ops": Trace(Tagged(arguments), results)})
    return replace(signature, fields=fields, answer=Results(results, of="ops"))


def _one_lower(
    name: str, summary: str, argument: Shape, refusal: Callable[[int, Instance], str | None]
) -> Convention:
    """`refusal` says in the candidate's terms why an argument is not valid."""
    names = ONE_LOWER[name]

    def posed(instance: Instance) -> Instance:
        ops = [[op[0], op[1] - 1] if op[0] in names else op for op in instance["ops"]]
        return {**instance, "ops": [op for op in ops if op[0] not in names or op[1] >= 0]}

    def standard(instance: Instance) -> Instance:
        return {**instance, "ops": [[op[0], op[1] + 1] if op[0] in names else op for op in instance["ops"]]}

    def validate(signature: Signature, instance: Instance) -> None:
        for index, op in enumerate(instance["ops"]):
            if op[0] in names and (reason := refusal(op[1], instance)):
                raise invalid_op(index, op, reason)
        signature.validate(standard(instance))

    def measure(standard_measure: Callable[[Instance], int], instance: Instance) -> int:
        return standard_measure(standard(instance))

    def in_its_terms(signature: Signature) -> Signature:
        trace = _trace(signature)
        arguments = {op: (argument,) if op in names else old for op, old in trace.item.arguments.items()}
        return replace(
            _with_shapes(signature, arguments, trace.results),
            validate=partial(validate, signature),
            measures={word: partial(measure, each) for word, each in signature.measures.items()},
        )

    return Convention(
        summary=summary,
        signature=in_its_terms,
        answer=lambda instance, solve: solve(standard(instance)),
        posed=posed,
        standard=standard,
    )


def _outside_bits(position: int, instance: Instance) -> str | None:
    length = len(instance["bits"])
    return None if 0 <= position < length else f"there are {length} bits, from 0"


def _ranks_with_members(instance: Instance, solve: Solve) -> list[Any]:
    """Each rank is asked with a `contains`, since the rank of x + 1 may lie outside the universe."""
    ops = instance["ops"]
    asked = [each for op in ops for each in ([op, ["contains", op[1]]] if op[0] == "rank" else [op])]
    results = iter(solve({**instance, "ops": asked}))
    return [next(results) + next(results) if op[0] == "rank" else next(results) for op in ops]


INCLUSIVE_RANK_OF_BITS = _one_lower(INCLUSIVE_RANK, _COUNTS_POSITION, Index(of="bits"), _outside_bits)
INCLUSIVE_RANK_OF_MEMBERS = Convention(
    summary=_COUNTS_POSITION, signature=lambda signature: signature, answer=_ranks_with_members
)
SELECT_COUNTED_FROM_0 = _one_lower(
    SELECT_FROM_0,
    "calls the first one number 0 in a select",
    Integer(least=0),
    lambda k, instance: "counting starts at 0" if k < 0 else None,
)


def nullable_numbers(signature: Signature) -> list[str]:
    """The ops whose result is a number or null."""
    return [op for op, shape in _trace(signature).results.items() if shape == Nullable(INTEGER)]


def with_conventions(signature: Signature, counting: Mapping[str, Convention] | None = None) -> Signature:
    """With these ways to count, and with `minus-one` if a number may be null."""
    nullable = nullable_numbers(signature)

    def in_its_terms(signature: Signature) -> Signature:
        trace = _trace(signature)
        results = {**trace.results, **dict.fromkeys(nullable, INTEGER)}
        return _with_shapes(signature, trace.item.arguments, results)

    def answer(instance: Instance, solve: Solve) -> list[Any]:
        pairs = zip(instance["ops"], solve(instance), strict=True)
        return [-1 if result is None and op[0] in nullable else result for op, result in pairs]

    conventions = dict(counting or {})
    if nullable:
        conventions[MINUS_ONE] = Convention(
            summary="gives -1 for none", signature=in_its_terms, answer=answer
        )
    return replace(signature, conventions=conventions)
