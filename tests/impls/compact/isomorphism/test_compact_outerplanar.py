import random
from functools import cache
from itertools import combinations, product

import networkx as nx
import pytest

from bitwitness.impls.compact.isomorphism import IMPLEMENTATIONS
from bitwitness.impls.compact.isomorphism.biconnected_outerplanar import Polygon
from bitwitness.impls.compact.isomorphism.rotation import least_start
from bitwitness.model.graph import Graph
from bitwitness.model.problems.canon import joined_forms
from bitwitness.model.problems.isomorphism import BLOCKS
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit

BUILTINS = {builtin.problem: builtin for builtin in IMPLEMENTATIONS}
MAXIMAL, BICONNECTED, GENERAL = "maximal-outerplanar-iso", "biconnected-outerplanar-iso", "outerplanar-iso"


def run(problem, **instance):
    space, builtin = Workspace(), BUILTINS[problem]
    answer = builtin.run(instance, space)
    answer = answer if isinstance(answer, int) else list(answer)
    assert space.bits == 0
    assert space.peak_bits <= builtin.bound(**instance)
    return answer


def shuffled(graph, rng, colors=None):
    """A copy with its vertices renamed and its lists in any order."""
    order = rng.sample(list(graph), len(graph))
    name = {v: number for number, v in enumerate(order)}
    adj = [rng.sample([name[w] for w in graph[v]], len(graph[v])) for v in order]
    return Graph(adj, colors=colors and [colors[v] for v in order])


def to_networkx(graph):
    result = nx.Graph(dict(enumerate(graph.adj)))
    nx.set_node_attributes(result, dict(enumerate(graph.colors or [0] * graph.n)), "color")
    return result


def isomorphic(a, b):
    return nx.is_isomorphic(to_networkx(a), to_networkx(b), node_match=dict.__eq__)


def degrees(graph):
    return tuple(sorted(degree for _, degree in graph.degree))


@cache
def atlas():
    return nx.graph_atlas_g()


@cache
def small_outerplanar():
    def with_apex(graph):
        return nx.Graph([*graph.edges, *((-1, v) for v in graph)])

    sparse = (graph for graph in atlas() if graph.size() <= max(0, 2 * len(graph) - 3))
    return [graph for graph in sparse if nx.is_planar(with_apex(graph))]


def small(problem):
    graphs = small_outerplanar()
    if problem != GENERAL:
        graphs = [graph for graph in graphs if len(graph) > 2 and nx.is_biconnected(graph)]
    return [graph for graph in graphs if problem != MAXIMAL or graph.size() == 2 * len(graph) - 3]


def polygon(n, rng, density):
    graph, corners = nx.cycle_graph(n), list(range(n))
    while len(corners) > 3:
        place = rng.randrange(len(corners))
        del corners[place]
        if rng.random() < density:
            graph.add_edge(corners[place - 1], corners[place % len(corners)])
    return graph


def glued(blocks, rng):
    graph = nx.empty_graph(1)
    for _ in range(blocks):
        block, n = polygon(rng.randint(2, 7), rng, rng.random()), len(graph)
        names = [rng.randrange(n), *range(n, n + 7)] if rng.random() < 0.9 else range(n, n + 7)
        graph.add_edges_from((names[u], names[v]) for u, v in block.edges)
    return graph


def fan(n):
    return nx.Graph([*nx.path_graph(n).edges, *((0, v) for v in range(2, n))])


def windmill(n):
    return nx.Graph([*nx.star_graph(n - 1).edges, *((v, v + 1) for v in range(1, n - 1, 2))])


def test_every_short_string_gets_a_least_rotation():
    for length in range(1, 8):
        for values in product(range(3), repeat=length):
            start = run("min-rotation", values=values)
            assert values[start:] + values[:start] == min(values[i:] + values[:i] for i in range(length))


@pytest.mark.parametrize("text", ["a" * 500, "b" * 499 + "a", "ab" * 249 + "aa", "ba" * 250])
def test_duval_compares_linearly_often(text):
    calls = []
    least_start(len(text), lambda i, j: calls.append(i) or ord(text[i]) - ord(text[j]))
    assert len(calls) <= 4 * len(text)


