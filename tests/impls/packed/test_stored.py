"""Pickles that a release wrote must load forever. Never write the files in `stored/` again; add new ones.

Each `made_*` function tells how release 0.1.0 filled the structure of the same name.
"""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from bitwitness import Bits, packed

STORED = Path(__file__).parent / "stored"
ITEMS = np.arange(600)
GONE, KEPT = ITEMS[ITEMS % 3 == 0], ITEMS[ITEMS % 3 != 0]
NESTED = "1" * 700 + "10" * 50 + "0" * 700
SQUARES = "".join("01"[i * i % 7 < 2] for i in range(1500))
STRIP = ITEMS[:, None] + np.arange(3)


def stored(name):
    structure = pickle.loads((STORED / f"{name}-0.1.0.pickle").read_bytes())
    assert type(structure) is getattr(packed, name.partition("-")[0])
    return structure


@pytest.mark.parametrize("name", ["BitStringArray", "CardinalTree", "DynamicGraph", "Mesh", "OrderedSet"])
def test_a_class_that_has_moved_loads_before_anything_is_imported(name):
    script = "import pickle, sys; print(type(pickle.load(sys.stdin.buffer)).__name__)"
    pickled = (STORED / f"{name}-0.1.0.pickle").read_bytes()
    assert subprocess.check_output([sys.executable, "-c", script], input=pickled).decode() == f"{name}\n"


