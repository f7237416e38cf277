"""How long to wait for each case, and for the whole plan. Nothing here runs or sleeps."""

import math
from collections.abc import Callable, Sequence

from bitwitness.engine.plan import Case
from bitwitness.engine.reach import SourceReaches
from bitwitness.engine.timings import Timings

Clock = Callable[[], float]

_LEAST_SHORT_SECONDS = 0.25
_MARGIN_OVER_LINEAR = 8
# Once a finding has settled the verdict, a large case is worth only this share of the wait.
_SHARE_AFTER_A_FINDING = 0.2


def short_limit(timings: Timings, length: int) -> float:
    """A time limit that linear work on a request of this length keeps with ease."""
    return _LEAST_SHORT_SECONDS + _MARGIN_OVER_LINEAR * timings.linear_estimate(length)


class TimeoutPolicy:
    """Gives each case the user's whole limit, unless a timeout on it would teach nothing new.

    The user's own cases always get the whole limit. The budget starts at the first reply, so that a slow
    start uses none of it.
    """

    def __init__(self, limit: float, timings: Timings, reaches: SourceReaches, clock: Clock) -> None:
        self.limit = limit
        self.has_finding = False
        self.has_hang = False
        """Whether a hang was reported, or accepted on a small case."""
        self.deadline = math.inf
        self._timings = timings
        self._reaches = reaches
        self._clock = clock
        self._budget = math.inf

    def set_budget(self, seconds: float) -> None:
        self._budget, self.deadline = seconds, math.inf

    def heard_replies(self) -> None:
        self.deadline = min(self.deadline, self._clock() + self._budget)

    def is_out_of_time(self) -> bool:
        return self._clock() >= self.deadline

    def seconds_for(self, case: Case) -> float:
        if case.is_given:
            return self.limit
        if self.has_hang or self._reaches.is_beyond(case):
            return min(self.limit, short_limit(self._timings, len(case.payload)))
        if self.has_finding and not case.is_small:
            hurried = max(short_limit(self._timings, len(case.payload)), _SHARE_AFTER_A_FINDING * self.limit)
            return min(self.limit, hurried)
        return self.limit

    def seconds_for_batch(self, batch: Sequence[Case]) -> float:
        """The longest of its shortened limits. A case that this cuts off early is sent again."""
        shortened = [seconds for seconds in map(self.seconds_for, batch) if seconds < self.limit]
        return max(shortened, default=self.limit)
