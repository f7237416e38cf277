"""Finding and running the built-in implementations."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.impls.declarations import declared
from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, ProblemError, brief
from bitwitness.model.implementation import Implementation
from bitwitness.model.signature import Convention, Instance, Solve
from bitwitness.model.variant import Variant

TIERS = ("naive", "compact", "packed")
FAULTY = "faulty"


def builtins_for(problem: Problem, name: str | None = None) -> list[Implementation]:
    """The built-ins that a name or a tier selects; with neither, all but the faulty ones.

    Parameters may follow, as in `compact.radix:tau=8`. Of a tier, they select those that have them.
    """
    if not problem.is_built_in:
        return []
    if name is not None and ":" in name:
        plain_name, given = split_parameters(name)
        named = builtins_for(problem, plain_name)
        return [each.with_parameters(given) for each in named if given.keys() <= each.parameters.keys()]
    tiers = TIERS if name is None else [tier for tier in (*TIERS, FAULTY) if name.partition(".")[0] == tier]
    return [
        implementation
        for tier in tiers
        for implementation in declared(tier)
        if implementation.problem == problem.name and name in (None, tier, implementation.name)
    ]


def split_parameters(name: str) -> tuple[str, dict[str, int]]:
    plain_name, colon, written = name.partition(":")
    given = {}
    for part in written.split(",") if colon else ():
        setting = re.fullmatch(r"\s*(\w+)\s*=\s*(-?[0-9]{1,30})\s*", part, re.ASCII)
        if setting is None or setting[1] in given:
            raise InputError(f"parameters are set once each, as in compact.radix:tau=8, not {brief(name)}")
        given[setting[1]] = int(setting[2])
    return plain_name, given


def require_builtins(problem: Problem, name: str | None) -> list[Implementation]:
    found = builtins_for(problem, name)
    if not problem.is_built_in:
        raise InputError(f"{problem.name} has no built-ins; name a candidate, such as --python FILE.py:FUNC")
    if not found and name is not None:
        _refuse_parameters([problem], name)
        known = builtins_for(problem) + (builtins_for(problem, FAULTY) if name.startswith(FAULTY) else [])
        raise unknown_name(f"{problem.name} built-in", name, _with_tiers(known))
    return found


def first_builtin(problem: Problem, name: str, keywords: Mapping[str, Any]) -> Implementation:
    """The first that the name selects and that has the parameters among the keywords, with those set."""
    named = require_builtins(problem, name)
    settable = {key for each in builtins_for(problem) for key in each.parameters}
    given = {key: value for key, value in keywords.items() if key in settable}
    if given and ":" in name:
        raise InputError(f"parameters are set once each: in {brief(name)} or as keywords, not both")
    takers = [each for each in named if given.keys() <= each.parameters.keys()]
    return (takers or named)[0].with_parameters(given)


def problems_solved_by(name: str | None) -> list[Problem]:
    solved = [problem for problem in PROBLEMS.values() if builtins_for(problem, name)]
    if not solved:
        _refuse_parameters(PROBLEMS.values(), name or "")
        known = [builtin for problem in PROBLEMS.values() for builtin in builtins_for(problem)]
        raise unknown_name("built-in", name, _with_tiers(known))
    return solved


def _refuse_parameters(problems: Iterable[Problem], name: str) -> None:
    """For a name that selects nothing: raise if its parameters are the reason."""
    plain_name, given = split_parameters(name)
    for problem in problems:
        for builtin in builtins_for(problem, plain_name):
            builtin.with_parameters(given)


def _with_tiers(known: list[Implementation]) -> list[str]:
    return [builtin.tier for builtin in known] + [builtin.name for builtin in known]


def run_builtin(builtin: Implementation, instance: Instance) -> Any:
    """The whole answer, in this process. Raises `NotImplementedError` for an op or code that it lacks."""
    signature = PROBLEMS[builtin.problem].signature
    if lacking := _lacking(builtin, instance):
        raise NotImplementedError(f"{builtin.name} has no {min(lacking)}")
    answer = builtin.run(instance)
    return signature.collect(answer) if isinstance(answer, Iterator) else answer


def _lacking(builtin: Implementation, instance: Instance) -> set[str]:
    """The instance's optional ops, codes and ranges that the built-in does not have."""
    signature = PROBLEMS[builtin.problem].signature
    return set(signature.lacking(Variant(include=frozenset(builtin.includes)), instance))


def _as_json(builtin: Implementation, instance: Instance) -> Any:
    return jsontext.exchange_form(run_builtin(builtin, instance))


def _in_convention(convention: Convention, solve: Solve, instance: Instance) -> Any:
    return convention.answer(instance, solve)


def has_right_answers(problem: Problem) -> bool:
    return problem.is_built_in or problem.reference is not None


def right_answer(problem: Problem, instance: Instance, other_than: str = "") -> Any:
    """A certified answer as JSON, from the reference or the first built-in. None if there is neither."""
    if problem.reference is not None:
        solver, answer = "its reference", problem.reference(instance)
    elif builtins := [
        builtin
        for builtin in builtins_for(problem)
        if builtin.name != other_than and not _lacking(builtin, instance)
    ]:
        solver, solve = builtins[0].name, partial(_as_json, builtins[0])
        for name in sorted(problem.variant.conventions):
            solve = partial(_in_convention, problem.signature.conventions[name], solve)
        answer = solve(instance)
    else:
        return None
    if violation := problem.oracle.judge(instance, answer):
        fault = AssertionError if problem.is_built_in else ProblemError
        shown = brief(jsontext.exchange_form(instance))
        raise fault(f"the problem {problem.name} is at fault: it rejects {solver} on {shown}: {violation}")
    return answer
