"""Collects the reports in a stream of standard error, however much else it holds."""

import re

from bitwitness.candidates.faults.formats import SANITIZER_HEAD, Fault, read_faults

_MOST_BYTES = 4 << 20
# Room for the longest report: a few hundred frames with the names of C++ templates.
_REPORT_BYTES = 1 << 20
_MOST_FAULTS = 2000
_SANITIZER_HEAD = re.compile(SANITIZER_HEAD.encode())


class FaultLog:
    """Hands out each report once, and a sanitizer's only when it is whole."""

    def __init__(self) -> None:
        self._text = bytearray()
        self._faults: list[Fault] = []

    def add(self, data: bytes) -> None:
        self._text += data
        if len(self._text) > _MOST_BYTES:
            self._read_up_to(max(self._whole_bytes(), len(self._text) - _REPORT_BYTES))

    def take(self, *, has_ended: bool = False) -> list[Fault]:
        if self._text:
            self._read_up_to(len(self._text) if has_ended else self._whole_bytes())
        faults, self._faults = self._faults, []
        return faults

    @property
    def is_in_a_report(self) -> bool:
        """Whether a sanitizer has begun one. Looking up its source lines can take seconds."""
        return self._open_report() is not None

    def _open_report(self) -> int | None:
        if b"Sanitizer: " not in self._text:
            return None
        head = _SANITIZER_HEAD.search(self._text, max(0, self._text.rfind(b"SUMMARY: ")))
        return head.start() if head else None

    def _whole_bytes(self) -> int:
        return self._text.rfind(b"\n", 0, self._open_report()) + 1

    def _read_up_to(self, end: int) -> None:
        self._faults += read_faults(self._text[:end].decode(errors="replace"))
        del self._text[:end]
        del self._faults[_MOST_FAULTS // 2 : -_MOST_FAULTS // 2]
