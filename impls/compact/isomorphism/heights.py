"""The nodes of a rooted tree by height, in 4.1n + o(n) bits on parentheses and 13.1n + o(n) on lists.

Source: Lemma 15 of Kammer, Meintrup and Sajenko.
Time: O(n) tree operations. A round costs O(1) beyond its nodes.
Space: `levels_bits` and `tree_heights_bits`.

Each node has a token that runs along its children and waits at the first that is not done; once it has
passed them all, the node joins the next height. On parentheses, one choice dictionary holds this height by
the opening ones and the next by the closing ones. The bit under a node's opening parenthesis says that it is
done, and the bit under its closing one that the token waits at the next sibling. On adjacency lists there are
two dictionaries, the token is the vertex's iterator (Lemma 10), and a bit marks the child at which it waits.

Departures: the paper marks a node as done when it joins the next height, so its parent's token can pass it
a round early, unless the choice dictionary happens to go from left to right. Here it is marked in its own
round. Parentheses do not keep the vertices' names, so `tree_heights` runs on the lists themselves.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.iterators import CompactIterators, compact_iterators_bits, explore
from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict, choice_dict_bits
from bitwitness.impls.compact.succinct.parens import Parens
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


def levels_bits(nodes: int) -> int:
    """What `levels` takes for a forest of so many nodes."""
    return padded(2 * nodes) + choice_dict_bits(2 * nodes)


def levels(space: Workspace, forest: Parens) -> Iterator[ChoiceDict]:
    """The nodes of height 0, 1, ... Each set is for reading only, and only until the next is asked for.

    >>> from bitwitness.model.bits import Bits
    >>> space = Workspace()
    >>> [sorted(level) for level in levels(space, Parens(space, "tree", Bits("11011000")))]
    [[1, 4], [3], [0]]
    """
    length, opens = forest.length, forest.opens
    marks = BitArray(space, "done and tokens", length)
    level = ChoiceDict(space, "levels", length)
    try:
        for leaf in forest.leaves():
            level.insert(leaf)
        while level:
            yield level
            for node in level:
                if not opens(node):
                    continue
                level.remove(node)
                marks[node] = 1
                if node and not opens(node - 1) and not marks[node - 1]:
                    continue
                after = forest.findclose(node) + 1
                while after < length and opens(after) and marks[after]:
                    after = forest.findclose(after) + 1
                if after == length or opens(after):
                    marks[after - 1] = 1
                else:
                    level.insert(after)
            for close in level:
                if not opens(close):
                    level.remove(close)
                    level.insert(forest.findopen(close))
    finally:
        marks.release()
        level.release()


def tree_heights_bits(n: int) -> int:
    """The most that `tree_heights` takes."""
    return compact_iterators_bits(n, 2 * n) + 2 * padded(n) + 2 * choice_dict_bits(n)


def tree_heights(space: Workspace, graph: Graph, root: int) -> Iterator[tuple[int, int]]:
    """Yield `(vertex, height)`, leaves first."""
    n = graph.n
    tokens, awaited = CompactIterators(space, graph.adj), BitArray(space, "awaited", n)
    visited = BitArray(space, "visited", n)
    for _ in explore(tokens, visited, root):
        pass
    visited.release()
    done = BitArray(space, "done", n)
    level, following = ChoiceDict(space, "levels", n), ChoiceDict(space, "levels", n)

    def pass_token(vertex: int, ready: ChoiceDict) -> None:
        parent = tokens.parent(vertex)
        while (child := tokens.next(vertex)) is not None:
            if child != parent and not done[child]:
                awaited[child] = 1
                return
        ready.insert(vertex)

    try:
        for vertex in range(n):
            tokens.initialize(vertex, tokens.parent(vertex))
            pass_token(vertex, level)
        height = 0
        while level:
            for vertex in level:
                yield vertex, height
                done[vertex] = 1
                if awaited[vertex] and (parent := tokens.parent(vertex)) is not None:
                    pass_token(parent, following)
            level.clear()
            level, following, height = following, level, height + 1
    finally:
        for part in (tokens, awaited, done, level, following):
            part.release()
