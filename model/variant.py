"""The terms on which a problem is posed and judged, where it has a choice of them."""

from dataclasses import dataclass

TIES = ("adjacency", "any")
EVERYTHING = "all"
INT_BITS = range(7, 129)


@dataclass(frozen=True)
class Variant:
    """A problem ignores the terms that it has no choice in. The default is the problem as first released."""

    ties: str = "adjacency"
    """Whether neighbours must be taken in the order of their list."""
    include: frozenset[str] = frozenset()
    """Words for optional ops, codes and ranges."""
    without_ops: frozenset[str] = frozenset()
    conventions: frozenset[str] = frozenset()
    int_bits: int | None = None
    """If given, every integer is below 2 to this power."""

    def includes(self, word: str) -> bool:
        return word in self.include or EVERYTHING in self.include
