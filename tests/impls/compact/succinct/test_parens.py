import random
from itertools import accumulate, product

import pytest

from bitwitness.impls.compact.succinct.dip_tree import DipTree
from bitwitness.impls.compact.succinct.parens import Parens, parens, parens_bits
from bitwitness.impls.compact.support.storage import BitArray
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace


def forest(rng, nodes, longest_run):
    text, depth = "", 0
    while nodes:
        opened = min(nodes, rng.randint(1, longest_run))
        closed = min(depth + opened, rng.randint(1, longest_run))
        text += "1" * opened + "0" * closed
        nodes, depth = nodes - opened, depth + opened - closed
    return text + "0" * depth


def check_everything(text, **forced):
    space = Workspace()
    tree = Parens(space, "tree", Bits(text), **forced)
    stack, children, nodes = [None], {None: []}, []
    for position, bit in enumerate(text):
        if bit == "1":
            assert (tree.parent(position), tree.depth(position)) == (stack[-1], len(stack) - 1)
            assert tree.preorder_rank(position) == len(nodes)
            children[stack[-1]].append(position)
            children[position] = []
            stack.append(position)
            nodes.append(position)
        else:
            node = stack.pop()
            assert (tree.findclose(node), tree.findopen(position)) == (position, node)
            assert list(tree.children(node)) == children[node]
            assert tree.last_child(node) == (children[node] or [None])[-1]
    for row in children.values():
        assert [tree.left_sibling(node) for node in row] == [None, *row][:-1]
        assert [tree.right_sibling(node) for node in row] == [*row, None][1:]
    assert list(tree.leaves()) == [node for node in nodes if not children[node]]
    assert tree.nodes == len(nodes)
    assert space.peak_bits <= parens_bits(len(text), **forced)
    tree.release()
    assert space.bits == 0


def test_every_short_string_is_indexed_or_refused_with_its_position():
    for text in ("".join(bits) for length in range(11) for bits in product("01", repeat=length)):
        excess = [0, *accumulate(1 if bit == "1" else -1 for bit in text)]
        if -1 in excess:
            fault = f"position {excess.index(-1) - 1} closes nothing"
        elif excess[-1]:
            fault = f"position {len(text) - excess[::-1].index(0)} is never closed"
        else:
            check_everything(text)
            continue
        space = Workspace()
        with pytest.raises(InputError, match=fault):
            Parens(space, "tree", Bits(text))
        assert space.bits == 0


@pytest.mark.parametrize("nodes", [31, 32, 33, 128, 129, 512, 2100])
@pytest.mark.parametrize(
    "forced",
    [{}, {"block_bits": 8}, {"search": DipTree, "block_bits": 64}],
    ids=["pioneers", "tiny", "dip-tree"],
)
def test_every_query(nodes, forced):
    rng = random.Random(nodes)
    shapes = ["1" * nodes + "0" * nodes, "10" * nodes, "1" + "10" * (nodes - 1) + "0"]
    for text in shapes + [forest(rng, nodes, run) for run in (3, 40)]:
        check_everything(text, **forced)


@pytest.mark.parametrize("nodes", [32, 127, 128, 1000])
def test_faults_far_in_are_placed(nodes):
    text = forest(random.Random(3), nodes, 9)
    for spoiled, fault in [(text + "0" + text, "closes nothing"), (text + "1" + text, "is never closed")]:
        with pytest.raises(InputError, match=f"position {len(text)} {fault}"):
            Parens(Workspace(), "tree", Bits(spoiled))


@pytest.mark.parametrize("half", [1 << 11, 1 << 17])
def test_far_searches_in_a_dip_tree_take_few_steps(half, lines_run):
    last = 2 * half - 1
    for text, inner in [("1" * half + "0" * half, 1), ("1" + "10" * (half - 1) + "0", last - 2)]:
        tree = Parens(Workspace(), "tree", Bits(text), search=DipTree)
        assert (tree.findclose(0), tree.findopen(last), tree.enclose(inner)) == (last, 0, 0)
        for query, position in [(tree.findclose, 0), (tree.findopen, last), (tree.enclose, inner)]:
            assert lines_run(query, position) < 55 * half.bit_length()


def test_stated_space():
    for length in (n for exponent in range(31) for n in (1 << exponent, (1 << exponent) + 2)):
        assert parens_bits(length, block_bits=64, search=DipTree) < 1.2 * length + 2600
        assert length < 1 << 16 or parens_bits(length, search=DipTree) < 0.27 * length + 2600
        assert parens_bits(length) < 0.4 * length + 4000


def test_misuse():
    bits = BitArray(Workspace(), "bits", 2)
    bits[0] = 1
    tree = Parens(Workspace(), "tree", bits)
    for query, position in [(tree.findclose, 1), (tree.enclose, 1), (tree.findopen, 0)]:
        with pytest.raises(ValueError, match=f"position {position}"):
            query(position)
        with pytest.raises(IndexError):
            query(2)


@pytest.mark.parametrize("longest_run", [1, 3, 40])
def test_navigation_by_preorder_number(longest_run):
    text, stack, parents = forest(random.Random(5), 300, longest_run), [None], []
    for bit in text:
        if bit == "1":
            parents.append(stack[-1])
            stack.append(len(parents) - 1)
        else:
            stack.pop()
    ops, expected, space = [], [], Workspace()
    for node, parent in enumerate(parents):
        row = [None, *(other for other, above in enumerate(parents) if above == parent), None]
        child = parents.index(node) if node in parents else None
        ops += [[op, node] for op in ("parent", "first_child", "next_sibling", "prev_sibling")]
        expected += [parent, child, row[row.index(node) + 1], row[row.index(node) - 1]]
    assert list(parens(space, Bits(text), ops)) == expected
    assert space.peak_bits <= parens_bits(len(text))
