import random

import pytest

from bitwitness.impls.naive.dictionaries.cardinal_tree import cardinal_tree
from bitwitness.impls.naive.dictionaries.dynamic_graph import dynamic_graph
from bitwitness.impls.naive.dictionaries.mesh import mesh
from bitwitness.impls.naive.dictionaries.ordered_set import ordered_set
from bitwitness.impls.naive.dictionaries.vla import vla
from bitwitness.impls.naive.dictionaries.vld import vld

LAST = 2**30 - 1


@pytest.mark.parametrize("universe", [1, 63, 64, 65, 4096, 4097, 2**64])
def test_ordered_set_across_the_trie_levels(universe):
    rng = random.Random(universe)
    values = [x for k in range(0, 65, 6) for x in (2**k - 1, 2**k) if x < universe] + [universe - 1]
    names = ["insert", "delete", "contains", "next", "prev", "rank"]
    ops = [[rng.choice(names), rng.choice(values)] for _ in range(900)]
    members = set()
    for (name, x), result in zip(ops, ordered_set(universe, ops), strict=True):
        if name == "contains":
            assert result is (x in members)
        elif name == "next":
            assert result == min((y for y in members if y > x), default=None)
        elif name == "prev":
            assert result == max((y for y in members if y < x), default=None)
        elif name == "rank":
            assert result == sum(y < x for y in members)
        else:
            (members.add if name == "insert" else members.discard)(x)
            assert result is None
    queries = [["size"], *(["select", k] for k in [*range(1, len(members) + 2), 2**70])]
    assert ordered_set(universe, ops + queries)[len(ops) :] == [len(members), *sorted(members), None, None]


def test_an_empty_universe_has_a_size():
    assert ordered_set(0, [["size"], ["select", 1]]) == [0, None]


def test_first_and_next_walk_the_list_of_neighbors():
    rng = random.Random(1)
    ops, expected, lists = [], [], [[] for _ in range(4)]
    for _ in range(500):
        name, (u, v) = rng.choice(["add", "delete"]), rng.sample(range(4), 2)
        if name == "delete":
            lists[u] = [w for w in lists[u] if w != v]
        elif v not in lists[u]:
            lists[u] = [v, *lists[u]]
        ops += [[name, u, v], ["neighbors", u], ["first", u], *(["next", u, w] for w in lists[u])]
        expected += [None, lists[u], *lists[u], None]
    assert dynamic_graph(4, ops) == expected


def test_strings_keep_their_leading_zeros():
    assert vla(2**30, [["set", LAST, "00"], ["get", LAST], ["get", 0]]) == [None, "00", ""]
    ops = [["put", "", "0"], ["put", "0", ""], ["delete", "00"], ["get", ""], ["get", "0"], ["get", "00"]]
    assert vld(ops)[3:] == ["0", "", None]


def test_an_arc_moves_to_the_front_only_if_it_was_deleted():
    ops = [["add", 0, 1], ["add", 0, LAST], ["add", 0, 1], ["neighbors", 0]]
    ops += [["delete", 0, 1], ["add", 0, 1], ["neighbors", 0]]
    assert dynamic_graph(2**30, ops)[3::3] == [[LAST, 1], [1, LAST]]


def test_a_detached_node_has_no_parent_and_frees_its_slot():
    ops = [["attach", 1, LAST, 0], ["child", 1, LAST], ["detach", 0], ["detach", 0]]
    ops += [["parent", 0], ["child", 1, LAST]]
    assert cardinal_tree([0, 2**30], 1, ops) == [None, 0, None, None, None, None]


def test_deleting_an_absent_simplex_spares_the_faces_it_shares():
    ops = [["insert", [0, 1, 2, LAST]], ["insert", [LAST, 2, 1, 0]], ["delete", [0, 1, 2, 3]]]
    assert mesh(3, 2**30, [*ops, ["find", [2, 0, 1]]])[-1] == [LAST]
