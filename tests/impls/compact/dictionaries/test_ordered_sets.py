"""The trees' invariants after each op, and the cost of a search in lookups."""

from bisect import bisect_left, bisect_right
from itertools import product
from math import log2
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries import IMPLEMENTATIONS
from bitwitness.impls.compact.dictionaries.grouped_set import GroupedSet, grouped_set_bits
from bitwitness.impls.compact.dictionaries.ordered_set import OrderedSet, ordered_set_bits
from bitwitness.impls.compact.dictionaries.red_black import LEFT, NONE, RIGHT, link_bits
from bitwitness.impls.compact.dictionaries.subtree_sizes import subtree_sizes_bits
from bitwitness.impls.compact.dictionaries.van_emde_boas import VanEmdeBoas
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace


def walk(forest, key, bounds=(NONE, NONE), under_red=True):
    """A red-black tree's black height, and its members in order with their nearest ancestors."""
    if key == NONE:
        return 0, []
    node = forest.node(key)
    assert not (node.red and under_red)
    assert bounds[LEFT] < key
    assert bounds[RIGHT] == NONE or key < bounds[RIGHT]
    height, left = walk(forest, node.children[LEFT], (bounds[LEFT], key), node.red)
    other, right = walk(forest, node.children[RIGHT], (key, bounds[RIGHT]), node.red)
    assert height == other
    return height + (not node.red), [*left, (key, bounds), *right]


def fill_and_drain(members, universe, count, seed):
    """Yields the sorted members after each update."""
    rng, model = Random(seed), set()
    pool = [0, universe - 1] + [rng.randrange(universe) >> rng.choice((0, 0, 30)) for _ in range(count)]
    ops = [(True, x) for x in pool] + [(rng.random() < 0.5, rng.choice(pool)) for _ in range(count)]
    for present, x in ops + [(False, x) for x in rng.sample(pool, len(pool))]:
        (members.insert if present else members.delete)(x)
        (model.add if present else model.discard)(x)
        assert members.contains(x) == present
        ordered = sorted(model)
        target = max(0, rng.choice(pool) - rng.randrange(2))
        assert members.next(target) == above(ordered, target)
        assert members.prev(target) == max((key for key in model if key < target), default=None)
        assert members.size() == len(model)
        if ordered:
            assert members.finger(rng.choice(ordered), target) == above(ordered, target)
        yield ordered


def above(ordered, x):
    index = bisect_right(ordered, x)
    return ordered[index] if index < len(ordered) else None


def held(n, universe):
    return Contents(n, n * log2(1 + universe / (n or 1)))


def distance_bits(forest):
    """The strings, less their leading 1 and three flags."""
    return sum(data.bit_length() - 4 for _, data in forest._nodes.items())


@pytest.fixture
def lookups(monkeypatch):
    """Counts the lookups of a call."""
    count, get = [0], Dictionary.get

    def counted(self, key):
        count[0] += 1
        return get(self, key)

    def measure(call, *args):
        count[0] = 0
        return call(*args), count[0]

    monkeypatch.setattr(Dictionary, "get", counted)
    return measure


@pytest.mark.parametrize("universe", [1, 2, 37, 1000, 2**64])
def test_tree_after_each_op(universe):
    space = Workspace()
    members = OrderedSet(space, "set", universe)
    for ordered in fill_and_drain(members, universe, min(50, 2 * universe), universe):
        _, nodes = walk(members.forest, members.root)
        assert [key for key, _ in nodes] == ordered
        assert len(members.forest) == len(ordered)
        assert distance_bits(members.forest) <= link_bits(len(ordered), universe)
        assert space.bits <= ordered_set_bits(held(len(ordered), universe), universe)
    members.release()
    assert space.bits == 0


def tree_of(count, order):
    """The even numbers. Their order decides where the red members are."""
    keys = list(range(0, 2 * count, 2))
    if order == "random":
        Random(count).shuffle(keys)
    members = OrderedSet(Workspace(), "set", 2 * count + 1)
    for x in reversed(keys) if order == "falling" else keys:
        members.insert(x)
    return members


