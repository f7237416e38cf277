import random
import tracemalloc
from itertools import pairwise, product

import numpy as np
import pytest
from search_graphs import graph_of, layered_graph, random_graph

import bitwitness
from bitwitness.impls.packed.search import IMPLEMENTATIONS, parent_queue
from bitwitness.impls.packed.search.trits import bfs as trits
from bitwitness.impls.packed.search.trits import colors
from bitwitness.model.csr import Csr
from bitwitness.model.forest import Forest
from bitwitness.model.graph import Graph, trusted_csr_graph
from bitwitness.model.workspace import Workspace

BUILT_INS = {
    each.problem: each for each in IMPLEMENTATIONS if each.name in ("packed.trits", "packed.parent-queue")
}
STEPS = {"expand_queue": "Q", "explore": "T", "bottom_up": "B"}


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


def layered_instance(*arguments):
    graph, layers = layered_graph(*arguments)
    return graph, layers[0][0]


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
    """The queue holds 4 vertices, and takes over again at 3."""
    rng, switches = random.Random(1), set()
    for widths in product([1, 3, 4, 5, 20], repeat=4):
        steps.clear()
        check(problem, *layered_instance([1, *widths], 90, directed, rng))
        switches |= {first + second for first, second in pairwise(steps)}
    assert switches >= {first + second for first, second in product("QTB", repeat=2)} - {"QQ"}


@pytest.mark.parametrize("room", [1, 2, 7, 500])
def test_a_sweep_takes_each_gray_vertex_once_and_clears_the_summary(room):
    n, rng = 3 * 5120 + 7, random.Random(room)
    state = colors.Colors.all_white(Workspace(), n)
    grays = sorted({0, 4, 5, 79, 80, 5119, 5120, n - 1, *rng.sample(range(5120), 60)})
    for v in grays:
        colors.recolor(state, v, colors.GRAY - colors.WHITE)
        colors.flag(state, v)
    batch, count, start, taken = np.zeros(room, np.int32), room, 0, []
    while count == room:
        count, start = colors.take_grays(state, start, batch)
        taken += batch[:count].tolist()
    assert taken == grays
    assert not state.summary.any()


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
    graph, source = layered_instance(widths, n, False, random.Random(2))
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
    graph, source = layered_instance([1, 1, 5, 9, 200, 60, 2, 1, 1], 450, True, random.Random(4))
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
