"""Trees copied from adjacency lists into 2n parentheses, with b bits of colours in 2b + n + o(n + b) more.

Source: Lemmas 10 and 11 and Corollary 12 of Kammer, Meintrup and Sajenko.
Time: O(n + b/64).
Space: `ordinal_bits`, and `walker_bits` while a graph is copied.

The parentheses do not keep the vertices' names, so the colours are copied too: as gamma codes during the
search, and from those into a static space allocation in preorder.
"""

from bitwitness.impls.compact.gamma.codes import Codes, code_field
from bitwitness.impls.compact.search.tarjan.iterators import CompactIterators, compact_iterators_bits, explore
from bitwitness.impls.compact.succinct.parens import Parens, parens_bits
from bitwitness.impls.compact.support.length_bounds import allocation_bits, up_to
from bitwitness.impls.compact.support.static_allocation import StaticAllocation
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def color_bits(*graphs: Graph) -> int:
    """b, the binary digits of all the colours. It is 0 just if every colour is 0."""
    return sum(color.bit_length() for graph in graphs for color in graph.colors or ())


def ordinal_bits(nodes: int, colors: int) -> int:
    """The most that a finished `OrdinalForest` holds. Until then it holds at most 2b + n more."""
    return padded(2 * nodes) + up_to(parens_bits, 2 * nodes) + (colors and allocation_bits(nodes, colors))


def walker_bits(n: int) -> int:
    """The most that a `Walker` takes."""
    return compact_iterators_bits(n, 2 * n) + padded(n)


class OrdinalForest:
    """Exactly `nodes` nodes, whose colours have `colors` digits in all: written in preorder, then indexed.

    >>> forest = OrdinalForest(Workspace(), 2, 3)
    >>> forest.open(0), forest.open(5), forest.close(), forest.close()
    (0, 1, None, None)
    >>> forest.finish().findclose(0), forest.color(1)
    (3, 5)
    """

    def __init__(self, space: Workspace, nodes: int, colors: int) -> None:
        self.colored = colors > 0
        self._space = space
        self._bits = BitArray(space, "parentheses", 2 * nodes)
        self._codes = BitArray(space, "colour codes", 2 * colors + nodes if colors else 0)
        self._written = self._coded = 0

    def open(self, color: int = 0) -> int:
        """Start a node, and give its position."""
        self._bits[self._written] = 1
        self._written += 1
        if self.colored:
            code, width = code_field(color, 1)
            self._codes.write(self._coded, width, code)
            self._coded += width
        return self._written - 1

    def close(self) -> None:
        self._written += 1

    def finish(self) -> Parens:
        """Index what was written."""
        if self.colored:
            codes = Codes("zero", self._codes, 0, self._coded)
            self._colors = StaticAllocation(self._space, "colours", lambda: (size for _, size, _ in codes))
            end = 0
            for position, size, _ in codes:
                if size:
                    self._colors.data.write(end, size, self._codes.read(position + size, size))
                    end += size
        self._codes.release()
        self._index = Parens(self._space, "parentheses index", self._bits)
        return self._index

    def color(self, node: int) -> int:
        """The colour of a node of the finished forest."""
        return self._colors[self._index.preorder_rank(node)] if self.colored else 0

    def release(self) -> None:
        """Give the finished forest's storage back."""
        self._index.release()
        self._bits.release()
        if self.colored:
            self._colors.release()


class Walker:
    """Copies trees of a graph to the end of `target`, each vertex at most once.

    >>> space = Workspace()
    >>> target = OrdinalForest(space, 3, 0)
    >>> walker = Walker(space, Graph([[1], [0, 2], [1]]), target)
    >>> walker.copy(1, without=2), walker.copy(2)
    (0, 4)
    """

    def __init__(self, space: Workspace, graph: Graph, target: OrdinalForest) -> None:
        self._colors, self._target = graph.colors, target
        self._iterators = CompactIterators(space, graph.adj)
        self._visited = BitArray(space, "visited", graph.n)

    def copy(self, root: int, without: int | None = None) -> int:
        """Copy what the root reaches without passing `without`, and give the root's position."""
        if without is not None:
            self._visited[without] = 1
        colors, target, first = self._colors, self._target, -1
        for event in explore(self._iterators, self._visited, root):
            if event[0] == "label":
                node = target.open(colors[event[1]] if colors else 0)
                if first < 0:
                    first = node
            elif event[0] == "scan":
                target.close()
        return first

    def release(self) -> None:
        self._iterators.release()
        self._visited.release()
