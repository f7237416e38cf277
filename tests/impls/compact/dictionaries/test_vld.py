from random import Random

import pytest
from steps import workload

from bitwitness.catalog.builtins import require_builtins, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.impls.compact.dictionaries import buckets
from bitwitness.impls.compact.dictionaries.hashing import Permutation
from bitwitness.impls.compact.dictionaries.overflow import Link, is_link
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit


class Watched:
    """A dictionary beside a model, with its layout checked after each update."""

    def __init__(self, check_layout, **shape):
        self.space, self.model, self.check_layout = Workspace(), {}, check_layout
        self.dictionary = Dictionary(self.space, "d", **shape)

    def update(self, key, data=None):
        if data is None:
            self.dictionary.delete(key)
            self.model.pop(key, None)
        else:
            self.dictionary.put(key, data)
            self.model[key] = data
        assert (self.dictionary.get(key), len(self.dictionary)) == (data, len(self.model))
        table = self.dictionary.table
        self.check_layout(table.cells)
        cells = list(table.cells)
        links = [Link.of(cell) for cell in cells if is_link(cell)]
        sizes = [len(list(buckets.entries(cell))) for cell in cells if not is_link(cell)]
        assert sum(sizes) + sum(link.entries for link in links) == len(self.model)
        assert bool(links) == bool(table.overflow.slots)
        for link in links:
            slots = [table.overflow.array[link.first + slot] for slot in range(link.slots)]
            sizes += [len(list(buckets.entries(slot))) for slot in slots]
        assert sum(sizes) == len(self.model)
        assert max(sizes) <= table.limit


@pytest.mark.parametrize("perfect", [False, True])
@pytest.mark.parametrize(("word", "longest"), [(2, 8), (4, 64), (8, 700)])
def test_short_traces_reach_every_change(word, longest, perfect, check_layout, random_string):
    rng = Random(word)
    watched = Watched(check_layout, word=word, perfect=perfect)
    keys = [random_string(rng, longest) for _ in range(120)]
    for step in range(450):
        filling = rng.random() < (0.9 if step < 200 else 0.03)
        watched.update(rng.choice(keys), random_string(rng, max(longest, 64)) if filling else None)
        if step % 50 == 0:
            assert sorted(watched.dictionary.items()) == sorted(watched.model.items())
            assert [watched.dictionary.get(key) for key in keys] == [watched.model.get(key) for key in keys]
    expected = {"split", "merge", "resize", "compaction", "overflow", "grow", "shrink"}
    assert set(+watched.dictionary.events) >= expected
    watched.dictionary.release()
    assert watched.space.bits == 0


@pytest.mark.parametrize("perfect", [False, True])
def test_keys_chosen_to_share_a_bucket(perfect, check_layout):
    watched = Watched(check_layout, perfect=perfect)
    events, first = watched.dictionary.events, watched.dictionary.permutation
    keys = [first.invert((1 << 64) | low) for low in range(300)]
    for key in keys:
        watched.update(key, key)
    assert set(+events) >= {"overflow", "rebuild", "unbalanced"}
    assert watched.dictionary.permutation is not first
    assert dict(watched.dictionary.items()) == watched.model


@pytest.mark.parametrize("perfect", [False, True])
def test_a_large_bucket_in_a_large_table_survives_splits_and_merges_and_is_folded_back(perfect):
    dictionary = Dictionary(Workspace(), "d", perfect=perfect)
    others = range(1 << 20, (1 << 20) + 700)
    keys = [dictionary.permutation.invert((1 << 64) | (low * low)) for low in range(60)]
    for key in (*others, *keys):
        dictionary.put(key, key)
    for key in others[:500]:
        dictionary.delete(key)
    assert dict(dictionary.items()) == {key: key for key in (*others[500:], *keys)}
    for key in (*others[:500], *keys):
        dictionary.put(key, key)
    for key in keys[5:]:
        dictionary.delete(key)
    assert dictionary.events["fold"] > 0 == dictionary.table.overflow.slots
    assert dict(dictionary.items()) == {key: key for key in (*others, *keys[:5])}


def test_quotienting_stores_dense_keys_in_the_same_bits_whatever_their_length():
    def live(length):
        dictionary = Dictionary(Workspace(), "d")
        for key in range(1 << length, 2 << length):
            dictionary.put(key, 1)
        return dictionary.table.cells.groups.pool.live / len(dictionary)

    assert live(12) < live(8)


def test_keys_shorter_than_a_bucket_number_keep_their_data():
    dictionary = Dictionary(Workspace(), "d", word=4)
    for key in range(1, 300):
        dictionary.put(key, key)
    assert dict(dictionary.items()) == {key: key for key in range(1, 300)}
    for key in range(299, 0, -1):
        assert dictionary.get(key) == key
        dictionary.delete(key)


def test_the_seed_fixes_the_order():
    def order(seed):
        dictionary = Dictionary(Workspace(), "d", seed=seed)
        for key in range(1, 100):
            dictionary.put(key, 1)
        return list(dictionary.items())

    assert order(1) == order(1) != order(2)


@pytest.mark.parametrize("length", [0, 1, 64, 512, 513, 3000])
def test_a_permutation_keeps_the_length_and_has_an_inverse(length):
    permutation, string = Permutation(3, 0), (1 << length) | Random(length).getrandbits(length)
    assert permutation.apply(string).bit_length() == length + 1
    assert permutation.invert(permutation.apply(string)) == string


def test_entries_of_every_length_are_read_back():
    for length in range(200):
        pairs = [((1 << length) - 1, (2 << length) - 1), (1 << length, 1)]
        bucket = 1
        for quotient, data in pairs:
            bucket = buckets.added(bucket, buckets.tag_of(quotient), data)
        assert list(map(buckets.untagged, buckets.entries(bucket))) == pairs[::-1]
        assert [buckets.find(bucket, buckets.tag_of(quotient)) for quotient, _ in pairs] == [pairs[0][1], 1]


def test_bad_arguments():
    dictionary = Dictionary(Workspace(), "d", longest=3)
    for bad in (-1, 0, 16):
        for op, arguments in (("get", [bad]), ("delete", [bad]), ("put", [bad, 1]), ("put", [1, bad])):
            with pytest.raises(ValueError, match="too long"):
                getattr(dictionary, op)(*arguments)
    assert len(dictionary) == 0


@pytest.mark.parametrize("size", [1024, pytest.param(8192, marks=pytest.mark.long)])
def test_buckets_that_overflow_hide_no_storage(size):
    (builtin,) = require_builtins(PROBLEMS["vld"], "compact.chained-tiny")
    run_builtin(builtin, workload("vld", "uniform", 64))
    assert audit(builtin, workload("vld", "uniform", size)).passed
