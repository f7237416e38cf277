"""A simplicial mesh with one dict entry for each of its f faces.

Source: the textbook table from a face to its opposite vertices.
Time: O(1) expected and amortised for each op.
Space: Θ(f) words.
"""

from typing import Any


def mesh(dimension: int, size: int, ops: list[list[Any]]) -> list[list[int] | None]:
    """The results of `ops` on a mesh that starts empty.

    >>> mesh(2, 4, [["insert", [0, 1, 2]], ["insert", [1, 2, 3]], ["find", [2, 1]], ["find", [0, 3]]])
    [None, None, [0, 3], []]
    """
    opposite: dict[frozenset[int], set[int]] = {}
    results: list[list[int] | None] = []
    for name, vertices in ops:
        corners = frozenset(vertices)
        if name == "find":
            results.append(sorted(opposite.get(corners, ())))
            continue
        for vertex in corners:
            face = corners - {vertex}
            apexes = opposite.pop(face, set())
            (apexes.add if name == "insert" else apexes.discard)(vertex)
            if apexes:
                opposite[face] = apexes
        results.append(None)
    return results
