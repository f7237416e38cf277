"""The canonical code of a graph that is laid out by levels.

Source: the level-order unary degree sequence of the canonical forest. With the counts of nodes and roots
it determines the graph.
Time: O(n) beyond canonical.py.
Space: 2 bits a node for a forest, and at most 8n + 2 bits with blocks. Colours take 32 bits a node.

Layout: a node is a 0 for each child and then a 1. With blocks, a bit follows that tells a block, and its
children each add a bit for an edge to the block's parent, then their chords ahead and behind in unary.
"""

from bitwitness.impls.packed.isomorphism.canonical import arrange_children, arrange_roots, is_block
from bitwitness.impls.packed.isomorphism.layout import Levels, children_start
from bitwitness.impls.packed.isomorphism.sorting import new_stack
from bitwitness.impls.packed.support.words import WordArray, kernel, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace


def new_code(space: Workspace, n: int, *, blocks: bool) -> WordArray:
    # With blocks: 3 bits a node, 3 a vertex and 2 a chord, where chords + 2 blocks < n. A diameter counts
    # twice.
    return space.array("code", (8 * n + 2 if blocks else 2 * n) // 64 + 1)


def write_code(
    space: Workspace,
    levels: Levels,
    chords: tuple[IntArray, IntArray] | None,
    code: WordArray,
    keys: IntArray,
) -> tuple[int, int, int]:
    """XOR the code into `code`, and put the colours' `keys`, which may be empty, in canonical order.

    Uses up and releases the layout. Gives the numbers of nodes, of pairs of centres and of roots.
    """
    order, ends, labels, pairs, roots = levels
    ahead, behind = chords or (order[:0], order[:0])
    colors, stack = space.array("colors", len(order) if len(keys) else 0, "int32"), new_stack(space)
    _place_colors(order, keys, colors)
    arrange_children(order, ends, labels, colors, ahead, behind, stack, roots)
    arrange_roots(order, labels, stack, pairs, roots)
    _write(order, ends, labels, colors, ahead, behind, roots, code, keys)
    space.release(order, ends, labels, colors, stack, *chords or ())
    return len(order), pairs, roots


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
