"""Chooses the kind of reproducer for a finding."""

from dataclasses import dataclass

from bitwitness.candidates.selection import select
from bitwitness.catalog.problem import Problem
from bitwitness.engine.results import Finding
from bitwitness.model.errors import InputError
from bitwitness.reproducers.python_test import python_test
from bitwitness.reproducers.shell_script import shell_script
from bitwitness.reproducers.subject import Subject

_NAME_ONE = "name the code to test with --python or --exec"


@dataclass(frozen=True)
class Reproducer:
    text: str
    runner: str
    """The program that runs the file."""


def make_reproducer(finding: Finding, problem: Problem, options: dict[str, str]) -> Reproducer:
    """For the candidate that the options select, which is neither imported nor started."""
    if "impl" in options:
        raise InputError(
            f"{finding.candidate} is a built-in, which cannot run without bitwitness; "
            f"attach the finding itself, or {_NAME_ONE}"
        )
    if not options.keys() & {"python", "lib", "exec"}:
        raise InputError(f"it does not say how to run {finding.candidate}; {_NAME_ONE}")
    # Refuses options that make no sense. The interpreter need not exist on this machine.
    select(**{name: value for name, value in options.items() if name != "interpreter"})
    subject = Subject.of(finding, problem)
    if "exec" in options:
        return Reproducer(shell_script(subject, options), "sh")
    return Reproducer(python_test(subject, options), options.get("interpreter", "python3"))
