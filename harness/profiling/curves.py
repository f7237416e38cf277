"""Climbs through doubling sizes of each workload, and judges what the meters read."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from bitwitness.candidates.candidate import Builtin, Candidate, LibraryFunction
from bitwitness.candidates.replies import MEMORY, Failure, Unsupported
from bitwitness.catalog.problems import Problem
from bitwitness.engine.coverage import sized
from bitwitness.engine.settings import Settings
from bitwitness.generators.rng import Rng
from bitwitness.model.errors import brief
from bitwitness.model.signature import Instance
from bitwitness.profiling.audit import Audit
from bitwitness.profiling.claims import Claim
from bitwitness.profiling.growth import growth
from bitwitness.profiling.meters import NoAnswer, Reading, meter_for

SMALLEST = 1 << 8
MOST = 10**7
_LARGEST = 1 << 17
# From here up, 32 bits an item is well beyond the audit's allowance.
_WELL_AUDITED = 1 << 14
# A default climb ends after a run that takes this long, before and from that size.
_SLOW_SECONDS = 0.4
_SLOW_SECONDS_IF_WELL_AUDITED = 0.1
# So does a step that costs this many such runs, with its tracing and its oracle.
_RUNS_A_STEP = 6
_FEWEST_POINTS = 3


@dataclass(kw_only=True)
class Point:
    n: int
    measures: dict[str, int]
    bits: int
    bound: float | None
    seconds: float
    traced_bits: int | None = None
    """For a ledger, at the last point: what tracemalloc saw, less the output."""
    parts: dict[str, int] = field(default_factory=dict)
    """For a ledger: its named allocations at the peak."""
    final_bits: int | None = None
    """For a structure that shrinks: the ledger after the last op."""
    final_bound: float | None = None


@dataclass(kw_only=True)
class Curve:
    """One candidate on one family of instances."""

    problem: str
    candidate: str
    family: str
    measure: str
    """`ledger`, `traced` or `process`."""
    claim: str | None
    points: list[Point] = field(default_factory=list)
    within_bound: bool | None = None
    """None if no bound is claimed. False also if the audit failed."""
    exponent: float | None = None
    growth: str = "unknown"
    failures: dict[str, str] = field(default_factory=dict)
    """A sentence for each rule that was broken."""
    notes: list[str] = field(default_factory=list)


class _Climb:
    def __init__(
        self, problem: Problem, candidate: Candidate, family: str, settings: Settings, claim: Claim | None
    ) -> None:
        self._problem, self._settings, self._claim = problem, settings, claim
        self._ties = settings.ties_for(candidate)
        self._builtin = candidate.implementation if isinstance(candidate, Builtin) else None
        self._meter = meter_for(candidate, problem.signature, settings.limits(candidate))
        self._domain = settings.domain & candidate.domain
        self._timings: list[tuple[int, list[float]]] = []
        self._last_instance: Instance | None = None
        self.ended = False
        stated = self._builtin.space if self._builtin and self._builtin.bound else None
        self.curve = Curve(
            problem=problem.name,
            candidate=candidate.name,
            family=family,
            measure=self._meter.measure,
            claim=claim.text if claim else stated,
            notes=[f"{candidate.distribution} {candidate.version}"]
            if isinstance(candidate, LibraryFunction)
            else [],
        )

    def step(self, instance: Instance, nominal_size: int) -> None:
        signature = self._problem.signature
        size = signature.size(instance)
        if option := self._domain.exclusion(signature, instance):
            return self._end(f"from {sized(size, signature.unit)}, left out by {option}")
        began = time.process_time()
        try:
            reading = self._meter.read(instance)
        except NoAnswer as stop:
            return self._unanswered(stop.reply, sized(size, signature.unit))
        self._record(instance, size, reading)
        if self._settings.domain.max_size is None and len(self._timings) >= _FEWEST_POINTS:
            slow = _SLOW_SECONDS_IF_WELL_AUDITED if nominal_size >= _WELL_AUDITED else _SLOW_SECONDS
            self.ended = max(min(reading.timings), (time.process_time() - began) / _RUNS_A_STEP) > slow
        # A bound is still worth following after it breaks, but a wrong answer is not.
        self.ended |= any(not rule.startswith("profile.") for rule in self.curve.failures)
        return None

    def _end(self, note: str) -> None:
        self.curve.notes.append(note)
        self.ended = True

    def _unanswered(self, reply: Failure | Unsupported, size: str) -> None:
        if isinstance(reply, Unsupported):
            self._end(f"unsupported at {size}: {brief(reply.reason)}")
        elif reply.timed_out or reply.kind == MEMORY:
            self._end(f"the climb ended at {size}: {reply.message}")
        else:
            self.curve.failures[reply.rule] = f"at {size}, {reply.message}"
            self.ended = True

    def _record(self, instance: Instance, size: int, reading: Reading) -> None:
        curve, signature = self.curve, self._problem.signature
        self._last_instance = instance
        measures = {"n": size} | {name: measure(instance) for name, measure in signature.measures.items()}
        point = Point(
            n=size,
            measures=measures,
            bits=reading.bits,
            bound=self._bound(instance, measures),
            seconds=min(reading.timings),
            parts=reading.parts,
        )
        curve.points.append(point)
        self._timings.append((size, reading.timings))
        at = f"at {sized(size, signature.unit)}"
        any_ties = self._ties == "any"
        if violation := self._problem.oracle.judge(instance, reading.answer, any_ties=any_ties):
            curve.failures[violation.rule] = f"{at}, {violation.message}"
        self._require_within(f"{at} it took", point.bits, point.bound)
        if self._builtin and self._builtin.final_bound and self._claim is None:
            point.final_bits, point.final_bound = reading.final_bits, self._builtin.final_bound(**instance)
            self._require_within(
                f"{at}, after the last op, it held", point.final_bits or 0, point.final_bound
            )

    def _audit(self, instance: Instance) -> None:
        """Only at the largest size, where anything hidden shows most, since tracing is slow."""
        audit, point = self._meter.audit(instance), self.curve.points[-1]
        if audit is None:
            return
        at = f"at {sized(point.n, self._problem.signature.unit)}"
        point.traced_bits = audit.traced_bits
        self._require_recorded(at, point.bits, audit.traced_bits, audit)
        if point.final_bits is not None:
            self._require_recorded(
                f"{at}, after the last op,", point.final_bits, audit.final_traced_bits, audit
            )
        if point.n < _WELL_AUDITED:
            self.curve.notes.append(f"audited {at}, where a little can hide; --max-size climbs further")

    def _require_within(self, opening: str, bits: int, bound: float | None) -> None:
        if bound is not None and bits > bound:
            sentence = f"{opening} {bits:,} bits, and the bound is {bound:,.0f}"
            self.curve.failures.setdefault("profile.bound", sentence)

    def _require_recorded(self, opening: str, bits: int, traced_bits: int, audit: Audit) -> None:
        if traced_bits > bits + audit.allowance_bits:
            sentence = f"{opening} the ledger holds {bits:,} bits, but {traced_bits:,} were traced"
            self.curve.failures.setdefault("profile.audit", sentence)

    def _bound(self, instance: Instance, measures: dict[str, int]) -> float | None:
        if self._claim is not None:
            return self._claim.bits(measures)
        return self._builtin.bound(**instance) if self._builtin and self._builtin.bound else None

    def conclude(self) -> Curve:
        if self._last_instance is not None:
            self._audit(self._last_instance)
        curve, found = self.curve, growth(self._timings)
        curve.exponent, curve.growth = found.exponent, found.verdict
        if curve.claim is not None and curve.points:
            curve.within_bound = not any(rule.startswith("profile.") for rule in curve.failures)
        return curve


def _sizes(cap: int | None) -> list[int]:
    top = cap or _LARGEST
    return sorted({top >> halvings for halvings in range(64) if top >> halvings >= min(SMALLEST, top // 4)})


def profile(
    problem: Problem,
    candidates: Sequence[Candidate],
    families: Sequence[str],
    settings: Settings,
    claim: Claim | None = None,
    on_step: Callable[[str, int], Any] = lambda family, size: None,
) -> Iterator[Curve]:
    """A curve for each family and candidate. The candidates share each instance."""
    for family in families:
        climbs = [_Climb(problem, candidate, family, settings, claim) for candidate in candidates]
        for size in _sizes(settings.domain.max_size):
            climbing = [climb for climb in climbs if not climb.ended]
            if climbing:
                on_step(family, size)
                instance = problem.supply.workloads[family](size, Rng(settings.seed, family, size))
                for climb in climbing:
                    climb.step(instance, size)
        yield from (climb.conclude() for climb in climbs)
