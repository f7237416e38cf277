"""The isomorphism oracles against brute force, networkx and nauty."""

import random
import re
import shutil
import subprocess
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations, pairwise, permutations, product

import networkx as nx
import pytest
from graph_membership import as_networkx

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model import graph_classes
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.oracles.isomorphism import exhaustive

UNROOTED = [name for name in PROBLEMS if name.endswith("-iso") and name != "rooted-tree-iso"]


def judge(problem, answer, **instance):
    return PROBLEMS[problem].oracle.judge(instance, answer)


def says_isomorphic(problem, a, b, **roots):
    violation = judge(problem, True, a=a, b=b, **roots)
    assert violation is None or violation.rule == f"{problem}.false-yes"
    return violation is None


def problems_of(a, b):
    return [name for name in UNROOTED if PROBLEMS[name].signature.allows({"a": a, "b": b})]


def build(n, edges, directed=False, colors=None):
    return Graph(adjacency_of(n, edges, directed), directed=directed, colors=colors)


def relabelled(graph, rng):
    image = rng.sample(range(graph.n), graph.n)
    edges = [(image[u], image[v]) for u, v in graph.edges()]
    rng.shuffle(edges)
    colors = graph.colors and [graph.colors[image.index(v)] for v in range(graph.n)]
    return build(graph.n, edges, graph.directed, colors)


def is_isomorphism(image, a, b):
    ends = tuple if a.directed else frozenset
    colors_a, colors_b = (graph.colors or [0] * graph.n for graph in (a, b))
    return [colors_b[v] for v in image] == colors_a and Counter(
        ends((image[u], image[v])) for u, v in a.edges()
    ) == Counter(map(ends, b.edges()))


def networkx_says(a, b):
    converted = [as_networkx(graph) for graph in (a, b)]
    for graph, other in zip((a, b), converted, strict=True):
        nx.set_node_attributes(other, dict(enumerate(graph.colors or [0] * graph.n)), "color")
    return nx.is_isomorphic(*converted, node_match=dict.__eq__)


@cache
def atlas(most):
    return [Graph.from_networkx(graph) for graph in nx.graph_atlas_g() if len(graph) <= most]


def check_distinct_graphs(graphs, problems=None):
    """Each is isomorphic to its copy, and to no other graph with its degrees."""
    rng = random.Random(1)
    groups = defaultdict(list)
    for graph in graphs:
        groups[tuple(sorted(map(len, graph.adj)))].append(graph)
    for group in groups.values():
        for a, b in [*zip(group, group, strict=True), *pairwise(group)]:
            copy = relabelled(b, rng)
            for problem in problems or problems_of(a, b):
                assert says_isomorphic(problem, a, copy) == (a is b), (problem, a, copy)


@pytest.mark.parametrize("most", [6, pytest.param(7, marks=pytest.mark.long)])
def test_the_atlas(most):
    check_distinct_graphs(atlas(most))


def test_all_trees_on_ten_vertices():
    check_distinct_graphs(map(Graph.from_networkx, nx.nonisomorphic_trees(10)))


@pytest.mark.parametrize("directed", [False, True])
def test_tiny_multigraphs_and_all_their_mappings(directed):
    rng = random.Random(2)
    truths = Counter()
    for _ in range(250):
        n = rng.randint(1, 4)
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(2, 6))]
        colors = rng.choice([None, rng.choices((0, 1 << 70), k=n)])
        (u, v), (x, y), *rest = edges
        near = rng.choice([[(v, u), (x, y)], [(u, y), (x, v)], [(x, y), (x, y)]])
        a, b = build(n, edges, directed, colors), relabelled(build(n, near + rest, directed, colors), rng)
        valid = {image: is_isomorphism(image, a, b) for image in permutations(range(n))}
        truth = any(valid.values())
        truths[truth] += 1
        assert says_isomorphic("graph-iso", a, b) == truth
        assert (judge("graph-iso", False, a=a, b=b) is None) != truth
        assert isinstance(exhaustive.compare(a, b), list) == truth
        for image in rng.choices(list(valid), k=3):
            answer = {"isomorphic": True, "mapping": list(image)}
            assert (judge("graph-iso", answer, a=a, b=b) is None) == valid[image]
    assert min(truths[True], truths[False]) > 50


