"""Graphs for the tests of the packed searches."""

from itertools import pairwise

import numpy as np

from bitwitness.model.csr import Csr
from bitwitness.model.graph import adjacency_of, trusted_csr_graph, trusted_graph


def graph_of(n, edges, directed=False):
    return trusted_graph(adjacency_of(n, edges, directed), directed)


def random_graph(n, edges, directed):
    sources, targets = np.random.default_rng(n).integers(n, size=(2, edges))
    if not directed:
        sources, targets = np.append(sources, targets), np.append(targets, sources)
    return trusted_csr_graph(Csr.from_arcs(n, sources, targets), directed)


def layered_graph(widths, n, directed, rng):
    """A graph of n vertices and its layers, which have the given widths; the other vertices are isolated."""
    names = iter(rng.sample(range(n), n))
    layers = [[next(names) for _ in range(width)] for width in widths]
    edges = []
    for upper, lower in pairwise(layers):
        edges += [(rng.choice(upper), v) for v in lower + rng.choices(lower, k=rng.randrange(2))]
        edges += [(v, rng.choice(rng.choice([upper, lower]))) for v in lower if rng.random() < 0.3]
    rng.shuffle(edges)
    return graph_of(n, edges, directed), [sorted(layer) for layer in layers]
