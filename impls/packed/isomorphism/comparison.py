"""Compares two graphs by their canonical codes, holding the layout of only one at a time.

Source: the level-order unary degree sequence of the canonical forest. It determines the graph, so the
verdict is exact.
Time: O(n) beyond canonical.py.
Space: 2 bits a node for a forest, and at most 8n + 2 bits with blocks. Colours take 32 bits a vertex of both
graphs, and 32 a node of one.

Layout: a node is a 0 for each child and then a 1. With blocks, a bit follows that tells a block, and its
children each add a bit for an edge to the block's parent, then their chords ahead and behind in unary. Both
codes are XOR-ed into one array, which ends as zeros if they are equal. A graph's colour keys are overwritten
with the same keys in canonical order.
"""

import numpy as np

from bitwitness.impls.packed.isomorphism.canonical import arrange_children, arrange_roots, is_block
from bitwitness.impls.packed.isomorphism.integers import keys_of
from bitwitness.impls.packed.isomorphism.layout import Levels, children_start
from bitwitness.impls.packed.isomorphism.peeling import require_size
from bitwitness.impls.packed.isomorphism.sorting import new_stack
from bitwitness.impls.packed.support.words import WordArray, kernel, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class Comparison:
    """Takes the layouts of two graphs of one size, `a`'s first, and then gives the verdict."""

    def __init__(self, space: Workspace, a: Graph, b: Graph, *, blocks: bool) -> None:
        require_size(a.n)
        self._space = space
        self._colored = 0 if a.colors is None and b.colors is None else a.n
        self._keys = keys_of(space, self._colored, a.colors, b.colors)
        # With blocks: 3 bits a node, 3 a vertex and 2 a chord, where chords + 2 blocks < n. A diameter
        # counts twice.
        code_bits = 8 * a.n + 2 if blocks else 2 * a.n
        self._code = space.array("code", code_bits // 64 + 1)
        self._shapes: list[tuple[int, int, int]] = []

    def add(self, levels: Levels, chords: tuple[IntArray, IntArray] | None = None) -> None:
        """Uses up the arrays, and releases them."""
        space = self._space
        order, ends, labels, pairs, roots = levels
        ahead, behind = chords or (order[:0], order[:0])
        keys = self._keys.reshape(2, self._colored)[len(self._shapes)]
        colors, stack = space.array("colors", len(order) if len(keys) else 0, "int32"), new_stack(space)
        _place_colors(order, keys, colors)
        arrange_children(order, ends, labels, colors, ahead, behind, stack, roots)
        arrange_roots(order, labels, stack, pairs, roots)
        _write(order, ends, labels, colors, ahead, behind, roots, self._code, keys)
        self._shapes.append((len(order), pairs, roots))
        space.release(order, ends, labels, colors, stack, *chords or ())

    def verdict(self) -> bool:
        keys_a, keys_b = self._keys.reshape(2, self._colored)
        keys_a ^= keys_b
        differences = np.count_nonzero(self._code) + np.count_nonzero(keys_a)
        self._space.release(self._keys, self._code)
        return self._shapes[0] == self._shapes[1] and not differences


@kernel
def _place_colors(order: IntArray, keys: IntArray, colors: IntArray) -> None:
    for position in range(len(colors)):
        if order[position] < len(keys):
            colors[position] = keys[order[position]]


@kernel
def _flip(code: WordArray, at: int, bit: int) -> int:
    """XOR a bit into position `at`, and give the next position."""
    code[unsigned(at >> 6)] ^= unsigned(bit) << unsigned(at & 63)
    return at + 1


@kernel
def _write(
    items: IntArray,
    ends: IntArray,
    queue: IntArray,
    colors: IntArray,
    ahead: IntArray,
    behind: IntArray,
    roots: int,
    code: WordArray,
    keys: IntArray,
) -> None:
    for root in range(roots):
        queue[root] = items[root]
    found, at, colored, one = roots, signed(0), 0, signed(1)
    for position in range(len(items)):
        node = signed(queue[position])
        first, end, ring = children_start(ends, roots, node), ends[unsigned(node)], is_block(ahead, node)
        at = _flip(code, at + end - first, one)
        if len(ahead):
            at = _flip(code, at, signed(1 if ring else 0))
        if len(keys) and not ring:
            keys[colored] = colors[node]
            colored += 1
        for slot in range(first, end):
            child = queue[unsigned(found)] = items[unsigned(slot)]
            found += 1
            if ring:
                at = _flip(code, at, ahead[unsigned(child)] & 1)
                at = _flip(code, at + (ahead[unsigned(child)] >> 1), one)
                at = _flip(code, at + (behind[unsigned(child)] >> 1), one)
