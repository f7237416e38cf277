"""Shrink moves that treat both graphs alike.

Each move is planned on a copy of each graph in a label-free order. Isomorphic graphs have equal such
copies, so they lose corresponding parts and stay isomorphic. Results outside the class are discarded
by the shrinker.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from bitwitness.generators.isomorphism.classes import EXACT_UP_TO, GraphClass, with_colors, with_root_colored
from bitwitness.generators.supply import Move
from bitwitness.generators.support.graphs import moves
from bitwitness.generators.support.graphs.canonical import canonical_order, greedy_order
from bitwitness.model.graph import Graph, trusted_graph
from bitwitness.model.signature import Instance
from bitwitness.model.traits import search_tree, underlying

# Moves that try all combinations are worth their cost on graphs that someone will read.
_READABLE = 16


class _Side(NamedTuple):
    """One of an instance's graphs, with its root if it has one."""

    graph: Graph
    root: int | None

    def on(self, kept: Sequence[int]) -> "_Side":
        return _Side(moves.induced(self.graph, kept), None if self.root is None else kept.index(self.root))

    def without(self, gone: Iterable[int]) -> "_Side":
        return self.on(sorted(set(range(self.graph.n)) - (set(gone) - {self.root})))

    def merging(self, steps: Sequence[tuple[int, int]]) -> "_Side":
        """Merge each vertex into its host. A host that is merged too must come later in `steps`."""
        host: dict[int, int] = {}
        for v, into in reversed(steps):
            if v not in (into, self.root):
                host[v] = host.get(into, into)
        return _Side(moves.merged(self.graph, host), self.root).without(v for v, _ in steps)


class _Traversal(NamedTuple):
    """A graph's vertices, in ways that do not depend on their labels."""

    rank: dict[int, int]
    neighbours: list[list[int]]
    parent: dict[int, int]
    """A breadth-first forest, parents first, from the root or else from a far end of each component."""
    components: list[list[int]]


@lru_cache(maxsize=4)
def _traversal(side: _Side) -> _Traversal:
    graph, root = side
    order = (canonical_order if graph.n <= EXACT_UP_TO else greedy_order)(
        graph if root is None else with_root_colored(graph, root)
    )
    rank = {v: at for at, v in enumerate(order)}
    plain = trusted_graph(
        [sorted(set(row) - {v}, key=rank.__getitem__) for v, row in enumerate(underlying(graph).adj)]
    )
    parent: dict[int, int] = {}
    components = []
    for v in order:
        if v not in parent:
            tree = search_tree(plain, next(reversed(search_tree(plain, v))) if root is None else root)
            parent |= tree
            components.append(list(tree))
    return _Traversal(rank, plain.adj, parent, components)


class _SidesMove(NamedTuple):
    """A `Move` on an instance's one or two graphs, whatever their fields are called."""

    parts: Callable[[list[_Side]], int]
    apply: Callable[[list[_Side], int, int], list[_Side]]
    one_at_a_time: bool = False


def _on_both(parts: Callable[[Graph], int], edit: Callable[[_Side, int, int], _Side]) -> _SidesMove:
    return _SidesMove(
        lambda sides: max(parts(side.graph) for side in sides),
        lambda sides, start, stop: [edit(side, start, stop) for side in sides],
    )


def _vertices(graph: Graph) -> int:
    return graph.n


def _whole(graph: Graph) -> int:
    return min(1, graph.n)


def _drop_farthest(side: _Side, start: int, stop: int) -> _Side:
    return side.without(list(_traversal(side).parent)[::-1][start:stop])


def _contract(side: _Side, start: int, stop: int) -> _Side:
    """Merge vertices into their parents, which shortens runs of degree 2 and keeps what hangs below."""
    return side.merging(
        [step for step in _traversal(side).parent.items() if step[0] != step[1]][start:stop][::-1]
    )


def _leaves(side: _Side) -> list[int]:
    traversal = _traversal(side)
    return [v for v in traversal.rank if len(traversal.neighbours[v]) <= 1]


def _peel_leaves(side: _Side, start: int, stop: int) -> _Side:
    return side.without(_leaves(side))


def _clip_ears(side: _Side, start: int, stop: int) -> _Side:
    """Remove vertices of degree 2 or less in turn, joining the neighbours, as keeps a polygon a polygon."""
    traversal = _traversal(side)
    around = [dict.fromkeys(row) for row in traversal.neighbours]
    low = [v for v in traversal.rank if len(around[v]) <= 2]
    queued = set(low)
    steps: list[tuple[int, int]] = []
    for v in low:
        if len(steps) == stop:
            break
        if v != side.root:
            ends = list(around[v])
            steps.append((v, ends[0] if ends else v))
            for end in ends:
                del around[end][v]
                around[end].update((other, None) for other in ends if other != end)
                if len(around[end]) <= 2 and end not in queued:
                    queued.add(end)
                    low.append(end)
    return side.merging(steps[start:])


