"""Runs a built-in under tracemalloc, to see whether its ledger tells the truth."""

from __future__ import annotations

import gc
import sys
import tracemalloc
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bitwitness.model.implementation import Implementation
from bitwitness.model.signature import Instance
from bitwitness.model.workspace import Workspace

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

# Object headers, frames, the ledger itself and O(1) scalars.
ALLOWANCE_BITS = 8 * 24 * 1024
# A number of the answer is output, and building a long one takes a few copies of it.
_COPIES_OF_A_PIECE = 6


class _TracedWorkspace(Workspace):
    """Takes each output off the traced memory only from when it exists, so that it hides nothing earlier."""

    traced_peak_bits = 0

    def output(self, count: int, dtype: DTypeLike) -> NDArray[Any]:
        self.read_trace()
        return super().output(count, dtype)

    def read_trace(self) -> None:
        self.traced_peak_bits = max(
            self.traced_peak_bits, 8 * tracemalloc.get_traced_memory()[1] - self.output_bits
        )
        tracemalloc.reset_peak()


@dataclass(frozen=True)
class Audit:
    space: Workspace
    traced_bits: int
    allowance_bits: int

    @property
    def passed(self) -> bool:
        return self.traced_bits <= self.space.peak_bits + self.allowance_bits


def audit(builtin: Implementation, instance: Instance) -> Audit:
    """Run it once beforehand, so that imports, compilation and the input's other forms do not count."""
    space = _TracedWorkspace()
    gc.collect()
    tracemalloc.start()
    try:
        longest_piece = _drain(builtin.run(instance, space))
        space.read_trace()
    finally:
        tracemalloc.stop()
    return Audit(space, space.traced_peak_bits, ALLOWANCE_BITS + 8 * _COPIES_OF_A_PIECE * longest_piece)


def _drain(answer: Any) -> int:
    """Use up a streamed answer, and give the bytes of the longest number in it."""
    longest = 0
    if isinstance(answer, Iterator):
        for piece in answer:
            if type(piece) is int:
                longest = max(longest, sys.getsizeof(piece))
            elif isinstance(piece, Iterator):
                for _ in piece:
                    pass
    return longest
