"""Which planned cases a trial passes over, because their like met a limit or kept losing the process."""

import math
from collections import Counter

from bitwitness.candidates.replies import MEMORY, TIMEOUT, Failure
from bitwitness.candidates.session import Limits
from bitwitness.engine.coverage import counted, sized
from bitwitness.engine.plan import Case
from bitwitness.generators.supply import Source

# Up to this size, a timeout is a hang. Past it, the candidate may just be slow.
SMALL = 32

# A matrix of this many bytes an entry is a fair use of memory, so a limit it meets is not a fault.
_MATRIX_ENTRY_BYTES = 64
# An accepted rule never ends the run. Past this many lost processes, the sources that lose them thin out.
_FREE_ACCEPTED_LOSSES = 100
_LOSSES_PER_HANG = 10


def is_beyond_reach(failure: Failure, size: int, limits: Limits) -> bool:
    """Whether a right but slow or hungry candidate could fail in this way at this size."""
    if failure.kind == MEMORY:
        return _MATRIX_ENTRY_BYTES * size**2 > limits.memory_bytes
    return failure.kind == TIMEOUT and size > SMALL


class Climb:
    """Sizes climb until a case meets a limit."""

    def __init__(self) -> None:
        self.sizes_judged: set[int] = set()
        self.size_cap = math.inf
        self._limit_met: tuple[int, Failure] | None = None
        self._skipped = 0

    def skips(self, case: Case) -> bool:
        self._skipped += case.size > self.size_cap
        return case.size > self.size_cap

    def ended_below(self, case: Case) -> bool:
        return self._limit_met is not None and self._limit_met[0] <= case.size

    def end(self, case: Case, failure: Failure) -> None:
        self._limit_met = (case.size, failure)
        # The user's other files deserve their turn, if they are smaller.
        cap = case.size - 1 if case.source.kind == "input" else max(SMALL, self.reach or 0)
        self.size_cap = min(self.size_cap, cap)

    @property
    def reach(self) -> int | None:
        if self._limit_met is None:
            return None
        return max((size for size in self.sizes_judged if size < self._limit_met[0]), default=0)

    def notes(self, unit: str) -> list[str]:
        if self._limit_met is None:
            return []
        size, failure = self._limit_met
        return [
            f"its reach is {sized(self.reach or 0, unit)}: on {size:,}, {failure.message}; "
            f"{counted(self._skipped, 'further large case')} skipped"
        ]


class Thinning:
    """Passes over ever more of a source's cases, so that it reaches its end at a logarithmic cost."""

    def __init__(self) -> None:
        self._losses = self._skipped = 0
        self._gaps: dict[Source, int] = {}
        self._to_pass_over: Counter[Source] = Counter()

    def skips(self, case: Case) -> bool:
        if not self._to_pass_over.get(case.source):
            return False
        self._to_pass_over[case.source] -= 1
        self._skipped += 1
        return True

    def lost(self, source: Source, failure: Failure) -> None:
        self._losses += _LOSSES_PER_HANG if failure.timed_out else 1
        if self._losses > _FREE_ACCEPTED_LOSSES and source.kind != "input":
            gap = self._gaps[source] = min(2 * self._gaps.get(source, 1), source.planned // 4)
            self._to_pass_over[source] = gap

    def notes(self) -> list[str]:
        note = f"{counted(self._skipped, 'case')} skipped, since their like kept losing the process"
        return [note] if self._skipped else []
