"""What /proc tells of a running program's memory outside its heap."""

import mmap
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import psutil

# Bits of an entry of /proc/PID/pagemap. A page that was only read is shared, or belongs to a file.
_EXCLUSIVE, _OF_A_FILE, _SWAPPED = 1 << 56, 1 << 61, 1 << 62
_ENTRY_BYTES = 8
_PAGES_A_READ = 1 << 16
# In /proc/PID/stat, counting from the field after the name.
_FAULTS = 7


class ProgramPages:
    """Make it while the program waits for its first request. Any method may raise `OSError`."""

    def __init__(self, pid: int) -> None:
        self._pid, self._folder = pid, Path(f"/proc/{pid}")
        self._static = [
            addresses
            for addresses, permissions, name in self._mappings()
            if permissions.startswith("rw") and name not in ("[heap]", "[stack]")
        ]
        self._written_before = self._written_bytes()

    def newly_written_static_bytes(self) -> int:
        """In whole pages, of the globals and thread-local variables of the program and its libraries."""
        return max(0, self._written_bytes() - self._written_before)

    def stack(self) -> range:
        """The main thread's, which grows and never shrinks."""
        return next((addresses for addresses, _, name in self._mappings() if name == "[stack]"), range(0))

    def has_had_other_threads(self) -> bool:
        """A process keeps the page faults of its threads that have ended."""
        # In this order, a fault of the main thread between the two readings is not taken for another's.
        of_all_threads = self._faults(self._folder)
        return of_all_threads > self._faults(self._folder / "task" / str(self._pid))

    def has_children(self) -> bool:
        return bool(psutil.Process(self._pid).children())

    @staticmethod
    def _faults(folder: Path) -> int:
        return int((folder / "stat").read_bytes().rpartition(b")")[2].split()[_FAULTS])

    def _mappings(self) -> Iterator[tuple[range, str, str]]:
        for line in (self._folder / "maps").read_text(errors="replace").splitlines():
            span, permissions, *rest = line.split()
            start, end = (int(address, 16) for address in span.split("-"))
            yield range(start, end), permissions, rest[-1]

    def _written_bytes(self) -> int:
        pages = 0
        with (self._folder / "pagemap").open("rb", buffering=0) as pagemap:
            for addresses in self._static:
                first, end = addresses.start // mmap.PAGESIZE, addresses.stop // mmap.PAGESIZE
                pagemap.seek(first * _ENTRY_BYTES)
                for page in range(first, end, _PAGES_A_READ):
                    data = pagemap.read(min(_PAGES_A_READ, end - page) * _ENTRY_BYTES)
                    entries = np.frombuffer(data, np.uint64)
                    is_own = (entries & (_EXCLUSIVE | _SWAPPED)) != 0
                    pages += int(np.count_nonzero(is_own & ((entries & _OF_A_FILE) == 0)))
        return pages * mmap.PAGESIZE