def test_unions_of_permutations_which_refinement_cannot_tell_apart():
    rng = random.Random(3)
    truths = Counter()
    for _ in range(150):
        n, directed = rng.randint(3, 6), rng.random() < 0.5
        a, b = (
            build(n, [edge for _ in range(2) for edge in enumerate(rng.sample(range(n), n))], directed)
            for _ in range(2)
        )
        truth = networkx_says(a, b)
        truths[truth] += 1
        assert says_isomorphic("graph-iso", a, b) == truth
        assert says_isomorphic("graph-iso", a, relabelled(a, rng))
    assert truths[True]
    assert truths[False]


@pytest.mark.long
def test_strongly_regular_graphs_need_backtracking():
    def torus(steps):
        cells = list(product(range(4), repeat=2))
        signed = [(sign * dx, sign * dy) for dx, dy in steps for sign in (1, -1)]
        return Graph([{(x + dx) % 4 * 4 + (y + dy) % 4 for dx, dy in signed} for x, y in cells])

    def joined(*parts):
        union = nx.disjoint_union_all(map(as_networkx, parts))
        union.add_edges_from((32, v) for v in range(32))
        return Graph.from_networkx(union)

    rook, shrikhande = torus([(0, 1), (0, 2), (1, 0), (2, 0)]), torus([(0, 1), (1, 0), (1, 1)])
    assert not says_isomorphic("graph-iso", rook, shrikhande)
    assert says_isomorphic("graph-iso", joined(rook, shrikhande), joined(shrikhande, rook))
    assert not says_isomorphic("graph-iso", joined(shrikhande, shrikhande), joined(shrikhande, rook))


def test_a_wrong_turn_is_found_out_late_and_taken_back():
    """Cycles under one hub: refinement sees no lengths, and only the last cycles differ."""

    def wheels(*lengths):
        graph = nx.disjoint_union_all(map(nx.cycle_graph, lengths))
        graph.add_edges_from(("hub", v) for v in list(graph))
        return Graph.from_networkx(graph)

    rng = random.Random(6)
    shapes = [(3, 3, 3, 4), (3, 3, 7), (3, 4, 6), (3, 5, 5), (4, 4, 5)]
    for first, second, _ in product(shapes, shapes, range(2)):
        a, b = relabelled(wheels(*first), rng), relabelled(wheels(*second), rng)
        assert says_isomorphic("graph-iso", a, b) == (first == second)


def test_two_colours_swapped():
    rng = random.Random(4)
    truths = Counter()
    for graph in [graph for graph in atlas(6)[4:] * 2 if not graph_classes.not_outerplanar(graph)]:
        colors = rng.choices((0, 0, 5), k=graph.n)
        a = Graph(graph.adj, colors=colors)
        u, v = rng.sample(range(graph.n), 2)
        colors[u], colors[v] = colors[v], colors[u]
        b = relabelled(Graph(graph.adj, colors=colors), rng)
        truth = networkx_says(a, b)
        truths[truth] += 1
        for problem in problems_of(a, b):
            assert says_isomorphic(problem, a, b) == truth, (problem, a, b)
    assert min(truths[True], truths[False]) > 50


