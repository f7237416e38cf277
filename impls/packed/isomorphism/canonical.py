"""Puts the children of every node of a forest in a canonical order, in no space beyond its layout.

Source: Aho, Hopcroft and Ullman's classification, as in section 5 of Kammer, Meintrup and Sajenko, but by
depth, and with the sort of sorting.py.
Time: O(n log n), counting a 32-bit colour as O(log n) bits.
Space: the sorting stack.

Layout: everything is indexed by position (layout.py). From the deepest level up, each node's children are
arranged in `items`, and the level is then sorted by the strings (child count, colour, children's labels).
A node's label is the number of smaller strings on its level. Until then, the label of a level's first node
holds where the level above starts. `colors` may be empty.

`ahead` and `behind` are empty for a plain forest. Otherwise `ahead` is -1 at a block, whose children lie on
a ring and are not sorted: they are read in the lesser direction, and under a root from the least start. Each
adds its `ahead` and `behind` (chords.py) to its label, and turning the ring swaps the two.
"""

from bitwitness.impls.packed.isomorphism.layout import children_start
from bitwitness.impls.packed.isomorphism.rotation import around, least_rotation
from bitwitness.impls.packed.isomorphism.sorting import next_run, push, sort_by
from bitwitness.impls.packed.support.words import kernel, signed, unsigned
from bitwitness.model.csr import IntArray


@kernel
def is_block(ahead: IntArray, position: int) -> bool:
    found = position < len(ahead) and bool(ahead[unsigned(position)] < 0)
    _ = ahead
    return found


@kernel
def _arrange_ring(
    items: IntArray, labels: IntArray, ahead: IntArray, behind: IntArray, start: int, stop: int, free: bool
) -> None:
    """A `free` ring has no parent to fix where it starts."""
    count, forth, back = stop - start, signed(1), signed(-1)
    shift = least_rotation(labels, ahead, behind, start, count, forth) if free else signed(0)
    back_shift = least_rotation(labels, behind, ahead, stop - 1, count, back) if free else signed(0)
    excess = signed(0)
    for offset in range(count):
        x, y = around(start, count, forth, shift + offset), around(stop - 1, count, back, back_shift + offset)
        excess = signed(labels[x]) - labels[y] or signed(ahead[x]) - behind[y] or signed(behind[x]) - ahead[y]
        if excess:
            break
    for offset in range(count):
        if excess > 0:
            y = around(stop - 1, count, back, back_shift + offset)
            items[start + offset], ahead[y], behind[y] = y, behind[y], ahead[y]
        else:
            items[start + offset] = around(start, count, forth, shift + offset)


@kernel
def _label_level(
    items: IntArray,
    ends: IntArray,
    labels: IntArray,
    colors: IntArray,
    ahead: IntArray,
    behind: IntArray,
    stack: IntArray,
    roots: int,
    height: int,
) -> None:
    """Finish sorting the level on the stack, whose labels hold the child counts, negated for blocks."""
    while height:
        start, stop, depth, height = next_run(items, labels, stack, height)
        sample = signed(items[start])
        count, ring = ends[sample] - children_start(ends, roots, sample), is_block(ahead, sample)
        if depth == 0 and len(colors) == 0:
            depth = 1
        if stop - start == 1 or depth > (3 * count if ring else count):
            for at in range(start, stop):
                labels[unsigned(items[unsigned(at)])] = start
            continue
        # The children are read from the last, since that is where `ends` points.
        back, part = ((depth + 2) // 3, depth % 3) if ring else (depth, 0)
        for at in range(start, stop):
            node = unsigned(items[unsigned(at)])
            if depth == 0:
                labels[node] = colors[node]
            else:
                child = unsigned(items[unsigned(ends[node] - back)])
                labels[node] = labels[child] if part == 0 else ahead[child] if part == 1 else behind[child]
        height = push(stack, height, start, stop, depth + 1)


@kernel
def arrange_children(
    items: IntArray,
    ends: IntArray,
    labels: IntArray,
    colors: IntArray,
    ahead: IntArray,
    behind: IntArray,
    stack: IntArray,
    roots: int,
) -> None:
    start, stop = signed(0), roots
    while stop < len(items):
        labels[stop] = start
        start, stop = stop, signed(ends[stop - 1])
    while stop:
        above = signed(labels[start]) if start else signed(0)
        for node in range(start, stop):
            first, end = children_start(ends, roots, node), signed(ends[unsigned(node)])
            items[unsigned(node)] = node
            if is_block(ahead, node):
                labels[node] = first - end
                _arrange_ring(items, labels, ahead, behind, first, end, node < roots)
                continue
            labels[unsigned(node)] = end - first
            for child in range(first, end):
                items[unsigned(child)] = child
            if end - first == 2:
                swap = labels[unsigned(first)] > labels[unsigned(first + 1)]
                items[unsigned(first)], items[unsigned(first + 1)] = first + swap, first + 1 - swap
            elif end - first > 2:
                sort_by(items, labels, stack, first, end)
        if stop - start > 1:
            height = push(stack, signed(0), start, stop, signed(0))
            _label_level(items, ends, labels, colors, ahead, behind, stack, roots, height)
        start, stop = above, start


@kernel
def arrange_roots(items: IntArray, labels: IntArray, stack: IntArray, pairs: int, roots: int) -> None:
    """Sort the pairs of centres by their lesser and then their greater label, and then the other roots."""
    for root in range(2 * pairs, roots):
        items[root] = root
    sort_by(items, labels, stack, 2 * pairs, roots)
    for pair in range(pairs):
        items[pair] = 2 * pair + (labels[2 * pair] > labels[2 * pair + 1])
    height = push(stack, signed(0), signed(0), pairs, signed(0))
    while height:
        start, stop, depth, height = next_run(items, labels, stack, height)
        if depth == 0:
            for at in range(start, stop):
                labels[items[at]] = labels[items[at] ^ 1]
            height = push(stack, height, start, stop, depth + 1)
    for done in range(pairs):
        pair = pairs - 1 - done
        items[2 * pair], items[2 * pair + 1] = items[pair], items[pair] ^ 1
