"""The sizes of the stack's buffers, and the space bounds that follow from them."""

from math import isqrt, log2, sqrt

from bitwitness.model.graph import Graph

# Not a power of two, or all lanes would compete for the same cache sets.
_LONGEST_SEGMENT = 125
_MOST_LANES = 16


def segment_length(n: int) -> int:
    """Frames for each checkpoint. About √n balances the checkpoints against the window."""
    return min(_LONGEST_SEGMENT, isqrt(n))


def lane_count(n: int) -> int:
    """Segments that are spilled or restored together."""
    return min(_MOST_LANES, 1 + n // 64_000)


def typical_width(n: int, m: int) -> int:
    """The k for which 2^k <= 1 + m/n < 2^(k + 1)."""
    return (1 + m // n).bit_length() - 1


def pointer_bits(n: int, m: int) -> int:
    """Most that n numbers with the sum m take, each in its own bit length or in the typical width k.

    Either way x takes at most k + x/2^k bits. The total is at most n·log2(1 + 2m/n): the difference is
    concave in m, and not negative at either end of k's range.
    """
    k = typical_width(n, m)
    return k * n + (m >> k)


def _bound(graph: Graph, bits_per_pointer_bit: int) -> float:
    # Marks and landmarks take 2n bits, checkpoints 192n/segment <= 1.536n + 192√n + 384. The window takes
    # 256·segment·lanes <= 256√n + n/2. Rounding, a spare code word and a spare checkpoint add 447.
    n = graph.n
    return bits_per_pointer_bit * n * log2(1 + 2 * graph.entries / n) + 4.04 * n + 448 * sqrt(n) + 831


def path_bound(graph: Graph, source: int) -> float:
    """For the searches whose stack is a path."""
    return _bound(graph, 1)


def siblings_bound(graph: Graph, source: int) -> float:
    """For the search that also stacks waiting siblings."""
    return _bound(graph, 2)
