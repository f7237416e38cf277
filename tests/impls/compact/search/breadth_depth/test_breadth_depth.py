import doctest
import random
from itertools import islice
from math import log2
from types import SimpleNamespace

import pytest

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.plan import interleave
from bitwitness.generators.supply import Scope
from bitwitness.impls.compact.search.breadth_depth import (
    IMPLEMENTATIONS,
    blocks,
    dictionary,
    layout,
    levels,
    searches,
    stackless,
)
from bitwitness.impls.compact.search.breadth_depth.blocks import BlockStack
from bitwitness.impls.compact.search.breadth_depth.levels import LevelledStack
from bitwitness.impls.compact.support.storage import width_for
from bitwitness.model.domain import Domain
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.workspace import Workspace

BOTH = pytest.mark.parametrize("siblings", [False, True], ids=["jiang", "hs"])
FULL_SIZE = [each for each in IMPLEMENTATIONS if not each.name.endswith("tiny")]
TINY = [each for each in IMPLEMENTATIONS if each.name.endswith("tiny")]
SHAPES = {
    "path": lambda n: [(v, v + 1) for v in range(n - 1)],
    "star": lambda n: [(0, v) for v in range(1, n)],
    "grid": lambda n: [(v, w) for v in range(n) for w in (v + 1, v + 16) if w < n and (w % 16 or w > v + 1)],
}


def label(builtin):
    return f"{builtin.problem}-{builtin.name}"


def graph_of(n, edges, directed=False):
    return trusted_graph(adjacency_of(n, edges, directed), directed)


