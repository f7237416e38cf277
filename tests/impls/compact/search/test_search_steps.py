"""Holds each compact search to its stated time, in words touched and in lines run."""

import random
from itertools import chain, pairwise
from math import isqrt, log2

import pytest
from steps import count

from bitwitness.catalog.builtins import require_builtins
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.impls.compact.search import IMPLEMENTATIONS
from bitwitness.impls.compact.search.breadth_depth.layout import hierarchy_sizes
from bitwitness.impls.compact.search.tarjan.iterators import explore_all
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.steps import StepCounter
from bitwitness.model.workspace import Workspace


def graph_of(n, edges, directed=False):
    return trusted_graph(adjacency_of(n, edges, directed), directed)


def path(size):
    return graph_of(size, pairwise(range(size)))


def star(size):
    """The search starts at a leaf, which is last in the centre's list."""
    return graph_of(size, [(1, v) for v in (*range(2, size), 0)])


def grid(size):
    side = isqrt(size)
    across = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    return graph_of(side * side, across + [(v - side, v) for v in range(side, side * side)])


def scattered_path(size):
    """Each layer is one vertex, far from the one before."""
    return graph_of(size, pairwise([0, *random.Random(size).sample(range(1, size), size - 1)]))


def random_graph(size):
    rng = random.Random(size)
    edges = [(rng.randrange(v), v) for v in range(1, size)]
    edges += [(rng.randrange(size), rng.randrange(size)) for _ in range(size)]
    return graph_of(size, rng.sample(edges, len(edges)))


def dense(size):
    n = 2 * isqrt(size)
    return graph_of(n, [(u, v) for u in range(n) for v in range(u)])


def multigraph(size):
    """A path whose edges have as many copies as it has vertices, all over their lists, and loops."""
    n = isqrt(size)
    return graph_of(n, [(v, w) for _ in range(n) for v in range(n - 1) for w in (v + 1, v)])


def hubs(size):
    """A directed path, each vertex of which has an arc to its first vertex and to its last."""
    return graph_of(size, [(v, w) for v in range(size - 1) for w in (0, v + 1, size - 1)], directed=True)


def comb(size):
    """A path with a short one on each side of each vertex, so the stack hovers at every height."""
    spine = range(0, size - 4, 5)
    teeth = [[(v, v + 1), (v + 1, v + 2), (v, v + 3), (v + 3, v + 4)] for v in spine]
    edges = [edge for tooth in teeth for edge in tooth[:2]] + list(pairwise(spine))
    return graph_of(spine[-1] + 5, edges + [edge for tooth in teeth for edge in tooth[2:]])


def broom(size):
    """Many long paths from the end of another: the stack crosses the same blocks again and again."""
    half, length = size // 2, size // 16
    edges = [(half - 1 if v >= half and (v - half) % length == 0 else v - 1, v) for v in range(1, size)]
    return graph_of(size, edges)


def pairs(size):
    return graph_of(size, [(v, v + 1) for v in range(0, size - 1, 2)])


FAMILIES = (path, star, grid, scattered_path, random_graph, dense, multigraph, hubs, comb, broom)

# The families that a default run tries. `long` tries the others too.
HARDEST = {
    "three-color": (scattered_path, hubs),
    "hagerup": (),
    "hagerup-tradeoff": (),
    "hagerup-table-free": (),
    "hagerup-tiny": (star,),
    "queue": (star,),
    "list": (star,),
    "ring": (multigraph,),
    "schorr-waite": (star,),
    "gries": (star,),
    "iterators": (star, hubs, multigraph),
    "edge-stack": (comb,),
    "edge-linked-stack": (comb,),
    "linked-stack": (comb,),
    "recursive": (path,),
    "blocks": (path, comb),
    "stackless": (hubs,),
    "super-blocks": (broom,),
    "hierarchy": (comb,),
    "blocks-tiny": (),
    "super-blocks-tiny": (),
    "hierarchy-tiny": (),
}
# What each stated time allows an item, which is a vertex or an adjacency entry.
ALLOWED = {
    "O(n + m)": lambda n: 1,
    "O(m + n)": lambda n: 1,
    "O(m + n) expected": lambda n: 1,
    "O((n + m)·t)": lambda n: 1,
    "O((n + m)·log n)": log2,
    "O((m + n)·log(m + n))": log2,
    "O((m + n)·log*(n)) expected": lambda n: len(hierarchy_sizes(n)),
    "O((m + n)·n)": lambda n: n,
}
# The other problems run the same code as one of these.
PROBLEMS_TRIED = ("bfs", "bfs-events", "dfs-events", "bds-jiang", "bds-hs")


def cost(builtin, graph):
    """Steps and lines an item, each divided by what the stated time allows."""
    start = {"roots": list(range(graph.n))} if builtin.problem == "bfs-forest" else {"source": 0}
    counts = count(builtin.problem, builtin.name, {"graph": graph, **start}, lines=True)
    allowed = (graph.n + graph.entries) * ALLOWED[builtin.time](graph.n)
    # Hagerup's words have Θ(log n) bits, so one operation on a container touches ever more of ours.
    word = log2(graph.n) if "hagerup" in builtin.name else 1
    return counts.steps / allowed / word, counts.lines / allowed


