"""A stack of tree arcs in about 5.5 bits a vertex at average degree 8, or 9.5 if it also holds siblings.

Source: the pointers of log(degree) bits in Chakraborty, Mukherjee and Satti, arXiv 1906.07874, Lemma 1.
Time: O(1) amortised for a push or a pop.
Space: n·log2(1 + 2m/n) bits of codes, twice that with siblings; 192 bits a segment; and the window.

Layout: a frame is an arc, given as its owner and its position in the owner's list. A frame's owner is the
target of the frame below or, for a sibling, that frame's owner. The top frames lie uncoded in a window,
`owners` and `positions`, which the searches use directly. When it is full, `spill` codes its lower half; when
it is empty, `restore` brings that half back. Half a window of pushes or pops lies between any two such calls.

A half is `lanes` segments. A segment's checkpoint is three words: where its codes start, its first owner, and
its first position above a bit that says whether the later frames are in the first of these codes:

- Even, whenever they fit: each in `even_width` bits, about log2(m/n) or with siblings twice that, as its
  position above its sibling flag, if any. This is the fastest, since it reads nothing of the graph.
- By degree, without siblings: the position in ⌈log2 degree⌉ bits.
- Gaps, with siblings, for which the code by degree would cost a star n·log n bits: the flag, then the gamma
  code of the distance from the sibling below, or from just before the list. These add up to at most m.

Departures: only vertices on the stack need a pointer, so pointers lie in stack order and need no select
index. There are no parent pointers, and so no in-adjacency: a segment is rebuilt by walking forwards from its
checkpoint. The lanes walk in step, so that their cache misses overlap.
"""

from typing import NamedTuple

