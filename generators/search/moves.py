"""Shrink moves for search instances."""

from bitwitness.generators.graphs import moves
from bitwitness.generators.search.starts import restricted
from bitwitness.generators.supply import Move
from bitwitness.model.graph import trusted_graph
from bitwitness.model.problems.search import starts
from bitwitness.model.signature import Instance
from bitwitness.model.traits import search_tree

# Moves that only tidy labels are worth their cost on graphs that someone will read.
_READABLE = 16


def _vertices(instance: Instance) -> int:
    return int(instance["graph"].n)


def _others(instance: Instance) -> int:
    return max(0, _vertices(instance) - 1)


def _readable_vertices(instance: Instance) -> int:
    n = _vertices(instance)
    return n if n <= _READABLE else 0


def _tree(instance: Instance) -> dict[int, int]:
    return search_tree(instance["graph"], starts(instance)[0])


def _nearest_first(instance: Instance) -> list[int]:
    tree = _tree(instance)
    return [*tree, *(v for v in range(_vertices(instance)) if v not in tree)]


def _drop_farthest(instance: Instance, start: int, stop: int) -> Instance:
    """Going by distance keeps what remains reachable, however the vertices are labelled."""
    order = _nearest_first(instance)[::-1]
    return restricted(instance, sorted(order[:start] + order[stop:]))


def _drop_labels(instance: Instance, start: int, stop: int) -> Instance:
    source = instance.get("source")
    kept = [v for v in range(_vertices(instance)) if not start <= v < stop or v == source]
    return restricted(instance, kept)


def _contract(instance: Instance, start: int, stop: int) -> Instance | None:
    """Merge vertices into their parents, which shortens paths and keeps what hangs below them."""
    host: dict[int, int] = {}
    for v, parent in list(_tree(instance).items())[start + 1 : stop + 1]:
        host[v] = host.get(parent, parent)
    if not host:
        return None
    contracted = {**instance, "graph": moves.merged(instance["graph"], host)}
    return restricted(contracted, [v for v in range(_vertices(instance)) if v not in host])


def _drop_edges(instance: Instance, start: int, stop: int) -> Instance:
    return {**instance, "graph": moves.without_edges(instance["graph"], range(start, stop))}


def _start_later(instance: Instance, start: int, stop: int) -> Instance:
    """Start at another vertex, and drop those that were nearer to the old start."""
    kept = _nearest_first(instance)[stop:]
    if "source" in instance:
        return restricted({**instance, "source": kept[0]}, sorted(kept))
    roots = [kept[0], *(v for v in instance["roots"] if v != kept[0])]
    return restricted({**instance, "roots": roots}, sorted(kept))


def _as_digraph(instance: Instance, start: int, stop: int) -> Instance:
    """The same lists, from which single arcs can then go."""
    return {**instance, "graph": trusted_graph(instance["graph"].adj, True)}


def _relabel_by_distance(instance: Instance, start: int, stop: int) -> Instance:
    return restricted(instance, _nearest_first(instance))


def _swap_labels(instance: Instance, start: int, stop: int) -> Instance | None:
    order = list(range(_vertices(instance)))
    u, v = divmod(start, len(order))
    order[u], order[v] = v, u
    return restricted(instance, order) if u < v else None


def _sort_lists(instance: Instance, start: int, stop: int) -> Instance:
    return {**instance, "graph": moves.with_sorted_lists(instance["graph"], range(start, stop))}


def _sort_roots(instance: Instance, start: int, stop: int) -> Instance:
    roots = instance["roots"]
    return {**instance, "roots": roots[:start] + sorted(roots[start:])}


MOVES = (
    Move(_others, _drop_farthest),
    Move(_others, _contract),
    Move(_vertices, _drop_labels),
    Move(lambda instance: moves.edge_count(instance["graph"]), _drop_edges),
    Move(_others, _start_later),
    Move(lambda instance: int(not instance["graph"].directed), _as_digraph),
    Move(lambda instance: min(1, _vertices(instance)), _relabel_by_distance),
    Move(_vertices, _sort_lists),
    Move(lambda instance: _readable_vertices(instance) ** 2, _swap_labels, one_at_a_time=True),
    Move(lambda instance: len(instance.get("roots", ())), _sort_roots),
)
