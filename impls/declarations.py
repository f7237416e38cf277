"""Gathers what the topic packages of a tier declare."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from bitwitness.model.implementation import Implementation


@cache
def declared(tier: str) -> tuple[Implementation, ...]:
    package = import_module(f"bitwitness.impls.{tier}")
    topics = [module.name for module in iter_modules(package.__path__) if module.ispkg]
    return tuple(
        implementation
        for topic in topics
        for implementation in import_module(f"{package.__name__}.{topic}").IMPLEMENTATIONS
    )
