"""The mesh's strings in any dimension, and the step from faces to edges in Theorem 8.1."""

from itertools import combinations, permutations, product
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries.mesh import Mesh, mesh_bits
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.workspace import Workspace


def kuhn_mesh(dimension, side):
    """Each cube of a grid, cut along its diagonal."""
    steps = [(side + 1) ** axis for axis in range(dimension)]
    for cell, order in product(product(range(side), repeat=dimension), permutations(steps)):
        start = sum(x * step for x, step in zip(cell, steps, strict=True))
        yield [start + sum(order[:count]) for count in range(dimension + 1)]


def contents(dimension, size, simplices):
    *_, held = mesh_history({"dimension": dimension, "size": size, "ops": [["insert", s] for s in simplices]})
    return held


def assert_fills_and_drains(dimension, size, simplices):
    space, held = Workspace(), contents(dimension, size, simplices)
    mesh = Mesh(space, "faces", dimension, size)
    for simplex in simplices * 2:
        mesh.insert(simplex)
    assert len(mesh._faces) == held.entries
    stored = sum(key.bit_length() + data.bit_length() - 2 for key, data in mesh._faces.items())
    # Beside its differences, an entry has a label and a gamma code of up to 9 bits.
    assert stored <= held.entries * ((size - 1).bit_length() + 9) + (dimension + 2) * held.spans
    for simplex in simplices:
        assert simplex[0] in mesh.find(simplex[1:])
        mesh.delete(simplex)
        mesh.delete(simplex)
        assert simplex[0] not in mesh.find(simplex[1:])
    assert len(mesh._faces) == 0
    assert space.peak_bits <= mesh_bits(held, dimension, size)


@pytest.mark.parametrize(("dimension", "side"), [(2, 7), (3, 2), (4, 1), (5, 1)])
@pytest.mark.parametrize("scattered", [False, True])
def test_strings_fit_the_sum_over_faces(dimension, side, scattered):
    names = [0, 2**30 - 1, *Random(2).sample(range(1, 2**30 - 1), 62)] if scattered else range(64)
    simplices = [[names[v] for v in corners] for corners in kuhn_mesh(dimension, side)]
    assert_fills_and_drains(dimension, max(names) + 1, simplices)


@pytest.mark.parametrize("dimension", [2, 3, 9, 70])
def test_a_far_vertex_beside_consecutive_ones(dimension):
    face = list(range(1, dimension + 1))
    assert_fills_and_drains(dimension, 2**30, [[0, *face], [2**30 - 1, *face]])


def test_the_sum_over_edges_covers_that_over_faces_only_in_space():
    held = contents(3, 125, kuhn_mesh(3, 4))
    assert held.spans <= 10 * held.content + held.entries
    # Every triple lies in exactly one of these quadruples: n^3 faces on n^2 edges.
    blocks = [[a, b, c, a ^ b ^ c] for a, b, c in combinations(range(64), 3) if a ^ b ^ c > c]
    held = contents(3, 64, blocks)
    assert held.spans > 10 * held.content + held.entries
