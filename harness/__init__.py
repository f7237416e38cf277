"""Differential testing and certification of space-efficient algorithms.

The names here and in the modules `shapes`, `packed`, `labellings` and `strategies` are the public API.
Every other module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bitwitness.api import check, solve, verify
    from bitwitness.catalog.problem import Problem
    from bitwitness.model.bits import Bits
    from bitwitness.model.errors import InputError
    from bitwitness.model.formats.reading import read_graph
    from bitwitness.model.graph import Graph
    from bitwitness.oracles.oracle import Violation
    from bitwitness.pytest_plugin import as_test
    from bitwitness.reports.report import Report

__all__ = [
    "Bits",
    "Graph",
    "InputError",
    "Problem",
    "Report",
    "Violation",
    "as_test",
    "check",
    "read_graph",
    "solve",
    "verify",
]

# Loaded on first use, so that `--help` and the workers start quickly.
_HOMES = {
    "Bits": "model.bits",
    "Graph": "model.graph",
    "InputError": "model.errors",
    "Problem": "catalog.problem",
    "Report": "reports.report",
    "Violation": "oracles.oracle",
    "as_test": "pytest_plugin",
    "check": "api",
    "read_graph": "model.formats.reading",
    "solve": "api",
    "verify": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'bitwitness' has no attribute {name!r}")
    return getattr(import_module(f"bitwitness.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
