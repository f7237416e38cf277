"""Expanding layers from a short queue, whose vertices are black already."""

from bitwitness.impls.packed.search.trits.colors import BLACK, GRAY, WHITE, Colors, flag, is_white, recolor
from bitwitness.impls.packed.search.trits.sinks import Sinks, write
from bitwitness.impls.packed.support.words import kernel, prefetch, signed, unsigned
from bitwitness.model.csr import IntArray

_LOOKAHEAD = 8


@kernel
def expand_queue(
    indptr: IntArray,
    indices: IntArray,
    colors: Colors,
    queue: IntArray,
    sinks: Sinks,
    roots: IntArray,
    size: int,
    depth: int,
    written: int,
) -> tuple[int, int, int, int]:
    """Search on from `queue[:size]`, then from each white root, until a layer overflows and is left gray.

    Returns its size (0 if the roots ran out), the new `depth` and `written`, and the number of roots tried.
    """
    room = len(queue)
    head, tail, queued, tried = 0, size, size, 0
    while True:
        if not queued:
            while tried < len(roots) and not is_white(colors, signed(roots[tried])):
                tried += 1
            if tried == len(roots):
                return 0, depth, written, tried
            v = queue[0] = signed(roots[tried])
            recolor(colors, v, BLACK - WHITE)
            head, tail, queued, depth = 0, 1, 1, signed(0)
            written = write(sinks, written, v, signed(-1), depth)
        depth += 1
        before = written
        for _ in range(queued):
            u = signed(queue[unsigned(head)])
            head = head + 1 if head + 1 < room else 0
            queued -= 1
            if queued > _LOOKAHEAD and head + _LOOKAHEAD < room:
                prefetch(indices, indptr[unsigned(queue[unsigned(head + _LOOKAHEAD)])])
            for arc in range(unsigned(indptr[unsigned(u)]), unsigned(indptr[unsigned(u + 1)])):
                v = signed(indices[arc])
                if not is_white(colors, v):
                    continue
                written = write(sinks, written, v, u, depth)
                if queued < room:
                    recolor(colors, v, BLACK - WHITE)
                    prefetch(indptr, v)
                    queue[unsigned(tail)] = v
                    tail = tail + 1 if tail + 1 < room else 0
                    queued += 1
                else:
                    recolor(colors, v, GRAY - WHITE)
                    flag(colors, v)
        if queued < written - before:
            for offset in range(queued):
                v = signed(queue[(head + offset) % room])
                recolor(colors, v, GRAY - BLACK)
                flag(colors, v)
            return written - before, depth, written, tried
