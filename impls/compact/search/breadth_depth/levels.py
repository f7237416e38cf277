"""A search stack of nested blocks, each restored alone: O(n log log n) bits on 2 levels, O(n) on log* n.

Source: sections 2.2 and 3.1 of Chakraborty, Mukherjee and Satti, arXiv 1906.07874.
Time: O(m + n) expected for each level. Restoring a block of s entries takes O(s·(1 + m / n)), and s
    vertices turn black before each restoration on its level.
Space: `layout.levelled_bits`.

Each level keeps its top two blocks, in two places chosen by the parity of the block's number. On level 0
they hold entries: the offset of a hint, a link and a vertex. On a higher level they are dictionaries from
a vertex to its block one level down. The shade of a gray vertex is its block on the highest level. Every
block of level 0, kept or not, has a header: its first entry and that vertex's parent.

Adjacency lists are cut into groups of ⌈2m / n⌉ entries. Each stack entry has a hint: 1 more than the
groups skipped since the start of the list, or since the sibling below, in gamma code, after the link's
sibling bit if siblings share the stack. No group is skipped twice, so the skips add up to at most n / 2,
and the codes to at most 2n bits. A restoration follows the hints and scans one group for each entry.

Departures: the block sizes are rebuilt from the paper's argument, not quoted. The paper keeps a count of
groups for each vertex in an array, and does not say how that fits in O(n) bits; the hints replace it. For
Horowitz and Sahni's search it only says that the same method works, but a count for the parent does not
locate its many children; a hint for each child does. Headers add the parent and position for that reason.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from bitwitness.impls.compact.search.breadth_depth.dictionary import Dictionary
from bitwitness.impls.compact.search.breadth_depth.layout import BLACK, GRAY, hint_length, link_width
from bitwitness.impls.compact.support.storage import BitArray, PackedArray, width_for
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class LevelledStack:
    """The stack of Horowitz and Sahni's search if `siblings`, else of Jiang's.

    `sizes` has the entries in a block of each level, and `restorations` counts by level.

    >>> path = Graph([[1], [2], [3], [4], []], directed=True)
    >>> stack = LevelledStack(Workspace(), path, False, sizes=(1, 2))
    >>> for vertex in range(5):
    ...     stack.push(vertex, max(vertex - 1, 0), 0)
    >>> [stack.pop() for _ in range(4)], stack.top(), stack.restorations
    ([0, 0, 0, 0], 0, [3, 1])
    """

    def __init__(
        self, space: Workspace, graph: Graph, siblings: bool, sizes: Sequence[int], seed: int = 0
    ) -> None:
        if not sizes or min(sizes) < 1 or any(outer % inner for inner, outer in pairwise(sizes)):
            raise ValueError(f"block sizes must be positive and each divide the next, unlike {sizes}")
        n = graph.n
        self.siblings = siblings
        self.height = 0
        self.restorations = [0] * len(sizes)
        self.colors = PackedArray(space, "colours", n, width_for(GRAY + -(-n // sizes[-1])))
        self._adj, self._sizes = graph.adj, sizes
        self._lowest_kept = [0] * len(sizes)

        self._group = max(1, -(-2 * graph.entries // n))
        self._hints = BitArray(space, "hints", hint_length(n, siblings))
        self._hints_end = self._pushed_group = 0
        self._window = n.bit_length()

        self._link_shift = width_for(n)
        self._offset_shift = width_for(n) + link_width(graph)
        self._vertex_mask, self._link_mask = (1 << width_for(n)) - 1, (1 << link_width(graph)) - 1
        entry = self._offset_shift + width_for(len(self._hints))
        self._entries = PackedArray(space, "top blocks", 2 * sizes[0], entry)
        self._headers = PackedArray(space, "headers", -(-n // sizes[0]), entry + width_for(n))
        self._tables = [
            Dictionary(space, "block ids", universe=n, capacity=outer, values=outer // inner, seed=seed)
            for inner, outer in pairwise(sizes)
            for _ in range(2)
        ]

    def push(self, vertex: int, parent: int, link: int) -> None:
        """Put a white vertex on top. Siblings come one straight after another."""
        index, sizes = self.height, self._sizes
        entry = (self._hints_end << self._offset_shift) | (link << self._link_shift) | vertex
        self._append_hint(link)
        if not index % sizes[0]:
            self._headers[index // sizes[0]] = (entry << self._link_shift) | parent
            self._drop_third_blocks(index)
        self._entries[index % self._entries.count] = entry
        for level in range(1, len(sizes)):
            self._table(level, index).insert(vertex, self._inner_block(level, index))
        self.colors[vertex] = GRAY + index // sizes[-1]
        self.height += 1

    def top(self) -> int:
        return self._top_entry() & self._vertex_mask

    def pop(self) -> int:
        """Make the top vertex black, and give its link."""
        entry = self._top_entry()
        vertex = entry & self._vertex_mask
        self.height -= 1
        for level in range(1, len(self._sizes)):
            self._table(level, self.height).delete(vertex)
        self.colors[vertex] = BLACK
        self._hints_end = entry >> self._offset_shift
        return (entry >> self._link_shift) & self._link_mask

    def release(self) -> None:
        for part in self.colors, self._hints, self._entries, self._headers:
            part.release()
        for table in self._tables:
            table.release()

    def _table(self, level: int, index: int) -> Dictionary:
        """The dictionary for the block on `level` that holds stack entry `index`."""
        return self._tables[2 * level - 2 + ((index // self._sizes[level]) & 1)]

    def _inner_block(self, level: int, index: int) -> int:
        """What that dictionary says of the entry."""
        return index % self._sizes[level] // self._sizes[level - 1]

    def _drop_third_blocks(self, index: int) -> None:
        for level, size in enumerate(self._sizes):
            if index // size - self._lowest_kept[level] == 2:
                self._lowest_kept[level] += 1
                if level:
                    self._table(level, index).clear()

    def _append_hint(self, link: int) -> None:
        group = (link >> 1) // self._group
        number = 1 + group - (self._pushed_group if link & 1 else 0)
        length = 2 * number.bit_length() - 1
        self._hints.write(self._hints_end, length + self.siblings, ((link & 1) << length) | number)
        self._hints_end += length + self.siblings
        self._pushed_group = group

    def _read_hint(self, offset: int) -> tuple[int, int, int]:
        """The sibling bit, the groups skipped, and the next hint's offset."""
        hints = self._hints
        sibling = hints[offset] if self.siblings else 0
        offset += self.siblings
        length = 2 * (self._window - hints.read(offset, self._window).bit_length()) + 1
        return sibling, hints.read(offset, length) - 1, offset + length

    def _top_entry(self) -> int:
        index = self.height - 1
        # Blocks nest, so a level can lack the top entry only if level 0 does.
        if index // self._sizes[0] < self._lowest_kept[0]:
            for level in reversed(range(len(self._sizes))):
                if index // self._sizes[level] < self._lowest_kept[level]:
                    self._restore(level)
        return self._entries[index % self._entries.count]

    def _restore(self, level: int) -> None:
        """Rebuild the top block of `level`, which is full, with the help of the level above."""
        self.restorations[level] += 1
        self._lowest_kept[level] -= 1
        first = self.height - self._sizes[level]
        if level:
            table = self._table(level, first)
            for index, entry in enumerate(self._replay(level, first), first):
                table.insert(entry & self._vertex_mask, self._inner_block(level, index))
            return
        # Level 0 has no dictionary to say what is restored already, so those vertices are black meanwhile.
        entries, colors = self._entries, self.colors
        for index, entry in enumerate(self._replay(level, first), first):
            entries[index % entries.count] = entry
            colors[entry & self._vertex_mask] = BLACK
        for index in range(first, self.height):
            colors[entries[index % entries.count] & self._vertex_mask] = GRAY + first // self._sizes[-1]

    def _replay(self, level: int, first: int) -> Iterator[int]:
        """The entries from `first` up. The caller records each before it asks for the next."""
        colors, siblings, group = self.colors, self.siblings, self._group
        shade = GRAY + first // self._sizes[-1]
        restored = self._table(level, first) if level else None
        above = self._table(level + 1, first) if level + 1 < len(self._sizes) else None
        block = self._inner_block(level + 1, first) if above is not None else None

        header = self._headers[first // self._sizes[0]]
        parent, entry = header & self._vertex_mask, header >> self._link_shift
        yield entry
        vertex, position = entry & self._vertex_mask, ((entry >> self._link_shift) & self._link_mask) >> 1
        _, _, offset = self._read_hint(entry >> self._offset_shift)
        for _ in range(first + 1, self.height):
            sibling, skipped, following = self._read_hint(offset)
            if sibling:
                position = max(position + 1, (position // group + skipped) * group)
            else:
                parent, position = vertex, skipped * group
            row = self._adj[parent]
            # Whatever the search passed over here was black or lower on the stack, and still is.
            while True:
                vertex = row[position if siblings else ~position]
                if (
                    colors[vertex] == shade
                    and (above is None or above.get(vertex) == block)
                    and (restored is None or vertex not in restored)
                ):
                    break
                position += 1
            yield (offset << self._offset_shift) | (((position << 1) | sibling) << self._link_shift) | vertex
            offset = following
