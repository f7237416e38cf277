"""From what a user wrote in the place of a problem to the `Problem` itself."""

import sys
from collections.abc import Iterable
from contextlib import redirect_stdout

from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.catalog.user_code import where_raised
from bitwitness.model.errors import InputError, brief
from bitwitness.worker.functions import import_target
from bitwitness.worker.serving import CannotStart


def find_problem(named: str | Problem) -> Problem:
    """By a built-in problem's name, or by `FILE.py:NAME` or `MODULE:NAME`, which runs that code."""
    if isinstance(named, Problem):
        return named
    if isinstance(named, str) and all(named.rpartition(":")):
        return _imported(named)
    if isinstance(named, str) and named.endswith(".py"):
        raise InputError(f"name the problem in {brief(named)} too, as in {named}:NAME")
    if not isinstance(named, str) or named not in PROBLEMS:
        raise unknown_name("problem", named, PROBLEMS)
    return PROBLEMS[named]


def find_problems(named: Iterable[str | Problem]) -> list[Problem]:
    by_name: dict[str, Problem] = {}
    for problem in map(find_problem, named):
        if by_name.setdefault(problem.name, problem).definition != problem.definition:
            raise InputError(f"two different problems are called {problem.name}")
    return list(by_name.values())


def _imported(target: str) -> Problem:
    writes_bytecode = not sys.dont_write_bytecode
    try:
        # Several commands write JSON there.
        with redirect_stdout(sys.stderr):
            found = import_target(target)
    except CannotStart as error:
        raise InputError(f"the problem {target} cannot be loaded: {error}") from None
    except (Exception, SystemExit) as error:
        raise InputError(f"the problem {target} cannot be loaded: {where_raised(error)}") from None
    finally:
        sys.dont_write_bytecode = not writes_bytecode
        sys.path[:] = dict.fromkeys(sys.path)
    if not isinstance(found, Problem):
        raise InputError(f"{target} is {brief(found)}, not a bitwitness.Problem")
    return found.loaded_from(target)
