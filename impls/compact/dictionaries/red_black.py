"""Red-black trees on disjoint ranges, as strings of log(1 + m/n) + 8 bits a member beside its key.

Source: section 6 and Lemma 6.1 of Blandford and Blelloch.
Time: O(1) for membership, O(log n) expected amortised for the rest, with n members in the tree.
Space: `forest_bits`. An update also keeps its search path of O(log n) members.

All trees share one dictionary, with the entry (v; v - left, right - v, red) for member v. Two bits say which
children it has. Two distances have one width, which the string's length gives away. A tree is named by its
root, which the caller keeps.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log2

from bitwitness.impls.compact.dictionaries.labelled_bits import labelled_bits
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.model.workspace import Workspace

NONE = -1
LEFT, RIGHT = 0, 1
_RED, _HAS_LEFT, _HAS_RIGHT = 1, 2, 4
_FLAG_BITS = 3


def _longest(width: int) -> int:
    return 2 * width + _FLAG_BITS


def link_bits(members: int, universe: int) -> float:
    """Lemma 6.1 with a constant: the most bits in the distances from parents to their children.

    A distance takes at most 1 + log2(span) bits, the parent's span being the distance between the two bounds
    of its subtree. Parents of one colour and black height have disjoint spans, and count twice at most. So by
    concavity the logarithms add up to at most n·log2(2(m + 1)/n), plus n times the entropy of those classes.
    Each level is at least as large as all above it, which leaves 2 bits for the level and 1 for the colour.
    """
    return members * (log2(1 + universe / (members or 1)) + 5)


def forest_bits(members: int, universe: int) -> float:
    return labelled_bits(members, universe, link_bits(members, universe))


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

    def __init__(self, space: Workspace, name: str, universe: int, seed: int = 0) -> None:
        width = width_for(universe)
        self._top = 1 << width
        self._nodes = Dictionary(space, name, longest=_longest(width), seed=seed)

    def __len__(self) -> int:
        return len(self._nodes)

    def __contains__(self, x: int) -> bool:
        return self._nodes.get(self._top | x) is not None

    def node(self, key: int) -> Node:
        data = self._nodes.get(self._top | key)
        assert data is not None
        distances = data >> _FLAG_BITS
        if not data & _HAS_RIGHT:
            children = [key - distances if data & _HAS_LEFT else NONE, NONE]
        elif not data & _HAS_LEFT:
            children = [NONE, key + distances]
        else:
            width = distances.bit_length() >> 1
            mask = (1 << width) - 1
            children = [key - 1 - ((distances >> width) & mask), key + 1 + (distances & mask)]
        return Node(key, children, bool(data & _RED))

    def beyond(self, root: int, x: int, side: int) -> int:
        """The nearest member on that side of x, or `NONE`. x itself counts as lying to the left."""
        found = NONE
        for node in self._descent(root, x):
            if (node.key > x) == side:
                found = node.key
        return found

    def members(self, root: int) -> Iterator[int]:
        """A tree's members in order."""
        path = list(self._descent(root, NONE))
        while path:
            node = path.pop()
            yield node.key
            path += self._descent(node.children[RIGHT], NONE)

    def rebuild(self, members: Sequence[int]) -> int:
        """Make one tree of these sorted members, whatever trees they were in. Returns its root."""
        black_height = (len(members) + 1).bit_length() - 1

        def middle(start: int, stop: int) -> int:
            return members[(start + stop) >> 1] if start < stop else NONE

        subtrees = [(0, len(members), 0)]
        while subtrees:
            start, stop, depth = subtrees.pop()
            if start < stop:
                top = (start + stop) >> 1
                children = [middle(start, top), middle(top + 1, stop)]
                # Halving fills every level but the last, which is red.
                self._store(Node(members[top], children, red=depth == black_height))
                subtrees += (start, top, depth + 1), (top + 1, stop, depth + 1)
        return middle(0, len(members))

    def insert(self, root: int, x: int) -> int:
        """Add x, which is in no tree."""
        path = self._path(root, x)
        node = Node(x, [NONE, NONE], bool(path))
        self._store(node)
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
        # The way goes on past x to its successor, which may replace it.
        path = self._path(root, x)
        depth = [node.key for node in path].index(x)
        path, gone, spine = path[:depth], path[depth], path[depth + 1 :]
        if NONE in gone.children:
            orphan, red = max(gone.children), gone.red
            side = bool(path) and x > path[-1].key
            root = self._hang(root, path, x, orphan)
        else:
            heir = spine.pop()
            orphan, red, side = heir.children[RIGHT], heir.red, not spine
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

    def _path(self, key: int, x: int) -> list[Node]:
        """The members whose subtrees change when x comes or goes."""
        return list(self._descent(key, x))

    def _store(self, node: Node) -> None:
        key, (left, right) = node.key, node.children
        if right == NONE:
            distances, flags = (1, 0) if left == NONE else (key - left, _HAS_LEFT)
        elif left == NONE:
            distances, flags = right - key, _HAS_RIGHT
        else:
            below, above = key - left - 1, right - key - 1
            width = (below | above).bit_length()
            distances, flags = (((1 << width) | below) << width) | above, _HAS_LEFT | _HAS_RIGHT
        self._nodes.put(self._top | key, (distances << _FLAG_BITS) | flags | node.red)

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
        return child
