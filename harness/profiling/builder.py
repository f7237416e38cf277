"""Builds one curve, point by point, and judges it against its claims."""

import time
from dataclasses import replace
from typing import Any

from bitwitness.candidates.candidate import Builtin, Candidate, LibraryFunction
from bitwitness.candidates.replies import MEMORY, Failure, Unsupported
from bitwitness.catalog.problem import Problem
from bitwitness.engine.assembly import domain_for
from bitwitness.engine.settings import Settings
from bitwitness.model.errors import brief
from bitwitness.model.signature import Instance
from bitwitness.model.words import sized
from bitwitness.profiling.claims import Claims
from bitwitness.profiling.escapes import ESCAPES
from bitwitness.profiling.growth import CLAIM_POINTS, Excess, excess, growth
from bitwitness.profiling.meters.base import Meter
from bitwitness.profiling.readings import Allowance, NoAnswer, Reading
from bitwitness.profiling.records import Curve, Point

# From here up, 32 bits an item is well beyond the audit's allowance.
_WELL_AUDITED = 1 << 14
# A default climb ends after a run that takes this long, before and from that size.
_SLOW_SECONDS = 0.4
_SLOW_SECONDS_IF_WELL_AUDITED = 0.1
# So does a step that costs this many such runs, with its tracing and its oracle.
_RUNS_A_STEP = 6
_FEWEST_POINTS = 3
# More than the frames of an allocator vary by.
_NOTABLE_GROWTH_BITS = 8 << 10
_HOW_TO_MEASURE_SOLVE = (
    "a new C, C++ or Rust starter measures solve alone, unless it is linked statically or with sanitizers; "
    "any program can declare its bits"
)


