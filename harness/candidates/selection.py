"""What a user named as the code to run, and the candidates that this gives for each problem."""

import json
import os
import shlex
import shutil
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

from bitwitness.candidates.asking import ask_worker
from bitwitness.candidates.builtin_worker import serve_builtin
from bitwitness.candidates.candidate import (
    DEFAULT_SECONDS,
    Builtin,
    Candidate,
    HeldFunction,
    LibraryFunction,
    Program,
    PythonFunction,
)
from bitwitness.candidates.classes import trace_of, with_methods
from bitwitness.candidates.forks.caller_function import CallerFunction
from bitwitness.candidates.wires import WIRES
from bitwitness.catalog.builtins import FAULTY, builtins_for, problems_solved_by, require_builtins
from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.catalog.problems import OPT_IN, PROBLEMS
from bitwitness.libraries.catalog import find_adapters, installed_version
from bitwitness.libraries.library import Adapter, Library
from bitwitness.model.domain import SCATTERED, Domain
from bitwitness.model.errors import InputError, brief
from bitwitness.model.shapes import holds_graphs
from bitwitness.model.variant import Variant
from bitwitness.worker import METHODS, SCRIPT
from bitwitness.worker.structures import op_methods

GRAPH_FORMS = ("json", "adj", "networkx")
KINDS = ("impl", "python", "exec", "lib")
# The options that go with some kinds only, and how a refusal names those kinds.
_GOES_WITH = {
    "interpreter": "--python or --lib",
    "graph_as": "a Python function",
    "wire": "--exec",
    "presentation": "--lib",
}
STORED_OPTIONS = (*KINDS, *_GOES_WITH)

# A busy machine must not change what a check of the built-ins covers.
_BUILTIN_SECONDS = 120.0


@dataclass(frozen=True)
class Selection(ABC):
    """Each subclass is one kind of candidate, and its fields are the options that go with that kind."""

    def options(self) -> dict[str, str]:
        values = {name: getattr(self, name, None) for name in STORED_OPTIONS}
        return {name: value for name, value in values.items() if value is not None}

    def solves(self, problem: Problem) -> bool:
        """As far as can be told without running it."""
        return True

    def needs_naming(self, problem: Problem) -> bool:
        """Whether it may have been written before the problem came, and so gets it only on request."""
        return False

    def problems(self, named: Sequence[Problem]) -> list[Problem]:
        """Those that are named, or else the built-in ones that it solves."""
        unasked = (problem for problem in PROBLEMS.values() if not self.needs_naming(problem))
        return list(named) or list(filter(self.solves, unasked))

    @abstractmethod
    def candidates(self, problem: Problem) -> list[Candidate]: ...


@dataclass(frozen=True)
class BuiltinSelection(Selection):
    impl: str | None = None
    """A built-in or a tier. None selects every built-in."""

    def solves(self, problem: Problem) -> bool:
        return bool(builtins_for(problem, self.impl))

    def problems(self, named: Sequence[Problem]) -> list[Problem]:
        return list(named) or problems_solved_by(self.impl)

    def candidates(self, problem: Problem) -> list[Candidate]:
        return [
            Builtin(
                name=builtin.name,
                launch=partial(serve_builtin, builtin),
                options={"impl": builtin.name},
                default_seconds=DEFAULT_SECONDS if builtin.tier == FAULTY else _BUILTIN_SECONDS,
                declared=Variant(include=frozenset(builtin.includes)),
                implementation=builtin,
            )
            for builtin in require_builtins(problem, self.impl)
        ]


@dataclass(frozen=True)
class ProgramSelection(Selection):
    exec: str
    wire: str | None = None

    def needs_naming(self, problem: Problem) -> bool:
        return problem.name in OPT_IN

    def candidates(self, problem: Problem) -> list[Candidate]:
        return [
            Program(
                name=self.exec,
                launch=["/bin/sh", "-c", self.exec],
                options=self.options(),
                wire=self.wire or "json",
                command=self.exec,
            )
        ]


@dataclass(frozen=True)
class LibrarySelection(Selection):
    lib: str
    interpreter: str | None = None
    presentation: str | None = None

    def solves(self, problem: Problem) -> bool:
        return problem.is_built_in and any(
            adapter.problem == problem.name for adapter in find_adapters(self.lib)[1]
        )

    def candidates(self, problem: Problem) -> list[Candidate]:
        library, adapters = find_adapters(self.lib)
        solved = [adapter.problem for adapter in adapters]
        if not self.solves(problem):
            others = ", ".join(dict.fromkeys(solved))
            raise InputError(f"{self.lib} has no adapter for {problem.name}, only for {others}")
        return [
            self._candidate(problem, library, adapter)
            for adapter in adapters
            if adapter.problem == problem.name
        ]

    def _candidate(self, problem: Problem, library: Library, adapter: Adapter) -> Candidate:
        interpreter, name = self.interpreter or sys.executable, f"{library.name}.{adapter.name}"
        version = installed_version(library.distribution, interpreter)
        presentations = adapter.presentations
        if self.presentation is not None:
            if self.presentation not in presentations:
                raise unknown_name(f"presentation of {name}", self.presentation, presentations)
            presentations = (self.presentation,)
        keywords = [*problem.signature.fields.fields, *(["presentation"] if presentations else [])]
        call = json.dumps({"fields": keywords, "graph_fields": [], "graph_as": "json"})
        return LibraryFunction(
            name=name,
            launch=[interpreter, SCRIPT, f"{library.adapter_file}:{adapter.function}", call],
            options=self.options() | {"lib": name},
            domain=Domain(adapter.without, adapter.max_size),
            declared=Variant(
                "any" if adapter.any_ties else "adjacency",
                frozenset(adapter.includes),
                frozenset(adapter.without_ops),
                frozenset(adapter.conventions),
                adapter.int_bits,
            ),
            presentations=presentations,
            distribution=library.distribution,
            version=version,
        )


