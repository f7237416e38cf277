import random
from math import log2

import numpy as np
import pytest
from search_graphs import graph_of, random_graph

from bitwitness import verify
from bitwitness.impls.packed.search import IMPLEMENTATIONS
from bitwitness.impls.packed.search.pointers import sizes, stack
from bitwitness.model.csr import Csr
from bitwitness.model.events import Events
from bitwitness.model.graph import Graph, trusted_csr_graph, trusted_graph
from bitwitness.model.workspace import Workspace

SEARCHES = [each for each in IMPLEMENTATIONS if each.name == "packed.pointers"]
every_search = pytest.mark.parametrize("search", SEARCHES, ids=lambda search: search.problem)


def run(search, graph, source=0):
    space = Workspace()
    answer = search.run({"graph": graph, "source": source}, space)
    assert space.bits == 0
    assert space.peak_bits <= search.bound(graph=graph, source=source)
    return answer, space.peak_bits


def certify(search, graph, source=0):
    answer, _ = run(search, graph, source)
    assert verify(search.problem, {"graph": graph, "source": source}, answer.tolist()) is None


def undirected(n, ends, other_ends):
    return trusted_csr_graph(
        Csr.from_arcs(n, np.append(ends, other_ends), np.append(other_ends, ends)), False
    )


def force(monkeypatch, segment, lanes):
    monkeypatch.setattr(stack, "segment_length", lambda n: segment)
    monkeypatch.setattr(stack, "lane_count", lambda n: lanes)


@every_search
@pytest.mark.parametrize(("segment", "lanes"), [(1, 1), (2, 1), (2, 3), (7, 2)])
def test_tiny_windows_on_multigraphs(search, segment, lanes, monkeypatch):
    force(monkeypatch, segment, lanes)
    rng = random.Random(segment + lanes)
    for _ in range(20):
        n, directed = rng.randint(1, 120), rng.random() < 0.5
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(n * rng.choice([1, 2, 6]))]
        edges += rng.choices(edges, k=n // 2) + [(0, v) for v in range(n) if rng.random() < 0.2]
        rng.shuffle(edges)
        # The last vertex is never reached, so the search has to unwind its whole stack.
        graph = graph_of(n + 1, edges, directed)
        instance = {"graph": graph, "source": rng.randrange(n)}
        assert verify(search.problem, instance, search.run(instance).tolist()) is None


@every_search
def test_widest_pointers_on_a_full_stack(search):
    # Degree 17 needs 5 bits, and a successor in the middle of the list is a long way from either end.
    n = 1000
    certify(search, trusted_graph([[u] * 15 + [u + 1, u] for u in range(n)] + [[], []], True))


@every_search
@pytest.mark.parametrize("degree", [1, 2, 3, 4, 7, 8, 31])
def test_even_codes_on_a_full_stack(search, degree):
    """The only way on is at the highest position that the even code holds."""
    n = 1000
    position = (1 << sizes.typical_width(n + 2, n * degree)) - 1
    lists = [[u + (place == position) for place in range(degree)] for u in range(n)]
    certify(search, trusted_graph([*lists, [], []], True))


@every_search
def test_repeated_jumps_along_a_grid(search):
    side = 40
    edges = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    edges += [(v, v + side) for v in range(side * side - side)]
    for order in (edges, edges[::-1]):
        certify(search, graph_of(side * side + 1, order))


@pytest.mark.long
@every_search
def test_wide_arrays(search):
    indptr, indices = random_graph(3000, 9000, False).csr
    certify(search, Graph.from_csr(indptr.astype(np.int64), indices.astype(np.int64)))


@pytest.mark.parametrize("siblings", [False, True])
def test_restore_undoes_spill(siblings, monkeypatch):
    force(monkeypatch, 5, 3)
    rng = random.Random(1)
    n, half = 91, 15
    graph = trusted_graph(
        [[u + 1] * rng.choice([1, 2, 9] * 3 + [20_000] if u % 15 < 5 else [1, 2, 9]) for u in range(n - 1)]
        + [[]],
        True,
    )
    indptr, indices = graph.csr
    buffers = stack.Stack.allocate(Workspace(), graph, siblings)._replace(even_width=5)
    buffers.codes[:] = 2**64 - 1
    frames = []
    for u in range(n - 1):
        positions = range(indptr[u + 1] - indptr[u])
        frames += [
            (u, each) for each in sorted(rng.sample(positions, min(len(positions), 2 if siblings else 1)))
        ]
    halves = [frames[start : start + half] for start in range(0, n - 1, half)]
    spilled = 0
    for frames in halves:
        buffers.owners[:half], buffers.positions[:half] = zip(*frames, strict=True)
        spilled = stack.spill(indptr, buffers, spilled)
    assert spilled == 18
    assert set(buffers.checkpoints[2 : 3 * spilled : 3] & 1) == {0, 1}
    for frames in reversed(halves):
        spilled = stack.restore(indptr, indices, buffers, spilled)
        assert list(zip(buffers.owners[:half], buffers.positions[:half], strict=True)) == frames
    assert spilled == 0


def test_pointer_bits_cover_any_numbers_and_meet_the_stated_bound():
    rng = random.Random(2)
    for _ in range(500):
        numbers = [rng.choice([0, 1, 1 << rng.randrange(12)]) for _ in range(rng.randint(1, 6))]
        n, m = len(numbers), sum(numbers)
        assert (
            sum(max(x.bit_length(), sizes.typical_width(n, m)) for x in numbers)
            <= sizes.pointer_bits(n, m)
            <= n * log2(1 + 2 * m / n)
        )


@every_search
def test_space_at_average_degree_8(search):
    n = 130_000
    _, bits = run(search, random_graph(n, 4 * n, False))
    assert bits <= (12.3 if search.problem == "bds-hs" else 8.3) * n


@every_search
def test_a_large_star(search):
    # Rereading the hub's list at each return would take 2·10^10 steps.
    n = 200_000
    leaves = np.arange(1, n)
    answer, bits = run(search, undirected(n + 1, np.zeros_like(leaves), leaves))
    order = answer.sources[answer.kinds == 0] if isinstance(answer, Events) else answer
    assert np.array_equal(order[1:], leaves if search.problem.startswith("dfs") else leaves[::-1])
    assert bits <= 9 * n


def test_events_index_and_slice_like_their_list():
    events = Events(np.array([0, 1, 2, 3, 4]), np.array([5, 5, 6, 5, 5]), np.array([0, 6, 6, 6, 0]))
    expected = [["label", 5], ["tree", 5, 6], ["nontree", 6, 6], ["retreat", 5, 6], ["scan", 5]]
    assert events.tolist() == list(events) == expected
    assert (events[-1], events[1::2].tolist()) == (expected[-1], expected[1::2])
