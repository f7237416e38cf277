"""Sorts items by keys, or by strings of keys, in place with a stack of 3,072 bits.

Source: radix exchange, splitting a range halfway between its least and greatest key.
Time: a split halves the spread of the keys, so a key of w bits is read O(w) times, whatever the input.
Space: 32 ranges of three 32-bit numbers. The smaller part goes first, so 2^30 items need no more.

Layout: a range is `(start, stop, depth)`. To sort strings, the caller takes a run of equal keys, loads its
items' next symbols into `keys`, and pushes it back one deeper.
"""

from bitwitness.impls.packed.support.words import kernel, signed, unsigned
from bitwitness.model.csr import IntArray
from bitwitness.model.workspace import Workspace


def new_stack(space: Workspace) -> IntArray:
    return space.array("ranges", 3 * 32, "int32")


@kernel
def push(stack: IntArray, height: int, start: int, stop: int, depth: int) -> int:
    """Returns the new height."""
    stack[unsigned(height)], stack[unsigned(height + 1)], stack[unsigned(height + 2)] = start, stop, depth
    return height + 3


@kernel
def next_run(items: IntArray, keys: IntArray, stack: IntArray, height: int) -> tuple[int, int, int, int]:
    """Pop a range and split it down to a run of equal keys, which is then in its place.

    Returns the run's start, stop and depth, and the new height.
    """
    height -= 3
    start, stop, depth = signed(stack[height]), signed(stack[height + 1]), signed(stack[height + 2])
    while stop - start > 1:
        least = greatest = keys[items[start]]
        for at in range(start + 1, stop):
            key = keys[unsigned(items[unsigned(at)])]
            least = key if key < least else least
            greatest = key if key > greatest else greatest
        if least == greatest:
            break
        middle, cut = (signed(least) + signed(greatest)) >> 1, start
        for at in range(start, stop):
            item = items[unsigned(at)]
            items[unsigned(at)] = items[unsigned(cut)]
            items[unsigned(cut)] = item
            cut += keys[unsigned(item)] <= middle
        if cut - start < stop - cut:
            height, stop = push(stack, height, cut, stop, depth), cut
        else:
            height, start = push(stack, height, start, cut, depth), cut
    return start, stop, depth, height


@kernel
def sort_by(items: IntArray, keys: IntArray, stack: IntArray, start: int, stop: int) -> None:
    height = push(stack, signed(0), start, stop, signed(0))
    while height:
        height = next_run(items, keys, stack, height)[3]