def sizes(name, long):
    if name == "blocks-tiny":
        return 32, 512
    # Below this, Hagerup's containers are too few to need the array's table.
    if name in ("hagerup", "hagerup-tradeoff", "hagerup-table-free"):
        return 1024, 16384
    return (256, 4096) if long else (64, 1024)


def cases():
    for builtin in IMPLEMENTATIONS:
        name, tried = builtin.name.removeprefix("compact."), []
        if builtin.problem in PROBLEMS_TRIED:
            # These two differ from `hagerup` in their tables alone.
            wide = (star, scattered_path) if name in ("hagerup-tradeoff", "hagerup-table-free") else FAMILIES
            tried = [(family, False) for family in HARDEST[name]] + [(family, True) for family in wide]
        elif builtin.problem == "bfs-forest":
            tried = [(pairs, name != "three-color")]
        for family, long in tried:
            small, large = sizes(name, long)
            yield pytest.param(
                builtin,
                family,
                small,
                large,
                id=f"{builtin.problem}-{name}-{family.__name__}-{large}",
                marks=[pytest.mark.long] * long,
            )


@pytest.mark.parametrize(("builtin", "family", "small", "large"), list(cases()))
def test_the_cost_of_an_item_keeps_to_the_stated_time(builtin, family, small, large):
    # At the small size these two have too few vertices to fill one of Hagerup's containers, or to need
    # every level of the index that finds a vertex's pointers.
    needs_vertices = "hagerup" in builtin.name or "stackless" in builtin.name
    baseline = path if needs_vertices and family in (dense, multigraph) else family
    before, after = cost(builtin, baseline(small)), cost(builtin, family(large))
    # Fields lie across two words more often as they widen. A factor of log n would give 1.4 to 1.67.
    slack = 1.25 if large > 1024 else 1.4
    assert after[0] <= slack * before[0]
    assert after[1] <= slack * before[1]


@pytest.mark.parametrize("small", [128, pytest.param(2048, marks=pytest.mark.long)])
def test_the_search_of_all_components_is_linear(small):
    def steps_an_item(graph):
        counter = StepCounter()
        events = explore_all(counter, **counter.watch({"graph": graph}))
        assert sum(event[0] == "label" for event in events) == graph.n
        return counter.steps / (graph.n + graph.entries)

    assert steps_an_item(pairs(16 * small)) <= 1.25 * steps_an_item(pairs(small))


def test_hagerup_runs_a_constant_number_of_lines_a_vertex():
    def lines_a_vertex(n):
        return count("bfs", "compact.hagerup", {"graph": path(n), "source": 0}, lines=True).lines / n

    # These sizes fill whole containers. The vertices that are left over would cost less.
    assert lines_a_vertex(2000) <= 1.25 * lines_a_vertex(120)


def test_the_stackless_search_counts_parallel_arcs_once():
    def steps_an_entry(copies):
        graph = graph_of(9, [(0, v) for _ in range(copies) for v in range(1, 9)], directed=True)
        return count("bds-hs", "compact.stackless", {"graph": graph, "source": 0}).steps / graph.entries

    assert steps_an_entry(256) <= 1.25 * steps_an_entry(16)


def test_a_gray_vertex_is_found_in_the_same_steps_among_any_number():
    def most_steps(n):
        adj = [[]] * n
        for u, v in pairwise((0, n - 1, 100, n // 2, 1)):
            adj[u] = [v]
        counts = count("bfs", "compact.three-color", {"graph": trusted_graph(adj, True), "source": 0})
        return max(counts.by_piece)

    assert most_steps(1 << 17) == most_steps(1 << 13) <= 60


def test_a_larger_t_takes_fewer_bits_and_more_lines():
    """Rows that the tables lack are worked out on scalars, which shows in lines and not in words."""
    # A path back and forth between two containers near the top of the array's tree, where t costs most.
    adj, (one, other) = [[]] * (1 << 16), (range(160, 320), range(320, 480))
    for u, v in pairwise([0, *chain.from_iterable(zip(one[:30], other, strict=False))]):
        adj[u] = [v]
    instance, lines, peaks, bounds = {"graph": trusted_graph(adj, True), "source": 0}, [], [], []
    for t in 1, 2, 4, 8:
        name, space = f"compact.hagerup-tradeoff:t={t}", Workspace()
        (builtin,) = require_builtins(PROBLEMS["bfs"], name)
        assert len(list(builtin.run(instance, space))) == 61
        assert space.peak_bits <= builtin.bound(**instance)
        peaks.append(space.peak_bits)
        bounds.append(builtin.bound(**instance))
        lines.append(count("bfs", name, instance, lines=True).lines)
    for falling in peaks, bounds, lines[::-1]:
        assert all(more > fewer for more, fewer in pairwise(falling))
