import pickle
import random

import numpy as np
import pytest

from bitwitness import packed
from bitwitness.impls.packed.dictionaries import IMPLEMENTATIONS
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit

LENGTHS = [0, 1, 30, 63, 64, 65, 90, 127, 128, 129, 700]


def string(rng, lengths=LENGTHS):
    length = rng.choice(lengths)
    return rng.choice([0, (1 << length) - 1, (1 << length) >> 1, rng.getrandbits(length)]), length


def columns(strings):
    return [np.array(column, object) for column in zip(*strings, strict=True)]


def rows(*arrays):
    return list(zip(*[array.tolist() for array in arrays], strict=True))


def test_the_dictionary_agrees_with_a_dict():
    rng, table, model = random.Random(0), packed.BitDict(long=True, seed=0), {}
    keys = [string(rng) for _ in range(400)]
    for step in range(60):
        chosen = rng.choices(keys, k=rng.choice([1, 40]))
        if rng.random() < (0.2 if step < 30 else 0.7):
            table.delete(*columns(chosen))
            model = {key: data for key, data in model.items() if key not in chosen}
        else:
            data = [string(rng, LENGTHS[: rng.choice([5, 11])]) for _ in chosen]
            table.put(*columns(chosen), *columns(data))
            model.update(zip(chosen, data, strict=True))
        table = pickle.loads(pickle.dumps(table))
        assert rows(*table.get(*columns(keys))) == [model.get(key, (0, -1)) for key in keys]
        assert (table.get(*chosen[0]), len(table)) == (model.get(chosen[0]), len(model))
        assert sorted(rows(*table.entries())) == sorted(key + data for key, data in model.items())
    table.delete(*columns(keys))
    assert table.memory_bits <= 2560


def test_the_array_agrees_with_a_list():
    rng, strings, model = random.Random(1), packed.BitStringArray(150, long=True), [(0, 0)] * 150
    for _ in range(40):
        indices = rng.choices(range(150), k=rng.choice([1, 60]))
        data = [string(rng, LENGTHS[: rng.choice([5, 11])]) for _ in indices]
        strings.set(np.array(indices), *columns(data))
        for index, value in zip(indices, data, strict=True):
            model[index] = value
        assert rows(*strings.get(np.arange(150))) == model
        assert strings.get(indices[0]) == model[indices[0]]


def test_short_strings_take_the_same_space_where_long_ones_are_allowed():
    plain, long = packed.BitStringArray(99), packed.BitStringArray(99, long=True)
    long.set(98, 1, 5000)
    for strings in plain, long:
        strings.set(np.arange(99), 5, 40)
    assert long.memory_bits == plain.memory_bits


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((np.array([1, 2**70], object), 70, 0, 0), r"key\[1\] is .* 71 bit\(s\), but key_bits is 70"),
        ((1, 70, -1, 70), "data is -1"),
        ((1, 70, 2**20_000, 70), "takes 20001 bit"),
        ((1, 2**33, 0, 0), "key_bits is 8589934592"),
    ],
)
def test_a_bad_put_changes_nothing(arguments, message):
    table = packed.BitDict(long=True)
    with pytest.raises(InputError, match=message):
        table.put(*arguments)
    assert len(table) == 0


@pytest.mark.parametrize("lengths", [[65], [1, 64, 65], [3000], [1] * 99 + [100_000]])
@pytest.mark.parametrize("problem", ["vla", "vld"])
def test_memory_is_bounded_and_comes_back(problem, lengths):
    rng, count = random.Random(2), 600
    data = ["1" * rng.choice(lengths) for _ in range(2 * count)]
    if problem == "vla":
        ops = [["set", i % count, bits] for i, bits in enumerate(data + [""] * (count - 1))]
        instance = {"size": count, "ops": ops}
    else:
        ops = [["put", f"{i % count:b}", bits] for i, bits in enumerate(data)]
        instance = {"ops": ops + [["delete", f"{i:b}"] for i in range(count - 1)]}
    (builtin,) = [builtin for builtin in IMPLEMENTATIONS if builtin.problem == problem]
    space = Workspace()
    held = [space.bits for _ in builtin.run(instance, space)]
    assert space.peak_bits <= builtin.bound(**instance)
    assert held[-1] <= min(builtin.final_bound(**instance), max(held) / 4)
    assert space.bits == 0


@pytest.mark.parametrize("length", [128, 512, 20_000])
def test_a_run_of_long_strings_stays_inside_the_audits_allowance(length):
    keys = [f"{i:b}".ljust(length, "1") for i in range(256, 512)]
    instance = {"ops": [["put", key, key] for key in keys] + [["get", key] for key in keys]}
    (builtin,) = [builtin for builtin in IMPLEMENTATIONS if builtin.problem == "vld"]
    assert list(builtin.run(instance))[256:] == keys
    assert audit(builtin, instance).passed
