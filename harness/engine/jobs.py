"""Pairs each problem of a run with each candidate, and with the cases that the user brought."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from bitwitness.candidates.candidate import Candidate, Program
from bitwitness.candidates.constants import constants_of
from bitwitness.candidates.selection import Selection
from bitwitness.candidates.several import Several
from bitwitness.catalog.problem import Problem
from bitwitness.engine.compared_constants import compared_constants
from bitwitness.engine.inputs import InputFile
from bitwitness.engine.results import Finding
from bitwitness.engine.settings import Settings
from bitwitness.model.errors import InputError
from bitwitness.model.shapes import NULL, Results
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.variant import Variant


@dataclass(frozen=True)
class Job:
    problem: Problem
    """Under the candidate's terms."""
    candidate: Candidate
    inputs: dict[str, list[Instance]]
    """The user's own cases, by file."""
    light: bool
    saved: Sequence[Finding]
    """Earlier findings on this problem, which run first."""
    is_compared: bool = False
    """Whether other candidates are to get the same cases."""


def plan_jobs(
    named: Sequence[Problem],
    selection: Selection,
    files: Sequence[InputFile],
    settings: Settings,
    saved_for: Callable[[Problem, Candidate], Sequence[Finding]] = lambda problem, candidate: (),
) -> list[Job]:
    """Read every input before anything runs. With no problem named, take those that fit."""
    jobs: list[Job] = []
    refusals = []
    for standard in selection.problems(named):
        candidates = selection.candidates(standard)
        if settings.has_budget or not files:
            candidates = _with_constants(candidates, standard, settings)
        for candidate in candidates:
            problem = standard.under(settings.variant_for(candidate))
            _require_a_query(problem, candidate)
            inputs = {}
            for file in files:
                try:
                    inputs[file.name] = file.cases(problem, settings.seed)
                except InputError as error:
                    if named:
                        raise
                    refusals.append((file.name, error))
            if inputs or not files:
                saved = saved_for(standard, candidate)
                is_light = not named and not settings.thorough
                jobs.append(Job(problem, candidate, inputs, is_light, saved, isinstance(selection, Several)))
    for name, refusal in refusals:
        if not any(name in job.inputs for job in jobs):
            raise refusal
    return jobs


def _with_constants(
    candidates: Sequence[Candidate], standard: Problem, settings: Settings
) -> list[Candidate]:
    """Each gets the constants of all, so that they meet the same cases."""
    constants: set[int] = set()
    points: set[tuple[str, int]] = set()
    for candidate in candidates:
        if isinstance(candidate, Program):
            problem = standard.under(settings.variant_for(candidate))
            compared = compared_constants(problem, candidate, settings)
            constants.update(compared.constants)
            points.update(compared.turning_points)
        else:
            constants.update(constants_of(candidate, standard.signature))
    return [
        replace(candidate, constants=tuple(sorted(constants)), turning_points=tuple(sorted(points)))
        for candidate in candidates
    ]


def _has_queries(signature: Signature) -> bool:
    return isinstance(signature.answer, Results) and not set(signature.answer.by_op.values()) <= {NULL}


def _require_a_query(problem: Problem, candidate: Candidate) -> None:
    """With updates alone, nothing could be wrong."""
    if _has_queries(problem.signature) and not _has_queries(problem.signature.narrowed()):
        own = candidate.on_request & (candidate.declared or Variant()).include
        unasked = [word for word in sorted(own - problem.variant.include) if problem.signature.optional[word]]
        hint = f"; it has ops that need --include {','.join(unasked)}" if unasked else ""
        raise InputError(f"no op of {problem.name} that gives a result is left for {candidate.name}{hint}")
