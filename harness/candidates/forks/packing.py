"""Writes a function, with the state that it uses, to a file that a new interpreter can load.

The caller's own modules travel by value, so their globals and patches are kept and none is imported again.
Libraries travel by name, with fingerprints by which the new interpreter checks that it has the same ones.
"""

import ctypes
import functools
import io
import os
import pickle
import sys
import sysconfig
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType
from typing import IO, Any

import cloudpickle

from bitwitness.candidates.forks import unpacking
from bitwitness.candidates.forks.executors import unstarted_state
from bitwitness.candidates.forks.fingerprints import fingerprints

_LOCKS = {type(threading.Lock()): unpacking.new_lock, type(threading.RLock()): threading.RLock}
_CACHED_FUNCTION = type(functools.cache(abs))
# Code with one of these names may read any global.
_REFLECTION = {"globals", "vars", "eval", "exec", "__dict__"}


def pack(function: Callable[..., Any], call: dict[str, Any], file: IO[bytes]) -> None:
    """`call` holds the keywords of `function_solver`. Raises whatever the pickling of a value raises."""
    libraries = unpacking.loaded_modules()
    own = {name: libraries.pop(name) for name in _own_modules(function, libraries)}
    with ExitStack() as stack:
        for name in own.keys() - cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(own[name])
            stack.callback(cloudpickle.unregister_pickle_by_value, own[name])
        pickled, names = _pickle_with_all_it_names(function, own)
    parcel = unpacking.Parcel(
        function=pickled,
        call=call,
        own_modules={name: unpacking.Outline.of(module) for name, module in own.items()},
        imports=sorted(libraries.keys() & names),
        names_used=names,
        libraries=fingerprints(libraries, names),
        recursion_limit=sys.getrecursionlimit(),
    )
    pickle.dump(parcel, file)
    file.flush()


def _own_modules(function: object, modules: dict[str, ModuleType]) -> Iterator[str]:
    """Those of the function's package, and all that are not installed. Compiled packages need importing."""
    standard = sysconfig.get_path("stdlib") + os.sep
    places = {name: _place(module) for name, module in modules.items()}
    compiled = {_package(name) for name, place in places.items() if place.endswith(tuple(EXTENSION_SUFFIXES))}
    home = _package(getattr(function, "__module__", None) or "")
    for name, place in places.items():
        package = _package(name)
        if package in compiled or package in sys.stdlib_module_names or modules[name].__name__ != name:
            continue
        is_installed = not place or place.startswith(standard) or f"-packages{os.sep}" in place
        if package in ("__main__", home) or not is_installed:
            yield name


def _package(module: str) -> str:
    return module.partition(".")[0]


def _place(module: ModuleType) -> str:
    attributes = vars(module)
    return str(attributes.get("__file__") or next(iter(attributes.get("__path__") or ()), ""))


def _pickle_with_all_it_names(function: object, own: dict[str, ModuleType]) -> tuple[bytes, set[str]]:
    """Each round takes along the attributes that the code of the round before named, until none is new."""
    names: set[str] = set()
    while True:
        # The function may import these only when it is called.
        imported = [module for name, module in own.items() if names & {name, name.rpartition(".")[2]}]
        stream = io.BytesIO()
        pickler = _Pickler(stream, own, names)
        pickler.dump((function, imported))
        if pickler.names_seen <= names:
            return stream.getvalue(), names
        names = names | pickler.names_seen


class _Globals:
    """Is loaded as the globals of the module with this name, so that its functions share them with it."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __reduce__(self) -> tuple[Any, ...]:
        return unpacking.globals_of, (self._module,)


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Of an own module, writes the attributes in `names`. Locks and executors arrive unused."""

    def __init__(self, stream: IO[bytes], own: dict[str, ModuleType], names: set[str]) -> None:
        super().__init__(stream)
        self.names_seen: set[str] = set()
        self._own, self._names = own, names
        self.globals_ref.update({id(vars(module)): _Globals(name) for name, module in own.items()})

    def reducer_override(self, value: Any) -> Any:
        kind = type(value)
        defined = value if isinstance(value, type | FunctionType | BuiltinFunctionType) else kind
        self.names_seen.add(_package(str(defined.__module__)))
        if kind is CodeType:
            constants = (item for item in value.co_consts if isinstance(item, str) and item)
            self.names_seen.update(value.co_names, constants)
        elif issubclass(kind, ModuleType):
            self.names_seen.add(_package(value.__name__))
            if value in self._own.values():
                return import_module, (value.__name__,), self._attributes(value)
        elif kind in _LOCKS:
            return _LOCKS[kind], ()
        elif issubclass(kind, ThreadPoolExecutor):
            replaced = unstarted_state()
            kept = {name: item for name, item in vars(value).items() if name not in replaced}
            return unpacking.new_executor, (kind,), kept
        elif issubclass(kind, threading.Condition | threading.Thread):
            # Queues and events hold a condition, and the thread at their other end would stay behind.
            raise pickle.PicklingError("it uses a thread, a queue or an event of the calling process")
        elif issubclass(kind, ctypes.CDLL):
            raise pickle.PicklingError(f"it uses a ctypes handle, {value!r}")
        elif kind is _CACHED_FUNCTION and value.__module__ in self._own:
            return unpacking.new_cache, (value.cache_parameters(), value.__wrapped__)
        return super().reducer_override(value)

    def _attributes(self, module: ModuleType) -> dict[str, object]:
        takes_all = bool(self._names & _REFLECTION)
        return {
            name: value
            for name, value in vars(module).items()
            if name in self._names - {"__builtins__", "__loader__", "__spec__"}
            or (takes_all and not name.startswith("__"))
        }
