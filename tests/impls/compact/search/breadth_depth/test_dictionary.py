"""The dictionary of Theorem 1.2 on its own: against a dict, and its space and steps."""

import random
from itertools import islice
from math import log2

import pytest

from bitwitness.impls.compact.search.breadth_depth.dictionary import (
    CELLS,
    MOVES,
    STASH,
    CuckooTable,
    Dictionary,
    dictionary_bits,
)
from bitwitness.model.steps import StepCounter
from bitwitness.model.workspace import Workspace

# With 24-bit keys and 4-bit values, a bucket or an entry of the stash lies in at most three words.
UNIVERSE, VALUES = 1 << 24, 16
LOOKUP_STEPS = 2 * 3 + 2 * STASH
DELETE_STEPS = LOOKUP_STEPS + 6
INSERT_STEPS = DELETE_STEPS + 18 * MOVES + 4


def dictionary(space, capacity, seed=0, universe=UNIVERSE, values=VALUES):
    return Dictionary(space, "keys", universe=universe, capacity=capacity, values=values, seed=seed)


def colliding(count, capacity, seeds, sides=(0, 1)):
    """Keys that have the first bucket of these sides under all these seeds."""
    tables = [CuckooTable(Workspace(), "keys", UNIVERSE, capacity, VALUES, seed) for seed in seeds]
    keys = (
        key
        for key in range(UNIVERSE)
        if all(table.place(key, side)[0] == side for table in tables for side in sides)
    )
    return list(islice(keys, count))


def churn(keys, pool, capacity, rng, ops, values=VALUES):
    """Random ops on keys of the pool, which keep the dictionary nearly full."""
    model = {}
    for _ in range(ops):
        key = rng.choice(pool)
        assert keys.get(key) == model.get(key)
        if rng.random() < 0.8 and (key in model or len(model) < capacity):
            model[key] = rng.randrange(values)
            keys.insert(key, model[key])
        else:
            assert keys.delete(key) == (model.pop(key, None) is not None)
        assert (keys.get(key), key in keys, len(keys)) == (model.get(key), key in model, len(model))
    assert [keys.get(key) for key in pool] == [model.get(key) for key in pool]


def steps_of(counter, op, *arguments):
    before = counter.steps
    op(*arguments)
    return counter.steps - before


@pytest.mark.parametrize(
    ("universe", "capacity", "values"),
    [(1, 1, 1), (5, 5, 2), (64, 9, 5), (128, 128, 1), (300, 32, 5), (2**40, 64, 3), (2**64, 19, 2**70)],
)
def test_it_agrees_with_a_dict(universe, capacity, values):
    rng = random.Random(4)
    for seed in 0, 2**64 - 1:
        space = Workspace()
        keys = dictionary(space, capacity, seed, universe, values)
        pool = [0, universe - 1, *(rng.randrange(universe) for _ in range(2 * capacity))]
        for _ in range(2):
            churn(keys, pool, capacity, rng, 250, values)
            keys.clear()
            assert not any(key in keys for key in pool)
        assert space.peak_bits == dictionary_bits(universe, capacity, values)
        keys.release()
        assert space.bits == 0


@pytest.mark.parametrize(("seeds", "rebuilds"), [((7,), 1), ((7, 8), 2)])
def test_colliding_keys_fill_the_stash_and_then_force_new_seeds(seeds, rebuilds):
    counter, room = StepCounter(), 2 * CELLS + STASH
    keys, pool = dictionary(counter, 19, seed=7), colliding(room + 2, 19, seeds)
    for key in pool[:room]:
        assert steps_of(counter, keys.insert, key, key % VALUES) <= INSERT_STEPS
    for key in pool[:room]:
        assert max(steps_of(counter, keys.get, each) for each in pool) <= LOOKUP_STEPS
        assert steps_of(counter, keys.delete, key) <= DELETE_STEPS
        assert key not in keys
        keys.insert(key, key % VALUES)
    assert keys.rebuilds == 0
    keys.insert(pool[room], pool[room] % VALUES)
    assert keys.rebuilds == rebuilds
    assert [keys.get(key) for key in pool] == [*(key % VALUES for key in pool[:-1]), None]
    assert counter.peak_bits == 2 * counter.bits == 2 * dictionary_bits(UNIVERSE, 19, VALUES)


@pytest.mark.parametrize(("count", "sides"), [(16, (0, 1)), (30, (0, 1)), (60, (0,))])
def test_it_agrees_with_a_dict_on_colliding_keys(count, sides):
    keys = dictionary(Workspace(), 32, seed=3)
    churn(keys, colliding(count, 32, [3], sides), 32, random.Random(5), 500)
    assert bool(keys.rebuilds) == (count > 2 * CELLS + STASH)


def test_another_seed_scatters_colliding_keys():
    keys = dictionary(Workspace(), 32, seed=4)
    for key in colliding(32, 32, [3]):
        keys.insert(key, 0)
    assert (len(keys), keys.rebuilds) == (32, 0)


PATTERNS = {
    "random": lambda count: random.Random(6).sample(range(UNIVERSE), count),
    "consecutive": range,
    "high bits": lambda count: range(0, UNIVERSE, UNIVERSE // count),
}


@pytest.mark.parametrize("capacity", [64, 1024, pytest.param(1 << 16, marks=pytest.mark.long)])
@pytest.mark.parametrize("pattern", PATTERNS)
def test_every_op_takes_a_fixed_number_of_steps_also_when_full(pattern, capacity):
    counter, pool = StepCounter(), PATTERNS[pattern](2 * capacity)
    keys = dictionary(counter, capacity)
    for index, key in enumerate(pool):
        if index >= capacity:
            assert steps_of(counter, keys.delete, pool[index - capacity]) <= DELETE_STEPS
        assert steps_of(counter, keys.insert, key, 1) <= INSERT_STEPS
        assert steps_of(counter, keys.get, key) <= LOOKUP_STEPS
    assert keys.rebuilds == 0
    assert counter.steps <= 30 * len(pool)


def test_space_follows_the_theorem():
    for key_bits in range(0, 65, 4):
        for capacity in {min(2**key_bits, each) for each in (1, 9, 33, 1000, 2**20, 2**64)}:
            for r in 0, 1, 8, 100:
                entry = key_bits - log2(capacity) + r
                stated = 1.25 * (capacity + 7) * (entry + 4) + STASH * (key_bits + r) + 126
                assert dictionary_bits(2**key_bits, capacity, 2**r) <= stated


def test_what_does_not_fit_is_refused_and_nothing_is_lost():
    keys = dictionary(Workspace(), 1, universe=10)
    keys.insert(3, 1)
    with pytest.raises(ValueError, match="room for 1 keys"):
        keys.insert(4, 0)
    with pytest.raises(ValueError, match="no value 16"):
        keys.insert(3, VALUES)
    for key in -1, 10:
        for op in keys.get, keys.delete, lambda key: keys.insert(key, 0):
            with pytest.raises(IndexError, match="no key"):
                op(key)
    assert (keys.get(3), len(keys)) == (1, 1)
    with pytest.raises(ValueError, match="universe"):
        dictionary(Workspace(), 1, universe=2**64 + 1)
