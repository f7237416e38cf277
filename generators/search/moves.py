"""Shrink moves for search instances."""

from collections.abc import Callable, Iterable
from functools import partial

from bitwitness.generators.search.starts import restricted
from bitwitness.generators.supply import Move
from bitwitness.generators.support.graphs import moves
from bitwitness.model.graph import trusted_graph
from bitwitness.model.problems.search import starts
from bitwitness.model.signature import Instance
from bitwitness.model.traits import search_tree

# Moves that only tidy labels are worth their cost on graphs that someone will read.
_READABLE = 16

# Each reached vertex's parent, parents first. The start is its own parent.
_TreeOf = Callable[[Instance], dict[int, int]]


def _vertices(instance: Instance) -> int:
    return int(instance["graph"].n)


def _others(instance: Instance) -> int:
    return max(0, _vertices(instance) - 1)


def _whole(instance: Instance) -> int:
    return min(1, _vertices(instance))


def _readable_vertices(instance: Instance) -> int:
    n = _vertices(instance)
    return n if n <= _READABLE else 0


def _tree(instance: Instance) -> dict[int, int]:
    return search_tree(instance["graph"], starts(instance)[0])


def _depth_first_tree(push_order: Callable[[list[int]], Iterable[int]], instance: Instance) -> dict[int, int]:
    adj, first = instance["graph"].adj, starts(instance)[0]
    parent: dict[int, int] = {}
    stack = [(first, first)]
    while stack:
        u, pusher = stack.pop()
        if u not in parent:
            parent[u] = pusher
            stack += [(v, u) for v in push_order(adj[u]) if v not in parent]
    return parent


_TREES: tuple[_TreeOf, ...] = (_tree, partial(_depth_first_tree, reversed), partial(_depth_first_tree, iter))


def _keep_deepest_path(tree_of: _TreeOf, instance: Instance, start: int, stop: int) -> Instance:
    """A fault of depth needs one path, and loses it to any cut that ignores the search's tree."""
    parent = tree_of(instance)
    depth: dict[int, int] = {}
    for v, above in parent.items():
        depth[v] = depth.get(above, -1) + 1
    path = [max(depth, key=depth.__getitem__)]
    while depth[path[-1]]:
        path.append(parent[path[-1]])
    return restricted(instance, sorted(path))


def _keep_tree_edges(tree_of: _TreeOf, instance: Instance, start: int, stop: int) -> Instance:
    return {**instance, "graph": moves.only_tree_edges(instance["graph"], tree_of(instance))}


def _keep_widest_star(instance: Instance, start: int, stop: int) -> Instance:
    """A fault of degree needs one vertex's neighbours, however far from the start they are."""
    adj = instance["graph"].adj
    hub = max(_tree(instance), key=lambda v: len(adj[v]))
    return restricted(_started_at(instance, hub), sorted({hub, *adj[hub]}))


def _started_at(instance: Instance, first: int) -> Instance:
    if "source" in instance:
        return {**instance, "source": first}
    return {**instance, "roots": [first, *(v for v in instance["roots"] if v != first)]}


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


def _nearest_ancestors(instance: Instance, start: int, stop: int) -> dict[int, int]:
    """For a run of the vertices after the start, each one's nearest ancestor outside the run."""
    host: dict[int, int] = {}
    for v, parent in list(_tree(instance).items())[start + 1 : stop + 1]:
        host[v] = host.get(parent, parent)
    return host


def _bypass(instance: Instance, start: int, stop: int) -> Instance | None:
    """Shorten paths but keep every label, for faults that depend on a vertex's number."""
    host = _nearest_ancestors(instance, start, stop)
    return {**instance, "graph": moves.merged(instance["graph"], host)} if host else None


def _contract(instance: Instance, start: int, stop: int) -> Instance | None:
    """Merge vertices into their parents, which shortens paths and keeps what hangs below them."""
    host = _nearest_ancestors(instance, start, stop)
    if not host:
        return None
    contracted = {**instance, "graph": moves.merged(instance["graph"], host)}
    return restricted(contracted, [v for v in range(_vertices(instance)) if v not in host])


def _drop_edges(instance: Instance, start: int, stop: int) -> Instance:
    return {**instance, "graph": moves.without_edges(instance["graph"], range(start, stop))}


def _start_later(instance: Instance, start: int, stop: int) -> Instance:
    """Start at another vertex, and drop those that were nearer to the old start."""
    kept = _nearest_first(instance)[stop:]
    return restricted(_started_at(instance, kept[0]), sorted(kept))


def _as_digraph(instance: Instance, start: int, stop: int) -> Instance:
    """The same lists, from which single arcs can then go."""
    graph = instance["graph"]
    return {**instance, "graph": trusted_graph(graph.adj, True, labels=graph.labels)}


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
    *(Move(_whole, partial(_keep_deepest_path, tree_of)) for tree_of in _TREES),
    Move(_whole, _keep_widest_star),
    *(Move(_whole, partial(_keep_tree_edges, tree_of)) for tree_of in _TREES),
    Move(_others, _contract),
    Move(_vertices, _drop_labels),
    Move(_others, _bypass),
    Move(lambda instance: moves.edge_count(instance["graph"]), _drop_edges),
    Move(_others, _start_later),
    Move(lambda instance: int(not instance["graph"].directed), _as_digraph),
    Move(_whole, _relabel_by_distance),
    Move(_vertices, _sort_lists),
    Move(lambda instance: _readable_vertices(instance) ** 2, _swap_labels, one_at_a_time=True),
    Move(lambda instance: len(instance.get("roots", ())), _sort_roots),
)