class CurveBuilder:
    """Adds a point to one curve for each instance it is given, and judges it.

    A bound is broken only by a point's `bits`, and holds only if every `most_bits` keeps it and no
    limit or refusal ended the curve.
    """

    def __init__(
        self,
        problem: Problem,
        candidate: Candidate,
        meter: Meter,
        family: str,
        settings: Settings,
        claims: Claims,
    ) -> None:
        self._problem = problem
        self._candidate, self._meter = candidate, meter
        self._settings, self._claim, self._time_claim = settings, claims.bits, claims.time
        self._fewest_points = fewest_points(claims)
        self._builtin = candidate.implementation if isinstance(candidate, Builtin) else None
        self._timings: list[tuple[int, list[float]]] = []
        self._last: tuple[Instance, Reading] | None = None
        self._doubts: list[str] = []
        """About the largest size that had any."""
        self._first_allowances: dict[str, Allowance] = {}
        self._early_ends: list[str] = []
        self.ended = False
        stated = self._builtin.space if self._builtin and self._builtin.bound else None
        self.curve = Curve(
            problem=problem.name,
            unit=problem.signature.unit,
            candidate=candidate.name,
            family=family,
            measure=meter.measure,
            claim=claims.bits.text if claims.bits else stated,
            time_claim=claims.time.text if claims.time else None,
            notes=[f"{candidate.distribution} {candidate.version}"]
            if isinstance(candidate, LibraryFunction)
            else [],
        )

    def step(self, instance: Instance, nominal_size: int) -> None:
        signature, instance = self._problem.signature, on_its_terms(self._problem, instance)
        size = signature.size(instance)
        place = sized(size, signature.unit)
        if option := domain_for(self._problem, self._candidate, self._settings).exclusion(
            signature, instance
        ):
            was_wished = (
                replace(self._settings.domain, variant=self._settings.variant).exclusion(signature, instance)
                or not self.curve.points
            )
            return self._end(f"from {place}, left out by {option}", leaves_doubt=not was_wished)
        measures = {"n": size} | {name: measure(instance) for name, measure in signature.measures.items()}
        bound, reading = self._bound(instance, measures), Reading()
        began = time.process_time()
        try:
            self._meter.read(instance, bound, reading)
        except NoAnswer as stop:
            self._judge(instance, reading.answers, place)
            return self._unanswered(stop.reply, place)
        self._judge(instance, reading.answers, place)
        self._record(instance, measures, bound, reading)
        if self._settings.domain.max_size is None and len(self._timings) >= self._fewest_points:
            slow = _SLOW_SECONDS_IF_WELL_AUDITED if nominal_size >= _WELL_AUDITED else _SLOW_SECONDS
            cost = time.process_time() - began + reading.tracing_seconds
            found = self._excess()
            if self._is_near_bound_with_allowances(reading, bound):
                cost = 0.0  # Only the candidate's own slowness ends a climb that has more to show.
            # A steep rise is followed further, until it is clear or has stopped.
            if found is None or found.verdict != "cheap":
                self.ended |= max(min(reading.timings), cost / _RUNS_A_STEP) > slow
        return None

    def _end(self, sentence: str, *, leaves_doubt: bool) -> None:
        (self._early_ends if leaves_doubt else self.curve.notes).append(sentence)
        self.ended = True

    def _unanswered(self, reply: Failure | Unsupported, place: str) -> None:
        if isinstance(reply, Unsupported):
            # A built-in's own bound is stated only for the instances that it takes.
            is_claimed = bool(self._claim or self._time_claim)
            self._end(f"unsupported at {place}: {brief(reply.reason)}", leaves_doubt=is_claimed)
        elif reply.timed_out or reply.kind == MEMORY:
            self._end(f"the climb ended at {place}: {reply.message}", leaves_doubt=True)
        else:
            self.curve.failures[reply.rule] = f"at {place}, {reply.message}"
            self.ended = True

    def _judge(self, instance: Instance, answers: list[Any], place: str, first_new: int = 0) -> None:
        """A bound is still worth following after it breaks, but a wrong answer ends the curve."""
        for number, answer in enumerate(answers[first_new:], first_new):
            if violation := self._problem.oracle.judge(instance, answer):
                if number == 0:
                    self.curve.failures[violation.rule] = f"at {place}, {violation.message}"
                else:
                    self.curve.failures["profile.repeat"] = (
                        f"at {place}, the first answer was right, "
                        f"but a later one broke {violation.rule}: {violation.message}"
                    )
                self.ended = True
                return

    def _record(
        self, instance: Instance, measures: dict[str, int], bound: float | None, reading: Reading
    ) -> None:
        point = Point(
            n=measures["n"],
            measures=measures,
            bits=reading.bits,
            most_bits=None if reading.unseen or bound is None else reading.most_bits,
            bound=bound,
            seconds=min(reading.timings),
            parts=reading.parts,
        )
        self.curve.points.append(point)
        self._last = instance, reading
        self._first_allowances = self._first_allowances or reading.allowances
        self._timings.append((point.n, reading.timings))
        at = f"at {sized(point.n, self._problem.signature.unit)}"
        self._require_within(f"{at} it took", point.bits, bound)
        if reading.declared_bits is not None:
            self._require_within(f"{at} it declared", reading.declared_bits, bound)
        if bound is not None or self._builtin is None:
            self._doubts = _doubts(at, reading, bound) or self._doubts
        if self._builtin and self._builtin.final_bound and self._claim is None:
            point.final_bits, point.final_bound = reading.final_bits, self._builtin.final_bound(**instance)
            self._require_within(
                f"{at}, after the last op, it held", point.final_bits or 0, point.final_bound
            )

    def _is_near_bound_with_allowances(self, reading: Reading, bound: float | None) -> bool:
        """Whether stack or static storage grows, and its uncounted start could break the bound."""
        if bound is None or self.curve.failures:
            return False
        uncounted = sum(
            allowance.free_bits
            for kind, allowance in reading.allowances.items()
            if allowance.seen_bits - self._first_allowances[kind].seen_bits >= _NOTABLE_GROWTH_BITS
        )
        return uncounted > 0 and reading.most_bits + uncounted > bound

    def _hidden_growth(self) -> list[str]:
        """A doubt, if the last point keeps its bound only since memory that grows is not counted in full."""
        if self._last is None or self.curve.failures:
            return []
        point, (_, reading) = self.curve.points[-1], self._last
        hidden = {
            kind: bits
            for kind, allowance in reading.allowances.items()
            if (bits := allowance.hidden_since(self._first_allowances[kind]))
        }
        most = reading.most_bits + sum(hidden.values())
        if not hidden or point.bound is None or most <= point.bound:
            return []
        return [
            f"at {sized(point.n, self.curve.unit)} it took from {point.bits:,} to {most:,} bits, "
            f"and the bound is {point.bound:,.0f}; the first kilobytes of its {' and '.join(hidden)} "
            "cannot be told from the runtime's, so use the heap, or climb further with --max-size"
        ]

    def _audit(self, instance: Instance, reading: Reading) -> None:
        """Only at the largest size, where anything hidden shows most, since tracing is slow."""
        point = self.curve.points[-1]
        place = sized(point.n, self._problem.signature.unit)
        try:
            audit = self._meter.audit(instance)
        except NoAnswer as stop:
            return self._unanswered(stop.reply, f"{place}, in the audit")
        if audit is None:
            return None
        judged = len(reading.answers)
        for answer in audit.answers:
            reading.add_answer(answer)
        self._judge(instance, reading.answers, place, judged)
        point.traced_bits = audit.traced_bits
        if not audit.passed:
            self._fail_audit(f"at {place}", point.bits, audit.traced_bits)
        elif point.final_bits is not None and not audit.passed_at_end:
            self._fail_audit(f"at {place}, after the last op,", point.final_bits, audit.final_traced_bits)
        if point.n < _WELL_AUDITED:
            self.curve.notes.append(f"audited at {place}, where a little can hide; --max-size climbs further")
        return None

    def _require_within(self, opening: str, bits: int, bound: float | None) -> None:
        if bound is not None and bits > bound:
            sentence = f"{opening} {bits:,} bits, and the bound is {bound:,.0f}"
            self.curve.failures.setdefault("profile.bound", sentence)

    def _fail_audit(self, opening: str, bits: int, traced_bits: int) -> None:
        sentence = f"{opening} the ledger holds {bits:,} bits, but {traced_bits:,} were traced"
        self.curve.failures["profile.audit"] = sentence

    def _bound(self, instance: Instance, measures: dict[str, int]) -> float | None:
        if self._claim is not None:
            return self._claim.at(measures)
        return self._builtin.bound(**instance) if self._builtin and self._builtin.bound else None

    def conclude(self) -> Curve:
        if self._last is not None:
            self._audit(*self._last)
        curve, found = self.curve, growth(self._timings)
        curve.exponent, curve.growth = found.exponent, found.verdict
        curve.measure, curve.escapes = self._meter.measure, list(ESCAPES[self._meter.measure])
        time_doubts = self._judge_time()
        if curve.failures:
            curve.notes += self._early_ends
        else:
            (curve.unmeasured if curve.claim or curve.time_claim else curve.notes).extend(self._early_ends)
            (curve.unmeasured if curve.claim else curve.notes).extend(self._doubts)
            curve.unmeasured += self._hidden_growth() + time_doubts
        if self._last is not None and (declared := self._last[1].declared_bits) is not None:
            place = sized(curve.points[-1].n, curve.unit)
            curve.notes.append(f"beside what was measured, it declared {declared:,} bits at {place}")
        if curve.measure == "process" and "profile.bound" in curve.failures:
            curve.notes.append(_HOW_TO_MEASURE_SOLVE)
        if curve.failures.keys() & {"profile.bound", "profile.audit"}:
            curve.within_bound = False
        elif curve.claim is not None and curve.points and not curve.failures and not curve.unmeasured:
            curve.within_bound = True
        return curve

    def _excess(self) -> Excess | None:
        if self._time_claim is None or not self.curve.points:
            return None
        points = [
            (point.n, self._time_claim.positive_at(point.measures), timings)
            for point, (_, timings) in zip(self.curve.points, self._timings, strict=True)
        ]
        last = self.curve.points[-1]
        return excess(points, items=last.n + last.measures.get("m", 0))

    def _judge_time(self) -> list[str]:
        """Hold the timings to the time claim, if there is one. Gives what keeps them from deciding."""
        claim, curve, signature = self._time_claim, self.curve, self._problem.signature
        if claim is None or not curve.points:
            return []
        found = self._excess()
        if found is None:
            return [f"a time claim needs {CLAIM_POINTS} sizes, each larger than the last"]
        curve.time_factor = found.factor
        small, large = found.sizes
        rise = (
            f"from {small:,} to {sized(large, signature.unit)}, "
            f"the time grew {found.factor:,.1f} times as much as {claim.text}"
        )
        if found.verdict == "beyond":
            curve.failures["profile.time"] = rise
        elif found.verdict == "cheap":
            sentence = f"{rise}, which caches could still explain; --max-size climbs further"
            if found.looks_quadratic:
                return [sentence]
            curve.notes.append(sentence)
        return [f"{rise}, but the machine was too noisy to be sure"] if found.verdict == "noisy" else []


def _doubts(at: str, reading: Reading, bound: float | None) -> list[str]:
    """What keeps a reading from showing that the bound holds; with no bound, from being nearly exact."""
    doubts = [f"{at}, this cannot be seen: {phrase}" for phrase in reading.unseen]
    if reading.most_bits > (2 * reading.bits if bound is None else bound):
        largest = max(reading.doubtful_bits, key=reading.doubtful_bits.__getitem__, default=None)
        if largest is not None:
            against = "" if bound is None else f", and the bound is {bound:,.0f}"
            doubts.append(
                f"{at} it took from {reading.bits:,} to {reading.most_bits:,} bits{against}; "
                f"the difference is mostly {largest}"
            )
    return doubts


def fewest_points(claims: Claims) -> int:
    return CLAIM_POINTS if claims.time else _FEWEST_POINTS


def on_its_terms(problem: Problem, instance: Instance) -> Instance:
    return problem.signature.posed(problem.supply.narrow(instance, problem.variant))
