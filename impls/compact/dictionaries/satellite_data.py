"""Satellite data for the members of a set or the nodes of a tree, in a dictionary of their own.

Source: section 1.2 of Blandford and Blelloch.
Time: O(1) to read; O(1) expected amortised to write.
Space: `satellite_bits`. An empty string takes none, and neither does a structure that never had data.
"""

from functools import partial

from bitwitness.impls.compact.dictionaries.labelled_bits import labelled_bits
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.model.problems.contents import Contents
from bitwitness.model.workspace import Workspace

_LONGEST = 64


def satellite_bits(held: Contents, labels: int) -> float:
    return labelled_bits(min(held.entries, held.data_bits), labels, held.data_bits)


class SatelliteData:
    """A string of up to 64 bits for each label of `width` bits, empty at first.

    >>> data = SatelliteData(Workspace(), "data", 8)
    >>> data.put(5, "001"), data.put(6, "1"), data.discard(6)
    (None, None, None)
    >>> data.get(5), data.get(6)
    ('001', '')
    """

    __slots__ = ("_new_strings", "_strings", "_top")

    def __init__(self, space: Workspace, name: str, width: int, seed: int = 0) -> None:
        self._top = 1 << width
        self._new_strings = partial(Dictionary, space, name, longest=_LONGEST, seed=seed)
        self._strings: Dictionary | None = None

    def get(self, label: int) -> str:
        string = None if self._strings is None else self._strings.get(self._top | label)
        return "" if string is None else bin(string).removeprefix("0b1")

    def put(self, label: int, bits: str) -> None:
        if not bits:
            self.discard(label)
            return
        if self._strings is None:
            self._strings = self._new_strings()
        self._strings.put(self._top | label, int(f"1{bits}", 2))

    def discard(self, label: int) -> None:
        if self._strings is not None:
            self._strings.delete(self._top | label)

    def release(self) -> None:
        if self._strings is not None:
            self._strings.release()
