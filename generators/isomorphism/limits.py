"""What `--int-bits` and `--max-size` leave of a plan's values and sizes."""

from dataclasses import replace

from bitwitness.generators.isomorphism.classes import GraphClass
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.traits import HUGE

_LARGEST_TINY = 12


def has_only_tiny_graphs(scope: Scope) -> bool:
    """Then boundary sources and quantities cost next to nothing, which frees half of a plan's time."""
    return scope.largest <= _LARGEST_TINY


def widest_value(scope: Scope) -> int | None:
    """The most digits in a colour or a number, if `--int-bits` is given."""
    int_bits = scope.variant.int_bits
    return int_bits if int_bits is None or scope.allows("huge") else min(int_bits, HUGE.bit_length() - 1)


def with_countable_entries(cls: GraphClass, scope: Scope) -> Scope:
    """Capped at a size whose adjacency entries still have a count that fits."""
    if scope.greatest_integer is None:
        return scope
    # Forests have under n edges, outerplanar graphs under 2n, and nearly all others here under 3n.
    entries_per_vertex = 2 if cls.is_acyclic else 6 if cls.is_general else 4
    most = scope.greatest_integer // entries_per_vertex + 1
    return replace(scope, domain=scope.domain & Domain(max_size=most)) if most < scope.farthest else scope
