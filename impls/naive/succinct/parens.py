"""Balanced parentheses with every answer tabulated: a few words for each pair.

Source: textbook matching with a stack, and a tree of child and sibling pointers.
Time: O(N) to build, O(1) for each op.
Space: Θ(N log N) bits.
"""

from typing import Any

from bitwitness.model.bits import Bits
from bitwitness.model.implementation import unknown_op

_Links = dict[str, dict[int, int]]


def parens(bits: Bits, ops: list[list[Any]]) -> list[int | None]:
    """`findclose` and `findopen` give the partner; `enclose` gives where the pair around opens.

    The other ops take and give nodes, which are the pairs numbered from 0 in the order that they open.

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
    links: _Links | None = None
    results: list[int | None] = []
    for op in ops:
        match op:
            case ["findclose" | "findopen", position]:
                results.append(partner[position])
            case ["enclose", position]:
                results.append(enclosing[position])
            case ["parent" | "first_child" | "next_sibling" | "prev_sibling" as name, node]:
                links = links or _tree(str(bits))
                results.append(links[name].get(node))
            case _:
                raise unknown_op(op)
    return results


def _tree(text: str) -> _Links:
    """For each kind of link, where it leads from the nodes that have one."""
    links: _Links = {"parent": {}, "first_child": {}, "next_sibling": {}, "prev_sibling": {}}
    ancestors: list[int] = []
    just_closed: int | None = None
    node = 0
    for bit in text:
        if bit == "0":
            just_closed = ancestors.pop()
            continue
        if ancestors:
            links["parent"][node] = ancestors[-1]
            links["first_child"].setdefault(ancestors[-1], node)
        if just_closed is not None:
            links["prev_sibling"][node], links["next_sibling"][just_closed] = just_closed, node
        ancestors.append(node)
        just_closed = None
        node += 1
    return links
