import pickle
import random

import numpy as np
import pytest

from bitwitness import packed
from bitwitness.model.errors import InputError


def a_set():
    members = packed.OrderedSet(2**64, seed=0)
    return members, [*range(1, 40), 2**63, 2**64 - 1], members.insert, members.delete


def a_star():
    tree = packed.CardinalTree(42, 42, seed=0)
    return tree, list(range(1, 42)), lambda x: tree.attach(0, x, x), tree.detach


@pytest.mark.parametrize("make", [a_set, a_star])
def test_data_stay_with_their_holder_and_go_with_it(make):
    rng, (structure, labels, add, remove), model = random.Random(0), make(), {}
    for _ in range(300):
        x, chance = rng.choice(labels), rng.random()
        if chance < 0.35:
            add(x)
            model.setdefault(x, (0, 0))
        elif chance < 0.5:
            remove(x)
            model.pop(x, None)
        elif x in model:
            length = rng.choice([0, 1, 63, 64])
            model[x] = rng.getrandbits(length), length
            structure.put(x, *model[x])
        data, lengths = structure.get(np.array(labels, np.uint64))
        assert list(zip(data.tolist(), lengths.tolist(), strict=True)) == [
            model.get(y, (0, -1)) for y in labels
        ]
        assert structure.get(x) == model.get(x)
    twin = pickle.loads(pickle.dumps(structure))
    assert [twin.get(x) for x in model] == list(model.values())


@pytest.mark.parametrize("make", [a_set, a_star])
def test_a_batch_stops_at_an_absent_holder_and_empty_data_take_no_space(make):
    structure, _, add, _ = make()
    add(np.array([1, 3]))
    without_data = structure.memory_bits
    with pytest.raises(InputError, match=r"x\[1\] is 2, which is absent"):
        structure.put(np.array([1, 2, 3]), 5, 3)
    assert [structure.get(x) for x in (1, 2, 3)] == [(5, 3), None, (0, 0)]
    assert structure.memory_bits > without_data
    structure.put(1, 0, 0)
    assert structure.memory_bits == without_data


def test_a_refused_detach_discards_only_the_data_of_the_nodes_that_went():
    tree = packed.CardinalTree(4, 2)
    tree.attach(np.array([0, 0, 1]), np.array([0, 1, 0]), np.array([1, 2, 3]))
    tree.put(np.arange(4), np.arange(4), 2)
    with pytest.raises(InputError, match="not a leaf"):
        tree.detach(np.array([2, 1, 3]))
    tree.attach(0, 1, 2)
    assert [tree.get(x) for x in range(4)] == [(0, 2), (1, 2), (0, 0), (3, 2)]
