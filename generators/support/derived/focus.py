"""What a drawn instance is to have, where the rest is left to chance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bitwitness.model.graph import Graph


@dataclass(frozen=True, kw_only=True)
class Focus:
    """With any focus, lists keep their whole length, graphs are sparse, and indices favour the ends."""

    size: int
    """The length of each field that has no other."""
    lengths: Mapping[str, int] = field(default_factory=dict)
    numbers: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """For a field, those that most of its numbers are drawn from, where their ranges allow."""
    ops: Sequence[str] = ()
    """The name of each op in turn."""
    graphs: Mapping[str, Graph] = field(default_factory=dict)