def multigraph(rng):
    n = rng.randint(1, 40)
    edges = [(rng.choice([0, rng.randrange(n), rng.randrange(n)]), rng.randrange(n)) for _ in range(n)]
    edges += [(v, rng.randrange(n)) for v in range(n) for _ in range(rng.randrange(3))]
    edges += rng.choices(edges, k=n // 2)
    rng.shuffle(edges)
    return graph_of(n, edges, directed=rng.random() < 0.5)


def stack_of(graph, siblings, block=None, sizes=None, seed=0):
    if sizes:
        return LevelledStack(Workspace(), graph, siblings, sizes, seed)
    return BlockStack(Workspace(), graph, siblings, block)


def restorations(graph, source=0, **options):
    stack = stack_of(graph, **options)
    order = list(searches.search(stack, graph, source))
    problem = "bds-hs" if stack.siblings else "bds-jiang"
    assert bitwitness.verify(problem, {"graph": graph, "source": source}, order) is None
    return stack.restorations


class CountedRow(list):
    reads = 0

    def __getitem__(self, index):
        CountedRow.reads += 1
        return super().__getitem__(index)

    def __iter__(self):
        return (self[index] for index in range(len(self)))

    def __reversed__(self):
        return (self[~index] for index in range(len(self)))

    def index(self, value):
        return next(index for index, each in enumerate(self) if each == value)

    def count(self, value):
        return sum(each == value for each in self)


def counted(graph):
    CountedRow.reads = 0
    return trusted_graph([CountedRow(row) for row in graph.adj], graph.directed)


@pytest.mark.parametrize("module", [blocks, dictionary, levels, searches, stackless])
def test_examples(module):
    failed, attempted = doctest.testmod(module)
    assert attempted
    assert not failed


@pytest.mark.parametrize("builtin", IMPLEMENTATIONS, ids=label)
def test_multigraphs_within_the_bound_and_all_released(builtin):
    rng = random.Random(1)
    for _ in range(25):
        graph, space = multigraph(rng), Workspace()
        instance = {"graph": graph, "source": rng.randrange(graph.n)}
        assert bitwitness.verify(builtin.problem, instance, list(builtin.run(instance, space))) is None
        assert space.peak_bits <= builtin.bound(**instance)
        assert space.bits == 0


@BOTH
@pytest.mark.parametrize("sizes", [(3,), (1, 3), (3, 6), (1, 2, 4, 8), (2, 2, 6)])
def test_every_level_restores_and_a_block_turns_black_before_each(siblings, sizes):
    rng, runs = random.Random(2), []
    for seed in range(25):
        graph = multigraph(rng)
        runs.append(restorations(graph, siblings=siblings, sizes=sizes, seed=seed))
        assert all(count <= graph.n // size for count, size in zip(runs[-1], sizes, strict=True))
    assert all(map(sum, zip(*runs, strict=True)))


@BOTH
def test_restorations_on_a_path_are_counted_exactly(siblings):
    path = graph_of(64, SHAPES["path"](64))
    assert restorations(path, siblings=siblings, block=4) == [7]
    assert restorations(path, siblings=siblings, sizes=(2, 8, 16)) == [30, 6, 2]


@BOTH
@pytest.mark.parametrize("forced", [{"block": 4}, {"sizes": (4, 8)}])
def test_a_stack_hovering_at_a_boundary_is_not_restored(siblings, forced):
    stack = stack_of(graph_of(100, SHAPES["path"](100)), siblings, **forced)
    for vertex in range(15):
        stack.push(vertex, max(vertex - 1, 0), 0)
    for first in range(15, 90, 3):
        for vertex in range(first, first + 3):
            stack.push(vertex, stack.top(), 0)
        for _ in range(3):
            stack.pop()
        assert stack.top() == 14
    assert not any(stack.restorations)


@pytest.mark.parametrize("builtin", TINY, ids=label)
def test_the_small_cases_of_a_check_restore_on_every_level(builtin):
    problem, domain = PROBLEMS[builtin.problem], Domain(max_size=32)
    sources = list(problem.supply.sources(Scope(0, domain, light=True)))
    cases = islice(interleave(problem.signature, sources, domain, endless=False), 0, None, 7)
    runs = [restorations(**case.instance, **builtin.options) for case in cases]
    assert min(map(sum, zip(*runs, strict=True))) >= 5


@pytest.mark.parametrize("builtin", FULL_SIZE, ids=label)
@pytest.mark.parametrize("shape", SHAPES)
def test_few_list_entries_are_read(builtin, shape):
    n = 1024
    plain = graph_of(n, SHAPES[shape](n))
    instance = {"graph": counted(plain), "source": 0}
    order = list(builtin.run(instance))
    passes = 8 if builtin.name == "compact.blocks" else 6
    assert plain.entries <= CountedRow.reads <= passes * (plain.entries + n)
    assert bitwitness.verify(builtin.problem, {"graph": plain, "source": 0}, order) is None


@BOTH
def test_a_long_list_is_not_scanned_again_by_each_restoration(siblings):
    # Vertex 0 has 2,000 loops between its children, and is restored after each of vertex 1's 40 paths.
    adj = [[2, *[0] * 2000, 1, *[0] * 2000], [], []]
    for _ in range(40):
        first = len(adj)
        adj += [[v + 1] for v in range(first, first + 19)] + [[]]
        adj[1].append(first)
    graph = counted(trusted_graph(adj, True))
    stack = stack_of(graph, siblings, sizes=(4, 8))
    assert len(list(searches.search(stack, graph, 0))) == graph.n
    assert stack.restorations[1] >= 39
    assert CountedRow.reads < 2 * (graph.entries + graph.n)


@pytest.mark.parametrize(
    "builtin", [each for each in IMPLEMENTATIONS if "stackless" not in each.name], ids=label
)
def test_stated_constants_cover_the_layout(builtin):
    hs = builtin.options["siblings"]
    for n in [*range(1, 70), *(2**k + step for k in range(7, 62) for step in (0, 1, 2 ** (k - 1)))]:
        for degree in 1, n, min(n * n, 2**62):
            log, e = log2(n), width_for(n) + width_for(degree) + 1
            stated = {
                "blocks": 4 * n + 2 * e + 126,
                "super-blocks": n * log2(max(log, 1)) + (8 + hs) * n + (4 * e + 16) * log**2 + 640,
                "hierarchy": (13 + hs) * n + (4 * e + 16) * log**2 + 1024,
                "blocks-tiny": 2 * n + 2 * e + 126,
                "super-blocks-tiny": (2.5 * e + 5) * n + 32 * e + 640,
                "hierarchy-tiny": (4 * e + 5) * n + 32 * e + 1024,
            }[builtin.name.removeprefix("compact.")]
            assert builtin.bound(graph=SimpleNamespace(n=n, adj=[range(degree)])) <= stated, (n, degree)


@pytest.mark.parametrize("builtin", [each for each in IMPLEMENTATIONS if "stackless" in each.name], ids=label)
def test_stated_constants_cover_the_pointers(builtin):
    rng, hs = random.Random(3), builtin.options["siblings"]
    for graph in [multigraph(rng) for _ in range(50)] + [graph_of(4096, SHAPES["grid"](4096))]:
        pointers = sum(sum(layout.pointer_widths(graph, v, hs)) for v in range(graph.n))
        assert pointers <= (1.5 if hs else 1) * graph.entries + 1.5 * graph.n
        assert builtin.bound(graph=graph) <= 2.5 * pointers + 2.5 * graph.n + 512


def test_levels_grow_as_the_iterated_logarithm():
    assert [len(layout.hierarchy_sizes(2**k)) for k in (3, 8, 9, 256, 257)] == [1, 2, 3, 3, 4]


@pytest.mark.parametrize("problem", ["bds-jiang", "bds-hs"])
@pytest.mark.parametrize("name", ["compact.super-blocks", "compact.hierarchy"])
def test_a_seed_reaches_the_dictionaries_and_changes_no_answer(problem, name, monkeypatch):
    seeds, instance = set(), {"graph": graph_of(100, SHAPES["grid"](100)), "source": 0}

    def recorded(*arguments, **keywords):
        seeds.add(keywords["seed"])
        return dictionary.Dictionary(*arguments, **keywords)

    monkeypatch.setattr(levels, "Dictionary", recorded)
    order = bitwitness.solve(problem, impl=name, seed=2**64 - 1, **instance)
    assert seeds == {2**64 - 1}
    assert bitwitness.verify(problem, instance, order) is None


@pytest.mark.parametrize("forced", [{"block": 0}, {"sizes": (0, 2)}, {"sizes": (2, 3)}])
def test_impossible_sizes_are_refused(forced):
    with pytest.raises(ValueError, match="block"):
        stack_of(graph_of(1, []), False, **forced)
