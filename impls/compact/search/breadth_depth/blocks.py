"""A search stack that keeps its top two blocks and replays the rest from the colours, in 4n + 2e + 126 bits.

Source: sections 2.1 and 3.1 of Chakraborty, Mukherjee and Satti, arXiv 1906.07874.
Time: O((m + n)·e) for a search, where an entry has e = ⌈log2 n⌉ + ⌈log2 Δ⌉ + 1 bits and Δ is the largest
    degree. A restoration takes O(m + n), and two blocks' worth of vertices turn black before each.
Space: two bits of colour a vertex, and a ring of two blocks of ⌈n / e⌉ entries, each a link and a vertex.

Departures: the paper keeps one block, which a stack hovering at a boundary would rebuild at every step.
The height tells a replay where to stop, so the ends of the blocks are not stored. A replay turns one
shade of gray into the other, which spares the pass that makes the gray vertices white.
"""

from bitwitness.impls.compact.search.breadth_depth.layout import BLACK, GRAY, block_size, link_width
from bitwitness.impls.compact.support.storage import PackedArray, width_for
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class BlockStack:
    """The stack of Horowitz and Sahni's search if `siblings`, else of Jiang's. `block` forces a size.

    >>> stack = BlockStack(Workspace(), Graph([[1], [2], []], directed=True), False, block=1)
    >>> for vertex, parent in (0, 0), (1, 0), (2, 1):
    ...     stack.push(vertex, parent, 0)
    >>> stack.pop(), stack.pop(), stack.top(), stack.restorations
    (0, 0, 0, [1])
    """

    def __init__(self, space: Workspace, graph: Graph, siblings: bool, block: int | None = None) -> None:
        if block is not None and block < 1:
            raise ValueError(f"a block cannot have {block} entries")
        self.siblings = siblings
        self.height = 0
        self.restorations = [0]
        self.colors = PackedArray(space, "colours", graph.n, 2)
        self._adj = graph.adj
        self._shift = width_for(graph.n)
        self._mask = (1 << self._shift) - 1
        self._room = 2 * (block or block_size(graph))
        self._ring = PackedArray(space, "top blocks", self._room, self._shift + link_width(graph))
        self._kept = self._root = 0
        self._gray = GRAY

    def push(self, vertex: int, parent: int, link: int) -> None:
        """Put a white vertex on top. The root is its own parent."""
        if vertex == parent:
            self._root = vertex
        self.colors[vertex] = self._gray
        self._ring[self.height % self._room] = (link << self._shift) | vertex
        self.height += 1
        if self._kept < self._room:
            self._kept += 1

    def top(self) -> int:
        return self._top_entry() & self._mask

    def pop(self) -> int:
        """Make the top vertex black, and give its link."""
        entry = self._top_entry()
        self.colors[entry & self._mask] = BLACK
        self.height -= 1
        self._kept -= 1
        return entry >> self._shift

    def release(self) -> None:
        self.colors.release()
        self._ring.release()

    def _top_entry(self) -> int:
        if not self._kept:
            self._restore()
        return self._ring[(self.height - 1) % self._room]

    def _restore(self) -> None:
        """Search again from the root, among the gray vertices alone."""
        self.restorations[0] += 1
        colors, ring, room, siblings = self.colors, self._ring, self._room, self.siblings
        old, new = self._gray, self._gray ^ 1
        self._gray, self._kept = new, min(room, self.height)
        first_kept = self.height - self._kept
        last = ring[0] = self._root
        colors[last] = new
        height = 1
        while height < self.height:
            row, sibling = self._adj[last], 0
            for position, v in enumerate(row if siblings else reversed(row)):
                if colors[v] == old:
                    colors[v] = new
                    if height >= first_kept:
                        ring[height % room] = (((position << 1) | sibling) << self._shift) | v
                    height += 1
                    last, sibling = v, 1
                    if not siblings or height == self.height:
                        break
