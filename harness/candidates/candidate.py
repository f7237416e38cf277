"""The kinds of code under test, and how each is started."""

import json
import os
import shlex
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from bitwitness.candidates.builtin_worker import serve_builtin
from bitwitness.candidates.process import Launch
from bitwitness.candidates.wires import WIRES
from bitwitness.candidates.worker import SCRIPT
from bitwitness.candidates.worker.functions import function_solver
from bitwitness.candidates.worker.serving import run
from bitwitness.catalog.builtins import FAULTY, builtins_for, problems_solved_by, require_builtins
from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problems import PROBLEMS, Problem
from bitwitness.libraries.catalog import find_adapters, installed_version
from bitwitness.libraries.library import Adapter, Library
from bitwitness.model.domain import SCATTERED, Domain
from bitwitness.model.errors import InputError, brief
from bitwitness.model.implementation import Implementation
from bitwitness.model.shapes import GraphShape

GRAPH_FORMS = ("json", "adj", "networkx")

DEFAULT_SECONDS = 5.0
# A busy machine must not change what a check of the built-ins covers.
_BUILTIN_SECONDS = 120.0


@dataclass(frozen=True)
class Candidate:
    """Code that solves one problem."""

    name: str
    launch: Launch
    options: dict[str, str]
    """The command-line options that select it again, as far as there are any."""
    domain: Domain = field(default_factory=Domain)
    default_seconds: float = DEFAULT_SECONDS
    builtin: Implementation | None = None
    any_ties: bool = False
    """Whether it promises no order among neighbours."""
    presentations: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def prepare(self) -> None:
        """Import a built-in here, so that its code comes ready with every fork."""
        if self.builtin is not None:
            self.builtin.function()