def test_the_old_module_names_and_the_declarations_load_no_numba():
    script = (
        "import sys, bitwitness.impls.packed.blocks.vla\n"
        "from bitwitness.impls.declarations import declared\n"
        "print(bool(declared('packed') and declared('faulty')), 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True False\n"


def made_base_array(base=7):
    digits = packed.BaseArray(600, base)
    digits.set(ITEMS, ITEMS % 7)
    digits.set(GONE, base - 1)
    return digits


def test_base_array():
    for name, base in ("BaseArray", 7), ("BaseArray-wide", 10**20):
        digits, expected = stored(name), [i % 7 if i % 3 else base - 1 for i in range(600)]
        assert digits.get(ITEMS).tolist() == expected
        digits.set(ITEMS[:300], 5)
        assert digits.get(ITEMS).tolist() == [5] * 300 + expected[300:]


def made_bit_dict():
    table = packed.BitDict(seed=1)
    table.put(ITEMS * 101, 20, 1, 1)
    table.put(ITEMS * 101, 20, ITEMS, 10)
    table.put(2**64 - 1, 64, 2**63, 64)
    table.delete(GONE * 101, 20)
    return table


def test_bit_dict():
    table = stored("BitDict")
    assert (len(table), table.get(2**64 - 1, 64)) == (401, (2**63, 64))
    assert [table.get(101 * i, 20) for i in range(600)] == [(i, 10) if i % 3 else None for i in range(600)]
    more = np.arange(5000)
    table.put(more, 30, more, 13)
    table.delete(101, 20)
    assert (len(table), table.get(101, 20), table.get(202, 20)) == (5400, None, (2, 10))
    assert table.get(more, 30)[0].tolist() == more.tolist()


def made_bit_string_array():
    strings = packed.BitStringArray(600)
    strings.set(ITEMS, 1, 64)
    strings.set(ITEMS, ITEMS, 10 + ITEMS % 9)
    strings.set(GONE, 0, 0)
    return strings


def test_bit_string_array():
    strings, expected = stored("BitStringArray"), [(i, 10 + i % 9) if i % 3 else (0, 0) for i in range(600)]
    assert [strings.get(i) for i in range(600)] == expected
    strings.set(ITEMS[:300], 9, 64)
    assert [strings.get(i) for i in range(600)] == [(9, 64)] * 300 + expected[300:]


def made_cardinal_tree():
    tree = packed.CardinalTree(600, 2, seed=1)
    tree.attach((ITEMS[1:] - 1) // 2, (ITEMS[1:] - 1) % 2, ITEMS[1:])
    tree.detach(ITEMS[400:])
    return tree


def test_cardinal_tree():
    tree = stored("CardinalTree")
    assert len(tree) == 400
    assert tree.parent(ITEMS).tolist() == [(i - 1) // 2 if i < 400 else -1 for i in range(600)]
    assert tree.child(ITEMS[:400], 1).tolist() == [2 * i + 2 if i < 199 else -1 for i in range(400)]
    tree.detach(398)
    tree.attach(ITEMS[399:599], 0, ITEMS[400:])
    assert (len(tree), tree.parent(398), tree.parent(599), tree.child(399, 0)) == (599, None, 598, 400)


def made_choice_dict():
    members = packed.ChoiceDict(5000)
    members.insert(8 * ITEMS)
    members.remove(8 * GONE)
    return members


def test_choice_dict():
    members = stored("ChoiceDict")
    assert (len(members), members.choice(), list(members)) == (400, 8, (8 * KEPT).tolist())
    members.insert(4999)
    members.remove(8 * KEPT)
    assert (len(members), members.choice(), list(members)) == (1, 4999, [4999])


def made_dynamic_graph():
    graph = packed.DynamicGraph(700, seed=1)
    for step in (1, 50):
        graph.add(ITEMS, ITEMS + step)
    graph.delete(GONE, GONE + 1)
    return graph


def test_dynamic_graph():
    graph, expected = stored("DynamicGraph"), [[u + 50, u + 1] if u % 3 else [u + 50] for u in range(600)]
    assert (len(graph), [graph.neighbors(u).tolist() for u in range(600)]) == (1000, expected)
    assert graph.first(ITEMS).tolist() == (ITEMS + 50).tolist()
    assert graph.next(ITEMS, ITEMS + 50).tolist() == [[*row, -1][1] for row in expected]
    graph.add(ITEMS, 699)
    graph.delete(ITEMS, ITEMS + 50)
    assert [graph.neighbors(u).tolist() for u in range(600)] == [[699, *row[1:]] for row in expected]


def made_mesh():
    mesh = packed.Mesh(2, 700, seed=1)
    mesh.insert(STRIP)
    mesh.delete(STRIP[GONE])
    return mesh


def test_mesh():
    mesh = stored("Mesh")
    assert len(mesh) == 400
    assert [mesh.find([i, i + 2]) for i in range(600)] == [[i + 1] if i % 3 else [] for i in range(600)]
    mesh.insert(STRIP[GONE])
    mesh.delete([0, 1, 2])
    assert (len(mesh), mesh.find([1, 2])) == (599, [3])
    assert mesh.find(STRIP[2:, :2]).tolist() == [[i - 1, i + 2] for i in range(2, 600)]


def made_ordered_set():
    members = packed.OrderedSet(2**64)
    members.insert(ITEMS**3)
    members.insert(2**64 - 1)
    members.delete(GONE**3)
    return members


def test_ordered_set():
    members = stored("OrderedSet")
    assert (len(members), list(members)) == (401, [*(KEPT**3).tolist(), 2**64 - 1])
    assert (members.next(8), members.next(599**3)) == (64, 2**64 - 1)
    assert (members.prev(64), members.select(401)) == (8, 2**64 - 1)
    assert members.rank(KEPT**3).tolist() == list(range(400))
    members.insert(np.arange(3000))
    members.delete(2**64 - 1)
    assert list(members) == sorted({*range(3000), *(KEPT**3).tolist()})
    twin = pickle.loads(pickle.dumps(members))
    assert twin.select(np.arange(len(members)) + 1).tolist() == list(members)


@pytest.mark.parametrize("name", ["CardinalTree", "OrderedSet"])
def test_a_structure_from_before_satellite_data_takes_them(name):
    structure = stored(name)
    assert (structure.get(8), structure.get(500)) == ((0, 0), None)
    structure.put(8, 5, 3)
    assert structure.get(8) == (5, 3)


def made_parens():
    return packed.Parens(Bits(NESTED))


def test_parens():
    tree, outer = stored("Parens"), np.arange(700)
    assert len(tree) == 1500
    assert tree.findclose(outer).tolist() == (1499 - outer).tolist()
    assert tree.findopen(1499 - outer).tolist() == outer.tolist()
    assert (tree.enclose(0), tree.enclose(798)) == (None, 699)
    assert (tree.parent(749), tree.first_child(699)) == (699, 700)
    assert (tree.next_sibling(700), tree.prev_sibling(749)) == (701, 748)


def made_rank_select():
    return packed.RankSelect(Bits(SQUARES))


def test_rank_select():
    index, ones = stored("RankSelect"), [i for i, bit in enumerate(SQUARES) if bit == "1"]
    assert index.rank(np.arange(1501)).tolist() == [SQUARES[:end].count("1") for end in range(1501)]
    assert index.select(np.arange(1, len(ones) + 2)).tolist() == [*ones, -1]
    zeros = np.flatnonzero(index.get(np.arange(1500)) == 0)
    assert zeros.tolist() == [i for i, bit in enumerate(SQUARES) if bit == "0"]
    assert index.select0(index.rank0(zeros) + 1).tolist() == zeros.tolist()
