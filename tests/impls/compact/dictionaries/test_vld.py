import re
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries import IMPLEMENTATIONS, buckets, overflow
from bitwitness.impls.compact.dictionaries.blocks import MAIN
from bitwitness.impls.compact.dictionaries.vld import Dictionary, dictionary_bits, live_words
from bitwitness.model.problems.histories.vla import array_history
from bitwitness.model.problems.histories.vld import dictionary_history
from bitwitness.model.workspace import Workspace


class Watched:
    """A dictionary beside a model, with its layout and bounds checked after each update."""

    def __init__(self, check_layout, seed=0, **shape):
        self.space, self.shape, self.model, self.check_layout = Workspace(), shape, {}, check_layout
        self.dictionary = Dictionary(self.space, "d", seed=seed, **shape)

    def contents(self):
        return len(self.model), sum(k.bit_length() + v.bit_length() - 2 for k, v in self.model.items())

    def update(self, key, data=None):
        before, self.space.peak_bits = self.contents(), self.space.bits
        if data is None:
            self.dictionary.delete(key)
            self.model.pop(key, None)
        else:
            self.dictionary.put(key, data)
            self.model[key] = data
        table, after = self.dictionary.table, self.contents()
        assert (self.dictionary.get(key), len(self.dictionary)) == (data, len(self.model))
        self.check_layout(table.arrays)
        self.check_overflow(table)
        assert table.arrays.pool.live <= live_words(*after, **self.shape)
        assert self.space.bits == 64 * len(table.arrays.pool.words)
        assert self.space.peak_bits <= max(dictionary_bits(*held, **self.shape) for held in (before, after))

    def check_overflow(self, table):
        words, slots = table.arrays.pool.words, 0
        for base in (-cell for cell in table.arrays.values(MAIN) if cell < 0):
            strings = [string for string in table.arrays.values(base) if string != 1]
            assert words[base + overflow.COUNT] == len(strings) > 1
            assert (
                words[base + overflow.BITS] == sum(s.bit_length() - 1 for s in strings) > table.overflow.limit
            )
            slots += words[base]
        assert slots == table.overflow.slots
        assert slots <= (6 * table.count + 16 if self.shape["perfect"] else 1.5 * table.count)


@pytest.mark.parametrize("perfect", [False, True])
@pytest.mark.parametrize(("word", "longest"), [(2, 8), (4, 64), (8, 64), (64, 300)])
def test_short_traces_reach_every_change(word, longest, perfect, check_layout, random_string):
    rng = Random(word)
    watched = Watched(check_layout, word=word, longest=longest, perfect=perfect)
    keys = [random_string(rng, longest) for _ in range(80)]
    for step in range(600):
        filling = rng.random() < (0.9 if step % 450 < 200 else 0.03)
        watched.update(rng.choice(keys), random_string(rng, longest) if filling else None)
        if step % 30 == 0:
            assert sorted(watched.dictionary.items()) == sorted(watched.model.items())
            assert [watched.dictionary.get(key) for key in keys] == [watched.model.get(key) for key in keys]
    expected = {"split", "merge", "resize", "compaction", "long string", "overflow", "rebuild", "fold"}
    assert set(+watched.dictionary.events) >= expected | {"grow", "shrink"}
    assert (watched.dictionary.events["collision"] > 0) == perfect
    watched.dictionary.release()
    assert watched.space.bits == 0


@pytest.mark.parametrize("perfect", [False, True])
@pytest.mark.parametrize("word", [4, 64])
def test_keys_chosen_to_share_a_bucket(word, perfect, check_layout):
    watched = Watched(check_layout, word=word, longest=64, perfect=perfect)
    for quotient in range(1000, 1064):
        table = watched.dictionary.table
        low = ((table.multiplier * quotient + table.addend) % table.prime) & table.mask
        watched.update((quotient << table.order) | low, (1 << 40) | quotient)
    assert dict(watched.dictionary.items()) == watched.model
    assert (watched.dictionary.events["unbalanced"] > 0) == perfect
    for key in reversed(list(watched.model)):
        assert watched.dictionary.get(key) == watched.model[key]
        watched.update(key)