@dataclass(frozen=True, kw_only=True)
class Selection:
    """What a user named as the code to run. With nothing named, it selects every built-in."""

    impl: str | None = None
    python: str | None = None
    exec: str | None = None
    lib: str | None = None
    interpreter: str | None = None
    graph_as: str | None = None
    wire: str | None = None
    presentation: str | None = None
    function: Callable[..., Any] | None = None

    def __post_init__(self) -> None:
        for name, value in self.options().items():
            if not isinstance(value, str) or not value.strip() or "\0" in value:
                raise InputError(f"{flag(name)} cannot be {brief(value)}")
        if sum(getattr(self, kind) is not None for kind in (*KINDS, "function")) > 1:
            raise InputError("name one candidate: a built-in, a Python function, a library or a program")
        if self.function is not None and not callable(self.function):
            raise InputError(f"the candidate must be a function, not {brief(self.function)}")
        if self.python is not None and not all(self.python.rpartition(":")):
            raise InputError(f"--python takes FILE.py:FUNCTION or MODULE:FUNCTION, not {brief(self.python)}")
        if self.interpreter is not None and self.python is None and self.lib is None:
            raise InputError("--interpreter goes with --python or --lib")
        if self.wire is not None and self.exec is None:
            raise InputError("--wire goes with --exec")
        if self.wire is not None and self.wire not in WIRES:
            raise unknown_name("wire", self.wire, WIRES)
        if self.presentation is not None and self.lib is None:
            raise InputError("--presentation goes with --lib")
        if self.interpreter is not None and shutil.which(self.interpreter) is None:
            raise InputError(f"--interpreter {brief(self.interpreter)} is not an executable file")
        if self.graph_as is not None and not self.is_python:
            raise InputError("--graph-as goes with a Python function")
        if self.graph_as is not None and self.graph_as not in GRAPH_FORMS:
            raise unknown_name("graph form", self.graph_as, GRAPH_FORMS)

    @property
    def is_python(self) -> bool:
        return self.python is not None or self.function is not None

    @property
    def is_outside(self) -> bool:
        return self.is_python or self.exec is not None or self.lib is not None

    @property
    def is_empty(self) -> bool:
        return self.impl is None and not self.is_outside

    def options(self) -> dict[str, str]:
        values = {name: getattr(self, name) for name in STORED_OPTIONS}
        return {name: value for name, value in values.items() if value is not None}

    def default_problems(self) -> list[Problem]:
        """The problems to check when none is named."""
        if self.is_python:
            raise InputError(f"name the problem that the function solves: {', '.join(PROBLEMS)}")
        if self.lib is not None:
            solved = {adapter.problem for adapter in find_adapters(self.lib)[1]}
            return [problem for name, problem in PROBLEMS.items() if name in solved]
        return problems_solved_by(self.impl) if self.impl else list(PROBLEMS.values())

    def candidates(self, problem: Problem) -> list[Candidate]:
        if self.exec is not None:
            return [Candidate(self.exec, ["/bin/sh", "-c", self.exec], self.options())]
        if self.lib is not None:
            library, adapters = find_adapters(self.lib)
            solved = [adapter.problem for adapter in adapters]
            if problem.name not in solved:
                others = ", ".join(dict.fromkeys(solved))
                raise InputError(f"{self.lib} has no adapter for {problem.name}, only for {others}")
            return [
                self._library_candidate(library, adapter)
                for adapter in adapters
                if adapter.problem == problem.name
            ]
        if self.is_python:
            return [self._python_candidate(problem)]
        builtins = require_builtins(problem, self.impl) if self.impl else builtins_for(problem)
        return [_builtin_candidate(builtin) for builtin in builtins]

    def _library_candidate(self, library: Library, adapter: Adapter) -> Candidate:
        interpreter, name = self.interpreter or sys.executable, f"{library.name}.{adapter.name}"
        version = installed_version(library.distribution, interpreter)
        presentations = adapter.presentations
        if self.presentation is not None:
            if self.presentation not in presentations:
                raise unknown_name(f"presentation of {name}", self.presentation, presentations)
            presentations = (self.presentation,)
        fields = [*PROBLEMS[adapter.problem].signature.fields.fields, *["presentation"][: len(presentations)]]
        settings = json.dumps({"fields": fields, "graph_fields": [], "graph_as": "json"})
        return Candidate(
            name,
            [interpreter, SCRIPT, f"{library.adapter_file}:{adapter.function}", settings],
            self.options() | {"lib": name},
            Domain(adapter.without, adapter.max_size),
            any_ties=adapter.any_ties,
            presentations=presentations,
            notes=(f"{library.distribution} {version}",),
        )

    def _python_candidate(self, problem: Problem) -> Candidate:
        shapes = problem.signature.fields.fields
        settings: dict[str, Any] = {
            "fields": list(shapes),
            "graph_fields": [name for name, shape in shapes.items() if isinstance(shape, GraphShape)],
            "graph_as": self.graph_as or "json",
        }
        domain = Domain(frozenset({SCATTERED} if self.graph_as == "networkx" else ()))
        if self.python is not None:
            command = [self.interpreter or sys.executable, SCRIPT, self.python, json.dumps(settings)]
            return Candidate(self.python, command, self.options(), domain)
        launch = partial(run, partial(function_solver, self.function, **settings))
        name = getattr(self.function, "__name__", type(self.function).__name__)
        target = _importable_as(self.function, name)
        return Candidate(
            target or name, launch, {"python": target, **self.options()} if target else {}, domain
        )


KINDS = ("impl", "python", "exec", "lib")
STORED_OPTIONS = (*KINDS, "interpreter", "graph_as", "wire", "presentation")


def _importable_as(function: object, name: str) -> str | None:
    module = sys.modules.get(getattr(function, "__module__", ""))
    file = getattr(module, "__file__", None)
    if not file or getattr(module, name, None) is not function or not file.endswith(".py"):
        return None
    return f"{module.__name__ if module and module.__package__ else os.path.relpath(file)}:{name}"


def _builtin_candidate(builtin: Implementation) -> Candidate:
    launch = partial(serve_builtin, builtin)
    seconds = DEFAULT_SECONDS if builtin.tier == FAULTY else _BUILTIN_SECONDS
    return Candidate(builtin.name, launch, {"impl": builtin.name}, default_seconds=seconds, builtin=builtin)


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def command_line(options: dict[str, str]) -> str:
    return " ".join(f"{flag(name)} {shlex.quote(value)}" for name, value in options.items())
