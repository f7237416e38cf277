"""The one place where the engine's parts are put together."""

import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Self

from bitwitness.candidates.candidate import Builtin, Candidate, LibraryFunction
from bitwitness.candidates.replies import TIMEOUT
from bitwitness.candidates.runner import Runner
from bitwitness.catalog.problem import Problem
from bitwitness.engine import notes
from bitwitness.engine.failures import FailureHandler
from bitwitness.engine.findings import make_finding
from bitwitness.engine.hangs import HangFinder
from bitwitness.engine.hints import with_hint
from bitwitness.engine.late_reports import LateReports
from bitwitness.engine.reach import SourceReaches
from bitwitness.engine.reproducing import Reproducer
from bitwitness.engine.results import Observer
from bitwitness.engine.settings import Settings
from bitwitness.engine.tally import Tally
from bitwitness.engine.timeouts import TimeoutPolicy
from bitwitness.engine.timings import Timings
from bitwitness.engine.triage import Triage
from bitwitness.engine.trial import Trial
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.signature import Signature
from bitwitness.model.variant import Variant


class Rig:
    """Everything that runs and judges one candidate on one problem, for checks, campaigns and replays.

    The problem is under the candidate's terms already.

    `runner` serves the plan. Failures are examined in other processes, so that its process keeps its
    state. Leaving the `with` block stops them all.
    """

    def __init__(
        self,
        problem: Problem,
        candidate: Candidate,
        settings: Settings,
        observer: Observer,
        *,
        shrinks: bool = True,
    ) -> None:
        self._observer = observer
        self._timings = Timings()
        self.problem = problem
        self.runner = Runner(candidate, problem.signature, settings.limits(candidate), observer.compiling)
        self._twin = self.runner.twin()
        scope = Scope(settings.seed, domain_for(problem, candidate, settings))
        self.reproducer = Reproducer(problem, self._twin, scope, settings.shrink_seconds if shrinks else 0)
        self.hang_finder = HangFinder(
            problem, self._twin, scope, self._timings, settings.shrink_seconds, time.monotonic
        )
        self.with_hint = partial(with_hint, problem, self._twin, scope)
        self.make_finding = partial(make_finding, problem, self._twin, settings)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self.runner:
            self._twin.stop()

    @contextmanager
    def trial(self, tally: Tally, reported_elsewhere: Collection[str] = ()) -> Iterator[Trial]:
        tally.reported.update(reported_elsewhere)
        reaches = SourceReaches(self.problem.signature)
        policy = TimeoutPolicy(self.runner.limits.seconds, self._timings, reaches, time.monotonic)
        policy.has_hang = TIMEOUT in tally.reported
        failures = FailureHandler(
            signature=self.problem.signature,
            runner=self.runner,
            reproducer=self.reproducer,
            triage=Triage(self.reproducer, self.runner.limits, tally.is_known),
            hang_finder=self.hang_finder,
            with_hint=self.with_hint,
            make_finding=self.make_finding,
            policy=policy,
            timings=self._timings,
            reaches=reaches,
            tally=tally,
            observer=self._observer,
        )
        late_reports = LateReports(
            self.problem.signature, self.runner, self.reproducer, failures.report, tally, self._observer
        )
        yield Trial(self.problem, self.runner, policy, failures, late_reports, tally, self._observer)
        late_reports.end_process()
        tally.result.reach = reaches.overall()
        if self.runner.stray_lines:
            tally.result.records.add(notes.StrayLines(count=self.runner.stray_lines))


def domain_for(problem: Problem, candidate: Candidate, settings: Settings) -> Domain:
    """Here and below, `problem` is under the candidate's terms already."""
    return replace(settings.domain & candidate.domain, variant=problem.variant)


def scope_for(problem: Problem, candidate: Candidate, settings: Settings) -> Scope:
    """What may be generated for a candidate. A slow built-in's cap does not apply to the user's files."""
    declared = Domain(max_size=candidate.implementation.max_size if isinstance(candidate, Builtin) else None)
    return Scope(
        settings.seed,
        domain_for(problem, candidate, settings) & declared,
        thorough=settings.thorough,
        named_constants=settings.constants,
        read_constants=candidate.constants,
        turning_points=candidate.turning_points,
    )


def _class_notes(signature: Signature, methods: tuple[str, ...], asked: Variant) -> Iterator[notes.Note]:
    requested = frozenset(filter(asked.includes, signature.on_request))
    unasked = {word: signature.optional[word] for word in sorted(signature.on_request - requested)}
    withheld = signature.withheld(Variant(include=requested))
    yield notes.Methods(
        tuple(op for op in methods if not any(op in ops for ops in unasked.values())),
        tuple(op for op in signature.op_names if op not in withheld and op not in methods),
    )
    if included := requested & signature.variant.include:
        yield notes.Included(tuple(sorted(included)))
    for word, ops in unasked.items():
        if ops and set(ops) <= set(methods):
            yield notes.OnRequest(word, ops)


def option_notes(
    problem: Problem, candidate: Candidate, settings: Settings, *, generated: bool = True
) -> Iterator[notes.Note]:
    """How the options, and what the candidate declares, narrow a run before it begins."""
    domain = domain_for(problem, candidate, settings)
    if isinstance(candidate, LibraryFunction):
        yield notes.LibraryVersion(candidate.distribution, candidate.version)
    largest = scope_for(problem, candidate, settings).farthest
    if generated and largest < Scope(settings.seed, domain).farthest:
        yield notes.SizeCap(largest, "built-in")
    if generated and settings.thorough:
        yield notes.ThoroughPlan()
    if generated and settings.constants:
        yield notes.Constants(settings.constants)
    signature, variant = problem.signature, problem.variant
    ops_left_out = variant.without_ops
    if candidate.methods is not None:
        yield from _class_notes(signature, candidate.methods, settings.variant)
        ops_left_out &= frozenset(candidate.methods)
    elif variant.include:
        yield notes.Included(tuple(sorted(variant.include)))
    if words := sorted((domain.without & signature.traits.keys()) | ops_left_out):
        yield notes.Without(tuple(words))
        if "huge" in words and variant.int_bits is None:
            yield notes.HugeLeftOut()
    if variant.conventions:
        yield notes.Conventions(tuple(sorted(variant.conventions)))
    if variant.int_bits is not None:
        yield notes.IntBits(variant.int_bits)
    if domain.max_size is not None:
        yield notes.SizeCap(
            domain.max_size, "user" if domain.max_size == settings.domain.max_size else "adapter"
        )
    if problem.variant.ties == "any" and problem.oracle.certify_any_ties is not None:
        yield notes.AnyTies(by_user=settings.variant.ties == "any")
    if candidate.presentations:
        yield notes.Presentations(candidate.presentations)
