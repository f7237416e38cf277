"""Imports a mutant, and makes it a candidate. This changes the process, so each mutant needs its own."""

import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from bitwitness.candidates.builtin_worker import serve_builtin
from bitwitness.candidates.candidate import DEFAULT_SECONDS, Candidate
from bitwitness.candidates.selection import BuiltinSelection
from bitwitness.catalog.problem import Problem
from bitwitness.impls.faulty.support.copies import import_edited
from bitwitness.model.implementation import Implementation
from mutation.draw import Mutation
from mutation.references import PACKAGE, Definition, read_tier


@dataclass(frozen=True, kw_only=True)
class MutatedBuiltin(Implementation):
    mutated: Callable[..., Any]

    def function(self) -> Callable[..., Any]:
        return self.mutated


@dataclass(frozen=True, kw_only=True)
class MutantSelection(BuiltinSelection):
    """The built-in as a check selects it, but with other code and a user's time limit."""

    mutant: MutatedBuiltin

    def candidates(self, problem: Problem) -> list[Candidate]:
        (real,) = super().candidates(problem)
        launch = partial(serve_builtin, self.mutant)
        return [replace(real, launch=launch, implementation=self.mutant, default_seconds=DEFAULT_SECONDS)]


def load(mutation: Mutation, builtin: Implementation, folder: Path) -> MutantSelection:
    """The copy and its kernels go to `folder`, which the built-ins of one mutant share."""
    return _load(mutation, builtin, folder, mutation.sources()[1], recompile=True)


def load_control(
    mutation: Mutation, builtin: Implementation, folder: Path, *, recompile: bool
) -> MutantSelection:
    """A copy without the edit. With `recompile`, it has the mutant's mix of real and copied kernels."""
    return _load(mutation, builtin, folder / f"{folder.name}_control", mutation.sources()[0], recompile)


def _load(
    mutation: Mutation, builtin: Implementation, folder: Path, source: str, recompile: bool
) -> MutantSelection:
    module, _, name = builtin.target.partition(":")
    copy = import_edited(module, mutation.definition.module, mutation.sources()[0], source, folder)
    if mutation.tier == "packed":
        _reuse_unchanged_kernels([mutation.definition] if recompile else [], folder.name)
    mutant = MutatedBuiltin(**vars(builtin), mutated=getattr(copy, name))
    return MutantSelection(builtin.name, mutant=mutant)


def _reuse_unchanged_kernels(changed: list[Definition], package: str) -> None:
    """Put the real kernels, which are cached, in the place of copies that the edit cannot affect.

    Named tuples go with them, since Numba compiles a kernel anew for each class of tuple.
    """
    from numba.extending import is_jitted

    tier = read_tier("packed")
    affected = tier.dependents(changed)
    for copy_name in [name for name in sys.modules if name.startswith(f"{package}.")]:
        module, names = copy_name.removeprefix(f"{package}."), vars(sys.modules[copy_name])
        for name, value in names.items():
            definition = tier.find(module, name)
            is_tuple_class = isinstance(value, type) and issubclass(value, tuple)
            if definition and definition not in affected and (is_jitted(value) or is_tuple_class):
                names[name] = getattr(import_module(PACKAGE + module), name)
    _keep_out_of_the_real_cache(package)


def _keep_out_of_the_real_cache(package: str) -> None:
    """A real kernel may be given a tuple of the copy. No later process could read that entry's index."""
    from bitwitness.impls.packed.support.kernel_cache import KernelCache

    save = KernelCache.save_overload

    def save_unless_copied(cache: KernelCache, signature: Any, compiled: Any) -> None:
        if package.encode() not in pickle.dumps(signature):
            save(cache, signature, compiled)

    KernelCache.save_overload = save_unless_copied
