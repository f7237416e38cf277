"""What the generators give the engine for one problem: sources, shrink moves and workloads."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.machines.drafter import Drafter
from bitwitness.model.domain import Domain
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance
from bitwitness.model.variant import Variant

LARGEST_PLANNED = 65_537
# Past 10^6 as well as 2^20. Only the cases of a `Quantity` come near it.
FARTHEST = (1 << 20) + 2

SourceKind = Literal[
    "input",
    "exhaustive",
    "random",
    "boundary",
    "sweep",
    "cut-off",
    "constant",
    "large",
    "repeat",
    "extra",
    "derived",
]

# An instance of about the given size, never more, on which linear work stays linear in that size.
Workload = Callable[[int, Rng], Instance]


@dataclass(frozen=True)
class Scope:
    """What a plan is made for. A light plan keeps every kind of source, with fewer cases."""

    seed: int
    domain: Domain
    light: bool = False
    thorough: bool = False
    """Whether the plan may take minutes. A light plan is never thorough."""
    named_constants: tuple[int, ...] = ()
    """Sizes, counts and values that the user wants tried, whatever they cost."""
    read_constants: tuple[int, ...] = ()
    """Those in the candidate's code, which are tried as far as a budget allows."""
    turning_points: tuple[tuple[str, int], ...] = ()
    """Labels of quantities, each with a value at which a comparison in the candidate turns."""

    def lightened(self) -> "Scope":
        return replace(self, light=True, thorough=False)

    def allows(self, trait: str) -> bool:
        return trait not in self.domain.without

    @property
    def largest(self) -> int:
        """The size that random and boundary sources climb to."""
        return min(LARGEST_PLANNED, self.farthest)

    @property
    def farthest(self) -> int:
        """The size that a quantity's cases may have."""
        caps = (FARTHEST, self.domain.max_size, self.greatest_integer)
        return min(cap for cap in caps if cap is not None)

    @property
    def variant(self) -> Variant:
        return self.domain.variant

    @property
    def greatest_integer(self) -> int | None:
        return None if self.variant.int_bits is None else (1 << self.variant.int_bits) - 1


@dataclass(frozen=True, eq=False)
class Source:
    """Instances in climbing sizes. A plan takes `planned` of them; a random source never ends.

    The label completes a sentence: "every digraph up to 3 vertices" if exhaustive, "the tree family"
    if random, "depths round 2^k" at a boundary.
    """

    kind: SourceKind
    label: str
    planned: int
    instances: Iterable[Instance]


@dataclass(frozen=True, kw_only=True, eq=False)
class Quantity:
    """Something that code counts or compares, such as a depth or a key, with a case for any value of it.

    `support.thresholds` picks the values: all small ones, usual cut-offs, constants, and a few large ones.
    """

    label: str
    """A plural noun, such as "depths"."""
    build: Callable[[int, Rng], Instance | None]
    """A cheap instance in which it has exactly this value, probed at its edges. None if there is none."""
    least: int = 1
    most: int
    """The greatest value that the scope allows. A thorough plan tries it."""
    cost: float = 1.0
    """The work for each unit: 1 for a vertex of a sparse search, and 0 if cases do not grow with it."""
    swept: int = 0
    """The default plan tries every value up to this."""
    large: Sequence[int] = ()
    """The few values far past the boundary sources that the default plan can afford."""


@dataclass(frozen=True)
class Move:
    """A way to simplify the parts `start..stop-1` of an instance that has `parts(instance)` of them.

    The shrinker tries long runs of parts first, then shorter ones. It keeps a result only if that is
    valid and lighter, so a move may return anything well-typed, or None.
    """

    parts: Callable[[Instance], int]
    apply: Callable[[Instance, int, int], Instance | None]
    one_at_a_time: bool = False


@dataclass(frozen=True)
class GraphInput:
    """How graphs from a user's file become instances."""

    pose: Callable[[Sequence[Graph], Sequence[int]], Instance]
    """The instance to solve, from its graphs and a start vertex in each."""
    cases: Callable[[Sequence[Graph], Rng], Iterable[Instance]]
    """Instances to check on."""


@dataclass(frozen=True)
class NumberInput:
    """How a list of numbers from a user's file becomes an instance."""

    pose: Callable[[list[int], str | None], Instance]
    """A valid instance in a code that holds the numbers, or with None if there are no codes."""
    codes: Mapping[str, int]
    """The least number that each code holds. The first that fits is the default."""


@dataclass(frozen=True)
class Supply:
    sources: Callable[[Scope], Iterable[Source]]
    moves: Sequence[Move]
    workloads: Mapping[str, Workload]
    """The families that `profile` climbs."""
    graph_input: GraphInput | None = None
    number_input: NumberInput | None = None
    narrow: Callable[[Instance, Variant], Instance] = lambda instance, variant: instance
    """A workload's instance, less the ops that the variant leaves out."""
    mend: Callable[[Instance, Variant], Instance] | None = None
    """A bred instance, made valid and fair again where its fields depend on each other."""
    drafter: type[Drafter] | None = None
    """For a data structure: what draws its ops for a Hypothesis state machine."""
    quantities: Callable[[Scope], Iterable[Quantity]] = lambda scope: ()
    optional_workloads: Mapping[str, Mapping[str, Workload]] = field(default_factory=dict)
    """For a word of `--include`: the further families that `profile` climbs with it."""
    optional_moves: Mapping[str, Sequence[Move]] = field(default_factory=dict)
    """And the further moves. Campaigns breed with moves, so any that is always there changes their cases."""

    def workloads_under(self, variant: Variant) -> dict[str, Workload]:
        further = [each for word, each in self.optional_workloads.items() if variant.includes(word)]
        return {name: workload for each in (self.workloads, *further) for name, workload in each.items()}
