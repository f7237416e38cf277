"""The cardinal tree's strings, and Lemma 7.2 with the constant that `cardinal_tree_bits` states."""

from math import log2
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries.cardinal_tree import CardinalTree
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.model.labellings.separator import separator_labels
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.workspace import Workspace

SPANS_PER_LABEL = 2.5


def tree_trace(parents, labels):
    slots, ops = [0] * len(parents), []
    for node in range(1, len(parents)):
        parent = labels[parents[node]]
        ops.append(["attach", parent, slots[parent], labels[node]])
        slots[parent] += 1
    ops += [["detach", op[3]] for op in reversed(ops)]
    return {"slots": slots, "root": labels[0], "ops": ops}


@pytest.mark.parametrize(
    "parent", [lambda v: v - 1, lambda v: 0, lambda v: (v - 1) // 3, lambda v: Random(v).randrange(v)]
)
def test_separator_labels_keep_the_differences_small(parent):
    parents = [0] + [parent(v) for v in range(1, 1000)]
    labels = separator_labels(Graph(adjacency_of(1000, list(enumerate(parents))[1:])))
    instance = tree_trace(parents, labels)
    for held in tree_history(instance):
        assert held.spans <= 2 * held.content + SPANS_PER_LABEL * 1000


def test_the_separator_constant_covers_its_series():
    def excess(j):
        return max(0, j - 2) + max(k * (j - 2 * log2(1 + k)) for k in range(2 ** ((j + 1) >> 1)))

    assert 2.4 < sum(excess(j) / 2 ** (j - 1) for j in range(1, 31)) < SPANS_PER_LABEL


def test_tree_with_node_zero_and_the_last_slot():
    tree, last = CardinalTree(Workspace(), "tree", 2, root=1), 2**30 - 1
    tree.attach(1, last, 0)
    assert (tree.child(1, last), tree.child(1, 0), tree.parent(0), tree.parent(1)) == (0, None, 1, None)
    tree.detach(0)
    tree.detach(0)
    assert (tree.child(1, last), tree.parent(0), len(tree._children), len(tree._parents)) == (
        None,
        None,
        0,
        0,
    )


def test_data_go_with_their_node():
    space = Workspace()
    tree = CardinalTree(space, "tree", 3, root=2)
    tree.attach(2, 0, 0)
    assert [tree.get(node) for node in range(3)] == ["", None, ""]
    tree.put(0, "0" * 64)
    tree.put(2, "01")
    tree.attach(2, 0, 0)
    assert [tree.get(node) for node in range(3)] == ["0" * 64, None, "01"]
    tree.detach(0)
    assert tree.get(0) is None
    tree.attach(2, 1, 0)
    tree.put(2, "")
    assert [tree.get(node) for node in range(3)] == ["", None, ""]
    tree.release()
    assert space.bits == 0
