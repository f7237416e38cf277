"""The two ways a search instance says where to start: a source, or an order of all roots."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.moves import induced
from bitwitness.model.graph import Graph
from bitwitness.model.problems.search import starts
from bitwitness.model.shapes import VertexOrder
from bitwitness.model.signature import Instance, Signature


def takes_roots(signature: Signature) -> bool:
    return any(isinstance(shape, VertexOrder) for shape in signature.fields.fields.values())


def fewest_vertices(signature: Signature) -> int:
    return 0 if takes_roots(signature) else 1


def every_start(signature: Signature, graph: Graph) -> Iterator[Instance]:
    if takes_roots(signature):
        return ({"graph": graph, "roots": list(roots)} for roots in permutations(range(graph.n)))
    return ({"graph": graph, "source": source} for source in range(graph.n))


def starting_at(
    signature: Signature, graph: Graph, first: int, rng: Rng | None = None, *, then: int | None = None
) -> Instance:
    """Further roots follow `then` in random order, or rising if there is no `rng`."""
    if not takes_roots(signature):
        return {"graph": graph, "source": first}
    leading = [first] if then in (None, first) else [first, then]
    others = rng.permutation(graph.n) if rng else range(graph.n)
    return {"graph": graph, "roots": leading + [v for v in others if v not in leading] if graph.n else []}


def restricted(instance: Instance, kept: Sequence[int]) -> Instance:
    """The instance on the vertices `kept`, which include any source; `kept[i]` becomes i."""
    number = {old: new for new, old in enumerate(kept)}
    renamed = [number[v] for v in starts(instance) if v in number]
    graph = induced(instance["graph"], kept)
    return (
        {"graph": graph, "roots": renamed} if "roots" in instance else {"graph": graph, "source": renamed[0]}
    )
