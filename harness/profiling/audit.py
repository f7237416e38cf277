"""Runs a built-in under tracemalloc, to see whether its ledger tells the truth."""

from __future__ import annotations

import gc
import tracemalloc
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bitwitness.model.implementation import Implementation
from bitwitness.model.jsontext import long_integers
from bitwitness.model.signature import Instance
from bitwitness.model.workspace import Words, Workspace
from bitwitness.worker.answer_file import AnswerFile
from bitwitness.worker.heap import release_cached_names

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

# Object headers, frames, the ledger itself and O(1) scalars.
ALLOWANCE_BITS = 8 * 32 * 1024
# The header and the ledger's entry of each buffer, for only so many that items cannot hide in buffers.
_BUFFER_BITS, _MOST_BUFFERS = 8 * 256, 64
# A number of the answer is output, and building a long one takes a few copies of it.
_COPIES_OF_A_PIECE = 7


class _TracedWorkspace(Workspace):
    """Takes each output off the traced memory only from when it exists, so that it hides nothing earlier."""

    traced_peak_bits = 0
    most_buffers = 0

    def charge(self, name: str, bits: int, buffer: object) -> None:
        super().charge(name, bits, buffer)
        self.most_buffers = max(self.most_buffers, len(self._live))

    def output(self, count: int, dtype: DTypeLike) -> NDArray[Any]:
        self.read_trace()
        return super().output(count, dtype)

    def input_words(self, count: int) -> Words:
        self.read_trace()
        return super().input_words(count)

    def read_trace(self) -> None:
        self.traced_peak_bits = max(
            self.traced_peak_bits, 8 * tracemalloc.get_traced_memory()[1] - self.output_bits - self.input_bits
        )
        tracemalloc.reset_peak()


@dataclass
class Audit:
    """What tracemalloc saw of one run, beside what the ledger recorded of that same run."""

    space: Workspace
    answer: Any = None
    """As JSON values; for a stream, the list of its pieces."""
    is_stream: bool = False
    traced_bits: int = 0
    final_bits: int = 0
    """The ledger at the last piece of a streamed answer, if the built-in has a bound for that."""
    final_traced_bits: int = 0
    longest_piece_bits: int = 0
    cached_name_bits: int = 0
    most_buffers: int = 0

    @property
    def allowance_bits(self) -> int:
        headers = ALLOWANCE_BITS + _BUFFER_BITS * min(self.most_buffers, _MOST_BUFFERS)
        return headers + _COPIES_OF_A_PIECE * self.longest_piece_bits + self.cached_name_bits

    @property
    def passed(self) -> bool:
        return self.traced_bits <= self.space.peak_bits + self.allowance_bits

    @property
    def passed_at_end(self) -> bool:
        return self.final_traced_bits <= self.final_bits + self.allowance_bits


def audit(builtin: Implementation, instance: Instance) -> Audit:
    """Run it once beforehand, so that imports, compilation and the input's other forms do not count."""
    space = _TracedWorkspace()
    found = Audit(space)
    file = AnswerFile(space.read_trace, tracemalloc.reset_peak)

    def watched(pieces: Iterator[Any]) -> Iterator[Any]:
        for piece in pieces:
            if type(piece) is int:
                found.longest_piece_bits = max(found.longest_piece_bits, piece.bit_length())
            yield piece
            if builtin.final_bound is not None:
                found.final_bits = space.bits
                found.final_traced_bits = 8 * tracemalloc.get_traced_memory()[0] - space.output_bits

    gc.collect()
    file.rehearse()
    with long_integers():
        tracemalloc.start()
        try:
            answer = builtin.run(instance, space)
            found.is_stream = isinstance(answer, Iterator)
            if found.is_stream:
                file.write(watched(answer))
            space.read_trace()
            found.cached_name_bits = 8 * release_cached_names()
        finally:
            tracemalloc.stop()
        if not found.is_stream:
            file.write(answer)
        found.answer = file.read()
    found.traced_bits, found.most_buffers = space.traced_peak_bits, space.most_buffers
    return found