def test_every_pair_of_roots_and_the_subtrees_that_are_blamed():
    def subtrees(graph, root):
        tree = nx.bfs_tree(as_networkx(graph), root)
        forms = {}
        for v in reversed(list(tree)):
            forms[v] = tuple(sorted(forms[child] for child in tree[v]))
        return forms

    rooted = [
        (graph, root, subtrees(graph, root))
        for graph in map(Graph.from_networkx, nx.nonisomorphic_trees(7))
        for root in range(7)
    ]
    blamed = 0
    for (a, root_a, in_a), (b, root_b, in_b) in combinations(rooted, 2):
        if sorted(map(len, a.adj)) != sorted(map(len, b.adj)):
            continue
        violation = judge("rooted-tree-iso", True, a=a, b=b, root_a=root_a, root_b=root_b)
        assert (violation is None) == (in_a[root_a] == in_b[root_b])
        if found := re.search(r"at (.)'s vertex (\d+) .* occurs (\d+) .* and (\d+)", str(violation)):
            form = {"a": in_a, "b": in_b}[found[1]][int(found[2])]
            counts = [list(forms.values()).count(form) for forms in (in_a, in_b)]
            assert counts == [int(found[3]), int(found[4])]
            assert counts[0] != counts[1]
            blamed += 1
    assert blamed > 50


def geng(*arguments):
    program = shutil.which("nauty-geng") or shutil.which("geng") or pytest.skip("nauty is not installed")
    lines = subprocess.run([program, "-q", *arguments], capture_output=True, check=True).stdout.split()
    return [Graph.from_networkx(nx.from_graph6_bytes(line)) for line in lines]


@pytest.mark.parametrize(("arguments", "count"), [(("-d3", "-D3", "12"), 94), (("-d4", "-D4", "10"), 60)])
def test_nautys_regular_graphs(arguments, count):
    graphs = geng(*arguments)
    assert len(graphs) == count
    check_distinct_graphs(graphs, ["graph-iso"])


@pytest.mark.parametrize(
    ("n", "count"),
    [(6, 80), *(pytest.param(*case, marks=pytest.mark.long) for case in [(8, 1150), (9, 5291)])],
)
def test_nautys_outerplanar_graphs(n, count):
    graphs = [graph for graph in geng(str(n), f"0:{2 * n - 3}") if not graph_classes.not_outerplanar(graph)]
    assert len(graphs) == count
    check_distinct_graphs(graphs)


def test_centres_and_heights():
    for graph in [graph for graph in atlas(6) if not graph_classes.not_tree(graph)]:
        converted = as_networkx(graph)
        for answer in [list(some) for size in range(4) for some in permutations(range(graph.n), size)]:
            right = set(answer) == set(nx.center(converted)) if len(answer) < 3 else False
            assert (judge("tree-center", answer, graph=graph) is None) == right
        for root in range(graph.n):
            levels = list(nx.topological_generations(nx.bfs_tree(converted, root).reverse()))
            assert judge("tree-heights", levels, graph=graph, root=root) is None
            for v, target in product(range(graph.n), range(len(levels))):
                moved = [[u for u in level if u != v] for level in levels]
                moved[target].append(v)
                assert (judge("tree-heights", moved, graph=graph, root=root) is None) == (v in levels[target])


def test_blocks():
    rng = random.Random(5)
    for graph in [relabelled(graph, rng) for graph in atlas(6)]:
        converted = as_networkx(graph)
        parts = [*nx.biconnected_components(converted), set(nx.articulation_points(converted))]
        for index, toggled in [(0, set()), *product(range(len(parts)), [{v} for v in range(graph.n)])]:
            *blocks, cuts = [list(part ^ toggled if i == index else part) for i, part in enumerate(parts)]
            assert (judge("blocks", {"blocks": blocks, "cuts": cuts}, graph=graph) is None) == (not toggled)


def test_a_polygon_has_just_its_rotations_and_reflections():
    for graph in [graph for graph in atlas(5) if not graph_classes.not_biconnected_outerplanar(graph)]:
        orders = map(list, permutations(range(graph.n)))
        accepted = [order for order in orders if judge("outer-cycle", order, graph=graph) is None]
        assert len(accepted) == 2 * graph.n
        assert all(nx.is_path(as_networkx(graph), order + order[:1]) for order in accepted)


def test_rotations():
    for values in [list(values) for n in range(1, 7) for values in product((-1, 0, 1), repeat=n)]:
        rotations = [values[start:] + values[:start] for start in range(len(values))]
        for start, rotation in enumerate(rotations):
            assert (judge("min-rotation", start, values=values) is None) == (rotation == min(rotations))
