import random

import numpy as np
import pytest

from bitwitness.impls.packed.dictionaries.cardinal_tree import CardinalTree
from bitwitness.model.errors import InputError


@pytest.mark.parametrize(("size", "slots"), [(60, 2), (1 << 30, 1 << 30)])
def test_agrees_with_a_model_through_refusals(size, slots):
    rng, root, place = random.Random(size), size - 1, {}
    tree = CardinalTree(size, slots, root, seed=0)
    labels = sorted({0, root, *(rng.randrange(size) for _ in range(50))})
    for step in range(1200):
        node, spot = rng.choice(labels), (rng.choice([root, 0, *place]), rng.choice((0, slots - 1)))
        if rng.random() < (0.8 if step < 700 else 0.1):
            fits = spot[0] in (root, *place) and spot not in place.values() and node not in (root, *place)
            if fits or place.get(node) == spot:
                tree.attach(*spot, node)
                place[node] = spot
            else:
                with pytest.raises(InputError):
                    tree.attach(*spot, node)
        elif node == root or any(parent == node for parent, _ in place.values()):
            with pytest.raises(InputError):
                tree.detach(node)
        else:
            tree.detach(node)
            place.pop(node, None)
        assert tree.child(*spot) == next((child for child in place if place[child] == spot), None)
        assert tree.parent(np.array(labels)).tolist() == [place.get(label, [-1])[0] for label in labels]
        assert len(tree) == len(place) + 1


def test_a_node_of_huge_degree_fills_and_drains():
    n = 30_000
    tree, leaves = CardinalTree(n + 1, n, seed=0), np.random.default_rng(0).permutation(n) + 1
    tree.attach(0, np.arange(n), leaves)
    assert np.array_equal(tree.child(0, np.arange(n)), leaves)
    tree.detach(leaves)
    assert (len(tree), tree.child(0, 5)) == (1, None)
    assert tree.memory_bits <= 2560 + 16


@pytest.mark.parametrize(
    ("op", "arguments", "message"),
    [
        ("attach", (0, 0, 3), "node is 3, but slot 0 of node 0 is occupied by node 1"),
        ("attach", (3, 0, 4), "parent is 3, which is not in the tree"),
        ("attach", (0, 1, 2), "node is 2, which is in the tree already"),
        ("attach", (0, 1, 0), "node is 0, which is in the tree already"),
        ("attach", (0, np.array([1, 2]), np.array([3, 4])), r"slot\[1\] is 2, but node 0 has 2 slot"),
        ("child", (2, 0), "slot is 0, but node 2 has 0 slot"),
        ("detach", (np.array([4, 1]),), r"node\[1\] is 1, which is not a leaf"),
        ("detach", (0,), "node is 0, which is the root"),
        ("parent", (5,), "node is 5, but must be at most 4"),
    ],
)
def test_refusals(op, arguments, message):
    tree = CardinalTree(5, np.array([2, 1, 0, 1, 1]))
    tree.attach(np.array([0, 1]), 0, np.array([1, 2]))
    with pytest.raises(InputError, match=message):
        getattr(tree, op)(*arguments)
    assert tree.parent(np.arange(5)).tolist() == [-1, 0, 1, -1, -1]


def test_a_batch_stops_at_the_refused_item():
    tree = CardinalTree(5, 2)
    with pytest.raises(InputError, match=r"node\[1\] is 2, but slot 0 of node 0 is occupied by node 1"):
        tree.attach(0, np.array([0, 0, 1]), np.array([1, 2, 3]))
    assert tree.parent(np.arange(4)).tolist() == [-1, 0, -1, -1]


@pytest.mark.parametrize("arguments", [(0, 2), (3, -1), (3, np.array([1])), (3, 2, 3), (3, [1, 1, 1])])
def test_bad_parameters(arguments):
    with pytest.raises(InputError):
        CardinalTree(*arguments)
