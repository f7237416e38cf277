"""Which cases to skip, because earlier ones of the same source met a limit or kept crashing."""

from collections import Counter, defaultdict

from bitwitness.candidates.replies import MEMORY, TIMEOUT, Failure
from bitwitness.candidates.session import Limits
from bitwitness.engine.notes import Reach
from bitwitness.engine.plan import Case
from bitwitness.generators.supply import Source
from bitwitness.model.signature import Signature

# A matrix of this many bytes an entry is a fair use of memory, so a limit it meets is not a fault.
_MATRIX_ENTRY_BYTES = 64
# Another measure is blamed only if it grew this much more than the problem's own size.
_CLEARLY_MORE = 1.5
_BACKOFF_FACTOR = 3
# An accepted rule never ends the run. Past this many lost processes, the sources that lose them back off.
_FREE_ACCEPTED_LOSSES = 100
_LOSSES_PER_HANG = 10


def may_be_too_large(failure: Failure, case: Case, limits: Limits) -> bool:
    """Whether a right but slow or hungry candidate could fail in this way on a case of this size."""
    if failure.kind == MEMORY:
        return _MATRIX_ENTRY_BYTES * case.size**2 > limits.memory_bytes
    return failure.kind == TIMEOUT and not case.is_small


class SourceReaches:
    """Each source's reach: the largest size answered below a case that met a limit.

    Sources do not affect each other, and a small case is never beyond reach. Cases beyond it are still
    tried, since they may be easy; but each further one that meets a limit makes more of them be skipped.
    """

    def __init__(self, signature: Signature) -> None:
        self._unit = signature.unit
        self._other_sizes = signature.other_sizes
        self._answered: dict[tuple[Source, str], set[int]] = defaultdict(set)
        self._reaches: dict[Source, dict[str, int]] = {}
        self._limits_met: Counter[Source] = Counter()
        self._to_skip: Counter[Source] = Counter()
        self._smallest_unanswered: int | None = None

    def _sizes(self, case: Case) -> dict[str, int]:
        return {self._unit: case.size} | {
            unit: size(case.instance) for unit, size in self._other_sizes.items()
        }

    def answered(self, case: Case) -> None:
        for unit, size in self._sizes(case).items():
            self._answered[case.source, unit].add(size)

    def is_beyond(self, case: Case) -> bool:
        if case.source not in self._reaches or case.is_small:
            return False
        sizes = self._sizes(case)
        return any(sizes[unit] > reach for unit, reach in self._reaches[case.source].items())

    def skips(self, case: Case) -> bool:
        if not self._to_skip.get(case.source) or not self.is_beyond(case):
            return False
        self._to_skip[case.source] -= 1
        return True

    def met_limit(self, case: Case, failure: Failure) -> Reach | None:
        """The source's new reach, unless the case was beyond the old one."""
        source = case.source
        self._to_skip[source] = _BACKOFF_FACTOR ** self._limits_met[source] - 1
        self._limits_met[source] += 1
        self._smallest_unanswered = min(case.size, self._smallest_unanswered or case.size)
        if self.is_beyond(case):
            return None
        sizes = self._sizes(case)
        unit = self._measure_that_grew(source, sizes)
        reach = max((size for size in self._answered[source, unit] if size < sizes[unit]), default=0)
        self._reaches.setdefault(source, {})[unit] = reach
        return Reach(source.kind, source.label, unit, reach, sizes[unit], failure.message)

    def _measure_that_grew(self, source: Source, sizes: dict[str, int]) -> str:
        growth = {unit: size / max({1} | self._answered[source, unit]) for unit, size in sizes.items()}
        if not self._answered[source, self._unit]:
            return self._unit
        most = max(growth, key=growth.__getitem__)
        return most if growth[most] > max(1.0, _CLEARLY_MORE * growth[self._unit]) else self._unit

    def overall(self) -> int | None:
        """The largest size answered in any source, below the smallest case that met a limit."""
        if self._smallest_unanswered is None:
            return None
        sizes = (size for (_, unit), sizes in self._answered.items() if unit == self._unit for size in sizes)
        return max((size for size in sizes if size < self._smallest_unanswered), default=0)


class CrashBackoff:
    """Skips ever more of a source that keeps causing known crashes or hangs, which cost restarts."""

    def __init__(self) -> None:
        self._losses = 0
        self._gaps: dict[Source, int] = {}
        self._to_skip: Counter[Source] = Counter()

    def skips(self, case: Case) -> bool:
        if not self._to_skip.get(case.source):
            return False
        self._to_skip[case.source] -= 1
        return True

    def lost(self, case: Case, failure: Failure, *, at_once: bool = False) -> None:
        source = case.source
        self._losses += _LOSSES_PER_HANG if failure.timed_out else 1
        if (at_once or self._losses > _FREE_ACCEPTED_LOSSES) and not case.is_given:
            self._gaps[source] = min(2 * self._gaps.get(source, 1), source.planned // 4)
            self._to_skip[source] = self._gaps[source]
