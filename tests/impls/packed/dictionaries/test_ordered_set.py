from math import log2

import numpy as np
import pytest

from bitwitness.impls.packed.dictionaries import ordered_set
from bitwitness.impls.packed.dictionaries.ordered_set import OrderedSet
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace


def check_blocks(members):
    leaders, nodes, table = members._index
    nodes, order = nodes.reshape(-1, 4).tolist(), []

    def height(node):
        if not node:
            return 0
        left = height(nodes[node][0])
        order.append(node)
        right = height(nodes[node][1])
        assert abs(left - right) <= 1
        assert nodes[node][2] == 1 + max(left, right)
        return nodes[node][2]

    height(nodes[0][1])
    assert sorted(order) == list(range(1, members._state[ordered_set._BLOCKS] + 1))
    assert not table[len(order) + 1 :].any()
    edges = [*leaders[order].tolist(), members._universe]
    assert edges[0] == 0
    for node, leader, end in zip(order, edges, edges[1:], strict=False):
        shape = nodes[node][3]
        count, width, zeros = shape & 1023, (shape >> 10) & 63, shape >> 16
        assert leader < end
        assert (64 if len(order) > 1 else 0) <= count <= 256
        assert count * (width + 1) + zeros <= count * (log2(1 + (end - leader) / (count or 1)) + 2.5)


def draw(rng, kind, universe, count):
    keys = rng.integers(0, universe, count, np.uint64)
    if kind == "skewed":
        keys >>= rng.integers(0, 64, count, np.uint64)
    if kind == "clustered":
        keys = keys[rng.integers(0, 30, count)] ^ rng.integers(0, 512, count, np.uint64)
    return np.append(keys, np.array([0, universe - 1], np.uint64))


@pytest.mark.parametrize("order", ["random", "up", "down"])
@pytest.mark.parametrize(
    ("kind", "universe", "count"),
    [
        ("even", 1, 3),
        ("even", 2**64, 10),
        ("even", 2**64, 400),
        ("even", 5000, 20_000),
        ("even", 2**20, 20_000),
        ("even", 2**64, 20_000),
        ("skewed", 2**64, 8000),
        ("clustered", 2**64, 8000),
    ],
)
def test_fill_and_drain_match_a_sorted_array(kind, universe, count, order):
    rng, space = np.random.default_rng(count), Workspace()
    members, model, most = OrderedSet._within(space, universe), np.zeros(0, np.uint64), 0
    keys = draw(rng, kind, universe, count)
    keys = {"random": keys, "up": np.sort(keys), "down": np.sort(keys)[::-1]}[order]
    parts = np.array_split(keys, 5)
    steps = [(True, part) for part in parts] + [(False, part) for part in parts[1:]]
    for adding, part in [*steps, (True, keys[::3]), (False, keys)]:
        (members.insert if adding else members.delete)(part)
        model = np.sort(np.append(model[~np.isin(model, part)], np.unique(part) if adding else part[:0]))
        assert np.array_equal(members.members(), model)
        probes = rng.choice(keys, 500)
        probes = np.minimum(np.concatenate([probes, probes - 1, probes + 1, keys[:300]]), universe - 1)
        after = np.append(model, np.uint64(0))[np.searchsorted(model, probes, "right")]
        assert np.array_equal(members.next(probes), after)
        assert np.array_equal(
            members.contains(probes), np.searchsorted(model, probes, "right") > np.searchsorted(model, probes)
        )
        check_blocks(members)
        n, most = len(members), max(most, len(model))
        assert n == len(model)
        assert space.bits == members.memory_bits <= n * (1.5 * log2(1 + universe / (n or 1)) + 12) + 55_000
        assert space.peak_bits <= most * (2.75 * log2(1 + universe / most) + 22) + 81_000


@pytest.mark.parametrize(
    ("kind", "universe", "count"),
    [("even", 1, 3), ("even", 5000, 9000), ("even", 2**64, 20_000), ("skewed", 2**64, 8000)],
)
@pytest.mark.parametrize("in_order", [False, True])
def test_order_queries_between_updates(kind, universe, count, in_order):
    rng, space = np.random.default_rng(count), Workspace()
    members, none, most = OrderedSet._within(space, universe), np.uint64(2**64 - 1), 1
    keys = draw(rng, kind, universe, count)
    parts = np.array_split(np.sort(keys) if in_order else keys, min(len(keys), 60))
    for update in (members.insert, members.delete):
        for part in rng.permutation(len(parts)):
            update(parts[part])
            model, probes = members.members(), np.append(rng.choice(keys, 200), keys[-2:])
            probes = np.append(probes, probes >> np.uint64(1))
            below = np.searchsorted(model, probes)
            assert np.array_equal(members.rank(probes), below)
            assert np.array_equal(members.prev(probes), np.append(none, model)[below])
            places = np.append(np.arange(0, len(model), 31), len(model))
            assert np.array_equal(members.select(places + 1), np.append(model, none)[places])
            n, most = len(model), max(most, len(model))
            assert (
                space.bits == members.memory_bits <= n * (1.5 * log2(1 + universe / (n or 1)) + 13.5) + 55_000
            )
            assert space.peak_bits <= most * (2.75 * log2(1 + universe / most) + 22) + 81_000


def test_the_greatest_word_is_told_from_none():
    top = 2**64 - 1
    members = OrderedSet(2**64)
    members.insert(np.array([0, top], np.uint64))
    assert [members.select(k) for k in (1, 2, 3, 10**30)] == [0, top, None, None]
    assert (members.prev(0), members.prev(top), members.rank(top)) == (None, 0, 1)
    ops = [["insert", top], ["select", 1], ["select", 2], ["select", 10**30], ["size"], ["prev", top]]
    assert list(ordered_set.ordered_set(Workspace(), 2**64, ops)) == [None, top, None, None, 1, None]
    with pytest.raises(InputError, match="k is 0"):
        members.select(0)


def test_iteration_follows_changes():
    members = OrderedSet(10**6)
    members.insert(np.arange(0, 6000, 3))
    assert list(members) == list(range(0, 6000, 3))
    seen = []
    for member in members:
        seen.append(member)
        members.delete(np.array([member, member + 3]))
    assert (seen, list(members)) == (list(range(0, 6000, 6)), [])


@pytest.mark.parametrize("method", ["insert", "delete", "contains", "next", "prev", "rank"])
@pytest.mark.parametrize(
    ("x", "message"),
    [
        (100, "x is 100"),
        (np.array([7, 8, -1]), r"x\[2\] is -1"),
        (np.array([7.0]), "x must hold integers"),
        (np.zeros((1, 1), int), "one dimension"),
        (True, "x must be an integer"),
    ],
)
def test_bad_input_changes_nothing(method, x, message):
    members = OrderedSet(100)
    members.insert(7)
    with pytest.raises(InputError, match=message):
        getattr(members, method)(x)
    assert list(members) == [7]


def test_limits_of_the_universe():
    assert list(OrderedSet(0)) == OrderedSet(0).members().tolist() == []
    with pytest.raises(InputError, match="universe is"):
        OrderedSet(2**64 + 1)