def _keep_deepest_path(side: _Side, start: int, stop: int) -> _Side:
    traversal = _traversal(side)
    walk = max(traversal.components, key=len, default=[])[-1:]
    while walk and traversal.parent[walk[-1]] != walk[-1]:
        walk.append(traversal.parent[walk[-1]])
    return side.on(sorted(walk))


def _keep_widest_star(side: _Side, start: int, stop: int) -> _Side:
    traversal = _traversal(side)
    if not traversal.rank:
        return side
    hub = max(traversal.rank, key=lambda v: len(traversal.neighbours[v]))
    return _Side(side.graph, None if side.root is None else hub).on(sorted([hub, *traversal.neighbours[hub]]))


def _keyed_components(side: _Side) -> list[tuple[tuple[tuple[int, ...], ...], list[int]]]:
    """Each component after a key that isomorphic ones share: its colours and its neighbours' degrees."""
    adj, colors = side.graph.adj, side.graph.colors or [0] * side.graph.n

    def profile(v: int) -> tuple[int, ...]:
        return colors[v], *sorted(len(adj[w]) for w in adj[v])

    return [(tuple(sorted(map(profile, component))), component) for component in _traversal(side).components]


def _drop_matching_components(sides: list[_Side], start: int, stop: int) -> list[_Side]:
    keyed = [_keyed_components(side) for side in sides]
    shared = Counter(key for key, _ in keyed[0]) & Counter(key for key, _ in keyed[-1])
    results = []
    for side, components in zip(sides, keyed, strict=True):
        due, gone = Counter(sorted(shared.elements())[start:stop]), []
        for key, component in components:
            if due[key]:
                due[key] -= 1
                gone += component
        results.append(side.without(gone))
    return results


def _fewest_components(sides: list[_Side]) -> int:
    count = min(len(_traversal(side).components) for side in sides)
    return count if count > 1 else 0


def _drop_edges(side: _Side, start: int, stop: int) -> _Side:
    rank, graph = _traversal(side).rank, side.graph
    keys = [
        (rank[u], rank[v]) if graph.directed or rank[u] < rank[v] else (rank[v], rank[u])
        for u, v in graph.edges()
    ]
    gone = sorted(range(len(keys)), key=keys.__getitem__)[start:stop]
    return _Side(moves.without_edges(graph, set(gone)), side.root)


def _spare_edges(graph: Graph) -> int:
    """In a large tree no edge can go, and trying each would use up the shrinker's tries."""
    count = moves.edge_count(graph)
    return 0 if graph.n > _READABLE and count < graph.n else count


def _drop_colors(side: _Side, start: int, stop: int) -> _Side:
    return _Side(with_colors(side.graph, None), side.root)


def _clear_colors(side: _Side, start: int, stop: int) -> _Side:
    rank, colors = _traversal(side).rank, side.graph.colors
    cleared = colors and [0 if start <= rank[v] < stop else color for v, color in enumerate(colors)]
    return _Side(with_colors(side.graph, cleared), side.root)


def _palette(sides: list[_Side]) -> list[int]:
    return sorted({color for side in sides for color in side.graph.colors or ()})


def _recolored(sides: list[_Side], change: Callable[[int], int]) -> list[_Side]:
    return [
        _Side(with_colors(graph, graph.colors and list(map(change, graph.colors))), root)
        for graph, root in sides
    ]


def _compress_colors(sides: list[_Side], start: int, stop: int) -> list[_Side]:
    rank = {color: at for at, color in enumerate(_palette(sides)[:stop])}
    return _recolored(sides, lambda color: rank.get(color, color))


def _clear_color_bits(sides: list[_Side], start: int, stop: int) -> list[_Side]:
    return _recolored(sides, lambda color: color & ~((1 << stop) - (1 << start)))


def _shift_colors(sides: list[_Side], start: int, stop: int) -> list[_Side]:
    return _recolored(sides, lambda color: ((color >> stop) << start) | (color & ((1 << start) - 1)))


def _color_bits(sides: list[_Side]) -> int:
    return max(_palette(sides), default=0).bit_length()


def _combinations(options: Callable[[Graph], int], edit: Callable[[_Side, int], _Side]) -> _SidesMove:
    """Every edit of one small graph with every edit of the other, for pairs that have no correspondence."""

    def parts(sides: list[_Side]) -> int:
        graphs = [side.graph for side in sides]
        small = all(graph.n <= _READABLE and options(graph) <= 2 * _READABLE for graph in graphs)
        return options(graphs[0]) * options(graphs[-1]) if small and len(graphs) == 2 else 0

    def apply(sides: list[_Side], start: int, stop: int) -> list[_Side]:
        a, b = sides
        in_a, in_b = divmod(start, options(b.graph))
        return [edit(a, in_a), edit(b, in_b)]

    return _SidesMove(parts, apply, one_at_a_time=True)