def test_blocks_of_every_graph_up_to_seven_vertices():
    rng = random.Random(1)
    for shape in atlas():
        graph = shuffled(shape, rng)
        answer, truth = BLOCKS.collect(run("blocks", graph=graph)), to_networkx(graph)
        assert sorted(map(sorted, answer["blocks"])) == sorted(map(sorted, nx.biconnected_components(truth)))
        assert answer["cuts"] == sorted(nx.articulation_points(truth))


def test_the_outer_cycle_is_a_hamilton_cycle():
    rng = random.Random(2)
    for shape in small(BICONNECTED) * 5 + [polygon(rng.randint(8, 90), rng, rng.random()) for _ in range(40)]:
        graph = shuffled(shape, rng)
        cycle = run("outer-cycle", graph=graph)
        assert sorted(cycle) == list(range(graph.n))
        assert all(cycle[place - 1] in graph.adj[v] for place, v in enumerate(cycle))


@pytest.mark.parametrize(
    ("problem", "most", "count"),
    [
        (MAXIMAL, 7, 10),
        (BICONNECTED, 7, 35),
        (GENERAL, 6, 123),
        pytest.param(GENERAL, 7, 400, marks=pytest.mark.long),
    ],
)
def test_every_small_graph(problem, most, count):
    """Each matches a copy of itself, and not the next with the same degrees."""
    rng, last = random.Random(3), {}
    shapes = [shape for shape in small(problem) if len(shape) <= most]
    assert len(shapes) == count
    for shape in shapes:
        assert run(problem, a=shuffled(shape, rng), b=shuffled(shape, rng)) is True
        if other := last.get(degrees(shape)):
            assert run(problem, a=shuffled(shape, rng), b=shuffled(other, rng)) is False
        last[degrees(shape)] = shape


@pytest.mark.long
def test_every_pair_up_to_seven_vertices_with_equal_degrees():
    rng = random.Random(4)
    for a, b in combinations(small(GENERAL), 2):
        if a.size() == b.size() and degrees(a) == degrees(b):
            assert not run(GENERAL, a=shuffled(a, rng), b=shuffled(b, rng))


@pytest.mark.parametrize("problem", [MAXIMAL, BICONNECTED, GENERAL])
def test_colours_that_are_swapped_or_differ_in_one_bit(problem):
    rng, verdicts = random.Random(5), []
    for _ in range(40):
        shape = rng.choice(small(problem)[3:])
        palette = rng.choice([(0, 1), (5, 6, 7), (1 << 200, (1 << 200) + 1), (0, 1 << 64)])
        colors = [rng.choice(palette) for _ in shape]
        a, (u, v) = shuffled(shape, rng, colors), rng.sample(list(shape), 2)
        colors[u], colors[v] = colors[v], colors[u]
        b = shuffled(shape, rng, colors)
        verdicts.append(run(problem, a=a, b=b))
        assert verdicts[-1] == isomorphic(a, b)
    assert 5 < sum(verdicts) < 35


@pytest.mark.parametrize("problem", [MAXIMAL, BICONNECTED, GENERAL])
def test_no_colours_are_all_zero_and_sizes_may_differ(problem):
    rng = random.Random(6)
    plain = shuffled(fan(5), rng)
    assert run(problem, a=plain, b=shuffled(fan(5), rng, [0] * 5))
    assert not run(problem, a=plain, b=shuffled(fan(5), rng, [0, 0, 1, 0, 0]))
    assert not run(problem, a=plain, b=shuffled(fan(6), rng))


def test_a_symmetric_block_is_read_after_what_hangs_below_it():
    rng, tree = random.Random(7), nx.Graph([(0, 3), (0, 4), (1, 4), (2, 4)])
    assert all(run(GENERAL, a=shuffled(tree, rng), b=shuffled(tree, rng)) for _ in range(12))


