"""What a profile found, as plain records."""

from dataclasses import dataclass, field


@dataclass(kw_only=True)
class Point:
    n: int
    measures: dict[str, int]
    bits: int
    """What was certainly in use at one time."""
    most_bits: int | None = None
    """What may have been. None if there is no bound, or some memory could not be seen at all."""
    bound: float | None
    seconds: float
    traced_bits: int | None = None
    """For a ledger, at the last point: what tracemalloc saw, less the output."""
    parts: dict[str, int] = field(default_factory=dict)
    """For a ledger: its named allocations at the peak. For native code: the peak of each kind of memory."""
    final_bits: int | None = None
    """For a structure that shrinks: the ledger after the last op."""
    final_bound: float | None = None


@dataclass(frozen=True)
class Ratios:
    """A candidate's figures over the first one's, at the largest size that both reached."""

    to: str
    n: int
    seconds: float
    bits: float | None
    same_measure: bool


@dataclass(kw_only=True)
class Curve:
    """One candidate on one family of instances."""

    problem: str
    unit: str
    candidate: str
    family: str
    measure: str
    """`ledger`, `traced`, `native`, `declared` or `process`."""
    escapes: list[str] = field(default_factory=list)
    """The kinds of memory that this measure cannot see."""
    claim: str | None
    time_claim: str | None = None
    time_factor: float | None = None
    """How many times the time for each unit of that claim rose over the last three doublings."""
    points: list[Point] = field(default_factory=list)
    within_bound: bool | None = None
    """False if the bound or the audit failed. None if there is no bound, or it is not known to hold."""
    ratios: Ratios | None = None
    exponent: float | None = None
    growth: str = "unknown"
    failures: dict[str, str] = field(default_factory=dict)
    """A sentence for each rule that was broken."""
    notes: list[str] = field(default_factory=list)
    unmeasured: list[str] = field(default_factory=list)
    """Why its bound is neither broken nor known to hold. Empty unless the curve is inconclusive."""
