"""A hand on a red-black tree: a finger that moves past l members in O(log l) time, in either direction.

Source: section 6 of Blandford and Blelloch, who take the hand from Blelloch, Maggs and Woo.
Time: O(log l) at worst to move past l members; O(log n) to place the hand after an update.
Space: `hand_bits`, which is O(log n) keys.

A black member and its red children form a node of a 2-3-4 tree. A member's level is its node's height. The
hand lies between two members, and holds a gap for each level: the nearest members of that level on both
sides, and the one higher member between them, if they are in different nodes.

A gap follows in O(1) time from the gap one level up. So a move climbs until a gap holds the target, and
renews the gaps below. If it stops at level k, it passes a whole subtree of level k - 3, so k is O(log l).
Of the higher members it can pass only the one in that gap, whose level it then renews too.

Departures: Blelloch, Maggs and Woo keep the finger's ancestors and their spines in stacks; here they are
indexed by level. An update drops the hand, and its amortised time pays for placing it again.
"""

from typing import NamedTuple

from bitwitness.impls.compact.dictionaries.red_black import LEFT, NONE, RIGHT, Forest, Node
from bitwitness.impls.compact.support.storage import PackedArray, padded
from bitwitness.model.workspace import Workspace

_DEPTH_BITS = 7


class Gap(NamedTuple):
    """Two successive members of one level. Any of the three members may be `NONE`."""

    left: int
    right: int
    separator: int = NONE
    separator_depth: int = 0
    """How many levels the separator lies below the root's."""

    def holds(self, x: int) -> bool:
        return self.left <= x and (self.right == NONE or x < self.right)


class _Nodes(dict[int, Node]):
    """The O(log l) members that one move has looked up, since it meets most of them twice."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest

    def __missing__(self, key: int) -> Node:
        node = self[key] = self._forest.node(key)
        return node


def _gap_bits(universe: int) -> int:
    return 3 * universe.bit_length() + _DEPTH_BITS


def hand_bits(members: int, universe: int) -> int:
    return padded(members.bit_length() * _gap_bits(universe))


def _child(nodes: _Nodes, key: int, side: int) -> Node | None:
    """The black member of the 2-3-4 node that hangs on that side of `key`. The lowest level has none."""
    while (key_below := nodes[key].children[side]) != NONE:
        child = nodes[key_below]
        if not child.red:
            return child
        key, side = key_below, 1 - side
    return None


def _in_node(nodes: _Nodes, black: Node, x: int) -> list[int]:
    """The nearest members on both sides of x within one 2-3-4 node. x itself counts as lying to the left."""
    nearest, side = [NONE, NONE], x >= black.key
    nearest[not side] = black.key
    if (key := black.children[side]) != NONE and nodes[key].red:
        nearest[x < key] = key
    return nearest


def _gap_below(nodes: _Nodes, above: Gap, depth: int, x: int) -> Gap | None:
    """The gap that holds x one level below `above`, which holds x and lies at `depth`."""
    ends = [above.left, above.right]
    # x lies below the end on its own side of the separator. Without a separator, it lies below both.
    near = RIGHT if above.left == NONE or NONE != above.separator <= x else LEFT
    black = _child(nodes, ends[near], 1 - near)
    if black is None:
        return None
    nearest = _in_node(nodes, black, x)
    if NONE not in nearest:
        return Gap(*nearest)
    # The member that is missing is in the next node on that side.
    side = nearest.index(NONE)
    if ends[side] == NONE:
        return Gap(*nearest)
    if side == near or above.separator == NONE:
        neighbor, separator = _child(nodes, ends[side], side), (ends[side], depth)
    else:
        neighbor, separator = _child(nodes, ends[side], 1 - side), (above.separator, above.separator_depth)
    assert neighbor is not None
    nearest[side] = _in_node(nodes, neighbor, x)[side]
    return Gap(nearest[LEFT], nearest[RIGHT], *separator)


class Hand:
    """A finger on one tree of a forest. The tree's owner must `drop` it at each update.

    >>> forest, root = Forest(Workspace(), "tree", 100), NONE
    >>> for x in range(0, 100, 10):
    ...     root = forest.insert(root, x)
    >>> hand = Hand(Workspace(), "hand", 100, forest)
    >>> hand.move(root, 35), hand.move(root, 40), hand.move(root, 99)
    ((30, 40), (40, 50), (90, -1))
    """

    __slots__ = ("_forest", "_gaps", "_levels", "_name", "_place", "_space", "_universe")

    def __init__(self, space: Workspace, name: str, universe: int, forest: Forest) -> None:
        self._space, self._name, self._universe, self._forest = space, name, universe, forest
        self._gaps: PackedArray | None = None
        self._levels = self._place = 0

    def move(self, root: int, x: int) -> tuple[int, int]:
        """Go to x. Returns the greatest member up to x and the least above it; either may be `NONE`."""
        if root == NONE:
            return NONE, NONE
        nodes = _Nodes(self._forest)
        depth, gap = self._climb(x)
        if gap is None:
            depth, gap = 0, self._renew(nodes, root, 0, None, x)
        elif gap.separator != NONE and (gap.separator <= x) != (gap.separator <= self._place):
            passed = gap.separator_depth
            self._renew(nodes, root, passed, self._read(passed - 1) if passed else None, x)
        while gap is not None:
            lowest, depth = gap, depth + 1
            gap = None if depth == self._levels else self._renew(nodes, root, depth, gap, x)
        self._levels, self._place = depth, x
        if lowest.separator == NONE:
            return lowest.left, lowest.right
        return (lowest.separator, lowest.right) if lowest.separator <= x else (lowest.left, lowest.separator)

    def drop(self) -> None:
        """Forget the place, and give the storage back."""
        if self._gaps is not None:
            self._gaps.release()
        self._gaps, self._levels = None, 0

    def _climb(self, x: int) -> tuple[int, Gap | None]:
        """The lowest gap that holds x, with its depth."""
        for depth in reversed(range(self._levels)):
            if (gap := self._read(depth)).holds(x):
                return depth, gap
        return 0, None

    def _renew(self, nodes: _Nodes, root: int, depth: int, above: Gap | None, x: int) -> Gap | None:
        """Find and store the gap that holds x at this depth, if the tree is so deep."""
        if above is None:
            gap: Gap | None = Gap(*_in_node(nodes, nodes[root], x))
        else:
            gap = _gap_below(nodes, above, depth - 1, x)
        if gap is not None:
            self._write(depth, gap)
        return gap

    def _read(self, depth: int) -> Gap:
        assert self._gaps is not None
        width = self._universe.bit_length()
        keys, separator_depth = divmod(self._gaps[depth], 1 << _DEPTH_BITS)
        mask = (1 << width) - 1
        return Gap(
            (keys >> (2 * width)) - 1, ((keys >> width) & mask) - 1, (keys & mask) - 1, separator_depth
        )

    def _write(self, depth: int, gap: Gap) -> None:
        if self._gaps is None:
            most_levels = len(self._forest).bit_length()
            self._gaps = PackedArray(self._space, self._name, most_levels, _gap_bits(self._universe))
        width = self._universe.bit_length()
        # Each key is stored plus 1, so that `NONE` is 0.
        keys = ((((gap.left + 1) << width) | (gap.right + 1)) << width) | (gap.separator + 1)
        self._gaps[depth] = (keys << _DEPTH_BITS) | gap.separator_depth
