"""Every labelled graph of a few vertices and edges, with every order of its adjacency lists."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, permutations, product

from bitwitness.model.graph import Graph, adjacency_of, trusted_graph


def every_graph(n: int, edges: int, *, directed: bool, loops: bool, parallel: bool) -> Iterator[Graph]:
    """Each graph with exactly `n` vertices and `edges` edges, once per order of its lists."""
    pairs = [(u, v) for u in range(n) for v in range(n) if (directed or u <= v) and (loops or u != v)]
    choose = combinations_with_replacement if parallel else combinations
    for chosen in choose(pairs, edges):
        orders = [
            [list(order) for order in dict.fromkeys(permutations(row))]
            for row in adjacency_of(n, chosen, directed)
        ]
        for rows in product(*orders):
            yield trusted_graph(list(rows), directed)
