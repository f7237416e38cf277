import random
from itertools import combinations

import numpy as np
import pytest

from bitwitness.impls.packed.dictionaries.mesh import Mesh
from bitwitness.model.errors import InputError


@pytest.mark.parametrize("dimension", [2, 3, 4, 6])
@pytest.mark.parametrize("size", [9, 1 << 30])
def test_agrees_with_a_model_through_refusals(dimension, size):
    rng, mesh = random.Random(size), Mesh(dimension, size, seed=0)
    vertices = sorted({0, 1, size - 1, *rng.sample(range(size), 7)})
    model = {face: set() for face in combinations(vertices, dimension)}
    faces = np.array(list(model))[:, ::-1]
    for step in range(500):
        simplex = rng.sample(vertices, dimension + 1)
        sides = [(model[tuple(sorted(set(simplex) - {apex}))], apex) for apex in simplex]
        if rng.random() < (0.2 if step < 250 else 0.9):
            mesh.delete(simplex)
            for opposite, apex in sides:
                opposite.discard(apex)
        elif any(len(opposite | {apex}) > 2 for opposite, apex in sides):
            with pytest.raises(InputError):
                mesh.insert(simplex)
        else:
            mesh.insert(simplex)
            for opposite, apex in sides:
                opposite.add(apex)
        assert mesh.find(faces).tolist() == [[*sorted(opposite), -1, -1][:2] for opposite in model.values()]
        assert mesh.find(simplex[1:]) == sorted(sides[0][0])
        assert len(mesh) * (dimension + 1) == sum(map(len, model.values()))


@pytest.mark.parametrize("dimension", [2, 3, 5])
@pytest.mark.parametrize("stride", [1, 100_000])
def test_a_fan_round_one_vertex_fills_and_drains(dimension, stride):
    n, mesh = 10_000, Mesh(dimension, 1 << 30, seed=0)
    rim = stride * np.arange(4, n + 5)
    fan = np.column_stack([np.tile(np.arange(dimension - 1), (n, 1)), rim[:-1], rim[1:]])
    mesh.insert(fan)
    assert np.array_equal(mesh.find(fan[1:, :-1]), np.column_stack([rim[:-2], rim[2:]]))
    mesh.delete(fan)
    assert len(mesh) == 0
    assert mesh.memory_bits <= (2560 if dimension <= 3 else 5400)


def test_a_batch_stops_at_a_third_simplex_and_leaves_none_of_its_faces():
    mesh = Mesh(2, 9)
    with pytest.raises(InputError, match=r"simplex\[2\] .* third simplex on the face \[0, 1\]"):
        mesh.insert(np.array([[0, 1, 2], [0, 1, 3], [4, 1, 0], [5, 6, 7]]))
    assert [mesh.find(face) for face in ([0, 1], [1, 4], [0, 4], [5, 6])] == [[2, 3], [], [], []]


@pytest.mark.parametrize(
    ("simplex", "message"),
    [
        ([0, 1], "simplex must be 3 vertices"),
        ("012", "simplex must be 3 vertices"),
        (np.array(3), "simplex must be 3 vertices"),
        ([0, 1, 9], r"simplex\[2\] is 9"),
        ([0, 1, True], r"simplex\[2\] must be an integer"),
        ([1, 0, 1], "simplex has vertex 1 twice"),
        (np.array([[0, 1, 2], [3, 4, 4]]), r"simplex\[1\] has vertex 4 twice"),
        (np.array([[0, 1, 2], [3, 4, -1]]), r"simplex\[:, 2\]\[1\] is -1"),
        (np.zeros((1, 3)), "must hold integers"),
        (np.zeros((2, 4), int), "3 columns, not 4"),
    ],
)
def test_a_malformed_simplex_changes_nothing(simplex, message):
    mesh = Mesh(2, 9)
    with pytest.raises(InputError, match=message):
        mesh.insert(simplex)
    assert len(mesh) == 0
