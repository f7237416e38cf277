"""Gathers what the topic packages of a tier declare."""

from functools import cache
from importlib import import_module

from bitwitness.model.implementation import Implementation

TOPICS = ("search", "gamma", "succinct", "dictionaries", "isomorphism")


@cache
def declared(tier: str) -> tuple[Implementation, ...]:
    """The tier's built-ins. The first for a problem is the tier's default."""
    return tuple(
        implementation
        for topic in TOPICS
        for implementation in import_module(f"bitwitness.impls.{tier}.{topic}").IMPLEMENTATIONS
    )
