"""Groups cases into the batches that are sent to a candidate together."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

from bitwitness.engine.plan import Case

_MOST_CASES = 256
_MOST_BYTES = 1 << 18


class Batches:
    """Hands out each case once and in order, unless it is put back or skipped.

    Batches double from one case, so that a candidate that fails at once is not sent hundreds. Whether to
    skip a case is asked at the last moment, since the answer depends on the replies so far.
    """

    def __init__(self, cases: Iterator[Case], skips: Callable[[Case], bool]) -> None:
        self._cases = cases
        self._skips = skips
        self._ready: deque[Case] = deque()
        self._most_cases = 1

    def take(self) -> list[Case]:
        """The next batch, which is empty when the cases have run out."""
        batch: list[Case] = []
        length = 0
        while len(batch) < self._most_cases and length < _MOST_BYTES:
            case = self._ready.popleft() if self._ready else next(self._cases, None)
            if case is None:
                break
            if not self._skips(case):
                batch.append(case)
                length += len(case.payload)
        self._most_cases = min(2 * self._most_cases, _MOST_CASES)
        return batch

    def put_back(self, unanswered: Sequence[Case]) -> None:
        self._ready.extendleft(reversed(unanswered))

    def prepare_next(self) -> None:
        """Generate and encode the next batch's cases, while the candidate is busy."""
        length = sum(len(case.payload) for case in self._ready)
        while len(self._ready) < self._most_cases and length < _MOST_BYTES:
            case = next(self._cases, None)
            if case is None:
                return
            self._ready.append(case)
            length += len(case.payload)
