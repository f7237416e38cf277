"""The working storage of a deep search."""

from collections.abc import Iterator
from contextlib import contextmanager

from bitwitness.impls.packed.search.pointers.prefetching import sample_landmarks
from bitwitness.impls.packed.search.pointers.stack import Stack
from bitwitness.impls.packed.support.words import WordArray
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


@contextmanager
def search_state(
    space: Workspace, graph: Graph, *, siblings: bool
) -> Iterator[tuple[IntArray, IntArray, IntArray, WordArray, Stack]]:
    """The kernels' first arguments: the graph, the landmarks, a bit for each vertex seen, and the stack."""
    seen, stack = space.array("seen", (graph.n + 63) // 64), Stack.allocate(space, graph, siblings)
    landmarks = sample_landmarks(space, graph)
    yield graph.csr.indptr, graph.csr.indices, landmarks, seen, stack
    space.release(landmarks, seen, stack.owners, stack.positions, stack.codes, stack.checkpoints)
