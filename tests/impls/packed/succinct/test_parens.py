from itertools import product

import numpy as np
import pytest

from bitwitness.impls.packed.succinct.parens import Parens
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError
from bitwitness.model.problems.succinct import PARENS


def random_forest(pairs, seed):
    steps = np.random.default_rng(seed).permutation(np.repeat([1, -1], pairs))
    steps = np.roll(steps, -1 - np.cumsum(steps).argmin())
    return "".join(np.where(steps > 0, "1", "0"))


def assert_navigates(tree, text):
    count = len(text) // 2
    parent, first_child, after, before = ([-1] * count for _ in range(4))
    path, node, just_closed = [-1], 0, -1
    for bit in text:
        if bit == "0":
            just_closed = path.pop()
            continue
        parent[node], before[node] = path[-1], just_closed
        if just_closed >= 0:
            after[just_closed] = node
        elif node:
            first_child[path[-1]] = node
        path.append(node)
        node, just_closed = node + 1, -1
    nodes = np.arange(count)
    assert tree.parent(nodes).tolist() == parent
    assert tree.first_child(nodes).tolist() == first_child
    assert tree.next_sibling(nodes).tolist() == after
    assert tree.prev_sibling(nodes).tolist() == before


def assert_right(text):
    stack, rows = [-1], []
    for position, bit in enumerate(text):
        if bit == "1":
            stack.append(position)
        else:
            rows.append((stack.pop(), position, stack[-1]))
    opens, closes, parents = np.array(rows, int).reshape(-1, 3).T
    tree = Parens(Bits(text))
    assert np.array_equal(tree.findclose(opens), closes)
    assert np.array_equal(tree.findopen(closes), opens)
    assert np.array_equal(tree.enclose(opens), parents)
    assert_navigates(tree, text)
    assert len(text) / 32 < tree.memory_bits <= 21 * len(text) / 512 + 224


def assert_refused_as_by_the_model(text):
    with pytest.raises(InputError) as expected:
        PARENS.validate({"bits": Bits(text), "ops": []})
    with pytest.raises(InputError) as found:
        Parens(Bits(text))
    assert f"instance.{found.value}" == str(expected.value)


@pytest.mark.parametrize("pairs", [1, 31, 32, 33, 512, 513, 16384, 16385, 32768, 65537])
def test_every_query(pairs):
    assert_right("1" * pairs + "0" * pairs)
    assert_right("10" * pairs)
    assert_right("1" + "10" * (pairs - 1) + "0")
    assert_right(random_forest(pairs, pairs))


def test_every_short_string():
    for length in range(9):
        for text in map("".join, product("01", repeat=length)):
            balanced = 2 * text.count("1") == length
            if balanced and all(2 * text[:end].count("1") >= end for end in range(length)):
                assert_right(text)
            else:
                assert_refused_as_by_the_model(text)


@pytest.mark.parametrize("flaw", ["0", "1", "01", "1" * 40_000, "0" * 40_000], ids=len)
def test_a_far_flaw_is_placed(flaw):
    forest = random_forest(20_000, 1)
    for text in (flaw + forest, forest + flaw, forest + flaw + forest):
        assert_refused_as_by_the_model(text)