@dataclass(frozen=True)
class _FunctionSelection(Selection):
    def problems(self, named: Sequence[Problem]) -> list[Problem]:
        if not named:
            raise InputError(f"name the problem that the function solves: {', '.join(PROBLEMS)}")
        return list(named)


@dataclass(frozen=True)
class PythonSelection(_FunctionSelection):
    """A function or class that a new interpreter imports."""

    python: str
    interpreter: str | None = None
    graph_as: str | None = None

    def __post_init__(self) -> None:
        if not all(self.python.rpartition(":")):
            raise InputError(f"--python takes FILE.py:FUNCTION or MODULE:FUNCTION, not {brief(self.python)}")

    def candidates(self, problem: Problem) -> list[Candidate]:
        call = json.dumps(_how_to_call(problem, self.graph_as))
        candidate = PythonFunction(
            name=self.python,
            launch=[self.interpreter or sys.executable, SCRIPT, self.python, call],
            options=self.options(),
            domain=_domain_of(self.graph_as),
        )
        methods = ask_worker(candidate, problem.signature, METHODS) if problem.signature.op_names else None
        return [with_methods(candidate, problem.signature, methods)]


@dataclass(frozen=True)
class CallableSelection(_FunctionSelection):
    """A function or class that the calling program holds already."""

    function: Callable[..., Any]
    graph_as: str | None = None

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise InputError(f"the candidate must be a function, not {brief(self.function)}")

    def candidates(self, problem: Problem) -> list[Candidate]:
        name = getattr(self.function, "__name__", type(self.function).__name__)
        target = _importable_as(self.function, name)
        function = CallerFunction(self.function, _how_to_call(problem, self.graph_as))
        candidate = HeldFunction(
            name=target or name,
            launch=function.launch(),
            function=function,
            options={"python": target, **self.options()} if target else {},
            domain=_domain_of(self.graph_as),
        )
        trace = trace_of(problem.signature)
        methods = None if trace is None else op_methods(self.function, trace)
        return [with_methods(candidate, problem.signature, methods)]


_SELECTIONS: dict[str, type[Selection]] = {
    "impl": BuiltinSelection,
    "python": PythonSelection,
    "exec": ProgramSelection,
    "lib": LibrarySelection,
    "function": CallableSelection,
}


def select(**options: Any) -> Selection:
    """The selection that these options make. None means not given, and no kind at all every built-in."""
    given = {name: value for name, value in options.items() if value is not None}
    _require_sound_values(given)
    kinds = [kind for kind in _SELECTIONS if kind in given]
    if len(kinds) > 1:
        raise InputError("name one candidate: a built-in, a Python function, a library or a program")
    kind = kinds[0] if kinds else "impl"
    for name in given:
        if not takes_option(kind, name):
            raise InputError(f"{flag(name)} goes with {_GOES_WITH[name]}")
    return _SELECTIONS[kind](**given)


def takes_option(kind: str, option: str) -> bool:
    return kind in _SELECTIONS and option in {field.name for field in fields(_SELECTIONS[kind])}


def _require_sound_values(given: Mapping[str, Any]) -> None:
    for name, value in given.items():
        if name in STORED_OPTIONS and (not isinstance(value, str) or not value.strip() or "\0" in value):
            raise InputError(f"{flag(name)} cannot be {brief(value)}")
    if given.get("wire", "json") not in WIRES:
        raise unknown_name("wire", given["wire"], WIRES)
    if given.get("graph_as", "json") not in GRAPH_FORMS:
        raise unknown_name("graph form", given["graph_as"], GRAPH_FORMS)
    if "interpreter" in given and shutil.which(given["interpreter"]) is None:
        raise InputError(f"--interpreter {brief(given['interpreter'])} is not an executable file")


def _how_to_call(problem: Problem, graph_as: str | None) -> dict[str, Any]:
    """The keywords of the worker's `function_solver`."""
    shapes = problem.signature.fields.fields
    return {
        "fields": list(shapes),
        "graph_fields": [name for name, shape in shapes.items() if holds_graphs(shape)],
        "graph_as": graph_as or "json",
        "trace": trace_of(problem.signature),
    }


def _domain_of(graph_as: str | None) -> Domain:
    return Domain(frozenset({SCATTERED} if graph_as == "networkx" else ()))


def _importable_as(function: object, name: str) -> str | None:
    module = sys.modules.get(getattr(function, "__module__", ""))
    file = getattr(module, "__file__", None)
    if not file or getattr(module, name, None) is not function or not file.endswith(".py"):
        return None
    return f"{module.__name__ if module and module.__package__ else os.path.relpath(file)}:{name}"


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def command_line(options: dict[str, str]) -> str:
    return " ".join(f"{flag(name)} {shlex.quote(value)}" for name, value in options.items())
