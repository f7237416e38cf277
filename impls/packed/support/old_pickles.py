"""Lets a pickle load although its class has since moved to another module.

A pickle names the module of its class. Importing that name first imports `bitwitness.impls.packed`, which
puts a stand-in for each old module in `sys.modules`, where the import then finds it.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_TIER = "bitwitness.impls.packed"

# Each old module, with the class that was pickled from it and that class's module today.
_MOVED = {
    "applications.cardinal_tree": ("CardinalTree", "dictionaries.cardinal_tree"),
    "applications.dynamic_graph": ("DynamicGraph", "dictionaries.dynamic_graph"),
    "applications.mesh": ("Mesh", "dictionaries.mesh"),
    "blocks.ordered_set": ("OrderedSet", "dictionaries.ordered_set"),
    "blocks.vla": ("BitStringArray", "dictionaries.vla"),
}


class _OldModule(ModuleType):
    """Imports the new module, and with it Numba, only when asked for the class."""

    def __getattr__(self, name: str) -> Any:
        class_name, new_module = _MOVED[self.__name__.removeprefix(f"{_TIER}.")]
        if name != class_name:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{_TIER}.{new_module}"), name)


def register_old_modules() -> None:
    for old_module in _MOVED:
        name = f"{_TIER}.{old_module}"
        package = name.rpartition(".")[0]
        sys.modules.setdefault(package, ModuleType(package))
        sys.modules.setdefault(name, _OldModule(name))
