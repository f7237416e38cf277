"""Plausible wrong isomorphism tests and least rotations, which trust a hash or colour refinement."""

from collections import Counter
from functools import reduce
from hashlib import blake2b
from operator import xor

from bitwitness.impls.naive.isomorphism.blocks import blocks
from bitwitness.impls.naive.isomorphism.center import centers
from bitwitness.impls.naive.isomorphism.outer_cycle import hamilton_cycle
from bitwitness.impls.naive.isomorphism.rotation import min_rotation

WORD = 1 << 64
PRIME = 10**9 + 7
ODD = 0x9E3779B97F4A7C15


def mixed(*parts):
    """A hash without a weakness of its own."""
    return int.from_bytes(blake2b(repr(parts).encode(), digest_size=8).digest(), "big")


def polynomial(word, base, modulus):
    return reduce(lambda total, letter: (total * base + letter) % modulus, word, 1)


def colors_of(graph):
    return graph.colors or [0] * graph.n


def folded(graph, root, combine):
    """The root's value, where `combine` gives a vertex's from its colour and its children's sorted values."""
    colors, parent, order = colors_of(graph), {root: None}, [root]
    for u in order:
        for v in graph.adj[u]:
            if v not in parent:
                parent[v] = u
                order.append(v)
    below = {v: [] for v in [None, *order]}
    for v in reversed(order):
        below[parent[v]].append(combine(colors[v], sorted(below.pop(v))))
    return below[None][0]


def tree_test(combine, finish=lambda value: value, total=sorted):
    """For rooted trees, trees and forests. `total` joins the values of a forest's trees."""

    def value(graph, root):
        roots = centers(graph.adj) if root is None else [[root]]
        return graph.n, total([min(finish(folded(graph, v, combine)) for v in some) for some in roots])

    return lambda a, b, root_a=None, root_b=None: value(a, root_a) == value(b, root_b)


def linear_sum(color, children):
    return (mixed(color) + ODD * sum(children)) % WORD


def xor_of_mixed(color, children):
    return mixed(color, len(children), reduce(xor, children, 0))


def product(color, children):
    return mixed(color, reduce(lambda total, child: total * child % WORD, children, 1))


def weighted_by_size(color, children):
    size = 1 + sum(size for size, _ in children)
    return size, (mixed(color) + sum(mixed(size) * value for size, value in children)) % WORD


def sum_of_cubes(color, children):
    return (1 + mixed(color) - mixed(0) + sum(child**3 for child in children)) % WORD


def sorted_polynomial(base, modulus):
    return lambda color, children: polynomial([color + 1, *children], base, modulus)


def parentheses_test(base, modulus):
    """Hashes the canonical string, in which a colour is a hash itself."""

    def combine(color, children):
        return [40, *([mixed(color)] if color else []), *(s for child in children for s in child), 41]

    return tree_test(combine, lambda word: polynomial(word, base, modulus))


def ring_test(letters, base, modulus):
    """Hashes a polygon's least reading. `letters` spells a walk round it."""

    def value(graph):
        cycle = hamilton_cycle(graph.adj)
        words = [letters(graph, walk) for walk in (cycle, cycle[::-1])]
        least = min(word[(at := min_rotation(word)) :] + word[:at] for word in words)
        return graph.n, polynomial(least, base, modulus)

    return lambda a, b: value(a) == value(b)


def degree_letters(graph, walk):
    colors = colors_of(graph)
    return [len(graph.adj[v]) + (mixed(colors[v]) if colors[v] else 0) for v in walk]


def color_letters(graph, walk):
    colors = colors_of(graph)
    return [colors[v] + mixed(len(graph.adj[v])) for v in walk]


def refinement_test(a, b):
    """Colour refinement, from the colours and the sizes of the blocks that each vertex is in."""
    adj = [*a.adj, *([a.n + v for v in row] for row in b.adj)]
    labels = []
    for graph in (a, b):
        sizes = [[] for _ in graph.adj]
        for block in sorted(blocks(graph)["blocks"], key=len):
            for v in block:
                sizes[v].append(len(block))
        labels += [(color, *some) for color, some in zip(colors_of(graph), sizes, strict=True)]
    while True:
        numbers = {}
        views = ((labels[u], *sorted(labels[v] for v in row)) for u, row in enumerate(adj))
        refined = [numbers.setdefault(view, len(numbers)) for view in views]
        if Counter(refined[: a.n]) != Counter(refined[a.n :]):
            return False
        if len(numbers) == len(set(labels)):
            return True
        labels = refined


def hashed_rotation(base, modulus):
    """Finds the common prefix of two rotations by bisection on hashes."""

    def solve(values):
        n, twice, prefixes, powers = len(values), values * 2, [0], [1]
        for value in twice:
            prefixes.append((prefixes[-1] * base + value) % modulus)
            powers.append(powers[-1] * base % modulus)

        def hashed(start, length):
            return (prefixes[start + length] - prefixes[start] * powers[length]) % modulus

        best, least = values.index(min(values)), min(values)
        for start in (at for at in range(best + 1, n) if values[at] == least):
            low, high = 0, n
            while low < high:
                middle = (low + high + 1) // 2
                same = hashed(best, middle) == hashed(start, middle)
                low, high = (middle, high) if same else (low, middle - 1)
            if low < n and twice[start + low] < twice[best + low]:
                best = start
        return best

    return solve
