"""The vertices of a rooted tree by height, on its adjacency lists, in 13.1n + o(n) bits.

Source: Lemma 15 of Kammer, Meintrup and Sajenko.
Time: O(n). A round costs O(1) beyond its vertices.
Space: `tree_heights_bits`.

Each vertex has a token that runs along its children and waits at the first that is not done; once it has
passed them all, the vertex joins the next height. Two choice dictionaries hold this height and the next. The
token is the vertex's iterator (Lemma 10), and a bit marks the child at which it waits.

Departures: the paper marks a node as done when it joins the next height, so its parent's token can pass it
a round early, unless the choice dictionary happens to go from left to right. Here it is marked in its own
round. Parentheses do not keep the vertices' names; levels.py has the same algorithm on them.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.search.tarjan.iterators import CompactIterators, compact_iterators_bits, explore
from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict, choice_dict_bits
from bitwitness.impls.compact.support.storage import BitArray, padded
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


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