@pytest.mark.parametrize("order", ["rising", "falling", "random"])
def test_the_hand_moves_between_any_two_places(order):
    for count in (1, 2, 3, 7, 21):
        members = tree_of(count, order)
        for start, x in product(range(0, 2 * count, 2), range(0, 2 * count + 1, 2)):
            assert members.next(start) == (start + 2 if start + 2 < 2 * count else None)
            assert members.prev(x) == (x - 2 if x else None)


@pytest.mark.parametrize("order", ["rising", "falling", "random"])
def test_a_finger_search_costs_the_log_of_its_distance(order, lookups):
    count, rng = 400, Random(0)
    members = tree_of(count, order)
    # The walks cross every member, however high, and then swing to and fro over the root.
    places = [*range(count - 1), *range(count - 2, -1, -1), *[members.root // 2, members.root // 2 - 1] * 3]
    for _ in range(400):
        places.append((places[-1] + rng.choice((-1, 1)) * rng.randrange(1 << rng.randrange(9))) % (count - 1))
    finger = members.next(0)
    for place in places:
        found, cost = lookups(members.finger, finger, 2 * place + 1)
        assert found == 2 * place + 2
        assert cost <= 8 + 6 * log2(1 + abs(found - finger) // 2)
        finger = found


@pytest.mark.parametrize(
    ("universe", "group"), [(1, None), (3, 1), (200, 1), (2000, None), (2**33, 3), (2**64, 2), (2**64, None)]
)
def test_groups_after_each_op(universe, group):
    space = Workspace()
    members = GroupedSet(space, "set", universe, group=group)
    most_groups = 0
    for ordered in fill_and_drain(members, universe, min(40 if group else 90, 2 * universe), universe):
        groups, seen = list(members.groups()), []
        assert members.least == group or abs(members.least - 2 * log2(len(ordered) or 1)) <= 2
        for each in groups:
            keys = [key for key, _ in walk(members.forest, each.root)[1]]
            assert (each.leader, each.size) == (keys[0], len(keys))
            assert (members.least if len(groups) > 1 else 1) <= each.size <= 4 * members.least
            seen += keys
        assert seen == ordered
        assert (len(members.forest), len(members._records)) == (len(ordered), len(groups))
        assert space.bits <= grouped_set_bits(held(len(ordered), universe), universe, group=group)
        most_groups = max(most_groups, len(groups))
    assert most_groups > 1 or universe < 4
    members.release()
    assert space.bits == 0


@pytest.mark.parametrize("width", [0, 1, 2, 3, 7, 33, 64])
def test_van_emde_boas_takes_few_entries_and_lookups(width, lookups):
    rng, model, levels = Random(width), set(), max(width - 1, 0).bit_length() + 1
    keys = VanEmdeBoas(Workspace(), "keys", width)
    pool = [0, 2**width - 1] + [rng.getrandbits(width) >> rng.randrange(width + 1) for _ in range(50)]
    for _ in range(200):
        x = rng.choice(pool)
        assert lookups(keys.delete if x in model else keys.insert, x)[1] <= 4 * levels
        model ^= {x}
        assert len(keys._nodes) <= levels * len(model)
        x = rng.choice(pool) + rng.randrange(-1, 2)
        found, cost = lookups(keys.beyond, x, RIGHT)
        assert found == min((key for key in model if key > x), default=NONE)
        assert cost <= 3 * levels + 1
        assert keys.beyond(x, LEFT) == max((key for key in model if key < x), default=NONE)


@pytest.mark.parametrize("universe", [600, 2**20, 2**64])
def test_strings_have_their_stated_length(universe):
    members = OrderedSet(Workspace(), "set", universe)
    for index in range(300):
        members.insert(index * (universe - 1) // 299)
    assert distance_bits(members.forest) <= held(300, universe).content + 5 * 300


@pytest.mark.parametrize(("universe", "gap"), [(1, 1), (37, 1), (1000, 1), (1000, 7), (2**64, 3)])
def test_rank_and_select_with_queries_some_updates_apart(universe, gap):
    space, rng = Workspace(), Random(gap)
    members = OrderedSet(space, "set", universe)
    for ordered in fill_and_drain(members, universe, min(50, 2 * universe), universe):
        if not rng.randrange(gap):
            assert [members.select(k) for k in range(1, len(ordered) + 2)] == [*ordered, None]
            for x in (0, universe - 1, rng.randrange(universe), *ordered[::9]):
                assert members.rank(x) == bisect_left(ordered, x)
        sizes = members.forest._sizes or {}
        assert sum(log2(size) for _, size in sizes.items()) <= 3 * len(ordered)
        assert len(sizes) <= len(ordered)
        contents = held(len(ordered), universe)
        assert space.bits <= ordered_set_bits(contents, universe) + subtree_sizes_bits(contents, universe)
    members.release()
    assert space.bits == 0


def test_a_rank_after_an_update_recounts_one_path(lookups):
    count = 512
    members = OrderedSet(Workspace(), "set", 2 * count)
    for x in range(0, 2 * count, 2):
        members.insert(x)
    assert lookups(members.rank, 2 * count - 1)[1] > count
    for x in range(1, 2 * count, 50):
        for update, total in ((members.insert, count + 1), (members.delete, count)):
            update(x)
            found, cost = lookups(members.rank, 2 * count - 1)
            assert found == total
            assert cost <= 20 * log2(count)


@pytest.mark.parametrize("universe", [2**24, 2**31, 2**32])
@pytest.mark.parametrize(
    "builtin", [each for each in IMPLEMENTATIONS if each.problem == "ordered-set"], ids=lambda each: each.name
)
def test_wide_universes_are_right_and_within_the_bounds(builtin, universe):
    rng = Random(universe)
    edges = {0, 1, universe // 2 - 1, universe // 2, universe - 2, universe - 1}
    ordered = sorted(edges | {rng.randrange(universe) for _ in range(40)})
    fill = [(["insert", x], None) for x in rng.sample(ordered, len(ordered))]
    drain = [(["delete", x], None) for x in rng.sample(ordered, len(ordered))]
    queries = [(["size"], len(ordered))]
    for index, x in enumerate(ordered):
        queries += [(["next", x], above(ordered, x)), (["finger", universe - 1, x], above(ordered, x))]
        queries += [(["prev", x], [None, *ordered][index]), (["rank", x], index), (["select", index + 1], x)]
    for names in (("next", "finger"), ("next", "finger", *builtin.includes)):
        steps = fill + [query for query in queries if query[0][0] in names] + drain
        instance, space = {"universe": universe, "ops": [op for op, _ in steps]}, Workspace()
        answer = builtin.run(instance, space)
        assert [next(answer) for _ in steps] == [result for _, result in steps]
        assert space.peak_bits <= builtin.bound(**instance)
        assert space.bits <= builtin.final_bound(**instance)


@pytest.mark.parametrize("kind", [OrderedSet, GroupedSet])
def test_data_go_with_their_member(kind):
    space, rng, model = Workspace(), Random(3), {}
    members = kind(space, "set", 2**64)
    pool = [0, 2**64 - 1, *(rng.getrandbits(64) for _ in range(10))]
    for _ in range(200):
        x = rng.choice(pool)
        if rng.random() < 0.3:
            members.delete(x)
            model.pop(x, None)
        else:
            members.insert(x)
            assert members.get(x) == model.setdefault(x, "")
            model[x] = "".join(rng.choices("01", k=rng.choice((0, 1, 5, 64))))
            members.put(x, model[x])
        x = rng.choice(pool)
        assert members.get(x) == model.get(x)
    members.release()
    assert space.bits == 0
