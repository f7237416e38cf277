"""Every member of a family, once up to isomorphism, grown from the members with one vertex less."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

from bitwitness.generators.support.graphs.canonical import Form, canonical_form
from bitwitness.generators.support.graphs.families import family_named
from bitwitness.model.errors import InputError, brief
from bitwitness.model.graph import Adjacency, Graph, trusted_graph
from bitwitness.model.graph_classes import not_outerplanar


def _joined(adj: Adjacency, neighbours: tuple[int, ...]) -> Adjacency:
    return [[*row, len(adj)] if v in neighbours else row for v, row in enumerate(adj)] + [list(neighbours)]


def _with_vertex(degrees: range, adj: Adjacency) -> Iterator[Adjacency]:
    for degree in degrees:
        if degree <= min(map(len, adj), default=0) + 1:
            for neighbours in combinations(range(len(adj)), degree):
                yield _joined(adj, neighbours)


def _with_ear(adj: Adjacency, *, subdivide: bool) -> Iterator[Adjacency]:
    for u, v in trusted_graph(adj).edges():
        yield _joined(adj, (u, v))
        if subdivide:
            opened = [[w for w in row if {x, w} != {u, v}] for x, row in enumerate(adj)]
            yield _joined(opened, (u, v))


def _is_outerplanar(graph: Graph) -> bool:
    return not_outerplanar(graph) is None


def _is_planar(graph: Graph) -> bool:
    import networkx

    return bool(networkx.is_planar(networkx.Graph(list(graph.edges()))))


class _Growth(NamedTuple):
    """`extend` undoes every removal of a vertex of least degree that stays within the family."""

    limit: int
    extend: Callable[[Adjacency], Iterator[Adjacency]]
    admits: Callable[[Graph], bool] = lambda graph: True


_GROWTHS = {
    "tree": _Growth(16, partial(_with_vertex, range(1, 2))),
    "forest": _Growth(15, partial(_with_vertex, range(2))),
    "maximal-outerplanar": _Growth(14, partial(_with_ear, subdivide=False), _is_outerplanar),
    "biconnected-outerplanar": _Growth(12, partial(_with_ear, subdivide=True), _is_outerplanar),
    "outerplanar": _Growth(10, partial(_with_vertex, range(3)), _is_outerplanar),
    "planar": _Growth(8, partial(_with_vertex, range(6)), _is_planar),
    "random": _Growth(8, partial(_with_vertex, range(8))),
}


def all_graphs(family: str, n: int) -> tuple[Graph, ...]:
    """One graph of each isomorphism class on n vertices, fewest edges first.

    >>> len(all_graphs("tree", 7))
    11
    """
    least = family_named(family).min_n
    if family not in _GROWTHS:
        raise InputError(f"the family {family} cannot be listed in full; choose from {', '.join(_GROWTHS)}")
    limit = _GROWTHS[family].limit
    if not least <= n <= limit:
        raise InputError(f"n is {brief(n)}, but the family {family} is listed for n from {least} to {limit}")
    return _members(family, n)


def _is_newest_least(adj: Adjacency) -> bool:
    """Every graph arises by adding a vertex that is least by this measure, so other additions can go."""
    degree = len(adj[-1])
    if min(map(len, adj)) < degree:
        return False
    around = [sum([len(adj[v]) for v in row]) for row in adj if len(row) == degree]
    return around[-1] == min(around)


@cache
def _members(family: str, n: int) -> tuple[Graph, ...]:
    if n == family_named(family).min_n:
        return (trusted_graph([[v for v in range(n) if v != u] for u in range(n)]),)
    growth = _GROWTHS[family]
    forms: set[Form] = {
        canonical_form(trusted_graph(adj))
        for smaller in _members(family, n - 1)
        for adj in growth.extend(smaller.adj)
        if _is_newest_least(adj)
    }
    graphs = (trusted_graph([list(row) for row in rows]) for _, rows in sorted(forms))
    return tuple(sorted(filter(growth.admits, graphs), key=lambda graph: graph.entries))
