"""How long a candidate took on the cases that it answered."""

import math
from collections import defaultdict
from typing import NamedTuple

from bitwitness.engine.plan import Case
from bitwitness.generators.supply import Source

# About what linear work takes in plain Python, parsing included.
_LEAST_SECONDS_A_BYTE = 2e-7
# A shorter request's time is mostly fixed cost.
_LONG_REQUEST = 4_096
_WORTH_KEEPING_SECONDS = 0.002
_STEEPEST_EXPONENT = 4.0


class Timing(NamedTuple):
    """An instance as JSON, and how long its answer took. The JSON's length stands for its size."""

    payload: str
    seconds: float

    @property
    def length(self) -> int:
        return len(self.payload)

    def extrapolated(self, length: int, exponent: float) -> float:
        """The time of a request of that length, if time grows with this exponent."""
        return self.seconds * math.pow(max(1.0, length / self.length), exponent)


def growth_exponent(shorter: Timing, longer: Timing) -> float:
    """From 1 to 4: the power of the length by which the time grew between the two."""
    slope = math.log(longer.seconds / shorter.seconds) / math.log(longer.length / shorter.length)
    return min(max(slope, 1.0), _STEEPEST_EXPONENT)


class Timings:
    """Keeps each source's slowest case of each order of magnitude.

    These times come from batches, on a machine that may be busy. They serve to choose limits and to
    nominate cases for timing again, and are never evidence by themselves.
    """

    def __init__(self) -> None:
        self._slowest: dict[Source, dict[int, Timing]] = defaultdict(dict)
        self._longest = Timing("", 0.0)
        self._small_cases = 0
        self._small_seconds = 0.0

    def add(self, case: Case, seconds: float) -> None:
        length = len(case.payload)
        if length < _LONG_REQUEST:
            self._small_cases += 1
            self._small_seconds += seconds
        elif length >= self._longest.length:
            self._longest = Timing(case.payload, seconds)
        if seconds >= _WORTH_KEEPING_SECONDS:
            by_magnitude, magnitude = self._slowest[case.source], length.bit_length()
            if magnitude not in by_magnitude or seconds > by_magnitude[magnitude].seconds:
                by_magnitude[magnitude] = Timing(case.payload, seconds)

    def of_source(self, source: Source) -> list[Timing]:
        """Slowest first."""
        return sorted(self._slowest[source].values(), key=lambda timing: -timing.seconds)

    def linear_estimate(self, length: int) -> float:
        """What a request of this length would take if the candidate's time were linear."""
        seconds_a_byte = max(_LEAST_SECONDS_A_BYTE, self._longest.seconds / max(1, self._longest.length))
        return self._small_seconds / max(1, self._small_cases) + seconds_a_byte * length
