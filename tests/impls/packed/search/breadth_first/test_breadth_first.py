import random
import tracemalloc
from itertools import pairwise, product

import numpy as np
import pytest

import bitwitness
from bitwitness.impls.packed.search.breadth_first import IMPLEMENTATIONS, parent_queue, trits
from bitwitness.model.csr import Csr
from bitwitness.model.forest import Forest
from bitwitness.model.graph import Graph, adjacency_of, trusted_csr_graph, trusted_graph
from bitwitness.model.workspace import Workspace

BUILT_INS = {each.problem: each for each in IMPLEMENTATIONS}
STEPS = {"_expand_queue": "Q", "_explore": "T", "_bottom_up": "B"}


def instance_of(problem, graph, start):
    if problem == "bfs-forest":
        return {"graph": graph, "roots": [*range(start, graph.n), *range(start)]}
    return {"graph": graph, "source": start}


def check(problem, graph, start=0, space=None):
    instance, space = instance_of(problem, graph, start), space or Workspace()
    answer = BUILT_INS[problem].run(instance, space).tolist()
    assert bitwitness.verify(problem, instance, answer) is None, instance
    assert space.peak_bits <= BUILT_INS[problem].bound(**instance)
    assert space.bits == 0
    return space


def graph_of(n, edges, directed=False):
    return trusted_graph(adjacency_of(n, edges, directed), directed)


def random_graph(n, edges, directed):
    sources, targets = np.random.default_rng(n).integers(n, size=(2, edges))
    if not directed:
        sources, targets = np.append(sources, targets), np.append(targets, sources)
    return trusted_csr_graph(Csr.from_arcs(n, sources, targets), directed)


def layered_graph(widths, n, directed, rng):
    """A graph whose layers from the returned source have the given widths; other vertices are isolated."""
    names = iter(rng.sample(range(n), n))
    layers = [[next(names) for _ in range(width)] for width in widths]
    edges = []
    for upper, lower in pairwise(layers):
        edges += [(rng.choice(upper), v) for v in lower]
        edges += [(v, rng.choice(rng.choice([upper, lower]))) for v in lower if rng.random() < 0.3]
    rng.shuffle(edges)
    return graph_of(n, edges, directed), layers[0][0]


@pytest.fixture
def steps(monkeypatch):
    """The letters of the steps taken: a run of the queue, top-down or bottom-up."""
    taken = []

    def recording(step, letter):
        return lambda *arguments: taken.append(letter) or step(*arguments)

    for name, letter in STEPS.items():
        monkeypatch.setattr(trits, name, recording(getattr(trits, name), letter))
    return taken


