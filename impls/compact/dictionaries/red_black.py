"""Red-black trees on disjoint ranges, as strings of 2·log(1 + m/n) + 8 bits a member beside its key.

Source: section 6 and Lemma 6.1 of Blandford and Blelloch.
Time: O(1) expected for membership, O(log n) expected amortised for the rest, with n members in the tree.
Space: `forest_bits`. An update also keeps its search path of O(log n) members.

All trees share one dictionary, with the entry (v; v - left, right - v, red) for member v. A distance of 0
means no child. A tree is named by its root, which the caller keeps.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from bitwitness.impls.compact.dictionaries.differences import join, split, table_bits
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace

NONE = -1
LEFT, RIGHT = 0, 1
# Halfway through an update, this many entries can be longer than the finished tree's shape allows.
UNSETTLED = 4


def _longest(width: int) -> int:
    return 3 * width + 2


def log_spans(held: Contents) -> float:
    """Lemma 6.1 with a constant: Σ log2(span), a span being the distance between a subtree's two bounds.

    Nodes of one colour and black height have disjoint spans, so by concavity the sum is at most
    n·log2((m + 1)/n) plus n times the entropy of those classes. Each level holds at least as many nodes as
    all above it, which leaves 2 bits of entropy for the level and 1 for the colour.
    """
    return held.content + 3 * held.entries


def forest_bits(held: Contents, universe: int) -> float:
    """A child is less than its own span away from its parent."""
    width = width_for(universe)
    others = 2 * log_spans(held) + 2 * held.entries + UNSETTLED * _longest(width)
    return table_bits(held.entries, width, others, _longest(width))


@dataclass(slots=True)
class Node:
    """A decoded entry."""

    key: int
    children: list[int]
    red: bool


class Forest:
    """Any number of trees. Updates take a tree's root, `NONE` if it is empty, and return the new one.

    >>> forest, root = Forest(Workspace(), "trees", 100), NONE
    >>> for x in (0, 5, 99):
    ...     root = forest.insert(root, x)
    >>> root, forest.beyond(root, 5, RIGHT), 0 in forest
    (5, 99, True)
    """

    def __init__(self, space: Workspace, name: str, universe: int) -> None:
        width = width_for(universe)
        self._top = 1 << width
        self._nodes = Dictionary(space, name, longest=_longest(width))

    def __len__(self) -> int:
        return len(self._nodes)

    def __contains__(self, x: int) -> bool:
        return self._nodes.get(self._top | x) is not None

    def node(self, key: int) -> Node:
        data = self._nodes.get(self._top | key)
        assert data is not None
        left, right = split(data >> 1)
        children = [key - left + 1 if left > 1 else NONE, key + right - 1 if right > 1 else NONE]
        return Node(key, children, bool(data & 1))

    def beyond(self, root: int, x: int, side: int) -> int:
        """The nearest member on that side of x, or `NONE`. x itself counts as lying to the left."""
        found = NONE
        for node in self._descent(root, x):
            if (node.key > x) == side:
                found = node.key
        return found

    def end(self, root: int, side: int) -> int:
        """The least or greatest member of a tree that is not empty."""
        return self.beyond(root, NONE, RIGHT) if side == LEFT else self.beyond(root, self._top, LEFT)

    def insert(self, root: int, x: int) -> int:
        """Add x, which is in no tree."""
        path = list(self._descent(root, x))
        node = Node(x, [NONE, NONE], bool(path))
        self._store(node)
        self._attached(x, path[-1].key if path else NONE)
        root = self._hang(root, path, x, x)
        while path and path[-1].red:
            parent, top = path.pop(), path.pop()
            side = parent.key > top.key
            uncle = self._if_red(top.children[not side])
            if uncle is None:
                if (node.key > parent.key) != side:
                    parent = self._rotate(parent, node)
                top.red, parent.red = True, False
                self._rotate(top, parent)
                return self._hang(root, path, top.key, parent.key)
            self._paint(parent, red=False)
            self._paint(uncle, red=False)
            self._paint(top, red=bool(path))
            node = top
        return root

    def delete(self, root: int, x: int) -> int:
        """Remove x, which is in this tree."""
        path = []
        for gone in self._descent(root, x):
            if gone.key == x:
                break
            path.append(gone)
        if NONE in gone.children:
            orphan, red = max(gone.children), gone.red
            side = bool(path) and x > path[-1].key
            self._leaving(gone, orphan)
            root = self._hang(root, path, x, orphan)
        else:
            spine = list(self._descent(gone.children[RIGHT], x))
            heir = spine.pop()
            orphan, red, side = heir.children[RIGHT], heir.red, not spine
            self._leaving(gone, heir.key)
            self._hang(root, spine, heir.key, orphan)
            heir.children = [gone.children[LEFT], gone.children[RIGHT] if spine else orphan]
            self._paint(heir, red=gone.red)
            root = self._hang(root, path, x, heir.key)
            path += [heir, *spine]
        self._nodes.delete(self._top | x)
        if orphan != NONE:
            self._paint(self.node(orphan), red=False)
        elif not red:
            root = self._restore_height(root, path, side)
        return root

    def release(self) -> None:
        self._nodes.release()

    def _restore_height(self, root: int, path: list[Node], side: bool) -> int:
        """The subtree on that side of the path's last node is one black node short."""
        while path:
            parent = path.pop()
            sibling = self.node(parent.children[not side])
            if sibling.red:
                parent.red, sibling.red = True, False
                root = self._hang(root, path, parent.key, self._rotate(parent, sibling).key)
                path.append(sibling)
                sibling = self.node(parent.children[not side])
            if far := self._if_red(sibling.children[not side]):
                self._paint(far, red=False)
            elif near := self._if_red(sibling.children[side]):
                sibling = self._rotate(sibling, near)
            else:
                self._paint(sibling, red=True)
                if parent.red:
                    self._paint(parent, red=False)
                    break
                side = bool(path) and parent.key > path[-1].key
                continue
            sibling.red, parent.red = parent.red, False
            return self._hang(root, path, parent.key, self._rotate(parent, sibling).key)
        return root

    def _descent(self, key: int, x: int) -> Iterator[Node]:
        while key != NONE:
            node = self.node(key)
            yield node
            key = node.children[x >= key]

    def _store(self, node: Node) -> None:
        key, (left, right) = node.key, node.children
        distances = join(1 if left == NONE else key - left + 1, 1 if right == NONE else right - key + 1)
        self._nodes.put(self._top | key, (distances << 1) | node.red)

    def _paint(self, node: Node, *, red: bool) -> None:
        node.red = red
        self._store(node)

    def _if_red(self, key: int) -> Node | None:
        return node if key != NONE and (node := self.node(key)).red else None

    def _hang(self, root: int, path: list[Node], old: int, new: int) -> int:
        """Put `new` where `old` belongs below the path's last node. Returns the root."""
        if not path:
            return new
        parent = path[-1]
        parent.children[old > parent.key] = new
        self._store(parent)
        return root

    def _rotate(self, top: Node, child: Node) -> Node:
        """Lift `child` over `top`, and return it. The caller hangs it in place."""
        side = child.key > top.key
        top.children[side], child.children[not side] = child.children[not side], top.key
        self._store(top)
        self._store(child)
        self._rotated(top.key, child.key)
        return child

    def _attached(self, leaf: int, parent: int) -> None:
        """For subclasses: a leaf has come."""

    def _rotated(self, top: int, child: int) -> None:
        """For subclasses: `child` has been lifted over `top`."""

    def _leaving(self, gone: Node, heir: int) -> None:
        """For subclasses: `heir`, a sole child or else the successor, is about to replace `gone`."""
