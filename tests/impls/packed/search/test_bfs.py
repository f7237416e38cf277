import random
import tracemalloc
from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest
from search_graphs import graph_of, layered_graph, random_graph

from bitwitness.impls.packed.search import IMPLEMENTATIONS
from bitwitness.impls.packed.search import bfs as module
from bitwitness.model.csr import Csr
from bitwitness.model.graph import Graph, trusted_csr_graph, trusted_graph
from bitwitness.model.workspace import Workspace

BITMAPS = next(each for each in IMPLEMENTATIONS if each.name == "packed.bitmaps")
STEPS = {"_expand_lists": "L", "_mark_top_down": "T", "_mark_bottom_up": "B"}


def layers_by_sets(graph, source):
    layers, seen, layer = [], set(), {source}
    while layer:
        layers.append(sorted(layer))
        seen |= layer
        layer = {v for u in layer for v in graph.adj[u]} - seen
    return layers


def search(graph, source, space=None):
    space = space or Workspace()
    layers = BITMAPS.run({"graph": graph, "source": source}, space)
    assert space.peak_bits <= BITMAPS.bound(graph=graph, source=source)
    assert space.bits == 0
    return [sorted(layer) for layer in layers.tolist()]


def check(graph, source):
    assert search(graph, source) == layers_by_sets(graph, source), (graph, source)


@pytest.fixture
def steps(monkeypatch):
    """The letters of the steps taken: a run of lists, top-down or bottom-up."""
    taken = []

    def recording(step, letter):
        return lambda *arguments: taken.append(letter) or step(*arguments)

    for name, letter in STEPS.items():
        monkeypatch.setattr(module, name, recording(getattr(module, name), letter))
    return taken


def test_one_vertex():
    assert search(Graph([[]]), 0) == [[0]]
    assert search(Graph([[0, 0]], directed=True), 0) == [[0]]


@pytest.mark.parametrize("padding", [0, 130], ids=["bitmaps", "lists"])
def test_all_tiny_multidigraphs(padding):
    """Up to renaming, every source; isolated vertices give the lists room."""
    for n, longest in [(1, 3), (2, 3), (3, 2)]:
        rows = [list(row) for length in range(longest + 1) for row in product(range(n), repeat=length)]
        for adj in product(rows, repeat=n):
            check(trusted_graph([*adj, *[[]] * padding], True), 0)


def test_all_small_graphs_against_networkx():
    for atlas_graph in nx.graph_atlas_g()[:209]:
        graph = Graph.from_networkx(atlas_graph)
        for source in atlas_graph:
            assert search(graph, source) == [sorted(layer) for layer in nx.bfs_layers(atlas_graph, source)]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("n", [63, 64, 65, 4095, 4096, 4097])
