import random

import numpy as np
import pytest

from bitwitness.impls.packed.dictionaries import IMPLEMENTATIONS, buckets
from bitwitness.impls.packed.dictionaries.vld import BitDict
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

EDGES = (0, 1, 2, 49, 50, 51, 63, 64)


def string(rng):
    length = rng.choice(EDGES) if rng.random() < 0.5 else rng.randrange(65)
    return rng.choice((0, (1 << length) - 1, rng.getrandbits(length), rng.getrandbits(length))), length


def columns(strings):
    values, lengths = zip(*strings, strict=True)
    return np.array(values, np.uint64), np.array(lengths)


def contents(table):
    rows = zip(*[column.tolist() for column in table.entries()], strict=True)
    return {row[:2]: row[2:] for row in rows}


def assert_sound(table):
    words = table._table
    q, entries = int(words[buckets.Q]), len(table)
    spans = sorted(buckets.span(words, buckets.DIRECTORY + bucket) for bucket in range(1 << q))
    floor = 64 * (buckets.DIRECTORY + (1 << q))
    for start, end in spans:
        if start < end:
            assert floor <= start
            floor = end
    assert floor <= 64 * words[buckets.TOP] <= 64 * (len(words) - 2)
    assert sum(end - start for start, end in spans) == words[buckets.ENTRY_BITS]
    assert (4 << q if q else 0) <= entries <= 16 << q
    assert table.memory_bits == table._space.bits <= 1.5 * words[buckets.ENTRY_BITS] + 32 * entries + 2560


@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_a_dict_while_it_fills_and_drains(seed):
    rng, table, model = random.Random(seed), BitDict._within(Workspace(), seed=seed), {}
    pool = [string(rng) for _ in range(1500)]
    for share_of_puts in [0.9] * 25 + [0.1] * 50 + [0.6] * 10:
        keys = rng.choices(pool, k=rng.choice((1, 7, 300)))
        if rng.random() < share_of_puts:
            data = [string(rng) for _ in keys]
            table.put(*columns(keys), *columns(data))
            model.update(zip(keys, data, strict=True))
        else:
            table.delete(*columns(keys))
            for key in keys:
                model.pop(key, None)
        assert contents(table) == model
        assert_sound(table)
        found = zip(*[column.tolist() for column in table.get(*columns(pool))], strict=True)
        assert list(found) == [model.get(key, (0, -1)) for key in pool]
        assert table.get(*keys[0]) == model.get(keys[0])


def test_long_keys_that_differ_in_one_bit_or_only_in_length():
    keys = [(1 << bit, 64) for bit in range(64)] + [(0, length) for length in range(65)]
    table = BitDict(seed=0)
    for number, key in enumerate(keys):
        assert table.get(*key) is None
        table.put(*key, (1 << 64) - 1 - number, 64)
    assert [table.get(*key) for key in keys] == [((1 << 64) - 1 - number, 64) for number in range(129)]


def test_one_bucket_may_hold_everything():
    table = BitDict._within(Workspace(), seed=0)
    table._table[buckets.HASH : buckets.HASH + 4] = 0
    keys = np.arange(600) << 20
    table.put(keys, 40, keys, 64)
    assert buckets.span(table._table, buckets.DIRECTORY)[1] > 600 * 64
    table.delete(keys[::2], 40)
    assert contents(table) == {(key, 40): (key, 64) for key in keys[1::2].tolist()}
    assert_sound(table)


@pytest.mark.parametrize("stride", [0, 10, 32, 48])
def test_regular_keys_spread_out(stride):
    table = BitDict(seed=stride)
    table.put(np.arange(1 << 14) << stride, 64, 0, 0)
    spans = [buckets.span(table._table, buckets.DIRECTORY + bucket) for bucket in range(1 << 10)]
    assert max(end - start for start, end in spans) <= 48 * (14 + 55)


def test_the_seed_fixes_the_order_of_entries():
    def order(seed):
        table = BitDict(seed=seed)
        table.put(np.arange(500), 20, 0, 0)
        return table.entries()[0].tolist()

    assert order(1) == order(1) != order(2)
    assert order(None) != order(None)


@pytest.mark.parametrize("data_bits", [0, 64])
def test_the_bound_holds_at_the_peak_and_after_deletions(data_bits):
    (builtin,) = [each for each in IMPLEMENTATIONS if each.problem == "vld"]
    keys = [bin(number)[3:] for number in range(1, 4200)]
    ops = [["put", key, "1" * data_bits] for key in keys] + [["delete", key] for key in keys[400:]]
    space = Workspace()
    held = [space.bits for _ in builtin.run({"ops": ops}, space)]
    assert space.peak_bits <= builtin.bound(ops=ops)
    assert held[-1] <= min(builtin.final_bound(ops=ops), max(held) / 5)
    assert space.bits == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((8, 3, 0, 0), r"key is 8, which takes 4 bit\(s\), but key_bits is 3"),
        ((np.array([1, 2]), 8, np.array([0, 1]), 0), r"data\[1\] is 1, .* data_bits is 0"),
        ((2, np.array([2, 1]), 0, 0), r"key is 2, .* key_bits\[1\] is 1"),
        ((1 << 63, 63, 0, 0), "takes 64 bit"),
        ((1 << 64, 64, 0, 0), "key is .* at most"),
        ((np.array([3, -1]), 64, 0, 0), r"key\[1\] is -1"),
        ((0, 65, 0, 0), "key_bits is 65"),
        ((0, 0, 0, -1), "data_bits is -1"),
        ((np.arange(2), 8, np.arange(1), 8), "key has 2, data has 1"),
        ((0.5, 8, 0, 0), "key must be an integer"),
    ],
)
def test_a_refused_put_changes_nothing(arguments, message):
    table = BitDict()
    table.put(1, 8, 5, 3)
    with pytest.raises(InputError, match=message):
        table.put(*arguments)
    assert contents(table) == {(1, 8): (5, 3)}


def test_empty_batches_and_untouched_arguments():
    table, nothing, keys = BitDict(), np.arange(0), np.arange(3, dtype=np.uint64)
    table.put(nothing, 8, 1, 1)
    table.delete(1, nothing)
    assert [len(column) for column in (*table.get(nothing, 8), *table.get(keys, 8))] == [0, 0, 3, 3]
    assert (keys.tolist(), len(table)) == ([0, 1, 2], 0)


def test_it_survives_a_failed_allocation(monkeypatch):
    table = BitDict(seed=0)
    with monkeypatch.context() as patch:
        patch.setattr(buckets, "MAX_WORDS", 100)
        with pytest.raises(MemoryError):
            table.put(np.arange(500), 64, 1, 64)
    assert contents(table) == {(key, 64): (1, 64) for key in range(len(table))} != {}


@pytest.mark.long
def test_a_million_entries_take_at_most_48_bits_each_and_give_them_back():
    rng, n, table = np.random.default_rng(0), 10**6, BitDict(seed=0)
    keys, data = rng.choice(1 << 24, n, replace=False), rng.integers(256, size=n)
    table.put(keys, 24, data, 8)
    assert len(table) == n
    assert table.memory_bits <= 48 * n
    assert np.array_equal(table.get(keys, 24)[0], data)
    table.delete(keys[n // 10 :], 24)
    assert table.memory_bits <= 8 * n
    assert np.array_equal(table.get(keys, 24)[1], np.where(np.arange(n) < n // 10, 8, -1))
    table.delete(keys, 24)
    assert table.memory_bits <= 2560
