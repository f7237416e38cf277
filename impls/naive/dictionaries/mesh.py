"""A simplicial mesh with one dict entry for each of its f faces.

Source: the textbook table from a face to its opposite vertices.
Time: O(1) expected and amortised for each op.
Space: Θ(f) words.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op


def mesh(dimension: int, size: int, ops: list[list[Any]]) -> list[list[int] | None]:
    """The results of `ops` on a mesh that starts empty.

    >>> mesh(2, 4, [["insert", [0, 1, 2]], ["insert", [1, 2, 3]], ["find", [2, 1]], ["find", [0, 3]]])
    [None, None, [0, 3], []]
    """
    opposite: dict[frozenset[int], set[int]] = {}
    results: list[list[int] | None] = []
    for op in ops:
        result: list[int] | None = None
        match op:
            case ["insert", simplex]:
                for vertex in simplex:
                    opposite.setdefault(frozenset(simplex) - {vertex}, set()).add(vertex)
            case ["delete", simplex]:
                for vertex in simplex:
                    face = frozenset(simplex) - {vertex}
                    if others := opposite.pop(face, set()) - {vertex}:
                        opposite[face] = others
            case ["find", corners]:
                result = sorted(opposite.get(frozenset(corners), ()))
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
