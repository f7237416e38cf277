"""Runs saved findings again."""

import time
from dataclasses import replace

from bitwitness.candidates.candidate import Candidate
from bitwitness.candidates.replies import WRONG_ID, Answer, Failure, Unsupported
from bitwitness.catalog.problem import Problem
from bitwitness.engine.assembly import Rig
from bitwitness.engine.judge import Outcome, judge
from bitwitness.engine.notes import Reason, Replayed
from bitwitness.engine.plan import Case
from bitwitness.engine.reach import may_be_too_large
from bitwitness.engine.reproducing import Evidence
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.engine.rules import is_of_a_report
from bitwitness.engine.settings import Settings
from bitwitness.engine.tally import Tally
from bitwitness.engine.wrong_wire import require_right_wire
from bitwitness.generators.supply import Source
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain

_FLAKY_TRIES = 200
_FLAKY_SECONDS = 10.0
# Some luck is drawn once a process, as a hash seed or an address is.
_TRIES_PER_PROCESS = 10


def replay(
    problem: Problem, saved: Finding, candidate: Candidate, settings: Settings, observer: Observer
) -> Result:
    """Judge the candidate on the finding's case as it stands, under the ties that it was found under.

    Of the settings, only the limits, conventions and `strict` apply, and the finding's own fill in for them.
    """
    began = time.monotonic()
    as_saved = replace(saved.variant, conventions=settings.variant.conventions or saved.variant.conventions)
    problem = problem.under(replace(candidate.terms(as_saved), ties=saved.ties))
    signature = problem.signature
    settings = replace(
        settings,
        timeout=settings.timeout or saved.timeout,
        memory_bytes=settings.memory_bytes or saved.memory_bytes,
        strict=settings.strict or saved.strict,
        thorough=saved.thorough,
        constants=tuple(saved.constants),
        domain=Domain(),
    )
    *first, instance = saved.instances_for(problem)
    case = Case(Source("input", saved.path or "the saved finding", 1, ()), instance, signature.size(instance))
    earlier = list(map(jsontext.dumps, first))
    tally = Tally(signature, candidate.name, accepted=())
    tally.result.strict = settings.strict
    tally.result.records.add(Replayed(case.source.label, saved.full_rule))
    if option := Domain(variant=problem.variant).exclusion(signature, instance):
        tally.unsupported(case, f"the case is left out by {option}")
    else:
        _judge_again(Rig(problem, candidate, settings, observer), saved, case, earlier, tally, observer)
    result = tally.conclude()
    result.seconds = round(time.monotonic() - began, 3)
    observer.finished(result)
    return result


def _judge_again(
    rig: Rig, saved: Finding, case: Case, earlier: list[str], tally: Tally, observer: Observer
) -> None:
    signature, instance = rig.problem.signature, case.instance
    with rig:
        if saved.options.get("presentation") in rig.runner.candidate.presentations:
            rig.runner.presentation = saved.options["presentation"]
            rig.reproducer.present_as(rig.runner.presentation)
        outcome = _first_failure(rig, saved, case, earlier)
        if isinstance(outcome, Failure) and outcome.fatal:
            require_right_wire(rig.runner, signature, case)
        is_too_large = False
        if isinstance(outcome, Failure) and may_be_too_large(outcome, case, rig.runner.limits):
            examined = rig.hang_finder.examine(case, outcome)
            is_too_large = examined is None or (isinstance(examined, Answer) and saved.is_flaky)
            if isinstance(examined, Answer) and not is_too_large:
                outcome = judge(rig.problem, instance, examined)
        if outcome is None:
            tally.right(case)
        elif isinstance(outcome, Unsupported):
            tally.unsupported(case, outcome.reason)
        elif is_too_large:
            tally.unjudged(Reason.GIVEN_TIMED_OUT if outcome.timed_out else Reason.OUT_OF_MEMORY)
        else:
            flakiness = "it does not fail every time" if saved.is_flaky else ""
            evidence = Evidence(instance, outcome, rig.runner.stderr, saved.shrunk_fully, flakiness, earlier)
            finding = replace(rig.make_finding(evidence, saved.origin), path=saved.path, labels=saved.labels)
            tally.failed(case, outcome)
            tally.found(finding)
            observer.found(finding)


def _first_failure(rig: Rig, saved: Finding, case: Case, earlier: list[str]) -> Outcome:
    """One try, or many for a flaky finding."""
    deadline = time.monotonic() + _FLAKY_SECONDS
    tries = _FLAKY_TRIES if saved.is_flaky else 1
    with rig.runner as runner:
        ask = runner.ask_twice if saved.full_rule == WRONG_ID and not earlier else runner.ask
        for done in range(1, tries + 1):
            # A short list of replies ends with the failure that cut it short.
            outcome = judge(rig.problem, case.instance, ask([*earlier, case.payload])[-1])
            is_last = outcome is not None or done == tries or time.monotonic() > deadline
            if is_last or done % _TRIES_PER_PROCESS == 0:
                outcome = _with_last_words(rig, saved, outcome)
            if is_last or outcome is not None:
                break
    return outcome


def _with_last_words(rig: Rig, saved: Finding, outcome: Outcome) -> Outcome:
    """Ends the process. Of all that went wrong, the saved rule comes first, and then the reply."""
    rig.runner.finish(patient=is_of_a_report(saved.full_rule))
    reports = [
        each for each in rig.runner.take_reports() if not rig.reproducer.prober.is_its_way_to_end(each)
    ]
    failures = [each for each in (outcome, *reports) if isinstance(each, Failure)]
    return min(failures, key=lambda failure: failure.rule != saved.full_rule, default=outcome)
