"""Runs saved findings again."""

import time
from dataclasses import replace

from bitwitness.candidates.candidate import Candidate
from bitwitness.candidates.replies import WRONG_ID, Failure, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.catalog.problems import find_problem
from bitwitness.engine.coverage import Covered
from bitwitness.engine.investigation import FLAKY, Evidence, Investigator
from bitwitness.engine.judge import Judge
from bitwitness.engine.narrowing import is_beyond_reach
from bitwitness.engine.results import Finding, Observer, Result
from bitwitness.generators.supply import Scope
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.errors import brief

_FLAKY_TRIES = 200
_FLAKY_SECONDS = 10.0
# Some luck is drawn once a process, as a hash seed or an address is.
_TRIES_PER_PROCESS = 10


def replay(saved: Finding, candidate: Candidate, limits: Limits, observer: Observer) -> Result:
    """Judge the candidate on the finding's case as it stands, with no shrinking."""
    began = time.monotonic()
    problem = find_problem(saved.problem)
    instance = problem.signature.load(saved.instance)
    payloads = [jsontext.dumps(problem.signature.load(earlier)) for earlier in saved.after]
    payloads.append(jsontext.dumps(instance))
    judge = Judge(problem, "any" if candidate.any_ties else saved.ties)
    result = Result(problem=problem.name, candidate=candidate.name)
    with Runner(candidate, problem.signature, limits, observer.compiling) as runner:
        if saved.options.get("presentation") in candidate.presentations:
            runner.presentation = saved.options["presentation"]
        ask = runner.ask_twice if saved.rule == WRONG_ID and not saved.after else runner.ask
        for done in range(_FLAKY_TRIES if saved.kind == FLAKY else 1):
            if done % _TRIES_PER_PROCESS == 0:
                runner.stop()
            # A short list of replies ends with the failure that cut it short.
            outcome = judge.outcome(instance, ask(payloads)[-1])
            if outcome is not None or time.monotonic() - began > _FLAKY_SECONDS:
                break
    if isinstance(outcome, Unsupported):
        result.unsupported = 1
        result.notes.append(f"the case is unsupported: {brief(outcome.reason)}")
    elif outcome is not None and is_beyond_reach(outcome, problem.signature.size(instance), limits):
        result.notes.append(f"the case is beyond its reach: {outcome.message}")
        outcome = None
    else:
        result.cases = 1
        result.coverage = [Covered("input", saved.path or "the saved finding", 1, 1, saved.size)]
    if isinstance(outcome, Failure):
        evidence = Evidence(instance, outcome, runner.stderr, saved.shrunk_fully, after=payloads[:-1])
        if saved.kind == FLAKY:
            evidence = replace(evidence, flakiness="it does not fail every time")
        finding = Investigator(judge, runner, Scope(0, Domain()), 0).finding(evidence, saved.origin)
        result.findings.append(replace(finding, path=saved.path, labels=saved.labels))
        observer.found(result.findings[0])
    result.seconds = round(time.monotonic() - began, 3)
    observer.finished(result)
    return result
