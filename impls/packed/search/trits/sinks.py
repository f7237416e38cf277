"""Where a search writes each vertex that it finds, as part of a forest or of layers."""

from typing import NamedTuple

from bitwitness.impls.packed.support.words import kernel, unsigned
from bitwitness.model.csr import IntArray


class Sinks(NamedTuple):
    """`levels` takes each row's depth or, if `parents` is empty, the position where each layer starts."""

    vertices: IntArray
    parents: IntArray
    levels: IntArray


@kernel
def write(sinks: Sinks, written: int, v: int, parent: int, depth: int) -> int:
    """Returns the new `written`."""
    vertices, parents, levels = sinks
    row = unsigned(written)
    vertices[row] = v
    if len(parents):
        parents[row], levels[row] = parent, depth
    else:
        levels[unsigned(depth + 1)] = written + 1
    _ = vertices, parents, levels
    return written + 1
