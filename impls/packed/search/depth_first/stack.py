"""A stack of tree arcs in about 5.5 bits a vertex at average degree 8, or 9.5 if it also holds siblings.

Source: the pointers of log(degree) bits in Chakraborty, Mukherjee and Satti, arXiv 1906.07874, Lemma 1.
Time: O(1) amortised for a push or a pop.
Space: n·log2(1 + 2m/n) bits of codes, twice that with siblings; 192 bits a segment; and the window.

Layout: a frame is an arc and its owner, the vertex in whose list it stands. A frame's owner is the target of
the frame below or, for a sibling, that frame's owner. The top frames lie uncoded in a window, `owners` and
`arcs`, which the searches use directly. When it is full, `spill` codes its lower half; when it is empty,
`restore` brings that half back. Half a window of pushes or pops lies between any two such calls.

A half is `lanes` segments. A segment's checkpoint is three words: where its codes start, and its first
frame. Each later frame is coded as its position in its owner's list, in ⌈log2 degree⌉ bits. With siblings
that would cost a star n·log n bits, so a frame is a sibling flag and the gamma code of its distance from the
sibling below, or from just before the list. Those distances add up to at most m.

Departures: only vertices on the stack need a pointer, so pointers lie in stack order and need no select
index. There are no parent pointers, and so no in-adjacency: a segment is rebuilt by walking forwards from its
checkpoint. The lanes walk in step, so that their cache misses overlap.
"""

from typing import NamedTuple

from bitwitness.impls.packed.search.depth_first.sizes import lane_count, pointer_bits, segment_length
from bitwitness.impls.packed.words import (
    ONE,
    ZERO,
    WordArray,
    kernel,
    leading_zeros,
    prefetch,
    signed,
    trailing_zeros,
    unsigned,
)
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class Stack(NamedTuple):
    """The buffers. A search counts the frames in the window and the spilled segments itself."""

    owners: WordArray
    arcs: WordArray
    codes: WordArray
    checkpoints: WordArray
    segment: int
    lanes: int
    siblings: bool

    @classmethod
    def allocate(cls, space: Workspace, graph: Graph, siblings: bool = False) -> "Stack":
        n = graph.n
        segment, lanes = segment_length(n), lane_count(n)
        code_bits = pointer_bits(n, graph.entries) * (2 if siblings else 1)
        return cls(
            space.array("window", 2 * segment * lanes),
            space.array("window", 2 * segment * lanes),
            space.array("codes", code_bits // 64 + 2),
            space.array("checkpoints", 3 * (n // segment + 1)),
            segment,
            lanes,
            siblings,
        )

    def release(self, space: Workspace) -> None:
        space.release(self.owners, self.arcs, self.codes, self.checkpoints)


@kernel
def spill(indptr: IntArray, stack: Stack, spilled: int) -> int:
    """Code the lower half of a full window and move the upper half down. Returns the new `spilled`."""
    owners, arcs, codes, checkpoints, segment, lanes, siblings = stack
    end = checkpoints[3 * spilled]
    for lane in range(lanes):
        first = unsigned(lane * segment)
        checkpoints[3 * spilled + 1] = owners[first]
        checkpoints[3 * spilled + 2] = arcs[first]
        for slot in range(first + ONE, first + unsigned(segment)):
            u = owners[slot]
            start = unsigned(indptr[u])
            if siblings:
                sibling = ONE if u == owners[slot - ONE] else ZERO
                distance = arcs[slot] - (arcs[slot - ONE] if sibling else start - ONE)
                width = unsigned(63 - leading_zeros(distance))
                _append(codes, end, sibling | ONE << width << ONE)
                end += width + unsigned(2)
                _append(codes, end, distance ^ ONE << width)
            else:
                width = unsigned(64 - leading_zeros(unsigned(indptr[u + ONE]) - start - ONE))
                _append(codes, end, arcs[slot] - start)
            end += width
        spilled += 1
        checkpoints[3 * spilled] = end
    half = unsigned(segment * lanes)
    for slot in range(half):
        owners[slot] = owners[half + slot]
        arcs[slot] = arcs[half + slot]
    return spilled


@kernel
def restore(indptr: IntArray, indices: IntArray, stack: Stack, spilled: int) -> int:
    """Fill the lower half of an empty window from the latest segments. Returns the new `spilled`."""
    owners, arcs, codes, checkpoints, segment, lanes, siblings = stack
    spilled -= lanes
    end = checkpoints[3 * spilled]
    for lane in range(lanes):
        owners[lane * segment] = checkpoints[3 * (spilled + lane) + 1]
        arcs[lane * segment] = checkpoints[3 * (spilled + lane) + 2]
    for step in range(1, segment):
        for lane in range(lanes):
            slot = unsigned(lane * segment + step)
            owners[slot] = indices[arcs[slot - ONE]]
            prefetch(indptr, owners[slot])
        for lane in range(lanes):
            slot = unsigned(lane * segment + step)
            # The checkpoint's first word serves as the lane's reading position.
            reader = unsigned(3 * (spilled + lane))
            at, u = checkpoints[reader], owners[slot]
            base = unsigned(indptr[u])
            if siblings:
                header = _word_at(codes, at)
                width = unsigned(trailing_zeros(header >> ONE))
                at += width + unsigned(2)
                owners[slot] = owners[slot - ONE] if header & ONE else u
                base = (arcs[slot - ONE] if header & ONE else base - ONE) + (ONE << width)
            else:
                width = unsigned(64 - leading_zeros(unsigned(indptr[u + ONE]) - base - ONE))
            arc = base + (_word_at(codes, at) & (ONE << width) - ONE)
            arcs[slot] = arc
            prefetch(indices, signed(arc))
            checkpoints[reader] = at + width
    checkpoints[3 * spilled] = end
    return spilled


@kernel
def _append(codes: WordArray, at: int, value: int) -> None:
    """Write `value` from bit `at` on, over whatever popped frames left there."""
    index, shift = at >> 6, at & unsigned(63)
    codes[index] = codes[index] & (ONE << shift) - ONE | value << shift
    codes[index + ONE] = value >> ONE >> (shift ^ unsigned(63))


@kernel
def _word_at(codes: WordArray, at: int) -> int:
    index, shift = at >> 6, at & unsigned(63)
    return unsigned(codes[index] >> shift | codes[index + ONE] << ONE << (shift ^ unsigned(63)))
