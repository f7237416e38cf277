"""The terms on which a problem is posed and judged, where it has a choice of them."""

from dataclasses import dataclass

TIES = ("adjacency", "any")


@dataclass(frozen=True)
class Variant:
    """A problem ignores the terms that it has no choice in."""

    ties: str = "adjacency"
    """Whether neighbours must be taken in the order of their list."""
