"""Block sizes and field widths of the restoring stacks, and the bits that they add up to.

With n vertices and largest degree Δ, a link has ℓ = ⌈log2 Δ⌉ + 1 bits: where a vertex stands in its
parent's list, and whether the entry below it on the stack is its sibling.
"""

from collections.abc import Sequence
from itertools import pairwise

from bitwitness.impls.compact.search.breadth_depth.dictionary import dictionary_bits
from bitwitness.impls.compact.support.storage import padded, width_for
from bitwitness.model.graph import Graph

WHITE, BLACK, GRAY = range(3)
"""Every number from `GRAY` up is a shade of gray: the vertex is on the stack."""


def link_width(graph: Graph) -> int:
    return width_for(max(map(len, graph.adj))) + 1


def block_size(graph: Graph) -> int:
    """As many entries as fill n bits."""
    return -(-graph.n // (width_for(graph.n) + link_width(graph)))


def block_bits(graph: Graph, block: int | None = None) -> int:
    entry = width_for(graph.n) + link_width(graph)
    return padded(2 * graph.n) + padded(2 * (block or block_size(graph)) * entry)


def super_block_sizes(n: int) -> tuple[int, ...]:
    """Blocks of n / (log n)² entries, and log n of them to a super-block."""
    log = max(2, width_for(n))
    block = -(-n // log**2)
    return block, block * log


def hierarchy_sizes(n: int) -> tuple[int, ...]:
    """Blocks of about n / x² entries for x = log n, log log n, ..., 3, each size dividing the next."""
    logs = [max(3, width_for(n))]
    while logs[-1] > 3:
        logs.append(max(3, width_for(logs[-1])))
    counts = [9]
    for log in reversed(logs[:-1]):
        counts.append(counts[-1] * -(-(log**2) // counts[-1]))
    smallest = -(-n // counts[-1])
    return tuple(smallest * (counts[-1] // count) for count in reversed(counts))


def hint_length(n: int, siblings: bool) -> int:
    """The longest that the hints get, and room to read past the last one."""
    return (2 + siblings) * n + n.bit_length() + 1


def levelled_bits(graph: Graph, sizes: Sequence[int], siblings: bool) -> int:
    n = graph.n
    hints = hint_length(n, siblings)
    entry = width_for(hints) + link_width(graph) + width_for(n)
    total = padded(n * width_for(GRAY + -(-n // sizes[-1]))) + padded(hints)
    total += padded(2 * sizes[0] * entry) + padded(-(-n // sizes[0]) * (entry + width_for(n)))
    dictionaries = [dictionary_bits(n, outer, outer // inner) for inner, outer in pairwise(sizes)]
    # Two on each level, and the copy that one of them makes if it has to rebuild.
    return total + 2 * sum(dictionaries) + max(dictionaries, default=0)


def pointer_widths(graph: Graph, vertex: int, siblings: bool) -> tuple[int, int]:
    """The bits of a vertex's progress pointer and of its parent pointer, in the stackless searches."""
    leaving, entering = len(graph.adj[vertex]), len(graph.in_adj[vertex])
    return (max(leaving, entering) if siblings else leaving).bit_length(), width_for(entering)
