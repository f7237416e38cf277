"""The log that a native starter writes under `profile`: records of four 64-bit words, the event first.

Starters that users already have keep their copy of this format, so events may be added but not changed.
"""

import struct
from collections.abc import Iterator
from enum import IntEnum
from pathlib import Path

VARIABLE = "BITWITNESS_METER_LOG"
VERSION = 1
MOST_EVENTS = 1 << 22
PAINTED_BYTES = 1 << 18
RECENT_BLOCKS = 4

_RECORD = struct.Struct("=4Q")
_RECORDS_A_READ = 1 << 14

Record = tuple[int, int, int, int]


class Event(IntEnum):
    """From ALLOCATED to MAPPED, the last word is the address of the stack frame at the time."""

    OPENED = 0
    """The format's version, and the process id."""
    READY = 1
    """The program has reached `main`, and its allocations are seen."""
    BEGAN = 2
    """The address of the frame that calls the first `solve`."""
    ENDED = 3
    """Nanoseconds. After the first call also the lowest painted address, and the lowest overwritten one."""
    ALLOCATED = 4
    """A block's address and size."""
    FREED = 5
    """A block's address."""
    GREW = 6
    """A list's old block, and the one that was just allocated for it."""
    INPUT = 7
    """A block that holds the input in another form."""
    MAPPED = 8
    """Zero, and the size of a call of mmap."""
    COMPARED = 9
    """Of the block that is freed next: a larger one, how far they are equal, and 1 if its end is unused."""
    ANSWER = 10
    """An address that the answer points to."""


class MeterLog:
    """Each record is handed out once, until the log is rewound."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._offset = 0

    def clear(self) -> None:
        self.path.write_bytes(b"")
        self.rewind()

    def rewind(self) -> None:
        self._offset = 0

    def new_records(self) -> Iterator[Record]:
        with self.path.open("rb") as file:
            file.seek(self._offset)
            while len(chunk := file.read(_RECORDS_A_READ * _RECORD.size)) >= _RECORD.size:
                whole = len(chunk) - len(chunk) % _RECORD.size
                self._offset += whole
                yield from _RECORD.iter_unpack(chunk[:whole])
                file.seek(self._offset)
