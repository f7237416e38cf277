"""The meshes are triangulations of a box: in their topology, and in exact volumes."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations
from math import factorial, prod

import pytest

from bitwitness.generators.dictionaries.triangulations import Triangulation, faces, irregular, with_holes
from bitwitness.generators.rng import Rng


def euler(simplices):
    parts = {part for s in simplices for k in range(1, len(s) + 1) for part in combinations(s, k)}
    return sum(1 if len(part) % 2 else -1 for part in parts)


def connected(simplices):
    reached = [simplices[0]]
    for simplex in reached:
        reached += [s for s in simplices if s not in reached and len(set(s) - set(simplex)) == 1]
    return len(reached) == len(simplices)


def volume(points):
    determinant = sum(
        (-1) ** sum(a > b for a, b in combinations(order, 2)) * prod(map(tuple.__getitem__, points, order))
        for order in permutations(range(len(points)))
    )
    return Fraction(determinant, prod(point[-1] for point in points) * factorial(len(points) - 1))


@pytest.mark.parametrize("sides", [[1, 1], [4, 3], [1, 1, 1], [3, 2, 2]], ids=str)
@pytest.mark.parametrize("changes", [0, 5, 60])
def test_a_box_stays_triangulated(sides, changes):
    mesh, rng, dimension = Triangulation(sides), Rng(changes), len(sides)
    for _ in range(changes):
        before = set(mesh.simplices)
        gone, new = mesh.change(rng)
        assert (set(gone), set(new)) == (before - set(mesh.simplices), set(mesh.simplices) - before)
    assert euler(mesh.simplices) == 1
    assert sum(abs(volume([mesh.points[v] for v in s])) for s in mesh.simplices) == prod(sides)

    across = {}
    for simplex in mesh.simplices:
        for face in faces(simplex):
            corners = [*face, *set(simplex) - set(face)]
            across.setdefault(face, []).append(volume([mesh.points[v] for v in corners]))
    for volumes in across.values():
        assert all(volumes)
        assert len(volumes) == 1 or (len(volumes) == 2 and prod(volumes) < 0)

    # The link of an inner vertex is a sphere, and that of any other a ball.
    for v, (*place, weight) in enumerate(mesh.points):
        link = [tuple(u for u in s if u != v) for s in mesh.simplices if v in s]
        inner = all(0 < x < side * weight for x, side in zip(place, sides, strict=True))
        assert connected(link)
        assert euler(link) == (1 - (-1) ** dimension if inner else 1)
        assert (set(Counter(face for s in link for face in faces(s)).values()) == {2}) == inner


@pytest.mark.parametrize(
    ("sides", "kinds"), [([4, 4], {(1, 2), (1, 3), (2, 2), (2, 4)}), ([2] * 3, {(1, 3), (1, 4), (2, 6)})]
)
def test_every_kind_of_change_occurs(sides, kinds):
    mesh, rng = Triangulation(sides), Rng(0)
    assert {tuple(map(len, mesh.change(rng))) for _ in range(300)} == kinds


@pytest.mark.parametrize("dimension", [2, 3])
def test_holes_change_the_topology(dimension):
    whole = irregular(dimension, 400, Rng(0)).simplices
    holed = with_holes(whole, Rng(0))
    assert set(holed) < set(whole)
    assert euler(holed) != euler(whole)
