"""Expanding layers that are held as gray vertices. The idle queue takes these a batch at a time."""

from bitwitness.impls.packed.search.trits.colors import (
    BLACK,
    GRAY,
    WHITE,
    Colors,
    flag,
    is_black,
    is_white,
    recolor,
    take_grays,
)
from bitwitness.impls.packed.search.trits.sinks import Sinks, write
from bitwitness.impls.packed.support.words import kernel, prefetch, signed, trailing_zeros, unsigned
from bitwitness.model.csr import IntArray

_LOOKAHEAD = 8


@kernel
def explore(
    indptr: IntArray,
    indices: IntArray,
    in_indptr: IntArray,
    in_indices: IntArray,
    colors: Colors,
    batch: IntArray,
    sinks: Sinks,
    depth: int,
    written: int,
) -> int:
    """Turn the layer's white neighbours gray. Unlike them, its own vertices have a black in-neighbour."""
    count, start = len(batch), signed(0)
    while count == len(batch):
        count, start = take_grays(colors, start, batch)
        for slot in range(count):
            u = _fetch(in_indptr, in_indices, batch, slot, count)
            flag(colors, u)
            arc, stop = in_indptr[unsigned(u)], in_indptr[unsigned(u + 1)]
            while arc < stop and not is_black(colors, signed(in_indices[unsigned(arc)])):
                arc += 1
            if arc == stop:
                continue
            for arc in range(indptr[unsigned(u)], indptr[unsigned(u + 1)]):
                v = signed(indices[unsigned(arc)])
                if is_white(colors, v):
                    recolor(colors, v, GRAY - WHITE)
                    flag(colors, v)
                    written = write(sinks, written, v, u, depth)
    return written


@kernel
def consolidate(indptr: IntArray, indices: IntArray, colors: Colors, batch: IntArray) -> int:
    """Blacken each gray vertex with no white out-neighbour, and return how many stay gray."""
    count, start, size = len(batch), signed(0), 0
    while count == len(batch):
        count, start = take_grays(colors, start, batch)
        for slot in range(count):
            u = _fetch(indptr, indices, batch, slot, count)
            arc, stop = indptr[unsigned(u)], indptr[unsigned(u + 1)]
            while arc < stop and not is_white(colors, signed(indices[unsigned(arc)])):
                arc += 1
            if arc == stop:
                recolor(colors, u, BLACK - GRAY)
            else:
                flag(colors, u)
                size += 1
    return size


@kernel
def blacken(colors: Colors, batch: IntArray) -> None:
    """Blacken every gray vertex. If they fit in `batch`, they are left there."""
    count, start = len(batch), signed(0)
    while count == len(batch):
        count, start = take_grays(colors, start, batch)
        for slot in range(count):
            recolor(colors, signed(batch[slot]), BLACK - GRAY)


@kernel
def bottom_up(
    in_indptr: IntArray, in_indices: IntArray, colors: Colors, sinks: Sinks, depth: int, written: int
) -> int:
    """Turn gray each white vertex with a black in-neighbour, which can only be in the latest layer."""
    for byte in range(len(colors.digits)):
        whites = colors.masks[colors.digits[byte]] & 0b11111
        while whites:
            v = 5 * byte + trailing_zeros(whites)
            whites &= whites - 1
            for arc in range(unsigned(in_indptr[unsigned(v)]), unsigned(in_indptr[unsigned(v + 1)])):
                u = signed(in_indices[arc])
                if is_black(colors, u):
                    recolor(colors, v, GRAY - WHITE)
                    flag(colors, v)
                    written = write(sinks, written, v, u, depth)
                    break
    return written


@kernel
def _fetch(indptr: IntArray, indices: IntArray, batch: IntArray, slot: int, count: int) -> int:
    """The vertex at `slot`. The lists of later ones start to load."""
    prefetch(indptr, batch[unsigned(min(slot + 2 * _LOOKAHEAD, count - 1))])
    prefetch(indices, indptr[unsigned(batch[unsigned(min(slot + _LOOKAHEAD, count - 1))])])
    return signed(batch[unsigned(slot)])
