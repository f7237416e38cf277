"""Both breadth-depth searches on a stack that keeps only its top, in 4n to O(n log log n) bits.

Source: sections 2.1, 2.2 and 3.1 of Chakraborty, Mukherjee and Satti, "Space Efficient Algorithms for
    Breadth-Depth Search", arXiv 1906.07874.
Time: O(m + n) and the stack's restorations.
Space: that of the stack, `BlockStack` or `LevelledStack`.

A vertex is white until it is pushed, gray on the stack and black afterwards. Its link is twice its
position in its parent's list, counted in scanning order, plus 1 if the entry below it is a sibling.

Departure: under delayed removal the paper does not ask whether the entry below is the parent or a
sibling, but a parent would then be reported twice. The link's last bit tells them apart.
"""

from collections.abc import Iterator, Sequence

from bitwitness.impls.compact.search.breadth_depth.blocks import BlockStack
from bitwitness.impls.compact.search.breadth_depth.layout import WHITE, hierarchy_sizes, super_block_sizes
from bitwitness.impls.compact.search.breadth_depth.levels import LevelledStack
from bitwitness.model.graph import Adjacency, Graph
from bitwitness.model.workspace import Workspace

Stack = BlockStack | LevelledStack


def blocks(
    space: Workspace, graph: Graph, source: int, *, siblings: bool, block: int | None = None
) -> Iterator[int]:
    """Yield the expansion order: Horowitz and Sahni's if `siblings` share the stack, else Jiang's.

    >>> graph = Graph([[1, 2, 3], [0, 3], [0], [0, 1]])
    >>> [list(blocks(Workspace(), graph, 0, siblings=siblings)) for siblings in (False, True)]
    [[0, 3, 1, 2], [0, 3, 2, 1]]
    """
    yield from search(BlockStack(space, graph, siblings, block), graph, source)


def super_blocks(
    space: Workspace, graph: Graph, source: int, *, siblings: bool, sizes: Sequence[int] = (), seed: int = 0
) -> Iterator[int]:
    """The same on two levels of blocks, whose `sizes` can be forced. `seed` is the dictionaries'."""
    stack = LevelledStack(space, graph, siblings, sizes or super_block_sizes(graph.n), seed)
    yield from search(stack, graph, source)


def hierarchy(
    space: Workspace, graph: Graph, source: int, *, siblings: bool, sizes: Sequence[int] = (), seed: int = 0
) -> Iterator[int]:
    """The same on O(log* n) levels."""
    stack = LevelledStack(space, graph, siblings, sizes or hierarchy_sizes(graph.n), seed)
    yield from search(stack, graph, source)


def search(stack: Stack, graph: Graph, source: int) -> Iterator[int]:
    """Run the search that an empty `stack` was made for, and release it."""
    try:
        stack.push(source, source, 0)
        yield from (_delayed_removal if stack.siblings else _delayed_insertion)(stack, graph.adj)
    finally:
        stack.release()


def _delayed_insertion(stack: Stack, adj: Adjacency) -> Iterator[int]:
    """Jiang's search: only the rightmost white neighbour is pushed, so no entry ever has to move."""
    colors, start = stack.colors, 0
    yield stack.top()
    while stack.height:
        u = stack.top()
        row = adj[u]
        for position in range(start, len(row)):
            v = row[~position]
            if colors[v] == WHITE:
                stack.push(v, u, position << 1)
                yield v
                start = 0
                break
        else:
            start = (stack.pop() >> 1) + 1


def _delayed_removal(stack: Stack, adj: Adjacency) -> Iterator[int]:
    """Horowitz and Sahni's search: a vertex stays below its children, so a replay can find them."""
    colors = stack.colors
    while stack.height:
        u = stack.top()
        yield u
        pushed = 0
        for position, v in enumerate(adj[u]):
            if colors[v] == WHITE:
                stack.push(v, u, (position << 1) | pushed)
                pushed = 1
        # A first child takes its parent with it.
        while not pushed and stack.height:
            pushed = stack.pop() & 1
