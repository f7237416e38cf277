"""The ledger from which `compact` and `packed` code takes all its storage."""

from __future__ import annotations

from array import array
from collections import Counter
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

Words: TypeAlias = "array[int]"


class Workspace:
    """Hands out zeroed, named buffers and records the peak of their total size.

    As in the papers' model, the read-only input and the write-only output do not count.
    """

    def __init__(self) -> None:
        self.bits = 0
        self.peak_bits = 0
        self.output_bits = 0
        self.input_bits = 0
        self.bits_at_peak: dict[str, int] = {}
        self._by_name: Counter[str] = Counter()
        # Holding each buffer keeps its id unique, and makes a forgotten release show in an audit.
        self._live: dict[int, tuple[str, int, object]] = {}

    def words(self, name: str, count: int) -> Words:
        """`count` unsigned 64-bit words, for plain Python code."""
        buffer = array("Q", [0]) * count
        self.charge(name, 64 * count, buffer)
        return buffer

    def array(self, name: str, count: int, dtype: DTypeLike = "uint64") -> NDArray[Any]:
        """A NumPy array, for compiled code."""
        import numpy as np

        buffer = np.zeros(count, dtype)
        self.charge(name, 8 * buffer.nbytes, buffer)
        return buffer

    def output(self, count: int, dtype: DTypeLike) -> NDArray[Any]:
        """A zeroed sink for compiled code. It is not working space, so it must never be read back."""
        import numpy as np

        buffer = np.zeros(count, dtype)
        self.output_bits += 8 * buffer.nbytes
        return buffer

    def input_words(self, count: int) -> Words:
        """Words for the input in a paper's own representation. They must end as they began."""
        self.input_bits += 64 * count
        return array("Q", [0]) * count

    def release(self, *buffers: object) -> None:
        """Give buffers back. The caller must drop its own references too."""
        for buffer in buffers:
            name, bits, _ = self._live.pop(id(buffer))
            self.bits -= bits
            self._by_name[name] -= bits

    def charge(self, name: str, bits: int, buffer: object) -> None:
        """Record storage that Python allocates itself, such as a frame, until `buffer` is released."""
        self._live[id(buffer)] = (name, bits, buffer)
        self._by_name[name] += bits
        self.bits += bits
        if self.bits > self.peak_bits:
            self.peak_bits = self.bits
            self.bits_at_peak = {name: size for name, size in self._by_name.items() if size}
