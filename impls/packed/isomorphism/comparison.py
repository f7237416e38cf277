"""Compares two graphs by their canonical codes (code.py), holding the layout of only one at a time.

Layout: both codes are XOR-ed into one array, which ends as zeros if they are equal. Colours take 32 bits a
vertex of both graphs.
"""

import numpy as np

from bitwitness.impls.packed.isomorphism.code import new_code, write_code
from bitwitness.impls.packed.isomorphism.integers import keys_of
from bitwitness.impls.packed.isomorphism.layout import Levels
from bitwitness.impls.packed.isomorphism.peeling import require_size
from bitwitness.model.csr import IntArray
from bitwitness.model.graph import Graph
from bitwitness.model.workspace import Workspace


class Comparison:
    """Takes the layouts of two graphs of one size, `a`'s first, and then gives the verdict."""

    def __init__(self, space: Workspace, a: Graph, b: Graph, *, blocks: bool) -> None:
        require_size(a.n)
        self._space = space
        self._colored = 0 if a.colors is None and b.colors is None else a.n
        self._keys = keys_of(space, self._colored, a.colors, b.colors)
        self._code = new_code(space, a.n, blocks=blocks)
        self._shapes: list[tuple[int, int, int]] = []

    def add(self, levels: Levels, chords: tuple[IntArray, IntArray] | None = None) -> None:
        """Uses up the arrays, and releases them."""
        keys = self._keys.reshape(2, self._colored)[len(self._shapes)]
        self._shapes.append(write_code(self._space, levels, chords, self._code, keys))

    def verdict(self) -> bool:
        keys_a, keys_b = self._keys.reshape(2, self._colored)
        keys_a ^= keys_b
        differences = np.count_nonzero(self._code) + np.count_nonzero(keys_a)
        self._space.release(self._keys, self._code)
        return self._shapes[0] == self._shapes[1] and not differences