def test_a_block_below_the_centre_keeps_its_chords_and_may_be_mirrored():
    def hung(chord, leaf):
        graph = nx.Graph([*nx.cycle_graph(6).edges, chord, (leaf, 6)])
        nx.add_path(graph, [0, *range(7, 13)])
        return shuffled(graph, rng)

    rng = random.Random(8)
    for chord in [(0, 2), (0, 3), (1, 3), (1, 4), (1, 5)]:
        mirrored = (-chord[0] % 6, -chord[1] % 6)
        assert run(GENERAL, a=hung(chord, 1), b=hung(mirrored, 5))
        assert run(GENERAL, a=hung(chord, 1), b=hung(mirrored, 1)) == ({*chord} == {*mirrored})


def test_larger_graphs_of_many_blocks():
    rng = random.Random(9)
    for _ in range(3):
        shape = glued(20, rng)
        colors = [rng.randrange(2) for _ in shape]
        assert run(GENERAL, a=shuffled(shape, rng), b=shuffled(shape, rng))
        assert run(GENERAL, a=shuffled(shape, rng, colors), b=shuffled(shape, rng, colors))


def forms_of(graphs):
    return joined_forms(run("outerplanar-canon", graphs=graphs))


@pytest.mark.parametrize("most", [5, pytest.param(7, marks=pytest.mark.long)])
def test_every_small_graph_has_one_form_of_its_own_in_any_list(most):
    rng, shapes = random.Random(14), [shape for shape in small(GENERAL) if len(shape) <= most]
    forms = forms_of([shuffled(shape, rng) for shape in shapes])
    assert len(set(forms)) == len(shapes)
    assert [forms_of([shuffled(shape, rng)])[0] for shape in shapes] == forms


@pytest.mark.parametrize(
    "shape", [fan(5), nx.cycle_graph(4), nx.path_graph(3), windmill(5), nx.empty_graph(2)]
)
def test_forms_tell_colourings_apart(shape):
    rng = random.Random(15)
    graphs = [shuffled(shape, rng, [rng.choice((0, 0, 1, 1 << 70)) for _ in shape]) for _ in range(8)]
    graphs += [shuffled(shape, rng), shuffled(shape, rng, [0] * len(shape))]
    for (a, first), (b, second) in combinations(zip(graphs, forms_of(graphs), strict=True), 2):
        assert (first == second) == isomorphic(a, b)


def test_a_list_of_no_graphs_has_no_forms():
    assert forms_of([]) == []


def test_a_vertex_is_not_a_block_with_the_same_children():
    """Two leaves below a vertex, and a triangle's two corners below its block, are both two numbers."""

    def hung(cherries, triangles):
        graph = nx.star_graph(2)
        nx.add_path(graph, [1, 3, 4, 5])
        nx.add_path(graph, [2, 6, 7, 8])
        for head, new in ((4, 9), (7, 12)):
            graph.add_edges_from([(head, new), (new, new + 1), (new, new + 2)] * (head in cherries))
            graph.add_edges_from([(head, new), (new, new + 1), (new + 1, head)] * (head in triangles))
        return shuffled(graph, rng)

    rng = random.Random(16)
    forms = forms_of([hung((4, 7), ()), hung((), (4, 7)), hung((4,), (7,)), hung((7,), (4,))])
    assert len(set(forms)) == 3
    assert forms[2] == forms[3]


def test_a_canonical_form_ignores_start_and_direction():
    shape, forms = polygon(9, random.Random(10), 0.6), set()
    for start, step in product(range(9), (1, -1)):
        order = [(start + step * offset) % 9 for offset in range(9)]
        before = [sum(w in order[:place] for w in shape[v]) for place, v in enumerate(order)]
        ends = [(count, len(shape[v]) - count) for count, v in zip(before, order, strict=True)]
        string = Polygon(Workspace(), 2 * shape.size(), ends, order.copy)
        string.index()
        forms.add(tuple(string.canonical_form()))
    assert len(forms) == 1


@pytest.mark.parametrize("problem", [BICONNECTED, GENERAL])
def test_few_enough_buffers_are_held_at_once_to_pass_the_audit(problem):
    rng, colors = random.Random(13), [v % 7 for v in range(24)]
    instance = {"a": shuffled(fan(24), rng, colors), "b": shuffled(fan(24), rng, colors)}
    assert run(problem, **instance)
    assert audit(BUILTINS[problem], instance).passed
