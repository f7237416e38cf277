"""Every edge set just past the sizes at which every list order can be tried, each in one drawn order."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from bitwitness.generators.rng import Rng
from bitwitness.generators.search import posing
from bitwitness.generators.supply import Scope, Source
from bitwitness.generators.support.graphs.edges import Edges
from bitwitness.generators.support.graphs.variations import directions
from bitwitness.model.domain import SCATTERED
from bitwitness.model.signature import Instance, Signature


class _EdgeSets(NamedTuple):
    vertices: int
    directed: bool
    loops: bool
    most_copies: int

    @property
    def pairs(self) -> Edges:
        ends = product(range(self.vertices), repeat=2)
        return [(u, v) for u, v in ends if (self.directed or u <= v) and (self.loops or u != v)]

    @property
    def label(self) -> str:
        noun = "multi" * (self.most_copies > 1) + "di" * self.directed + "graph"
        copies = f" and up to {self.most_copies} copies of an edge" if self.most_copies > 1 else ""
        loops = "loops" if self.loops else "no loop"
        return f"{noun} of {self.vertices} vertices with {loops}{copies}, up to labels and list order"


_USUAL = (
    _EdgeSets(4, False, True, 1),
    _EdgeSets(5, False, False, 1),
    _EdgeSets(4, True, False, 1),
    _EdgeSets(2, True, True, 3),
    _EdgeSets(3, False, True, 2),
    _EdgeSets(3, True, False, 2),
    _EdgeSets(4, False, False, 2),
)
_THOROUGH = (
    _EdgeSets(6, False, False, 1),
    _EdgeSets(5, False, True, 1),
    _EdgeSets(4, True, True, 1),
    _EdgeSets(3, True, True, 2),
    _EdgeSets(3, True, False, 3),
    _EdgeSets(3, False, True, 3),
    _EdgeSets(4, False, False, 3),
)


def edge_set_sources(signature: Signature, scope: Scope) -> Iterator[Source]:
    for sets in () if scope.light else _USUAL + _THOROUGH * scope.thorough:
        most_entries = 2 * sets.most_copies * len(sets.pairs)
        if (
            sets.vertices <= scope.largest
            and sets.directed in directions(scope)
            and (scope.allows("loops") or not sets.loops)
            and (scope.allows("parallel") or sets.most_copies == 1)
            and most_entries <= (scope.greatest_integer or most_entries)
        ):
            instances = _instances(signature, scope, sets)
            if scope.allows("disconnected"):
                yield Source("exhaustive", sets.label, (sets.most_copies + 1) ** len(sets.pairs), instances)
            else:
                kept = [each for each in instances if not scope.domain.exclusion(signature, each)]
                yield Source("exhaustive", sets.label, len(kept), kept)


def _instances(signature: Signature, scope: Scope, sets: _EdgeSets) -> Iterator[Instance]:
    """The search starts at vertex 0 before the labels are drawn, so each graph comes with each start."""
    rng, pairs, n = Rng(scope.seed, signature.name, sets.label), sets.pairs, sets.vertices
    for counts in product(range(sets.most_copies + 1), repeat=len(pairs)):
        edges = [pair for pair, count in zip(pairs, counts, strict=True) for _ in range(count)]
        instance = posing.numbered(signature, n, edges, sets.directed, rng.permutation(n), rng)
        for row in instance["graph"].adj:
            if len(row) > 1:
                rng.shuffle(row)
                if not scope.allows(SCATTERED):
                    row.sort(key=list(row).index)
        yield instance
