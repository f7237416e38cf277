"""The ordered set's predecessor, rank and select.

Rank and select descend by `totals`, which has the members in each block's subtree. An update does not mend
them. It only clears the `COUNTED` flag on the path to its key, as rebalancing does wherever it passes, and
the next query counts those nodes again. So a node that is not counted has no counted ancestor.
"""

from bitwitness.impls.packed.dictionaries.elias_fano import COUNT_MASK, offset_at, search
from bitwitness.impls.packed.dictionaries.index import (
    COUNTED,
    FIELDS,
    HEIGHT,
    HEIGHT_MASK,
    LEFT,
    RIGHT,
    ROOT,
    SHAPE,
    contents,
    find,
)
from bitwitness.impls.packed.support.batches import Batch
from bitwitness.impls.packed.support.words import ONE, ZERO, WordArray, kernel, signed, unsigned


@kernel
def mark_uncounted(leaders: WordArray, nodes: Batch, batch: WordArray) -> None:
    for slot in range(len(batch)):
        node = signed(nodes[ROOT])
        while node:
            nodes[FIELDS * node + HEIGHT] &= HEIGHT_MASK
            node = signed(nodes[FIELDS * node + (leaders[node] <= batch[slot])])


@kernel
def recount(nodes: Batch, path: Batch, totals: Batch) -> None:
    """Bring the totals up to date, children first."""
    root = signed(nodes[ROOT])
    depth, path[0] = 0, root
    while not nodes[FIELDS * root + HEIGHT] & COUNTED:
        node = path[depth]
        left, right = signed(nodes[FIELDS * node + LEFT]), signed(nodes[FIELDS * node + RIGHT])
        child = left if left and not nodes[FIELDS * left + HEIGHT] & COUNTED else right
        if child and not nodes[FIELDS * child + HEIGHT] & COUNTED:
            depth += 1
            path[depth] = child
        else:
            totals[node] = totals[left] + (nodes[FIELDS * node + SHAPE] & COUNT_MASK) + totals[right]
            nodes[FIELDS * node + HEIGHT] |= COUNTED
            depth -= 1


@kernel
def predecessors(words: WordArray, leaders: WordArray, nodes: Batch, table: Batch, batch: WordArray) -> None:
    """Replace each key by the greatest member below it, or by 2^64 - 1."""
    for slot in range(len(batch)):
        key, batch[slot] = batch[slot], ~ZERO
        # Only a lone block can be empty, so this looks at two blocks at most.
        while key:
            block = find(leaders, nodes, key - ONE)[0]
            start, shape = contents(nodes, table, block)
            rank = search(words, start, shape, key - leaders[block])[0]
            if rank:
                batch[slot] = leaders[block] + offset_at(words, start, shape, rank - 1)
                break
            key = leaders[block]


@kernel
def ranks(
    words: WordArray, leaders: WordArray, nodes: Batch, table: Batch, totals: Batch, batch: WordArray
) -> None:
    """Replace each key by how many members are below it."""
    for slot in range(len(batch)):
        key, block, node, passed = batch[slot], signed(0), signed(nodes[ROOT]), 0
        while node:
            right = leaders[node] <= key
            child = signed(nodes[FIELDS * node + right])
            if right:
                block = node
                passed += totals[node] - totals[child]
            node = child
        start, shape = contents(nodes, table, block)
        batch[slot] = passed - (shape & COUNT_MASK) + search(words, start, shape, key - leaders[block])[0]


@kernel
def members_at(
    words: WordArray, leaders: WordArray, nodes: Batch, table: Batch, totals: Batch, batch: WordArray
) -> None:
    """Replace each k by the k-th member from 1, or by 2^64 - 1."""
    for slot in range(len(batch)):
        skipped, node = signed(batch[slot]) - 1, signed(nodes[ROOT])
        batch[slot] = ~ZERO
        while node:
            left = signed(nodes[FIELDS * node + LEFT])
            if skipped < totals[left]:
                node = left
                continue
            skipped -= totals[left]
            start, shape = contents(nodes, table, node)
            if skipped < (shape & COUNT_MASK):
                batch[slot] = leaders[unsigned(node)] + offset_at(words, start, shape, skipped)
                break
            skipped -= shape & COUNT_MASK
            node = signed(nodes[FIELDS * node + RIGHT])
