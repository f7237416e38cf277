"""A cardinal tree, as strings of 3·log(1 + slots) + 2·log|parent - node| + 1 bits a node beside two labels.

Source: section 7 of Blandford and Blelloch: Lemma 7.1 for any labels, Theorem 7.3 for tree-separator labels.
Time: O(1) expected for a query, O(1) expected amortised for an update.
Space: `cardinal_tree_bits`, or `separator_tree_bits`, which is O(labels + Σ log(1 + the parent's slots)).

Node v in slot i of p has the entry (v; p - v, i) in one dictionary and (i, p; v - p) in another.

Departures: the first entry holds i too, or detaching a leaf could not find the second. A slot number takes
only its own length, so the numbers of slots are never read.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.dictionaries.differences import fold, join, split, table_bits, unfold
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.model.labellings.separator import is_separator_labelled
from bitwitness.model.problems.contents import Contents, Formula
from bitwitness.model.problems.succinct import MAX_SIZE
from bitwitness.model.signature import Instance
from bitwitness.model.workspace import Workspace

SPANS_PER_LABEL = 2.5


def _longest(width: int) -> int:
    return width + 2 * MAX_SIZE.bit_length()


def _bits(held: Contents, instance: Instance, spans: float) -> float:
    width, edges = width_for(len(instance["slots"])), held.entries - 1
    parents = table_bits(edges, width, spans + 2 * held.content + edges, _longest(width))
    return parents + table_bits(edges, width, spans + held.content, _longest(width))


def cardinal_tree_bits(held: Contents, instance: Instance) -> float:
    """Lemma 7.1."""
    return _bits(held, instance, held.spans)


def separator_tree_bits(held: Contents, instance: Instance) -> float:
    """Theorem 7.3, for any part of a tree with separator labels.

    Charge an edge to the end that was a separator first. If its piece has 2^(j-1) + 1 to 2^j nodes, the edge
    has at most j bits, and there are under labels / 2^(j-1) such pieces. Beyond 2·log2(1 + slots) an edge,
    a separator with k children pays at most j - 2 + k·(j - 2·log2(1 + k)), which sums to under 2.5 a label.
    """
    return _bits(held, instance, 2 * held.content + SPANS_PER_LABEL * len(instance["slots"]))


def cardinal_tree_formula(instance: Instance) -> Formula:
    """Theorem 7.3's bound if all the attachments together form a tree with separator labels."""
    labels = len(instance["slots"])
    edges = {(op[1], op[3]) for op in instance["ops"] if op[0] == "attach"}
    # Every attachment is connected to the root, so these counts make a tree.
    if len(edges) == len({node for _, node in edges}) == labels - 1:
        tree = Graph(adjacency_of(labels, edges))
        if is_separator_labelled(tree):
            return separator_tree_bits
    return cardinal_tree_bits


class CardinalTree:
    """A rooted tree on labels below `labels`. The root needs no entry, and the caller keeps updates valid.

    >>> tree = CardinalTree(Workspace(), "tree", 10)
    >>> tree.attach(4, 2, 0), tree.attach(0, 0, 9), tree.detach(9)
    (None, None, None)
    >>> tree.child(4, 2), tree.parent(0), tree.child(0, 0), tree.parent(4)
    (0, 4, None, None)
    """

    __slots__ = ("_children", "_parents", "_width")

    def __init__(self, space: Workspace, name: str, labels: int) -> None:
        self._width = width_for(labels)
        self._parents = Dictionary(space, f"{name} parents", longest=_longest(self._width))
        self._children = Dictionary(space, f"{name} children", longest=_longest(self._width))

    def parent(self, node: int) -> int | None:
        data = self._parents.get((1 << self._width) | node)
        return None if data is None else node + unfold(split(data)[0])

    def child(self, parent: int, slot: int) -> int | None:
        data = self._children.get(((slot + 1) << self._width) | parent)
        return None if data is None else parent + unfold(data)

    def attach(self, parent: int, slot: int, node: int) -> None:
        self._parents.put((1 << self._width) | node, join(fold(parent - node), slot + 1))
        self._children.put(((slot + 1) << self._width) | parent, fold(node - parent))

    def detach(self, leaf: int) -> None:
        data = self._parents.get((1 << self._width) | leaf)
        if data is not None:
            difference, slot_from_one = split(data)
            self._parents.delete((1 << self._width) | leaf)
            self._children.delete((slot_from_one << self._width) | (leaf + unfold(difference)))

    def release(self) -> None:
        self._parents.release()
        self._children.release()


def cardinal_tree(
    space: Workspace, slots: Sequence[int], root: int, ops: Iterable[Sequence[Any]]
) -> Iterator[Any]:
    tree = CardinalTree(space, "tree", len(slots))
    yield from replay(
        ops, {"attach": tree.attach, "detach": tree.detach, "child": tree.child, "parent": tree.parent}
    )
    tree.release()