@pytest.mark.parametrize("problem", BUILT_INS)
@pytest.mark.parametrize("n", [1, 2, 63, 64, 65, 79, 80, 81, 513, 5121])
def test_byte_word_block_and_chunk_boundaries(problem, n):
    for edges, directed in product([n // 2, 3 * n // 2, 4 * n], [False, True]):
        check(problem, random_graph(n, edges, directed), n - 1)


@pytest.mark.parametrize("problem", ["bfs", "bfs-forest"])
@pytest.mark.parametrize("directed", [False, True])
def test_widths_around_every_switch(problem, directed, steps):
    """The queue holds 4 vertices, and takes over again at 2."""
    rng, switches = random.Random(1), set()
    for widths in product([1, 3, 5, 20], repeat=4):
        steps.clear()
        check(problem, *layered_graph([1, *widths], 90, directed, rng))
        switches |= {first + second for first, second in pairwise(steps)}
    assert switches >= {first + second for first, second in product("QTB", repeat=2)} - {"QQ"}


def test_a_path_needs_no_sweep_and_no_in_adjacency(steps, monkeypatch):
    monkeypatch.delattr(Csr, "transposed")
    check("bfs", graph_of(5000, pairwise(range(5000)), True))
    assert steps == ["Q"]


def test_small_trees_cost_one_call_per_chunk_of_roots(steps):
    check("bfs-forest", graph_of(5120, [(v, v + 1) for v in range(5119) if v % 4 != 3]))
    assert steps == ["Q"] * 10


@pytest.mark.parametrize("period", [[17], [17, 1], [17, 9, 9, 9], [17, *[1] * 300], [260]])
def test_sweeps_are_paid_for_by_wide_layers(period, steps):
    """The queue holds 16 vertices."""
    n = 16 * 1024
    widths = [1, *period * (4000 // sum(period))]
    graph, source = layered_graph(widths, n, False, random.Random(2))
    assert [len(layer) for layer in trits.bfs(Workspace(), graph, source)] == widths
    assert 1 < len(steps) <= 1 + 2 * sum(width > 8 for width in widths)
    assert "B" not in steps


def test_the_queue_of_parents_nears_its_bound_on_a_spider_and_not_on_a_star():
    n = 4097
    legs = [(0, v) for v in range(1, 2049)] + [(v, v + 2048) for v in range(1, 2049)]
    spider = graph_of(n, legs)
    assert check("bfs-order", spider).peak_bits > 0.9 * BUILT_INS["bfs-order"].bound(spider, 0)
    for edges in ([(0, v) for v in range(1, n)], pairwise(range(n))):
        assert check("bfs-order", graph_of(n, edges)).peak_bits < 3 * n


@pytest.mark.long
@pytest.mark.parametrize("problem", BUILT_INS)
def test_wide_arrays(problem):
    indptr, indices = random_graph(3000, 9000, False).csr
    check(problem, Graph.from_csr(indptr.astype(np.int64), indices.astype(np.int64)))


@pytest.mark.parametrize("problem", BUILT_INS)
def test_the_output_does_not_steer_the_search(problem, monkeypatch):
    """Each kernel call finds its sinks full of rubbish, and must write what it would have anyway."""
    graph, source = layered_graph([1, 1, 5, 9, 200, 60, 2, 1, 1], 450, True, random.Random(4))
    space, sinks = Workspace(), []
    space.output = lambda count, dtype: sinks.append(np.zeros(count, dtype)) or sinks[-1]

    def blindfolded(step):
        def run(*arguments):
            kept = [sink.copy() for sink in sinks]
            for sink in sinks:
                sink[:] = -7
            result = step(*arguments)
            for sink, old in zip(sinks, kept, strict=True):
                np.copyto(sink, old, where=sink == -7)
            return result

        return run

    for module, name in [(parent_queue, "_expand"), *[(trits, name) for name in STEPS]]:
        monkeypatch.setattr(module, name, blindfolded(getattr(module, name)))
    check(problem, graph, source, space)


@pytest.mark.parametrize("problem", BUILT_INS)
def test_tracemalloc_agrees_with_the_ledger(problem):
    instance, space = instance_of(problem, random_graph(100_000, 300_000, False), 0), Workspace()
    BUILT_INS[problem].run(instance)
    tracemalloc.start()
    try:
        BUILT_INS[problem].run(instance, space)
        peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert 0 <= peak_bytes - (space.peak_bits + space.output_bits) // 8 < 16384


def test_a_million_vertices_take_under_1_65_bits_each():
    space, none = Workspace(), np.zeros(0, np.int32)
    trits.bfs(space, trusted_csr_graph(Csr.from_arcs(10**6, none, none), False), 0)
    assert 1_600_000 < space.peak_bits <= 1_650_000


def test_the_forest_view():
    assert trits.bfs_forest(Workspace(), Graph([]), []).tolist() == []
    forest = Forest(np.array([2, 0, 1]), np.array([-1, 2, -1]), np.array([0, 1, 0]))
    rows = [[2, None, 0], [0, 2, 1], [1, None, 0]]
    assert list(forest) == forest.tolist() == rows
    assert (forest[-1], forest[:2]) == (rows[-1], rows[:2])
    assert repr(forest) == "<Forest: 3 vertices in 2 trees>"
