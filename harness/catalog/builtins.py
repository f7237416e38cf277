"""Finding and running the built-in implementations."""

from collections.abc import Iterator
from typing import Any

from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problems import PROBLEMS, Problem
from bitwitness.impls.declarations import declared
from bitwitness.model.implementation import Implementation
from bitwitness.model.signature import Instance

TIERS = ("naive", "compact", "packed")
FAULTY = "faulty"


def builtins_for(problem: Problem, name: str | None = None) -> list[Implementation]:
    """The built-ins that a name or a tier selects; with neither, all but the faulty ones."""
    tiers = TIERS if name is None else [tier for tier in (*TIERS, FAULTY) if name.partition(".")[0] == tier]
    return [
        implementation
        for tier in tiers
        for implementation in declared(tier)
        if implementation.problem == problem.name and name in (None, tier, implementation.name)
    ]


def require_builtins(problem: Problem, name: str) -> list[Implementation]:
    found = builtins_for(problem, name)
    if not found:
        known = builtins_for(problem) + (builtins_for(problem, FAULTY) if name.startswith(FAULTY) else [])
        raise unknown_name(f"{problem.name} built-in", name, _with_tiers(known))
    return found


def problems_solved_by(name: str) -> list[Problem]:
    solved = [problem for problem in PROBLEMS.values() if builtins_for(problem, name)]
    if not solved:
        known = [builtin for problem in PROBLEMS.values() for builtin in builtins_for(problem)]
        raise unknown_name("built-in", name, _with_tiers(known))
    return solved


def _with_tiers(known: list[Implementation]) -> list[str]:
    return [builtin.tier for builtin in known] + [builtin.name for builtin in known]


def run_builtin(builtin: Implementation, instance: Instance) -> Any:
    """The whole answer, in this process. Arrays stay arrays."""
    answer = builtin.run(instance)
    return PROBLEMS[builtin.problem].signature.collect(answer) if isinstance(answer, Iterator) else answer