def _remove_vertex(side: _Side, v: int) -> _Side:
    around = _traversal(side).neighbours[v]
    return side.merging([(v, around[0] if len(around) == 2 else v)])


def _merge_upwards(side: _Side, v: int) -> _Side:
    return side.merging([(v, _traversal(side).parent[v])])


def _remove_edge(side: _Side, index: int) -> _Side:
    return _Side(moves.without_edges(side.graph, {index}), side.root)


def _dissolve_edge(side: _Side, index: int) -> _Side:
    """Remove an edge and merge its ends into neighbours, as keeps a cubic graph cubic."""
    edges = list(side.graph.edges())
    ends, side = edges[index] if index < len(edges) else (), _remove_edge(side, index)
    for v in sorted(set(ends), reverse=True):
        side = _remove_vertex(side, v)
    return side


def _on_one(
    which: int, parts: Callable[[list[Graph]], int], edit: Callable[[_Side, int, int], _Side]
) -> _SidesMove:
    """An edit of graph number `which` alone. `parts` takes that graph and then the other."""

    def count(sides: list[_Side]) -> int:
        graphs = [side.graph for side in sides]
        return parts([graphs[which], graphs[which - 1]]) if which < len(graphs) else 0

    def apply(sides: list[_Side], start: int, stop: int) -> list[_Side]:
        edited = sides.copy()
        edited[which] = edit(sides[which], start, stop)
        return edited

    return _SidesMove(count, apply, one_at_a_time=edit is _swap_labels)


def _sort_lists(side: _Side, start: int, stop: int) -> _Side:
    return _Side(moves.with_sorted_lists(side.graph, range(start, stop)), side.root)


def _relabel_by_distance(side: _Side, start: int, stop: int) -> _Side:
    return _sort_lists(side.on(list(_traversal(side).parent)), 0, side.graph.n)


def _swap_labels(side: _Side, start: int, stop: int) -> _Side:
    order = list(range(side.graph.n))
    u, v = divmod(start, len(order))
    order[u], order[v] = v, u
    return _sort_lists(side.on(order), 0, len(order)) if u < v else side


def _one_sided(which: int) -> tuple[_SidesMove, ...]:
    on_one = partial(_on_one, which)
    return (
        on_one(lambda graphs: graphs[0].n if graphs[0].n > graphs[1].n else 0, _clip_ears),
        on_one(lambda graphs: _whole(graphs[0]), _relabel_by_distance),
        on_one(lambda graphs: graphs[0].n if graphs[0].n <= _READABLE else 0, _sort_lists),
        on_one(lambda graphs: graphs[0].n ** 2 if graphs[0].n <= _READABLE else 0, _swap_labels),
    )


_MOVES = (
    _on_both(lambda graph: int(graph.colors is not None), _drop_colors),
    _on_both(_vertices, _drop_farthest),
    _on_both(_whole, _keep_deepest_path),
    _on_both(_whole, _keep_widest_star),
    _SidesMove(_fewest_components, _drop_matching_components),
    _on_both(_whole, _peel_leaves),
    _on_both(_vertices, _clip_ears),
    _on_both(_vertices, _contract),
    _on_both(_spare_edges, _drop_edges),
    _SidesMove(lambda sides: len(_palette(sides)), _compress_colors),
    _on_both(lambda graph: len(graph.colors or ()), _clear_colors),
    _SidesMove(_color_bits, _clear_color_bits),
    _SidesMove(_color_bits, _shift_colors),
    _combinations(_vertices, _remove_vertex),
    _combinations(_vertices, _merge_upwards),
    _combinations(moves.edge_count, _remove_edge),
    _combinations(moves.edge_count, _dissolve_edge),
    *_one_sided(0),
    *_one_sided(1),
)


def _on_fields(cls: GraphClass, move: _SidesMove) -> Move:
    def sides(instance: Instance) -> list[_Side]:
        roots = [instance[field] for field in cls.root_fields] or [None] * len(cls.graph_fields)
        return [_Side(instance[field], root) for field, root in zip(cls.graph_fields, roots, strict=True)]

    def apply(instance: Instance, start: int, stop: int) -> Instance:
        edited = move.apply(sides(instance), start, stop)
        roots = [side.root for side in edited if side.root is not None]
        return cls.instance([side.graph for side in edited], roots)

    return Move(lambda instance: move.parts(sides(instance)), apply, move.one_at_a_time)


def isomorphism_moves(cls: GraphClass) -> list[Move]:
    return [_on_fields(cls, move) for move in _MOVES]
