"""Canonical forms of trees and outerplanar graphs, each with one fault."""

from collections.abc import Callable
from itertools import chain

from bitwitness.impls.naive.isomorphism.canon import outerplanar_canon, tree_canon
from bitwitness.impls.naive.isomorphism.center import components, tree_center
from bitwitness.impls.naive.isomorphism.heights import by_height, children_of
from bitwitness.impls.naive.isomorphism.trees import colors_of
from bitwitness.model.graph import Graph, trusted_graph

_BUFFER = 256
_ROUNDS = 8


def _numbered(graphs: list[Graph], roots_of: Callable[[Graph], list[int]], *, shared: bool) -> list[str]:
    """Each tree's least number from any of its roots, where subtrees are numbered as they are first met."""
    numbers: dict[tuple[int, ...], int] = {}

    def number(graph: Graph, root: int) -> int:
        children, colors, own = children_of(graph.adj, root), colors_of(graph), [0] * graph.n
        for u in chain.from_iterable(by_height(children, root)):
            own[u] = numbers.setdefault((colors[u], *sorted(own[v] for v in children[u])), len(numbers))
        return own[root]

    forms = []
    for graph in graphs:
        if not shared:
            numbers.clear()
        forms.append(f"{graph.n}:{min(number(graph, root) for root in roots_of(graph))}")
    return forms


def first_center(graphs: list[Graph]) -> list[str]:
    """Hangs each tree from the first of its centres."""
    return _numbered(graphs, lambda graph: tree_center(graph)[:1], shared=True)


def private_numbers(graphs: list[Graph]) -> list[str]:
    """Numbers each tree's subtrees afresh, so that equal numbers say nothing."""
    return _numbered(graphs, tree_center, shared=False)


def byte_classes(graphs: list[Graph]) -> list[str]:
    """Numbers the classes of a list in 8 bits."""
    numbers: dict[str, int] = {}
    return [str(numbers.setdefault(form, len(numbers)) & 0xFF) for form in tree_canon(graphs)]


def cut_forms(graphs: list[Graph]) -> list[str]:
    """Writes each form into a buffer of 256 characters."""
    return [form[:_BUFFER] for form in tree_canon(graphs)]


def refinement_hashes(graphs: list[Graph]) -> list[str]:
    """Takes eight rounds of colour refinement for a canonical form."""
    forms = []
    for graph in graphs:
        colors = colors_of(graph)
        for _ in range(_ROUNDS):
            colors = [hash((colors[u], *sorted(colors[v] for v in row))) for u, row in enumerate(graph.adj)]
        forms.append(str(hash(tuple(sorted(colors)))))
    return forms


def _component_forms(graph: Graph) -> list[str]:
    colors, parts = colors_of(graph), []
    for members in components(graph.adj):
        index = {v: place for place, v in enumerate(members)}
        adj = [[index[v] for v in graph.adj[u]] for u in members]
        parts.append(trusted_graph(adj, colors=[colors[u] for u in members]))
    return outerplanar_canon(parts)


def unsorted_components(graphs: list[Graph]) -> list[str]:
    """Joins the forms of the components in the order of their least vertices."""
    return [" ".join(_component_forms(graph)) for graph in graphs]


def lost_isolated(graphs: list[Graph]) -> list[str]:
    """Writes the blocks, and so nothing for a vertex that is in none."""
    return [" ".join(sorted(form for form in _component_forms(g) if form.count(";") > 1)) for g in graphs]
