"""Loads and serves a packed function in a new interpreter, which ends rather than run other code."""

import functools
import os
import pickle
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import Any, NoReturn, Self

from bitwitness.candidates.forks.executors import unstarted_state
from bitwitness.candidates.forks.fingerprints import Fingerprints, fingerprints, first_difference
from bitwitness.worker.functions import function_solver
from bitwitness.worker.serving import CannotStart, Solver, run

# Starts the last line of a process whose function asked for something that was left behind.
LEFT_BEHIND = "the copy of the function lacks "


@dataclass(frozen=True)
class Outline:
    """Where one of the caller's own modules lies and which names it has, without their values."""

    location: dict[str, object]
    names: frozenset[str]

    @classmethod
    def of(cls, module: ModuleType) -> Self:
        attributes = dict(vars(module))
        location = {name: value for name, value in attributes.items() if name in ("__file__", "__package__")}
        if "__path__" in attributes:
            location["__path__"] = list(attributes["__path__"])
        return cls(location, frozenset(name for name in attributes if not name.startswith("__")))

    def empty_module(self, name: str) -> ModuleType:
        def missing(attribute: str) -> NoReturn:
            if attribute not in self.names:
                raise AttributeError(f"module {name!r} has no attribute {attribute!r}")
            # The function could catch an exception, or be blamed for it.
            os.write(2, f"\n{LEFT_BEHIND}{name}.{attribute}\n".encode())
            os._exit(2)

        module = ModuleType(name)
        vars(module).update(self.location, __getattr__=missing)
        return module


@dataclass(frozen=True)
class Parcel:
    """All that a new interpreter is told. It can be read without importing any of the caller's code."""

    function: bytes
    call: dict[str, Any]
    own_modules: dict[str, Outline]
    imports: list[str]
    """Libraries that the function may import when called. Loading them first keeps that off its clock."""
    names_used: set[str]
    libraries: Fingerprints
    recursion_limit: int


def loaded_modules() -> dict[str, ModuleType]:
    """All but our own."""
    return {
        name: module
        for name, module in sys.modules.copy().items()
        if issubclass(type(module), ModuleType) and name.partition(".")[0] != "bitwitness"
    }


def globals_of(module: str) -> dict[str, Any]:
    return vars(sys.modules[module])


def new_lock() -> object:
    return threading.Lock()


def new_executor(kind: type[ThreadPoolExecutor]) -> ThreadPoolExecutor:
    executor = kind.__new__(kind)
    vars(executor).update(unstarted_state())
    return executor


def new_cache(parameters: dict[str, Any], function: Callable[..., Any]) -> object:
    return functools.lru_cache(**parameters)(function)


def _load(path: str) -> Solver:
    with open(path, "rb") as file:
        parcel: Parcel = pickle.load(file)
    sys.setrecursionlimit(parcel.recursion_limit)
    sys.modules.update({name: outline.empty_module(name) for name, outline in parcel.own_modules.items()})
    for name in parcel.imports:
        import_module(name)
    function, _ = pickle.loads(parcel.function)
    solver = function_solver(function, **parcel.call)
    libraries = {name: module for name, module in loaded_modules().items() if name in parcel.libraries}
    if changed := first_difference(parcel.libraries, fingerprints(libraries, parcel.names_used)):
        raise CannotStart(f"{changed} was changed after it was imported")
    return solver


def serve(path: str) -> NoReturn:
    run(lambda: _load(path))
