"""Describes the state of imported libraries, so that a patch in one process shows in another."""

import sys
from collections.abc import Collection, Iterator
from types import BuiltinFunctionType, FunctionType, ModuleType

# For each module, what each of its attributes and of its classes' attributes holds.
Fingerprints = dict[str, dict[str, str]]

_SCALARS = (bool, int, float, str, bytes)
_MOST_ITEMS = 1000
# Their variables record what was started or compiled, and when.
_SELF_CHANGING = ("numba", "llvmlite", "numpy")


def fingerprints(modules: dict[str, ModuleType], names_used: Collection[str]) -> Fingerprints:
    """`names_used` are the packages and attributes that the caller's code mentions."""
    return {
        name: {
            place: _description(value)
            for place, value in _members(module)
            if _matters(name.partition(".")[0], place.rpartition(".")[2], value, names_used)
        }
        for name, module in modules.items()
    }


def _members(module: ModuleType) -> Iterator[tuple[str, object]]:
    for name, value in vars(module).copy().items():
        yield name, value
        if issubclass(type(value), type) and vars(value).get("__module__") == vars(module).get("__name__"):
            yield from ((f"{name}.{key}", member) for key, member in vars(value).copy().items())


def _matters(package: str, name: str, value: object, names_used: Collection[str]) -> bool:
    """Whether a difference would be the caller's doing, and not just a sign that the library was used."""
    if package in sys.stdlib_module_names:
        # Test tools patch the standard library freely, and the worker replaces the streams in `sys`.
        is_used = package == "builtins" or (package in names_used and package != "sys")
        return is_used and name in names_used and not name.startswith("__")
    if callable(value) or type(value) in (classmethod, property):
        return True
    if package not in names_used or name.startswith("__"):
        return False
    if package in _SELF_CHANGING:
        return name in names_used
    return type(value) in _SCALARS or not name.startswith("_")


def _description(value: object) -> str:
    if type(value) is staticmethod or type(value) is classmethod:
        value = value.__func__
    elif type(value) is property:
        value = value.fget
    if type(value) is FunctionType:
        code = value.__code__
        return f"{code.co_qualname} at {code.co_filename}:{code.co_firstlineno}"
    if type(value) is BuiltinFunctionType or issubclass(type(value), type):
        return str(getattr(value, "__qualname__", ""))
    if type(value) in (list, tuple, set, frozenset, dict) and isinstance(value, Collection):
        items = list(value.items() if isinstance(value, dict) else ((item,) for item in value))
        if len(items) <= _MOST_ITEMS and all(type(part) in _SCALARS for item in items for part in item):
            return repr(items if isinstance(value, list | tuple) else sorted(map(repr, items)))
    if type(value) is int:
        return hex(value)  # Decimal text has a limit on its length.
    return repr(value) if type(value) in _SCALARS else type(value).__qualname__


def first_difference(ours: Fingerprints, theirs: Fingerprints) -> str | None:
    """The full name of an attribute that both have, with different values."""
    for module in sorted(ours.keys() & theirs.keys()):
        for place, description in ours[module].items():
            if theirs[module].get(place, description) != description:
                return f"{module}.{place}"
    return None