def test_word_boundaries(n, directed):
    for edges in (n // 2, n, 4 * n):
        graph = random_graph(n, edges, directed)
        for source in (0, n - 1):
            check(graph, source)
    check(graph_of(n, pairwise(range(n)), directed), 0)
    check(graph_of(n, pairwise(range(n)), directed), n // 2)


@pytest.mark.parametrize("n", [262143, 262144, 262145])
def test_large_boundaries(n):
    """Vertex v of a binary heap, numbered from 1, has depth ⌊log2 v⌋."""
    children = np.arange(1, n)
    parents = (children - 1) // 2
    csr = Csr.from_arcs(n, np.append(parents, children), np.append(children, parents))
    expected = [list(range(2**depth - 1, min(2 ** (depth + 1) - 1, n))) for depth in range(n.bit_length())]
    for directed in (False, True):
        assert search(trusted_csr_graph(csr, directed), 0) == expected


@pytest.mark.parametrize("directed", [False, True])
def test_widths_around_every_switch(directed, steps):
    """With 8 words, a list overflows at 9 vertices and the lists come back at 4."""
    rng = random.Random(1)
    switches = set()
    for widths in product([1, 4, 5, 8, 9, 110], repeat=4):
        graph, layers = layered_graph([1, *widths], 450, directed, rng)
        steps.clear()
        assert search(graph, layers[0][0]) == layers
        assert (steps == ["L"]) == (max(widths) <= 8)
        switches |= {first + second for first, second in pairwise(steps)}
    assert switches == ({"LT", "TT", "TL"} if directed else {"LT", "TT", "TL", "TB", "BB", "BT", "BL"})


@pytest.mark.parametrize(
    ("indptr_type", "indices_type"),
    [
        (np.int64, np.int64),
        pytest.param(np.int64, np.int32, marks=pytest.mark.long),
        pytest.param(np.int32, np.int64, marks=pytest.mark.long),
    ],
)
def test_wide_arrays(indptr_type, indices_type, steps):
    indptr, indices = random_graph(3000, 9000, False).csr
    check(Graph.from_csr(indptr.astype(indptr_type), indices.astype(indices_type)), 0)
    assert set(steps) == {"L", "T", "B"}


def test_paths_and_grids_need_no_sweep(steps):
    check(graph_of(10_000, pairwise(range(10_000))), 0)
    check(Graph.from_networkx(nx.grid_2d_graph(100, 100)), 0)
    assert steps == ["L", "L"]


@pytest.mark.parametrize("period", [[129], [129, 1], [129, 65, 65, 65], [129, *[64] * 9], [129, *[1] * 500]])
def test_sweeps_are_paid_for_by_wide_layers(period, steps):
    n = 128 * 64
    graph, layers = layered_graph([1, *period * ((n - 1) // sum(period))], n, False, random.Random(2))
    assert search(graph, layers[0][0]) == layers
    wide_layers = sum(len(layer) > 64 for layer in layers)
    assert 0 < steps.count("T") + steps.count("B") <= min(2 * wide_layers, 191)


def test_an_unreachable_clique_is_not_scanned_for_every_layer(steps):
    graph, layers = layered_graph([1, *[40] * 20], 801, False, random.Random(3))
    clique = range(801, 901)
    graph = trusted_graph(graph.adj + [list(clique) for _ in clique])
    assert search(graph, layers[0][0]) == layers
    assert "T" in steps
    assert "B" not in steps


def test_a_digraph_is_not_transposed(monkeypatch):
    monkeypatch.delattr(Csr, "transposed")
    check(random_graph(1000, 8000, True), 0)


def test_the_output_is_only_written(monkeypatch):
    """The kernels run as plain Python here, on sinks that take each position once and in order."""

    class Sink:
        def __init__(self):
            self.items = {}

        def __setitem__(self, index, value):
            assert index > max(self.items, default=-1)
            self.items[int(index)] = int(value)

        def __getitem__(self, part):
            assert isinstance(part, slice)
            return np.array([self.items.get(index, 0) for index in range(part.stop)])

    for name, function in list(vars(module).items()):
        if hasattr(function, "py_func"):
            monkeypatch.setattr(module, name, function.py_func)
    monkeypatch.setattr(module, "popcount", lambda word: int(word).bit_count())
    monkeypatch.setattr(module, "unsigned", np.uint64)
    monkeypatch.setattr(module, "signed", int)
    monkeypatch.setattr(module, "trailing_zeros", lambda word: (int(word) & -int(word)).bit_length() - 1)
    monkeypatch.setattr(module, "prefetch", lambda array, index: None)
    space = Workspace()
    space.output = lambda count, dtype: Sink()
    graph, layers = layered_graph([1, 1, 1, 1, 5, 60, 60, 2, 1, 1, 1], 450, True, random.Random(4))
    assert search(graph, layers[0][0], space) == layers


def test_tracemalloc_agrees_with_the_ledger():
    graph, space = random_graph(200_000, 400_000, False), Workspace()
    module.bfs(Workspace(), graph, 0)
    tracemalloc.start()
    try:
        layers = module.bfs(space, graph, 0)
        peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(layers.vertices) > graph.n // 2
    assert space.peak_bits == 3 * graph.n
    assert 0 <= peak_bytes - (space.peak_bits + space.output_bits) // 8 < 8192
