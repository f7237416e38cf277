"""The two ways to declare a fault: a wrong function of its own, or an edit to a real built-in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from bitwitness.impls.declarations import declared
from bitwitness.model.implementation import Implementation


def fault(
    target: str, breaks: str, what: str, *, problem: str = "", name: str = "", includes: Sequence[str] = ()
) -> Implementation:
    """`target` is "module:function" under `bitwitness.impls`, and names the fault unless `name` does.

    The rule that it `breaks` names the problem, unless that rule is a crash. A fault in an optional
    op or code `includes` its word.
    """
    return Implementation(
        name=f"faulty.{name or target.partition(':')[2].replace('_', '-')}",
        problem=problem or breaks.partition(".")[0],
        target=target,
        source=f"wrong on purpose: {what}",
        time="not stated",
        space="not stated",
        includes=tuple(includes),
        breaks=breaks,
    )


@dataclass(frozen=True, kw_only=True)
class Mutant(Implementation):
    """A compact or packed built-in, run from a copy of its code with one passage replaced."""

    module: str
    old: str
    new: str

    def function(self) -> Callable[..., Any]:
        return _mutated_function(self.target, self.module, self.old, self.new)


@cache
def _mutated_function(target: str, module: str, old: str, new: str) -> Callable[..., Any]:
    from bitwitness.impls.faulty.support.copies import import_edited

    target_module, _, name = target.partition(":")
    function: Callable[..., Any] = getattr(import_edited(target_module, module, old, new), name)
    return function


def mutant(
    name: str, breaks: str, what: str, *, of: str, module: str, edit: tuple[str, str], problem: str = ""
) -> Mutant:
    """The built-in named `of`, with the one occurrence of `edit[0]` in `module` replaced."""
    tier, problem = of.partition(".")[0], problem or breaks.partition(".")[0]
    (real,) = [builtin for builtin in declared(tier) if (builtin.name, builtin.problem) == (of, problem)]
    renamed = replace(
        real, name=f"faulty.{name}", source=f"wrong on purpose: {of}, but {what}", breaks=breaks
    )
    return Mutant(**vars(renamed), module=module, old=edit[0], new=edit[1])