def test_deletions_that_leave_a_large_second_level_cause_a_rehash(check_layout):
    watched = Watched(check_layout, word=4, longest=64, perfect=True)
    for key in range(1, 66):
        watched.update(key, 1)
    table, quotient = watched.dictionary.table, 1000
    # More slots than 32 entries may have, in a table that halves only below 32.
    while table.overflow.slots <= 6 * 32 + 16:
        quotient += 1
        low = ((table.multiplier * quotient + table.addend) % table.prime) & table.mask
        watched.update((quotient << table.order) | low, 1)
        assert watched.dictionary.table is table
    for key in range(1, len(watched.model) - 31):
        watched.update(key)
    assert (watched.dictionary.events["unbalanced"], watched.dictionary.events["shrink"]) == (1, 0)
    assert dict(watched.dictionary.items()) == watched.model


@pytest.mark.parametrize("perfect", [False, True])
def test_memory_comes_back(perfect):
    rng, space = Random(1), Workspace()
    keys = [(1 << 300) | rng.getrandbits(300) for _ in range(700)]
    dictionary = Dictionary(space, "d", longest=300, perfect=perfect)
    for key in keys:
        dictionary.put(key, key)
    full = space.bits
    for key in keys[70:]:
        dictionary.delete(key)
    assert space.bits < full / 6
    assert dict(dictionary.items()) == {key: key for key in keys[:70]}


def test_quotienting_stores_dense_keys_in_the_same_bits_whatever_their_length():
    def live(length):
        dictionary = Dictionary(Workspace(), "d")
        for key in range(1 << length, 2 << length):
            dictionary.put(key, 1)
        return dictionary.table.arrays.pool.live / len(dictionary)

    assert live(12) < 1.1 * live(8)


def test_the_seed_fixes_the_order():
    def order(seed):
        dictionary = Dictionary(Workspace(), "d", seed=seed)
        for key in range(1, 100):
            dictionary.put(key, 1)
        return list(dictionary.items())

    assert order(1) == order(1) != order(2)


def test_an_entry_keeps_to_its_stated_length():
    for length in range(400):
        quotient, data = (2 << length) - 2, 1 << length
        bucket = buckets.single(quotient, data)
        assert bucket.bit_length() - 1 <= buckets.CODE_SLOPE * 2 * length + buckets.ENTRY_BITS
        assert list(buckets.entries(bucket)) == [(quotient, data)]


@pytest.mark.parametrize(
    "builtin",
    [each for each in IMPLEMENTATIONS if each.problem in ("vla", "vld")],
    ids=lambda builtin: builtin.name,
)
def test_the_stated_constants_are_the_bound(builtin):
    text = builtin.space.replace(",", "").replace("(m + 3n - n·log2 n)", "m")
    slope, each, fixed = map(int, re.match(r"(\d+)m \+ (\d+)n \+ (\d+)", text).groups())
    n, strings = 500, [f"{index:064b}" for index in range(500)]
    if builtin.problem == "vla":
        instance = {"size": n, "ops": [["set", index, string] for index, string in enumerate(strings)]}
        *_, held = array_history(instance)
    else:
        instance = {"ops": [["put", string, ""] for string in strings]}
        *_, held = dictionary_history(instance)
    assert 0.98 < builtin.bound(**instance) / (slope * held.content + each * n + fixed) <= 1


def test_bad_arguments():
    dictionary = Dictionary(Workspace(), "d", longest=3)
    for bad in (-1, 0, 16):
        for op, arguments in (("get", [bad]), ("delete", [bad]), ("put", [bad, 1]), ("put", [1, bad])):
            with pytest.raises(ValueError, match="too long"):
                getattr(dictionary, op)(*arguments)
    assert len(dictionary) == 0
