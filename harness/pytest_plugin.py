"""Checks as pytest tests. Every pytest run loads this module, so it imports the engine only in a test."""

# Older releases of pytest lack the types named below, and must still be able to load this.
from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from contextlib import chdir
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from bitwitness.catalog.problem import Problem

_OPTIONS = {
    "seed": (int, "N", "the seed of every bitwitness test"),
    "cases": (int, "N", "generate this many cases in each bitwitness test"),
    "time": (str, "30s", "generate cases for this long in each bitwitness test"),
}


class ThinPassWarning(UserWarning):
    """A check passed, but part of its plan went unjudged."""


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("bitwitness")
    for name, (kind, metavar, text) in _OPTIONS.items():
        group.addoption(f"--bitwitness-{name}", type=kind, metavar=metavar, help=text)


def pytest_configure(config: pytest.Config) -> None:
    if given := _command_line(config):
        from bitwitness.engine.settings import read_settings
        from bitwitness.model.errors import InputError

        try:
            with chdir(config.rootpath):
                read_settings(**given)
        except InputError as error:
            message = str(error)
            for name in () if "pyproject.toml" in message else given:
                message = message.replace(f"--{name}", f"--bitwitness-{name}")
            raise pytest.UsageError(message) from None


def as_test(
    problem: str | Problem | Iterable[str | Problem],
    candidate: Callable[..., Any] | None = None,
    **options: Any,
) -> Callable[..., None]:
    """A pytest test for each problem, which calls `check` with these options in pytest's rootdir.

    Assign it to a name that pytest collects: `test_bfs = bitwitness.as_test("bfs", my_bfs, cases=500)`.
    Findings are saved, and run first next time.
    """
    __tracebackhide__ = True
    names = list(problem) if isinstance(problem, Iterable) and not isinstance(problem, str) else [problem]
    if not names or (len(names) > 1 and options.get("json") is not None):
        from bitwitness.model.errors import InputError

        raise InputError("json= holds one problem's report" if names else "name at least one problem")

    @pytest.mark.parametrize("problem", names, ids=lambda each: getattr(each, "name", None))
    def test(problem: str | Problem, pytestconfig: pytest.Config) -> None:
        given = _command_line(pytestconfig)
        replaced = {"cases": None, "time": None} if given.keys() & {"cases", "time"} else {}
        with chdir(pytestconfig.rootpath):
            complaint = _check(problem, candidate, options | replaced | given)
        if complaint is not None:
            pytest.fail(complaint, pytrace=False)

    # Inside a test class, pytest must not pass it the instance.
    return staticmethod(test)


def _command_line(config: pytest.Config) -> dict[str, Any]:
    values = {name: config.getoption(f"bitwitness_{name}", None) for name in _OPTIONS}
    return {name: value for name, value in values.items() if value is not None}


def _check(
    problem: str | Problem, candidate: Callable[..., Any] | None, options: dict[str, Any]
) -> str | None:
    """Why the test fails, if it does."""
    from inspect import signature

    from bitwitness.api import check
    from bitwitness.catalog.names import unknown_name
    from bitwitness.engine.settings import FINDINGS, read_settings
    from bitwitness.model.errors import InputError
    from bitwitness.reports.text import printable
    from bitwitness.reports.verdicts import thinness

    known = list(signature(check).parameters)[2:]
    try:
        for name in options:
            if name not in known:
                raise unknown_name("option", name, known)
        if candidate is None and not any(options.get(kind) for kind in ("impl", "python", "exec", "lib")):
            raise InputError("name the code to test: a function, or python=, exec=, lib= or impl=")
        options["findings"] = read_settings(findings=options.get("findings")).findings or FINDINGS
        report = check(problem, candidate, **options)
    except InputError as error:
        return f"error: {error}"
    if report.findings:
        return f"{report}\n  seed: {report.seed}"
    # Captured, so that `-rP` shows what a pass covered and accepted.
    print(report)
    for result in report.results:
        if gap := thinness(result):
            message = f"{result.problem}, {result.candidate} passed with {gap}; strict=True refuses this"
            warnings.warn(printable(message), ThinPassWarning, stacklevel=2)
    return None
