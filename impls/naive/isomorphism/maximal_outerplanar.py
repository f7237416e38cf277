"""Isomorphism of coloured maximal outerplanar graphs, by a word of n degrees and colours.

Source: Beyer and Mitchell's algorithm, as in Kammer, Meintrup and Sajenko, section 7.1.
Time: O(n) expected.
Space: Θ(n log n) bits, and the colours.

The degrees round the outer cycle determine a triangulated polygon. The paper has no colours here; each
is paired with its vertex's degree.
"""

from typing import Any

from bitwitness.impls.naive.isomorphism.outer_cycle import outer_cycle
from bitwitness.impls.naive.isomorphism.rotation import align, least_reading
from bitwitness.impls.naive.isomorphism.trees import Verdict, colors_of, verdict
from bitwitness.model.graph import Graph


def maximal_outerplanar_iso(a: Graph, b: Graph) -> Verdict:
    """An isomorphism, or False.

    >>> triangle = [[1, 2], [0, 2], [0, 1]]
    >>> maximal_outerplanar_iso(Graph(triangle, colors=[4, 5, 6]), Graph(triangle, colors=[4, 6, 5]))
    {'isomorphic': True, 'mapping': [0, 2, 1]}
    """
    return verdict(align(_reading(a), _reading(b)))


def _reading(graph: Graph) -> tuple[list[Any], list[int]]:
    adj, colors = graph.adj, colors_of(graph)
    return least_reading(outer_cycle(graph), lambda walk: [(len(adj[v]), colors[v]) for v in walk])
