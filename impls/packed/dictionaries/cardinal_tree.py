"""A tree with numbered child slots, in about 93 bits a node for a complete binary tree labelled in order.

Source: Blandford and Blelloch, Lemma 7.1.
Time: child and parent O(1) expected; attach and detach O(1) expected amortised, at any degree.
Space: at most 2.75·(3C + 3D + 10n + 3n·(40 + log2(1 + 32·size/3n))) + 6900 bits for n nodes below the root,
where C sums log2(1 + the parent's slots) and D the bit lengths of parent - node.

Layout: a node's records (records.py) have its label. Tag 0 has its slot and its parent's offset, tag 1 its
number of children if it has any, and tag 2 + i the offset of its child in slot i.

Departures: one dictionary stands for the lemma's two. The slot and the number of children are additions,
with which `detach` finds the parent's record and refuses an inner node in constant time. The labels are
the caller's, so Theorem 7.3 applies only if they come from tree separators.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from bitwitness.impls.packed.dictionaries.buckets import ITEMS, flush
from bitwitness.impls.packed.dictionaries.records import Records, discard, fetch, file, offset, reached
from bitwitness.impls.packed.dictionaries.satellite import Satellite, replay_data
from bitwitness.impls.packed.dictionaries.table import DONE, MUST_COPY, TRACE_SEED
from bitwitness.impls.packed.support.batches import (
    ABSENT,
    Batch,
    Integer,
    aligned,
    checked,
    first_batch,
    integer,
    item_name,
    shaped_like,
)
from bitwitness.impls.packed.support.traces import Methods, Ops, replay_run, runs
from bitwitness.impls.packed.support.words import kernel, signed
from bitwitness.model.errors import InputError
from bitwitness.model.implementation import unknown_op
from bitwitness.model.problems.succinct import MAX_SIZE
from bitwitness.model.workspace import Workspace

_PARENT, _CHILDREN, _FIRST_SLOT = 0, 1, 2
_NO_PARENT, _OCCUPIED, _IN_TREE, _ROOT, _INNER = range(1, 6)


class CardinalTree(Records, Satellite):
    """A tree on some of the labels 0 to `size` - 1, at first only `root`. Its `len` counts the nodes.

    `slots` is every node's number of slots, or an array with each label's; it and `size` are at most 2^30.
    The tree is smallest when a child's label is close to its parent's. Each argument of an op is an integer
    or a flat NumPy array, and an integer stands for every item of a batch. A batch runs in order. A number
    out of range refuses all of it; an item that does not fit the tree is refused after those before it have
    taken effect. `seed` fixes the hash function, which is otherwise random.

    >>> import numpy as np
    >>> tree = CardinalTree(10, 2)
    >>> tree.attach(np.array([0, 0, 4]), np.array([0, 1, 1]), np.array([4, 7, 5]))
    >>> tree.detach(7)
    >>> len(tree), tree.parent(5), tree.parent(0), tree.child(0, np.array([0, 1])).tolist()
    (3, 4, None, [4, -1])
    >>> tree.put(5, 0b101, 3)
    >>> tree.get(5), tree.get(4), tree.get(7)
    ((5, 3), (0, 0), None)
    """

    def __init__(self, size: int, slots: Integer | Batch, root: int = 0, *, seed: int | None = None) -> None:
        size = integer(size, "size", 1, MAX_SIZE)
        counts = checked(slots, "slots", 0, MAX_SIZE)
        if isinstance(slots, np.ndarray) and len(counts) != size:
            raise InputError(f"slots has {len(counts)} item(s), but the size is {size}")
        super().__init__(size, seed)
        self._root = integer(root, "root", 0, self._size - 1)
        # One count for all, or each label's.
        self._slots: Batch | Sequence[int] = counts.astype(np.min_scalar_type(counts.max()))
        self._table[ITEMS] = 1

    def _held(self) -> tuple[Batch, ...]:
        return self._table, *self._held_data()

    def _holders(self, x: Integer | Batch) -> Batch:
        return self._labels(x, "x")[1]

    def _holds(self, holders: Batch) -> Batch:
        present: Batch = (holders == self._root) | (self.parent(holders) != ABSENT)
        return present

    def _holder_bits(self) -> int:
        return self._label_bits

    @property
    def memory_bits(self) -> int:
        """The bits in its tables and in its copy of `slots`."""
        return super().memory_bits + 8 * getattr(self._slots, "nbytes", 0)

    def attach(self, parent: Integer | Batch, slot: Integer | Batch, node: Integer | Batch) -> None:
        """Put a new leaf in a free slot of a node of the tree, unless it is in that very slot already."""
        parents, slots, nodes = aligned(
            parent=self._labels(parent, "parent"), slot=_slot(slot), node=self._labels(node, "node")
        )
        self._require_slots(parents, slots, slot)
        with self._lock:
            item, verdict = self._update(_change, self._label_bits, self._root, parents, slots, nodes, True)
            if verdict == _NO_PARENT:
                raise InputError(
                    f"{item_name('parent', parent, item)} is {parents[item]}, which is not in the tree"
                )
            if verdict == _IN_TREE:
                raise InputError(
                    f"{item_name('node', node, item)} is {nodes[item]}, which is in the tree already"
                )
            if verdict == _OCCUPIED:
                raise InputError(
                    f"{item_name('node', node, item)} is {nodes[item]}, but slot {slots[item]} of node "
                    f"{parents[item]} is occupied by node {self.child(parents[item], slots[item])}"
                )

    def detach(self, node: Integer | Batch) -> None:
        """Take out a leaf other than the root, with its data. A label outside the tree changes nothing."""
        _, nodes = self._labels(node, "node")
        with self._lock:
            try:
                item, verdict = self._update(
                    _change, self._label_bits, self._root, nodes, nodes, nodes, False
                )
            finally:
                # Even after an interrupt, a node that is attached again must start without data.
                if self._data is not None:
                    self._discard_data(nodes[~self._holds(nodes)])
        if verdict != DONE:
            reason = "the root" if verdict == _ROOT else "not a leaf"
            raise InputError(f"{item_name('node', node, item)} is {nodes[item]}, which is {reason}")

    def child(self, node: Integer | Batch, slot: Integer | Batch) -> Any:
        """The node in that slot, or None. A batch gives an int64 array, with -1 for None."""
        nodes, slots = aligned(node=self._labels(node, "node"), slot=_slot(slot))
        self._require_slots(nodes, slots, slot)
        self._query(_follow, self._label_bits, nodes, slots + _FIRST_SLOT)
        return shaped_like(first_batch(node, slot), nodes)

    def parent(self, node: Integer | Batch) -> Any:
        """The parent, or None for the root and outside the tree. A batch gives -1 for None."""
        _, nodes = self._labels(node, "node")
        self._query(_follow, self._label_bits, nodes, np.full(len(nodes), _PARENT, np.int64))
        return shaped_like(node, nodes)

    def _require_slots(self, nodes: Batch, slots: Batch, given: object) -> None:
        if isinstance(self._slots, np.ndarray):
            counts = self._slots.take(nodes, mode="clip")
        else:
            counts = np.array([self._slots[node] for node in nodes])
        wrong = slots >= counts
        if wrong.any():
            item = int(wrong.argmax())
            raise InputError(
                f"{item_name('slot', given, item)} is {slots[item]}, "
                f"but node {nodes[item]} has {counts[item]} slot(s), from 0"
            )


def _slot(given: object) -> tuple[object, Batch]:
    return given, checked(given, "slot", 0, MAX_SIZE)


def cardinal_tree(space: Workspace, slots: Sequence[int], root: int, ops: Ops) -> Iterator[Any]:
    tree = CardinalTree._within(space, len(slots), 0, root, seed=TRACE_SEED)
    # The instance's list is input, so it is read in place.
    tree._slots = slots
    methods: Methods = {
        "attach": tree.attach,
        "detach": tree.detach,
        "child": tree.child,
        "parent": tree.parent,
    }
    for name, run in runs(tree, ops):
        if name in methods:
            yield from replay_run(methods[name], run)
        elif name in ("put", "get"):
            yield from replay_data(tree, run)
        else:
            raise unknown_op(run[0])


@kernel
def _change(
    table: Batch,
    start: int,
    label_bits: int,
    root: int,
    parents: Batch,
    slots: Batch,
    nodes: Batch,
    adding: bool,
) -> tuple[int, int]:
    """Attach, or else detach, which reads only `nodes`."""
    up, children, nothing = signed(_PARENT), signed(_CHILDREN), signed(0)
    for item in range(start, len(nodes)):
        node = nodes[item]
        present, slot, code = fetch(table, label_bits, node, up)
        parent = reached(node, code)
        if adding:
            if present and parent == parents[item] and slot == slots[item]:
                continue
            parent, slot = parents[item], slots[item]
            if parent != root and not fetch(table, label_bits, parent, up)[0]:
                return item, _NO_PARENT
            if fetch(table, label_bits, parent, _FIRST_SLOT + slot)[0]:
                return item, _OCCUPIED
            if present or node == root:
                return item, _IN_TREE
            file(table, label_bits, node, up, slot, offset(node, parent))
            file(table, label_bits, parent, _FIRST_SLOT + slot, nothing, offset(parent, node))
        else:
            if node == root:
                return item, _ROOT
            if not present:
                continue
            if fetch(table, label_bits, node, children)[0]:
                return item, _INNER
            discard(table, label_bits, node, up)
            discard(table, label_bits, parent, _FIRST_SLOT + slot)
        step = 1 if adding else -1
        count = fetch(table, label_bits, parent, children)[2] + step
        if count:
            file(table, label_bits, parent, children, nothing, count)
        else:
            discard(table, label_bits, parent, children)
        table[ITEMS] += step
        if not flush(table):
            return item, MUST_COPY
    return len(nodes), DONE


@kernel
def _follow(table: Batch, label_bits: int, nodes: Batch, tags: Batch) -> None:
    """Replace each node by the one that its record points to."""
    for item in range(len(nodes)):
        present, _, code = fetch(table, label_bits, nodes[item], tags[item])
        nodes[item] = reached(nodes[item], code) if present else ABSENT
