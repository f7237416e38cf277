"""A canonical form for each tree or outerplanar graph, in 98 or 248 working bits a vertex of the largest.

Source: the code that the isomorphism tests compare (code.py).
Time: O(n log n) for each graph, plus its colours' bits.
Space: the layout and the code of one graph at a time. Colours add 64 bits a vertex, or 80 with blocks. If one
reaches 2^31 they are first ranked (integers.py), and take 32 more.

Layout: a form is the numbers of nodes, of pairs of centres and of roots, then the code in hexadecimal, and
then the colours in canonical order, unless all are 0.
"""

from collections.abc import Iterator, Sequence

from bitwitness.impls.packed.isomorphism.bounds import fit_a_field
from bitwitness.impls.packed.isomorphism.chords import chords_of
from bitwitness.impls.packed.isomorphism.code import new_code, write_code
from bitwitness.impls.packed.isomorphism.forests import forest_levels
from bitwitness.impls.packed.isomorphism.integers import keys_of
from bitwitness.impls.packed.isomorphism.outerplanar import block_forest
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace

_PIECE = 128


def tree_canon(space: Workspace, graphs: Sequence[Graph]) -> Iterator[tuple[str, int]]:
    """Yields `(piece of a form, index of its graph)`.

    >>> list(tree_canon(Workspace(), [Graph([[1], [0, 2], [1]])]))
    [('3.0.1.', 0), ('000000000000001c', 0)]
    """
    for index, graph in enumerate(graphs):
        for piece in _form(space, graph, blocks=False):
            yield piece, index


def outerplanar_canon(space: Workspace, graphs: Sequence[Graph]) -> Iterator[tuple[str, int]]:
    """As `tree_canon`."""
    for index, graph in enumerate(graphs):
        for piece in _form(space, graph, blocks=True):
            yield piece, index


def _form(space: Workspace, graph: Graph, *, blocks: bool) -> Iterator[str]:
    colors = graph.colors if graph.colors and any(graph.colors) else ()
    keys = keys_of(space, len(colors), colors)
    # Wide colours have ranks for keys, which mean nothing outside this graph.
    holders = space.array("a vertex of each colour", 0 if fit_a_field(colors) else graph.n, "int32")
    for v in range(len(holders)):
        holders[keys[v]] = v
    code = new_code(space, graph.n, blocks=blocks)
    yield "{}.{}.{}.".format(*_encode(space, graph, code, keys, blocks=blocks))
    yield from _hexadecimal(code)
    if len(holders):
        yield from (f",{colors[holders[key]]:x}" for key in keys)
    elif colors:
        yield ":"
        yield from _hexadecimal(keys)
    space.release(keys, holders, code)


def _encode(
    space: Workspace, graph: Graph, code: IntArray, keys: IntArray, *, blocks: bool
) -> tuple[int, int, int]:
    """A function of its own, so that the layout is gone when the form is handed out."""
    levels = block_forest(space, graph) if blocks else forest_levels(space, graph)
    return write_code(space, levels, chords_of(space, graph, levels) if blocks else None, code, keys)


def _hexadecimal(numbers: IntArray) -> Iterator[str]:
    for at in range(0, len(numbers), _PIECE):
        yield numbers[at : at + _PIECE].byteswap().tobytes().hex()
