"""Isomorphism tests for trees and forests, each with one fault."""

from collections import Counter
from collections.abc import Callable, Hashable
from itertools import chain

from bitwitness.impls.naive.isomorphism.center import components, tree_center
from bitwitness.impls.naive.isomorphism.heights import by_height, children_of
from bitwitness.impls.naive.isomorphism.trees import Verdict, colors_of, rooted_tree_iso, tree_iso
from bitwitness.model.graph import Graph, trusted_graph


def recursive_numbers(a: Graph, b: Graph, root_a: int, root_b: int) -> bool:
    """Numbers the subtrees by recursion, one call per level."""
    numbers: dict[tuple[int, ...], int] = {}

    def number(graph: Graph, colors: list[int], u: int, parent: int) -> int:
        below = sorted(number(graph, colors, v, u) for v in graph.adj[u] if v != parent)
        return numbers.setdefault((colors[u], *below), len(numbers))

    return number(a, colors_of(a), root_a, -1) == number(b, colors_of(b), root_b, -1)


def level_profiles(a: Graph, b: Graph, root_a: int, root_b: int) -> bool:
    """Compares the colours and degrees at each depth, but not which vertex is whose child."""

    def profile(graph: Graph, root: int) -> Counter[tuple[int, int, int]]:
        children, colors = children_of(graph.adj, root), colors_of(graph)
        order = [(root, 0)]
        for u, depth in order:
            order.extend((v, depth + 1) for v in children[u])
        return Counter((depth, colors[u], len(children[u])) for u, depth in order)

    return profile(a, root_a) == profile(b, root_b)


def _summarized(summary: Callable[[list[int]], Hashable], a: Graph, b: Graph, *roots: int) -> bool:
    """Numbers each vertex by its colour and a summary of its children's numbers."""
    numbers: dict[tuple[int, Hashable], int] = {}
    tops = set()
    for graph, root in zip((a, b), roots, strict=True):
        children, colors, own = children_of(graph.adj, root), colors_of(graph), [0] * graph.n
        for u in chain.from_iterable(by_height(children, root)):
            own[u] = numbers.setdefault((colors[u], summary([own[v] for v in children[u]])), len(numbers))
        tops.add((graph.n, own[root]))
    return len(tops) == 1


def summed_children(a: Graph, b: Graph, root_a: int, root_b: int) -> bool:
    """Knows the children by how many they are and the sum of their numbers."""
    return _summarized(lambda below: (len(below), sum(below)), a, b, root_a, root_b)


def nibble_counts(a: Graph, b: Graph, root_a: int, root_b: int) -> bool:
    """Counts equal children in four bits."""

    def counts(below: list[int]) -> Hashable:
        return len(below), frozenset((number, count & 0xF) for number, count in Counter(below).items())

    return _summarized(counts, a, b, root_a, root_b)


def inverse_mapping(a: Graph, b: Graph, root_a: int, root_b: int) -> Verdict:
    """Returns the mapping from `b` to `a`."""
    return rooted_tree_iso(b, a, root_b, root_a)


def one_center(a: Graph, b: Graph) -> Verdict:
    """Tries only the first centre of each tree."""
    return rooted_tree_iso(a, b, tree_center(a)[0], tree_center(b)[0])


def short_colors(a: Graph, b: Graph) -> bool:
    """Keeps 32 bits of each colour."""

    def cut(graph: Graph) -> Graph:
        return trusted_graph(graph.adj, colors=[color & 0xFFFFFFFF for color in colors_of(graph)])

    return bool(tree_iso(cut(a), cut(b)))


def byte_color_ranks(a: Graph, b: Graph) -> bool:
    """Ranks the colours of both trees together, and keeps 8 bits of each rank."""
    rank = {color: at & 0xFF for at, color in enumerate(sorted({*colors_of(a), *colors_of(b)}))}
    return bool(tree_iso(*(trusted_graph(g.adj, colors=[rank[c] for c in colors_of(g)]) for g in (a, b))))


def set_of_trees(a: Graph, b: Graph) -> bool:
    """Compares the sizes and which trees occur, but not how often each does."""
    numbers: dict[tuple[int, ...], int] = {}

    def kinds(graph: Graph) -> set[int]:
        colors, found = colors_of(graph), set()
        for tree in components(graph.adj):
            index = {v: place for place, v in enumerate(tree)}
            adj = [[index[v] for v in graph.adj[u]] for u in tree]
            found.add(min(number(adj, [colors[u] for u in tree], r) for r in tree_center(trusted_graph(adj))))
        return found

    def number(adj: list[list[int]], colors: list[int], root: int) -> int:
        children, own = children_of(adj, root), [0] * len(adj)
        for u in chain.from_iterable(by_height(children, root)):
            own[u] = numbers.setdefault((colors[u], *sorted(own[v] for v in children[u])), len(numbers))
        return own[root]

    return (a.n, a.entries) == (b.n, b.entries) and kinds(a) == kinds(b)
