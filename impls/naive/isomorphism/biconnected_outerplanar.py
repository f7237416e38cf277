"""Isomorphism of coloured biconnected outerplanar graphs, by a word of 2m distances and n colours.

Source: Colbourn and Booth's algorithm, as in Kammer, Meintrup and Sajenko, section 7.2.
Time: O(n log n) expected.
Space: Θ(n log n) bits, and the colours.

A vertex's letter is its colour and the distances to its neighbours along the outer cycle. The paper
takes each distance the shorter way round; here it is taken forwards, so that the word spells out the edges.
"""

from functools import partial
from typing import Any

from bitwitness.impls.naive.isomorphism.outer_cycle import hamilton_cycle
from bitwitness.impls.naive.isomorphism.rotation import align, least_reading
from bitwitness.impls.naive.isomorphism.trees import Verdict, colors_of, verdict
from bitwitness.model.graph import Adjacency, Graph


def biconnected_outerplanar_iso(a: Graph, b: Graph) -> Verdict:
    """An isomorphism, or False.

    >>> square = [[1, 3], [0, 2], [1, 3], [0, 2]]
    >>> biconnected_outerplanar_iso(Graph(square, colors=[0, 0, 1, 1]), Graph(square, colors=[0, 1, 0, 1]))
    False
    """
    return verdict(align(block_reading(a.adj, colors_of(a)), block_reading(b.adj, colors_of(b))))


def block_reading(adj: Adjacency, colors: list[int]) -> tuple[list[Any], list[int]]:
    """The canonical word of a coloured block, which may be a single edge, and the walk that spells it."""
    return least_reading(hamilton_cycle(adj), partial(distance_word, adj, colors))


def distance_word(adj: Adjacency, colors: list[int], walk: list[int]) -> list[tuple[int, ...]]:
    place = {v: index for index, v in enumerate(walk)}
    return [(colors[u], *sorted((place[v] - place[u]) % len(walk) for v in adj[u])) for u in walk]
