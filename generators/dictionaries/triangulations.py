"""Real meshes: a box of grid cubes cut into simplices, and changes that keep it a triangulation."""

from itertools import accumulate, combinations, permutations, product
from math import factorial, prod

from bitwitness.generators.rng import Rng

# Corners in rising order.
Simplex = tuple[int, ...]

# The simplices that go, and those that take their place.
Change = tuple[list[Simplex], list[Simplex]]


def faces(simplex: Simplex) -> list[Simplex]:
    return list(combinations(simplex, len(simplex) - 1))


def box_sides(dimension: int, simplices: int) -> list[int]:
    """Cubes along each axis of a nearly cubic box with at least so many simplices."""
    sides = [1] * dimension
    while prod(sides) * factorial(dimension) < simplices:
        sides[sides.index(min(sides))] += 1
    return sides


def grid_simplices(sides: list[int]) -> list[Simplex]:
    """Each path along a cube's edges from its lowest corner to its highest is a simplex."""
    strides = [prod(side + 1 for side in sides[axis + 1 :]) for axis in range(len(sides))]
    corners = map(
        sum, product(*(range(0, n * stride, stride) for n, stride in zip(sides, strides, strict=True)))
    )
    return [tuple(accumulate(steps, initial=corner)) for corner in corners for steps in permutations(strides)]


class Triangulation:
    """Points are homogeneous, with the weight last. So the sum of some lies strictly between them."""

    def __init__(self, sides: list[int]) -> None:
        self.dimension = len(sides)
        self.points = [(*point, 1) for point in product(*(range(side + 1) for side in sides))]
        self.simplices: list[Simplex] = []
        self._place: dict[Simplex, int] = {}
        self._on_face: dict[Simplex, list[Simplex]] = {}
        self._apply(([], grid_simplices(sides)))

    def change(self, rng: Rng) -> Change:
        """Flip an edge of a plane mesh, or split a face or a cell at a new point."""
        simplex = rng.choice(self.simplices)
        face = rng.choice(faces(simplex))
        flip = self._flip(face) if self.dimension == 2 and rng.chance(0.7) else None
        if flip:
            return self._apply(flip)
        return self._apply(
            self._split(face, self._on_face[face]) if rng.chance(0.5) else self._split(simplex, [simplex])
        )

    def _split(self, part: Simplex, around: list[Simplex]) -> Change:
        new = len(self.points)
        self.points.append(tuple(map(sum, zip(*(self.points[v] for v in part), strict=True))))
        return list(around), [(*(v for v in old if v != corner), new) for old in around for corner in part]

    def _flip(self, edge: Simplex) -> Change | None:
        """Only the diagonal of a strictly convex quadrilateral can be flipped."""
        around = self._on_face[edge]
        across = [v for triangle in around for v in triangle if v not in edge]
        if len(across) < 2 or self._turn(*across, edge[0]) * self._turn(*across, edge[1]) >= 0:
            return None
        return list(around), [tuple(sorted((*across, end))) for end in edge]

    def _turn(self, *corners: int) -> int:
        (a, b, c), (d, e, f), (g, h, i) = (self.points[v] for v in corners)
        return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)

    def _apply(self, change: Change) -> Change:
        for simplex in change[0]:
            place, last = self._place.pop(simplex), self.simplices.pop()
            if last != simplex:
                self.simplices[place], self._place[last] = last, place
            for face in faces(simplex):
                self._on_face[face].remove(simplex)
        for simplex in change[1]:
            self._place[simplex] = len(self.simplices)
            self.simplices.append(simplex)
            for face in faces(simplex):
                self._on_face.setdefault(face, []).append(simplex)
        return change


def irregular(dimension: int, simplices: int, rng: Rng) -> Triangulation:
    """At least so many simplices, of which about a third come from the grid."""
    mesh = Triangulation(box_sides(dimension, simplices // 3))
    while len(mesh.simplices) < simplices:
        mesh.change(rng)
    return mesh


def with_holes(simplices: list[Simplex], rng: Rng) -> list[Simplex]:
    """Without all that touch a few vertices, and without some others. The first one stays."""
    gone = {rng.choice(rng.choice(simplices)) for _ in range(1 + len(simplices) // 60)}
    return simplices[:1] + [s for s in simplices[1:] if gone.isdisjoint(s) and rng.chance(0.9)]
