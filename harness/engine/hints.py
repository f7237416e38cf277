"""Notices that a failing candidate only counts or answers in another customary way.

It never changes a verdict. It only tells the user which option to try.
"""

import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, combinations, islice

from bitwitness.candidates.replies import Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.catalog.problem import Problem
from bitwitness.engine.judge import judge
from bitwitness.engine.plan import Case, interleave
from bitwitness.engine.reproducing import Evidence
from bitwitness.generators.supply import Scope, Source
from bitwitness.model.errors import InputError
from bitwitness.model.signature import Instance
from bitwitness.model.variant import Variant

_CASES = 1_500
_BATCH = 100
_SECONDS = 4.0
_FINDING = Source("input", "the finding", 1, ())


def with_hint(problem: Problem, runner: Runner, scope: Scope, evidence: Evidence) -> Evidence:
    """The runner is not asked anything. It tells how the candidate was run."""
    failure, candidate = evidence.failure, runner.candidate
    if failure.timed_out or failure.is_late or evidence.flakiness or not candidate.takes_conventions:
        return evidence
    if evidence.is_left_huge(problem.signature):
        return evidence
    standard = problem.signature.standard(evidence.instance)
    for other in _other_terms(problem):
        with Runner(candidate, other.signature, runner.limits) as on_other_terms:
            right = _right_answers(other, on_other_terms, scope, other.signature.posed(standard))
        if right > 1:
            hint = f"it is right on all {right:,} cases tried {_options(problem.variant, other.variant)}"
            return replace(evidence, failure=replace(failure, message=f"{failure.message}; {hint}"))
    return evidence


def _other_terms(problem: Problem) -> Iterator[Problem]:
    """Those with the fewest conventions first."""
    variant, names = problem.variant, sorted(problem.signature.conventions)
    tie_rules = dict.fromkeys([variant.ties, *(["any"] if problem.oracle.certify_any_ties else [])])
    for count in range(len(names) + 1):
        for conventions in combinations(names, count):
            for ties in tie_rules:
                other = replace(variant, conventions=frozenset(conventions), ties=ties)
                try:
                    posed = problem.under(other)
                except InputError:
                    continue  # These conventions exclude each other.
                if other != variant:
                    yield posed


def _right_answers(problem: Problem, runner: Runner, scope: Scope, failed_on: Instance) -> int:
    """On the failed case and then the start of the light plan. 0 as soon as one is not right."""

    def planned() -> Iterator[Case]:
        light = Scope(scope.seed, replace(scope.domain, variant=problem.variant), light=True)
        yield from interleave(
            problem.signature, list(problem.supply.sources(light)), light.domain, endless=False
        )

    cases = chain([Case(_FINDING, failed_on, 0)], islice(planned(), _CASES))
    right, deadline = 0, time.monotonic() + _SECONDS
    while time.monotonic() < deadline and (batch := list(islice(cases, _BATCH if right else 1))):
        for case, reply in zip(batch, runner.ask([case.payload for case in batch]), strict=False):
            outcome = judge(problem, case.instance, reply)
            if outcome is not None and not (right and isinstance(outcome, Unsupported)):
                return 0
            right += outcome is None
    return right


def _options(given: Variant, fitting: Variant) -> str:
    options = ["--ties any"] if fitting.ties != given.ties else []
    if fitting.conventions:
        options.append(f"--convention {','.join(sorted(fitting.conventions))}")
    elif given.conventions:
        options.append("no --convention")
    return f"with {' and '.join(options)}"
