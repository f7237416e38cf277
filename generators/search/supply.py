"""Everything a search problem needs from the generators."""

from collections.abc import Iterator, Sequence
from functools import partial

from bitwitness.generators.rng import Rng
from bitwitness.generators.search.moves import MOVES
from bitwitness.generators.search.quantities import search_quantities
from bitwitness.generators.search.sources import search_sources
from bitwitness.generators.search.starts import fewest_vertices, starting_at
from bitwitness.generators.search.workloads import search_workloads
from bitwitness.generators.supply import GraphInput, Supply
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance, Signature

_RANDOM_STARTS = 5


def _pose(signature: Signature, graphs: Sequence[Graph], starts: Sequence[int]) -> Instance:
    if len(graphs) != 1:
        raise InputError(f"{signature.name} takes one graph, not {len(graphs)}")
    return starting_at(signature, graphs[0], starts[0])


def _cases(signature: Signature, graphs: Sequence[Graph], rng: Rng) -> Iterator[Instance]:
    """Each graph from its first, its last, its busiest and a few random vertices."""
    for graph in graphs:
        if graph.n == 0:
            if fewest_vertices(signature) == 0:
                yield starting_at(signature, graph, 0)
            continue
        degrees = list(map(len, graph.adj))
        firsts = [0, graph.n - 1, degrees.index(max(degrees)), *rng.permutation(graph.n)[:_RANDOM_STARTS]]
        for first in dict.fromkeys(firsts):
            yield starting_at(signature, graph, first, rng)


def search_supply(signature: Signature) -> Supply:
    graph_input = GraphInput(partial(_pose, signature), partial(_cases, signature))
    return Supply(
        partial(search_sources, signature),
        MOVES,
        search_workloads(signature),
        graph_input,
        quantities=partial(search_quantities, signature),
    )
