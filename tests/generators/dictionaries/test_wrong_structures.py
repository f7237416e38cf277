"""Plausible wrong structures, and the part of the default plan that catches each."""

from bisect import bisect_right, insort
from collections import Counter
from functools import partial
from itertools import islice

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.plan import planned_sources
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant


def is_caught(name, structure, label, domain=None, seed=0):
    domain = domain or Domain()
    problem = PROBLEMS[name].under(domain.variant)
    for source in planned_sources(problem.signature, problem.supply, Scope(seed, domain)):
        for instance in islice(source.instances, source.planned) if source.label == label else ():
            built = structure()
            answer = [getattr(built, op)(*arguments) for op, *arguments in instance["ops"]]
            if problem.oracle.judge(instance, answer):
                return True
    return False


class SortedSet:
    def __init__(self):
        self.members, self.order = set(), []

    def key(self, x):
        return x

    def insert(self, x):
        if x not in self.members:
            self.members.add(x)
            insort(self.order, x, key=self.key)

    def delete(self, x):
        if x in self.members:
            self.members.remove(x)
            del self.order[bisect_right(self.order, self.key(x), key=self.key) - 1]

    def contains(self, x):
        return x in self.members

    def next(self, x):
        at = bisect_right(self.order, self.key(x), key=self.key)
        return self.order[at] if at < len(self.order) else None

    def finger(self, finger, x):
        return self.next(x)


class SignedSet(SortedSet):
    def __init__(self, bits):
        super().__init__()
        self.bits = bits

    def key(self, x):
        return x - (1 << self.bits) if x >> (self.bits - 1) == 1 else x


class NarrowCounts(SortedSet):
    """A chunk's count has as many bits as its offsets, so a full chunk looks empty."""

    def __init__(self, bits):
        super().__init__()
        self.bits, self.counts = bits, Counter()

    def insert(self, x):
        self.counts[x >> self.bits] += x not in self.members
        super().insert(x)

    def delete(self, x):
        self.counts[x >> self.bits] -= x in self.members
        super().delete(x)

    def contains(self, x):
        return self.counts[x >> self.bits] % (1 << self.bits) > 0 and x in self.members


class DropsOnConversion(NarrowCounts):
    """The insertion that turns a full array into a bitmap is forgotten."""

    def __init__(self):
        super().__init__(16)

    def insert(self, x):
        if self.counts[x >> 16] != 4_096:
            super().insert(x)


class FewRuns(SortedSet):
    """A run container has no room for another run."""

    runs = 0

    def _touching(self, x):
        return (x - 1 in self.members) + (x + 1 in self.members)

    def insert(self, x):
        if x not in self.members and (self.runs < 2_047 or self._touching(x)):
            self.runs += 1 - self._touching(x)
            super().insert(x)

    def delete(self, x):
        if x in self.members and (self.runs < 2_047 or self._touching(x) < 2):
            self.runs -= 1 - self._touching(x)
            super().delete(x)


class Table:
    """It is a `vld` that trusts its hash, which is right if that is the key itself."""

    def __init__(self, hashed=lambda key: key):
        self.data, self.hashed = {}, hashed

    def put(self, key, data):
        self.data[self.hashed(key)] = data

    def delete(self, key):
        self.data.pop(self.hashed(key), None)

    def get(self, key):
        return self.data.get(self.hashed(key))


class SkipsDeletionOnShrinking(Table):
    def delete(self, key):
        if len(self.data) != 2_867:
            super().delete(key)


class CompactsTombstones(Table):
    deletions = 0

    def delete(self, key):
        self.deletions += key in self.data
        super().delete(key)
        if self.deletions == 5_000:
            self.data.clear()


class AllOnesMeansFree(Table):
    def put(self, key, data):
        if key != "1" * 32:
            super().put(key, data)


class Arcs:
    def __init__(self, hashed):
        self.arcs, self.lists, self.hashed = set(), {}, hashed

    def add(self, u, v):
        self.arcs.add(self.hashed(u, v))
        self.lists.setdefault(u, {}).setdefault(v)

    def delete(self, u, v):
        self.arcs.discard(self.hashed(u, v))
        self.lists.get(u, {}).pop(v, None)

    def adjacent(self, u, v):
        return self.hashed(u, v) in self.arcs

    def neighbors(self, u):
        return list(self.lists.get(u, ()))[::-1]


def polynomial(key):
    value = 0
    for byte in key.encode():
        value = (131 * value + byte) % (1 << 64)
    return value


def modulo_mersenne(key):
    return len(key), int(f"0{key}", 2) % ((1 << 61) - 1)


@pytest.mark.parametrize("bits", [8, 16, 32, 64])
def test_signed_comparisons_are_caught(bits):
    domain = Domain(variant=Variant(int_bits=bits))
    assert is_caught("ordered-set", partial(SignedSet, bits), "universes", domain)
    assert is_caught("ordered-set", partial(SignedSet, bits), "universes")


@pytest.mark.parametrize("bits", [8, 12, pytest.param(16, marks=pytest.mark.long)])
@pytest.mark.parametrize("without", [frozenset(), frozenset({"huge"})])
def test_a_count_that_overflows_in_a_full_chunk_is_caught(bits, without):
    assert is_caught("ordered-set", partial(NarrowCounts, bits), "whole chunks", Domain(without))


CATCHES = [
    ("ordered-set", DropsOnConversion, SortedSet, "every count in one chunk"),
    ("ordered-set", FewRuns, SortedSet, "runs that split and join"),
    ("vld", SkipsDeletionOnShrinking, Table, "every entry count"),
    ("vld", CompactsTombstones, Table, "deletion counts"),
    ("vld", AllOnesMeansFree, Table, "keys as numbers"),
    ("vld", partial(Table, polynomial), Table, "colliding strings"),
    ("vld", partial(Table, modulo_mersenne), Table, "colliding numbers"),
    (
        "dynamic-graph",
        partial(Arcs, lambda u, v: 100_003 * u + v),
        partial(Arcs, lambda *arc: arc),
        "colliding arcs",
    ),
]


@pytest.mark.parametrize(("name", "wrong", "right", "label"), CATCHES, ids=[row[-1] for row in CATCHES])
@pytest.mark.long
def test_a_source_catches_its_kind_of_fault(name, wrong, right, label):
    assert is_caught(name, wrong, label)
    assert not is_caught(name, right, label)
