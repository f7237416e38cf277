"""A user's claim about space or time, such as `4*n + 4096`, as a function of an instance's measures."""

import ast
import math
import operator
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from bitwitness.model.errors import InputError, brief

# Also bounds the depth of the parser's and the evaluator's recursion.
_LONGEST = 200

_OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
}
# The function, and how many arguments it takes.
_FUNCTIONS: dict[str, tuple[Callable[..., float], int]] = {
    "log": (math.log2, 1),
    "log2": (math.log2, 1),
    "sqrt": (math.sqrt, 1),
    "ceil": (math.ceil, 1),
    "floor": (math.floor, 1),
    "min": (min, 2),
    "max": (max, 2),
}

_Term = Callable[[Mapping[str, int]], float]


def _place(measures: Mapping[str, int]) -> str:
    return ", ".join(f"{name} = {brief(size)}" for name, size in measures.items())


class Claim:
    """Only arithmetic is understood; the text is never run as code.

    >>> Claim("n*log2(4) + 2^3", ["n"]).at({"n": 10})
    28.0
    """

    def __init__(self, text: str, names: Collection[str], option: str = "--max-bits") -> None:
        self.text = text
        self._option = option
        self._names = names
        if len(text) > _LONGEST:
            raise self._refusal(f"it is longer than {_LONGEST} characters")
        self._source = text.strip().replace("^", "**")
        try:
            tree = ast.parse(self._source, mode="eval")
        except (SyntaxError, ValueError):
            raise self._refusal("it is not a formula such as '4*n + 4096'") from None
        self._term = self._compiled(tree.body)

    def at(self, measures: Mapping[str, int]) -> float:
        try:
            value = float(self._term(measures))
        except (ArithmeticError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            raise self._refusal(f"it has no finite value at {_place(measures)}")
        return value

    def positive_at(self, measures: Mapping[str, int]) -> float:
        value = self.at(measures)
        if value <= 0:
            raise self._refusal(f"it is not above 0 at {_place(measures)}")
        return value

    def _compiled(self, node: ast.expr) -> _Term:
        match node:
            case ast.Constant(int() | float() as number) if not isinstance(number, bool):
                return lambda measures: float(number)
            case ast.Name(name) if name in self._names:
                return lambda measures: float(measures[name])
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return self._call(_OPERATORS[type(sign)], [left, right])
            case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
                return self._call(_OPERATORS[type(sign)], [operand])
            case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS:
                function, count = _FUNCTIONS[name]
                if len(arguments) != count:
                    raise self._refusal(f"{name} takes {count} argument(s)")
                return self._call(function, arguments)
        known = ", ".join([*self._names, *(f"{name}()" for name in _FUNCTIONS)])
        part = brief(ast.get_source_segment(self._source, node))
        raise self._refusal(f"{part} is not understood; use numbers, + - * / ^, {known}")

    def _call(self, function: Callable[..., float], nodes: list[ast.expr]) -> _Term:
        terms = [self._compiled(node) for node in nodes]
        return lambda measures: function(*(term(measures) for term in terms))

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"{self._option} {brief(self.text)}: {reason}")


@dataclass(frozen=True)
class Claims:
    bits: Claim | None = None
    time: Claim | None = None
    """Only its growth counts, so a constant factor changes nothing."""