from bitwitness.impls.packed.search.pointers.sizes import (
    lane_count,
    pointer_bits,
    segment_length,
    typical_width,
)
from bitwitness.impls.packed.support.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    leading_zeros,
    prefetch,
    trailing_zeros,
    unsigned,
)
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class Stack(NamedTuple):
    """The buffers. A search counts the frames in the window and the spilled segments itself."""

    owners: WordArray
    positions: WordArray
    codes: WordArray
    checkpoints: WordArray
    segment: int
    lanes: int
    even_width: int
    siblings: bool

    @classmethod
    def allocate(cls, space: Workspace, graph: Graph, siblings: bool) -> "Stack":
        n, m = graph.n, graph.entries
        segment, lanes, factor = segment_length(n), lane_count(n), 2 if siblings else 1
        return cls(
            space.array("window", 2 * segment * lanes),
            space.array("window", 2 * segment * lanes),
            space.array("codes", factor * pointer_bits(n, m) // 64 + 2),
            space.array("checkpoints", 3 * (n // segment + 1)),
            segment,
            lanes,
            min(32, factor * typical_width(n, m)),
            siblings,
        )


@kernel
def spill(indptr: IntArray, stack: Stack, spilled: int) -> int:
    """Code the lower half of a full window and move the upper half down. Returns the new `spilled`."""
    owners, positions, codes, checkpoints, segment, lanes, even_width, siblings = stack
    flag_bits, end = ONE if siblings else ZERO, checkpoints[3 * spilled]
    per_word = unsigned(64 // (even_width or 1))
    for lane in range(lanes):
        first, stop = unsigned(lane * segment), unsigned((lane + 1) * segment)
        widest = ZERO
        for slot in range(first + ONE, stop):
            widest |= positions[slot]
        even = ZERO if ((widest << flag_bits) | flag_bits) >> even_width else ONE
        slot = first + ONE
        while slot < stop:
            count = ONE
            if even:
                count, word = min(per_word, stop - slot), ZERO
                for offset in range(count):
                    sibling = (
                        ONE if siblings and owners[slot + offset] == owners[slot + offset - ONE] else ZERO
                    )
                    word |= ((positions[slot + offset] << flag_bits) | sibling) << (
                        offset * unsigned(even_width)
                    )
                width = count * unsigned(even_width)
            elif siblings:
                sibling = ONE if owners[slot] == owners[slot - ONE] else ZERO
                distance = positions[slot] - positions[slot - ONE] if sibling else positions[slot] + ONE
                width = unsigned(63 - leading_zeros(distance))
                _append(codes, end, sibling | ((ONE << width) << ONE))
                word, end = distance ^ (ONE << width), end + width + unsigned(2)
            else:
                word, width = positions[slot], _pointer_width(indptr, owners[slot])
            _append(codes, end, word)
            slot, end = slot + count, end + width
        checkpoints[3 * spilled + 1] = owners[first]
        checkpoints[3 * spilled + 2] = (positions[first] << ONE) | even
        spilled += 1
        checkpoints[3 * spilled] = end
    half = unsigned(segment * lanes)
    for slot in range(half):
        owners[slot] = owners[half + slot]
        positions[slot] = positions[half + slot]
    return spilled


@kernel
def restore(indptr: IntArray, indices: IntArray, stack: Stack, spilled: int) -> int:
    """Fill the lower half of an empty window from the latest segments. Returns the new `spilled`."""
    owners, positions, codes, checkpoints, segment, lanes, even_width, siblings = stack
    spilled -= lanes
    flag_bits, end, by_degree = ONE if siblings else ZERO, checkpoints[3 * spilled], False
    per_word = unsigned(64 // (even_width or 1))
    # First the codes that need no degree. Each frame's sibling flag waits in `owners`.
    for lane in range(lanes):
        first, stop = unsigned(lane * segment), unsigned((lane + 1) * segment)
        checkpoint = 3 * (spilled + lane)
        at, even = checkpoints[checkpoint], checkpoints[checkpoint + 2] & ONE
        owners[first], positions[first] = checkpoints[checkpoint + 1], checkpoints[checkpoint + 2] >> ONE
        if not (even or siblings):
            by_degree = True
            continue
        slot = first + ONE
        while slot < stop:
            word = _word_at(codes, at)
            if even:
                count, width = min(per_word, stop - slot), unsigned(even_width)
                for offset in range(count):
                    field = (word >> (offset * width)) & ((ONE << width) - ONE)
                    owners[slot + offset], positions[slot + offset] = field & flag_bits, field >> flag_bits
            else:
                count, width = ONE, unsigned(trailing_zeros(word >> ONE))
                at += width + unsigned(2)
                distance = (ONE << width) | (_word_at(codes, at) & ((ONE << width) - ONE))
                owners[slot] = word & ONE
                positions[slot] = positions[slot - ONE] + distance if word & ONE else distance - ONE
            slot, at = slot + count, at + count * width

    for step in range(1, segment):
        for lane in range(lanes):
            slot = unsigned(lane * segment + step)
            u = owners[slot - ONE]
            if not (siblings and owners[slot]):
                u = unsigned(indices[unsigned(indptr[u]) + positions[slot - ONE]])
            owners[slot] = u
            if by_degree:
                prefetch(indptr, u)
            else:
                prefetch(indices, unsigned(indptr[u]) + positions[slot])
        for lane in range(lanes if by_degree else 0):
            # The checkpoint's first word serves as the lane's reading position.
            slot, reader = unsigned(lane * segment + step), unsigned(3 * (spilled + lane))
            u = owners[slot]
            if not checkpoints[reader + unsigned(2)] & ONE:
                width = _pointer_width(indptr, u)
                positions[slot] = _word_at(codes, checkpoints[reader]) & ((ONE << width) - ONE)
                checkpoints[reader] += width
            prefetch(indices, unsigned(indptr[u]) + positions[slot])
    checkpoints[3 * spilled] = end
    return spilled


@kernel
def _pointer_width(indptr: IntArray, u: int) -> int:
    return unsigned(64 - leading_zeros(unsigned(indptr[u + ONE]) - unsigned(indptr[u]) - ONE))


@kernel
def _append(codes: WordArray, at: int, value: int) -> None:
    """Write `value` from bit `at` on, over whatever popped frames left there."""
    index, shift = at >> 6, at & unsigned(63)
    codes[index] = (codes[index] & ((ONE << shift) - ONE)) | (value << shift)
    codes[index + ONE] = (value >> ONE) >> (shift ^ unsigned(63))


@kernel
def _word_at(codes: WordArray, at: int) -> int:
    index, shift = at >> 6, at & unsigned(63)
    return unsigned((codes[index] >> shift) | ((codes[index + ONE] << ONE) << (shift ^ unsigned(63))))
