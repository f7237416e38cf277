"""Linear time: steps and lines for each vertex and edge stay flat while the input grows sixteenfold."""

import random
from functools import partial
from itertools import pairwise

import networkx as nx
import pytest
from steps import count, workload

from bitwitness.model.graph import Graph

NAMES = {
    "min-rotation": "compact.duval",
    "blocks": "compact.chains",
    "outer-cycle": "compact.ears",
    "maximal-outerplanar-iso": "compact.degrees",
    "biconnected-outerplanar-iso": "compact.distances",
    "outerplanar-iso": "compact.block-cut",
    "outerplanar-canon": "compact.block-cut",
}


def fans_on_one_vertex(n, size):
    """The hub of each is its head."""
    return nx.Graph([*nx.star_graph(n - 1).edges, *((v, v + 1) for v in range(1, n - 1) if v % size)])


def strips_on_one_vertex(n, size):
    """Each has a chord from every vertex to the next but one."""
    shape = nx.empty_graph(n)
    for first in range(1, n - size + 1, size):
        strip = [0, *range(first, first + size)]
        shape.add_edges_from([*pairwise(strip), *zip(strip, strip[2:], strict=False)])
    return shape


def cycle_with_pendants(n):
    return nx.Graph([*nx.cycle_graph(n // 2).edges, *((v, n // 2 + v) for v in range(n // 2))])


def separate_triangles(n):
    return nx.Graph([(v, v - 2 if v % 3 == 2 else v + 1) for v in range(n - n % 3)])


def fan_on_a_path(n):
    """A large block that is not the centre, with the hub away from its head."""
    return nx.Graph([*nx.path_graph(n).edges, *((0, v) for v in range(2, n // 2))])


def two_hubs(n):
    """Two fans that share the edge between their hubs."""
    half = n // 2
    spokes = [*((0, v) for v in range(2, half + 1)), *((half, v) for v in (0, *range(half + 2, n)))]
    return nx.Graph([*nx.cycle_graph(n).edges, *spokes])


def hubs_round_a_cycle(n):
    """√n fans of √n vertices, each on an edge of one cycle."""
    side, shape = int(n**0.5), nx.cycle_graph(n)
    shape.add_edges_from((v, (v - 1) // side * side) for v in range(1, n))
    return shape


SHAPES = {
    "windmill": partial(fans_on_one_vertex, size=2),
    "small strips": partial(strips_on_one_vertex, size=7),
    "cycle with pendants": cycle_with_pendants,
    "separate triangles": separate_triangles,
    "isolated vertices": nx.empty_graph,
    "fan on a path": fan_on_a_path,
    "two hubs": two_hubs,
    "hubs round a cycle": hubs_round_a_cycle,
    "one wide colour": nx.cycle_graph,
}
POLYGONS = ["fan", "random", "ladder", "cycle", "two hubs", "hubs round a cycle"]
GRAPHS = ["path", "star", "random", "triangles", "windmill", "cycle with pendants", "separate triangles"]
# The first family of each runs by default.
FAMILIES = {
    "min-rotation": ["nearly-periodic", "random", "periodic", "fibonacci", "thue-morse", "one-run"],
    "blocks": ["windmill", "path", "star", "random", "triangles", "cycle", "two hubs", "isolated vertices"],
    "outer-cycle": POLYGONS,
    "maximal-outerplanar-iso": ["fan", "zigzag", "random", "colored", "two hubs"],
    "biconnected-outerplanar-iso": [*POLYGONS, "colored", "one wide colour"],
    "outerplanar-iso": [
        *GRAPHS,
        "fan",
        "ladder",
        "colored",
        "fan on a path",
        "small strips",
        "isolated vertices",
        "two hubs",
    ],
    "outerplanar-canon": ["triangles", "path", "random", "colored", "fan", "ladder", "windmill"],
}


def shuffled(shape, rng):
    name = dict(zip(rng.sample(list(shape), len(shape)), range(len(shape)), strict=True))
    adj = [rng.sample([name[w] for w in shape[v]], len(shape[v])) for v in name]
    colors = [shape.nodes[v].get("color", 0) for v in name]
    return Graph(adj, colors=colors if any(colors) else None)


def instance(problem, family, n):
    if family not in SHAPES:
        return workload(problem, family, n)
    shape, rng = SHAPES[family](n), random.Random(n)
    if family == "one wide colour":
        shape.nodes[0]["color"] = 1 << (8 * n)
    a, b = shuffled(shape, rng), shuffled(shape, rng)
    if problem.endswith("-canon"):
        return {"graphs": [a]}
    return {"a": a, "b": b} if problem.endswith("-iso") else {"graph": a}


def per_item(problem, family, n):
    case = instance(problem, family, n)
    counts = count(problem, NAMES[problem], case, lines=True)
    graph = case.get("graph") or case.get("a") or case.get("graphs", [None])[0]
    items = graph.n + graph.entries // 2 if graph else n
    return counts.steps / items, counts.lines / items


def assert_flat(problem, family, n, steps_rise, lines_rise):
    (steps, lines), (more_steps, more_lines) = (per_item(problem, family, size) for size in (n, 16 * n))
    assert more_steps <= steps_rise * steps
    assert more_lines <= lines_rise * lines


@pytest.mark.parametrize("problem", FAMILIES)
def test_time_is_flat_on_small_inputs(problem):
    assert_flat(problem, FAMILIES[problem][0], 24, 1.5, 1.2)


@pytest.mark.long
@pytest.mark.parametrize(
    ("problem", "family"), [(each, name) for each in FAMILIES for name in FAMILIES[each]]
)
def test_time_is_flat(problem, family):
    """Steps rise a little at first, as rank and select come to scan whole blocks and matches lie farther."""
    assert_flat(problem, family, 128, 1.35, 1.2)
