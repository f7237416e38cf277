"""Pairs of rooted trees that whole families of hash confuse, whatever their constants."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import count, islice

from bitwitness.generators.isomorphism.classes import Pair, graph_of, with_colors
from bitwitness.generators.isomorphism.killers.words import thue_morse
from bitwitness.generators.rng import Rng
from bitwitness.model.graph import Graph

Tree = Sequence[int]
"""The depths of a rooted tree's vertices, in preorder."""
Trees = tuple[Tree, Tree]

_LARGEST_IN_CROWD = 8


def node(children: Iterable[Tree]) -> Tree:
    return [0, *(depth + 1 for child in children for depth in child)]


def chain(n: int) -> Tree:
    return range(n)


def star(n: int) -> Tree:
    return [0] + [1] * (n - 1)


def as_graph(tree: Tree) -> Graph:
    latest, edges = {0: 0}, []
    for v in range(1, len(tree)):
        latest[tree[v]] = v
        edges.append((latest[tree[v] - 1], v))
    return graph_of(len(tree), edges)


def as_pair(trees: Trees, rooted: bool) -> Pair:
    """Unrooted trees gain paths that make the root their centre, which is where a hash will root them."""
    heights = [max(tree) for tree in trees]
    tails = [] if rooted else [*range(1, max(heights) + 1)] * len(set(heights))
    return as_graph([*trees[0], *tails]), as_graph([*trees[1], *tails])


def _every_tree(n: int) -> Iterator[Tree]:
    """Each rooted tree on n vertices once, from the path to the star, after Beyer and Hedetniemi."""
    depths = list(range(n))
    while True:
        yield tuple(depths)
        last = next((v for v in reversed(range(n)) if depths[v] > 1), None)
        if last is None:
            return
        parent = next(v for v in reversed(range(last)) if depths[v] < depths[last])
        for v in range(last, n):
            depths[v] = depths[v - (last - parent)]


@cache
def _small_trees(least: int, most: int) -> list[Tree]:
    return [tree for n in range(least, most + 1) for tree in _every_tree(n)]


def _four_distinct(rng: Rng) -> list[Tree]:
    """Often of one size, so that a hash gains nothing by mixing in sizes."""
    trees = _small_trees(*rng.choice(((1, 4), (4, 4), (5, 5), (6, 6))))
    return [trees[index] for index in rng.permutation(len(trees))[:4]]


def _two_families(one: list[Tree], other: list[Tree]) -> Tree:
    """Below a stem, so that nothing added at the root comes between the two in sorted order."""
    return node([node([node(one), node(other)])])


def cousins_in_two_trees(rng: Rng) -> tuple[list[Tree], list[Tree]]:
    """Two forests that a sum over their trees confuses, if each tree's hash is linear in its children's."""
    p, q, r, s = four = _four_distinct(rng)
    # Equal paths make each root its tree's centre.
    tails = [chain(2 + max(map(max, four)))] * 2
    return [node([p, q, *tails]), node([r, s, *tails])], [node([p, r, *tails]), node([q, s, *tails])]


def cousins_swapped(rng: Rng) -> Trees:
    """A hash that is linear in the children's gives two cousins the same weight.

    A sum always does. A polynomial over sorted children does so for about one pair in twelve, under any
    base and modulus: the second child of the first child weighs as much as the first of the second.
    """
    p, q, r, s = _four_distinct(rng)
    return _two_families([p, q], [r, s]), _two_families([p, r], [q, s])


def twins_swapped(rng: Rng) -> Trees:
    """Equal siblings cancel under XOR, however well each is mixed."""
    p, q, r, s = _four_distinct(rng)
    return _two_families([p, p, r], [q, q, s]), _two_families([q, q, r], [p, p, s])


def in_a_crowd(rng: Rng) -> Trees:
    """One of 201 children differs. Modulo 2^64, a product of so many is 0, and an even base forgets most."""
    crowd = _small_trees(1, _LARGEST_IN_CROWD)
    one, other = cousins_swapped(rng)
    return node([node([*crowd, one])]), node([node([*crowd, other])])


def equal_power_sums(shape: Callable[[int], Tree], degree: int) -> Trees:
    """Children whose sizes have equal sums of k-th powers for each k up to `degree`, after Prouhet."""
    one, other = (
        node([node(shape(2 * index + letter) for index, letter in enumerate(word))])
        for word in thue_morse(2 << degree)
    )
    return one, other


def fork_and_path_swapped(prongs: tuple[int, int], length: int) -> Trees:
    """For one of the lengths, numbers of subtrees run together alike: children 1 and 2, and child 12."""
    fork, path = node(map(chain, prongs)), chain(length)
    return _two_families([fork], [path, chain(1)]), _two_families([path], [fork, chain(1)])


def side_by_side(trees: Trees) -> Trees:
    """Isomorphic trees in which code that pairs children off by their hashes may take the wrong ones."""
    return node(trees), node(reversed(trees))


def distinct_branches(branches: int) -> Graph:
    """So many different children of the root that two of them are likely to share a short hash."""
    return as_graph(node(islice((tree for n in count(1) for tree in _every_tree(n)), branches)))


def distinct_colored_branches(branches: int, width: int, rng: Rng) -> Graph:
    """The same with two vertices for each child, in random colours of that width."""
    graph = as_graph(node([chain(2)] * branches))
    return with_colors(graph, [rng.below(1 << width) for _ in range(graph.n)])
