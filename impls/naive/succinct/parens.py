"""Balanced parentheses with every answer tabulated: 3N/2 dict entries.

Source: textbook matching with a stack.
Time: O(N) to build, O(1) for each op.
Space: Θ(N log N) bits.
"""

from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.implementation import unknown_op


def parens(bits: Bits, ops: list[list[Any]]) -> list[int | None]:
    """`findclose` and `findopen` give the partner; `enclose` gives where the pair around opens.

    >>> parens(Bits("110100"), [["findclose", 0], ["findopen", 4], ["enclose", 3], ["enclose", 0]])
    [5, 3, 0, None]
    """
    partner: dict[int, int] = {}
    enclosing: dict[int, int | None] = {}
    unclosed: list[int] = []
    for position, bit in enumerate(str(bits)):
        if bit == "1":
            enclosing[position] = unclosed[-1] if unclosed else None
            unclosed.append(position)
        else:
            opening = unclosed.pop()
            partner[opening], partner[position] = position, opening
    results: list[int | None] = []
    for op in ops:
        match op:
            case ["findclose" | "findopen", position]:
                results.append(partner[position])
            case ["enclose", position]:
                results.append(enclosing[position])
            case _:
                raise unknown_op(op)
    return results
