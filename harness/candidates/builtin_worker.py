"""A built-in behind the JSON Lines protocol."""

from typing import Any, NoReturn

from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.implementation import Implementation
from bitwitness.worker.notices import notices
from bitwitness.worker.serving import Solver, run


def builtin_solver(name: str) -> Solver:
    """Solve each problem with the first built-in that `name` selects for it."""
    chosen: dict[str, Implementation] = {
        problem.name: builtin for problem in PROBLEMS.values() for builtin in builtins_for(problem, name)[:1]
    }
    loaded: set[str] = set()

    def solve(problem: str, instance: Any, control: Any) -> Any:
        if not isinstance(problem, str) or problem not in chosen:
            raise NotImplementedError(f"{name} solves only: {', '.join(chosen)}")
        if problem not in loaded:
            notices.load(chosen[problem].function)
            loaded.add(problem)
        return run_builtin(chosen[problem], PROBLEMS[problem].signature.load(instance))

    return solve


def serve_builtin(builtin: Implementation) -> NoReturn:
    """In a fork of the harness, which sends valid instances only."""
    fields = PROBLEMS[builtin.problem].signature.fields
    run(lambda: lambda problem, instance, control: run_builtin(builtin, fields.load(instance)))
