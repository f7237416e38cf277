"""A cardinal tree, as strings of 3·log(1 + slots) + 2·log|parent - node| + 1 bits a node beside two labels.

Source: section 7 of Blandford and Blelloch: Lemma 7.1 for any labels, Theorem 7.3 for tree-separator labels.
Time: O(1) for a query, O(1) expected amortised for an update.
Space: `cardinal_tree_bits`. With separator labels, that is O(labels + Σ log(1 + the parent's slots)).

Node v in slot i of p has the entry (v; p - v, i) in one dictionary and (i, p; v - p) in another.

Departures: the first entry holds i too, or detaching a leaf could not find the second. A slot number takes
only its own length, so the numbers of slots are never read.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bitwitness.impls.compact.dictionaries.differences import fold, join, split, unfold
from bitwitness.impls.compact.dictionaries.labelled_bits import labelled_bits
from bitwitness.impls.compact.dictionaries.satellite_data import SatelliteData
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.impls.compact.support.traces import replay
from bitwitness.model.problems.contents import Contents
from bitwitness.model.problems.succinct import MAX_SIZE
from bitwitness.model.workspace import Workspace


def _longest(width: int) -> int:
    return width + 2 * MAX_SIZE.bit_length()


def cardinal_tree_bits(held: Contents, labels: int) -> float:
    """Lemma 7.1, without satellite data.

    Separator labels make the spans at most 2·Σ log2(1 + slots) + 2.5·labels, which gives Theorem 7.3. Charge
    an edge to the end that was a separator first. If its piece has 2^(j-1) + 1 to 2^j nodes, the edge has at
    most j bits, and there are under labels / 2^(j-1) such pieces. Beyond 2·log2(1 + slots) an edge, a
    separator with k children pays at most j - 2 + k·(j - 2·log2(1 + k)), which sums to under 2.5 a label.
    """
    slot_bits = held.content - held.data_bits
    parents = labelled_bits(held.entries, labels, held.spans + 2 * slot_bits)
    return parents + labelled_bits(held.entries, labels, held.spans + slot_bits)


class CardinalTree:
    """A rooted tree on labels below `labels`. The root needs no entry, and the caller keeps updates valid.

    >>> tree = CardinalTree(Workspace(), "tree", 10, root=4)
    >>> tree.attach(4, 2, 0), tree.attach(0, 0, 9), tree.detach(9)
    (None, None, None)
    >>> tree.child(4, 2), tree.parent(0), tree.child(0, 0), tree.parent(4)
    (0, 4, None, None)
    """

    __slots__ = ("_children", "_data", "_parents", "_root", "_width")

    def __init__(self, space: Workspace, name: str, labels: int, root: int, *, seed: int = 0) -> None:
        self._width, self._root = width_for(labels), root
        self._parents = Dictionary(space, f"{name} parents", longest=_longest(self._width), seed=seed)
        self._children = Dictionary(space, f"{name} children", longest=_longest(self._width), seed=seed)
        self._data = SatelliteData(space, f"{name} data", self._width, seed)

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
            self._data.discard(leaf)
            self._parents.delete((1 << self._width) | leaf)
            self._children.delete((slot_from_one << self._width) | (leaf + unfold(difference)))

    def put(self, node: int, bits: str) -> None:
        self._data.put(node, bits)

    def get(self, node: int) -> str | None:
        return self._data.get(node) if node == self._root or self.parent(node) is not None else None

    def release(self) -> None:
        self._parents.release()
        self._children.release()
        self._data.release()


def cardinal_tree(
    space: Workspace, slots: Sequence[int], root: int, ops: Iterable[Sequence[Any]], *, seed: int = 0
) -> Iterator[Any]:
    tree = CardinalTree(space, "tree", len(slots), root, seed=seed)
    yield from replay(
        ops,
        {
            "attach": tree.attach,
            "detach": tree.detach,
            "child": tree.child,
            "parent": tree.parent,
            "put": tree.put,
            "get": tree.get,
        },
    )
    tree.release()
