"""An AVL tree that finds the block for a key, in 192 bits a block.

Time: O(log b) for b blocks.

Layout: the blocks are numbered from 1 without gaps. `leaders` has the least key that each may hold, and
the first block's is 0. `nodes` has four 32-bit fields for each: its two children, its height and its
shape, which is not the tree's concern. A link is the position in `nodes` of a child field. Block 0 stands
for none: its height is 0, and its right child is the root.

Above the height lies the flag `COUNTED` (order_queries.py). Setting a node's height clears it.
"""

from bitwitness.impls.packed.support.batches import Batch
from bitwitness.impls.packed.support.words import WordArray, kernel, signed, unsigned

LEFT, RIGHT, HEIGHT, SHAPE, FIELDS = range(5)
ROOT = RIGHT
HEIGHT_MASK, COUNTED = 63, 64
MAX_DEPTH = 48
"""An AVL tree of under 2^32 nodes is at most 45 high."""


@kernel
def find(leaders: WordArray, nodes: Batch, key: int) -> tuple[int, int]:
    """The block with the greatest leader up to `key`, and the block after it or 0."""
    block = following = 0
    node = signed(nodes[ROOT])
    while node:
        right = leaders[unsigned(node)] <= key
        block = node if right else block
        following = following if right else node
        node = signed(nodes[unsigned(FIELDS * node + right)])
    return block, following


@kernel
def contents(nodes: Batch, table: Batch, block: int) -> tuple[int, int]:
    """The block's first bit in the pool, and its shape."""
    return (signed(table[unsigned(block)]) + 1) << 6, signed(nodes[unsigned(FIELDS * block + SHAPE)])


@kernel
def _trace(leaders: WordArray, nodes: Batch, path: Batch, leader: int) -> int:
    """Write the links from the root to where `leader` is or belongs, and return the last one's depth."""
    depth, path[0] = 0, ROOT
    node = signed(nodes[ROOT])
    while node and leaders[node] != leader:
        depth += 1
        path[depth] = FIELDS * node + (leaders[node] < leader)
        node = signed(nodes[path[depth]])
    return depth


@kernel
def _lean(nodes: Batch, node: int) -> int:
    """Bring the node's height up to date, and return how much higher its right side is."""
    left = signed(nodes[FIELDS * nodes[FIELDS * node + LEFT] + HEIGHT]) & HEIGHT_MASK
    right = signed(nodes[FIELDS * nodes[FIELDS * node + RIGHT] + HEIGHT]) & HEIGHT_MASK
    nodes[FIELDS * node + HEIGHT] = 1 + (left if left > right else right)
    return right - left


@kernel
def _rotate(nodes: Batch, link: int, side: int) -> None:
    """Lift the child on that side of the linked node into its place."""
    node = signed(nodes[link])
    child = signed(nodes[FIELDS * node + side])
    nodes[FIELDS * node + side] = nodes[FIELDS * child + 1 - side]
    nodes[FIELDS * child + 1 - side] = node
    nodes[link] = child
    _lean(nodes, node)
    _lean(nodes, child)


@kernel
def relink(leaders: WordArray, nodes: Batch, path: Batch, leader: int, subtree: int) -> None:
    """Put a subtree where `leader` is or belongs, changing the height there by at most 1, and rebalance."""
    depth = _trace(leaders, nodes, path, leader)
    nodes[path[depth]] = subtree
    while depth:
        depth -= 1
        node = signed(nodes[path[depth]])
        lean = _lean(nodes, node)
        if lean * lean > 1:
            side = RIGHT if lean > 0 else LEFT
            if lean * _lean(nodes, signed(nodes[FIELDS * node + side])) < 0:
                _rotate(nodes, FIELDS * node + side, 1 - side)
            _rotate(nodes, path[depth], signed(side))
