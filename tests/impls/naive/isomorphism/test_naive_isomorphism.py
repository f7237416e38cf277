"""The naive isomorphism tier against networkx, and on graphs too deep or symmetric for a careless one."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, product

import networkx as nx
import pytest

from bitwitness.impls.naive.isomorphism.biconnected_outerplanar import biconnected_outerplanar_iso
from bitwitness.impls.naive.isomorphism.blocks import blocks
from bitwitness.impls.naive.isomorphism.center import tree_center
from bitwitness.impls.naive.isomorphism.forests import forest_iso
from bitwitness.impls.naive.isomorphism.general import graph_iso
from bitwitness.impls.naive.isomorphism.heights import tree_heights
from bitwitness.impls.naive.isomorphism.maximal_outerplanar import maximal_outerplanar_iso
from bitwitness.impls.naive.isomorphism.outer_cycle import outer_cycle
from bitwitness.impls.naive.isomorphism.outerplanar import outerplanar_iso
from bitwitness.impls.naive.isomorphism.rotation import min_rotation
from bitwitness.impls.naive.isomorphism.trees import rooted_tree_iso, tree_iso
from bitwitness.model import graph_classes as classes
from bitwitness.model.graph import Graph, adjacency_of

CLASSES = {
    tree_iso: classes.not_tree,
    forest_iso: classes.not_forest,
    maximal_outerplanar_iso: classes.not_maximal_outerplanar,
    biconnected_outerplanar_iso: classes.not_biconnected_outerplanar,
    outerplanar_iso: classes.not_outerplanar,
    graph_iso: classes.not_simple,
}


@cache
def atlas(objection):
    """Every graph of a class with up to 7 vertices, once."""
    return [graph for graph in map(Graph.from_networkx, nx.graph_atlas_g()) if not objection(graph)]


def colors(graph):
    return graph.colors or [0] * graph.n


def shuffled(graph, rng, palette=None):
    """A relabelled copy, with the colours `palette` if given."""
    old = rng.sample(range(graph.n), graph.n)
    new = {u: v for v, u in enumerate(old)}
    adj = [[new[v] for v in rng.sample(graph.adj[u], len(graph.adj[u]))] for u in old]
    palette = palette or graph.colors
    return Graph(adj, directed=graph.directed, colors=palette and [palette[u] for u in old])


def to_networkx(graph, multi=False):
    result = nx.MultiDiGraph() if multi else nx.Graph()
    result.add_nodes_from((v, {"color": color}) for v, color in enumerate(colors(graph)))
    result.add_edges_from((u, v) for u, row in enumerate(graph.adj) for v in row)
    return result


def expected(a, b, multi=False):
    return nx.is_isomorphic(to_networkx(a, multi), to_networkx(b, multi), node_match=dict.__eq__)


def proves(answer, a, b):
    """Whether the answer is a yes, whose mapping must then be an isomorphism."""
    if answer is False:
        return False
    mapping = answer["mapping"]
    assert answer["isomorphic"] is True
    assert sorted(mapping) == list(range(b.n))
    assert [sorted(mapping[v] for v in row) for row in a.adj] == [sorted(b.adj[v]) for v in mapping]
    palette = colors(b)
    assert colors(a) == [palette[v] for v in mapping]
    return True


@pytest.mark.parametrize("solve", CLASSES)
def test_atlas_graphs_match_their_copies_and_no_other(solve):
    rng, graphs = random.Random(1), atlas(CLASSES[solve])
    latest = {}
    for a in graphs[:: 3 if solve is graph_iso else 1]:
        b = shuffled(a, rng)
        assert proves(solve(a, b), a, b)
        degrees = tuple(sorted(map(len, a.adj)))
        for other in (latest.get(degrees), graphs[0]):
            assert other is None or other is a or solve(a, other) is False
        latest[degrees] = b


@pytest.mark.parametrize("solve", CLASSES)
def test_colored_graphs_agree_with_networkx(solve):
    rng, seen = random.Random(2), Counter()
    for graph in rng.choices(atlas(CLASSES[solve]), k=120):
        palette = rng.choices([0, 2**70], k=graph.n)
        a, b = shuffled(graph, rng, palette), shuffled(graph, rng, rng.sample(palette, graph.n))
        seen[truth := expected(a, b)] += 1
        assert proves(solve(a, b), a, b) == truth
    assert min(seen[True], seen[False]) > 10


def test_multigraphs_agree_with_networkx():
    rng, seen = random.Random(3), Counter()
    for _ in range(300):
        n, directed = rng.randint(1, 5), rng.random() < 0.5
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(1, 8))]
        a = Graph(adjacency_of(n, edges, directed), directed=directed)
        edges[0] = rng.choice([edges[0][::-1], edges[-1], (0, 0)])
        b = shuffled(Graph(adjacency_of(n, edges, directed), directed=directed), rng)
        seen[truth := expected(a, b, multi=True)] += 1
        assert proves(graph_iso(a, b), a, b) == truth
    assert min(seen[True], seen[False]) > 50


def test_backtracking_separates_what_refinement_cannot():
    rook = nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4))
    shrikhande = nx.grid_2d_graph(4, 4, periodic=True)
    shrikhande.add_edges_from(((x, y), ((x + 1) % 4, (y + 1) % 4)) for x, y in product(range(4), repeat=2))
    triangle, hexagon = nx.cycle_graph(3), nx.cycle_graph(6)
    pairs = [
        (rook, shrikhande),
        (nx.disjoint_union(rook, shrikhande), nx.disjoint_union(rook, rook)),
        (nx.disjoint_union_all([triangle] * 12), nx.disjoint_union_all([triangle] * 10 + [hexagon])),
    ]
    rng = random.Random(4)
    for pair in pairs:
        a, b = map(Graph.from_networkx, pair)
        copy = shuffled(a, rng)
        assert graph_iso(a, b) is False
        assert proves(graph_iso(a, copy), a, copy)


def test_roots_centers_and_heights_agree_with_networkx():
    for tree in atlas(classes.not_tree):
        reference = to_networkx(tree)
        assert sorted(tree_center(tree)) == sorted(nx.center(reference))
        for root in range(tree.n):
            down = nx.bfs_tree(reference, root)
            heights = [(v, max(nx.shortest_path_length(down, v).values())) for v in range(tree.n)]
            assert (
                sorted((v, h) for h, level in enumerate(tree_heights(tree, root)) for v in level) == heights
            )
        marked = [Graph(tree.adj, colors=[int(v == root) for v in range(tree.n)]) for root in range(tree.n)]
        for u, v in combinations(range(tree.n), 2):
            answer = rooted_tree_iso(tree, tree, u, v)
            assert proves(answer, marked[u], marked[v]) == expected(marked[u], marked[v])


def test_blocks_agree_with_networkx():
    rng = random.Random(5)
    for graph in (shuffled(graph, rng) for graph in atlas(classes.not_simple)[::2]):
        answer, reference = blocks(graph), to_networkx(graph)
        assert sorted(map(sorted, answer["blocks"])) == sorted(
            map(sorted, nx.biconnected_components(reference))
        )
        assert sorted(answer["cuts"]) == sorted(nx.articulation_points(reference))


def test_outer_cycles_are_hamiltonian():
    rng = random.Random(6)
    for graph in (shuffled(graph, rng) for graph in atlas(classes.not_biconnected_outerplanar) * 5):
        cycle = outer_cycle(graph)
        assert sorted(cycle) == list(range(graph.n))
        assert all(cycle[index - 1] in graph.adj[v] for index, v in enumerate(cycle))


def test_every_short_word_gets_its_least_rotation():
    for word in (list(word) for length in range(1, 8) for word in product((-1, 0, 1), repeat=length)):
        rotations = [word[start:] + word[:start] for start in range(len(word))]
        assert rotations[min_rotation(word)] == min(rotations)


@pytest.mark.parametrize("solve", CLASSES)
def test_graphs_deeper_than_the_call_stack(solve):
    n = 1500
    edges = [(v, v + 1) for v in range(n - 1)]
    if solve in (maximal_outerplanar_iso, biconnected_outerplanar_iso):
        edges += [(v, v + 2) for v in range(n - 2)]
    a = Graph(adjacency_of(n, edges))
    b = shuffled(a, random.Random(7))
    assert proves(solve(a, b), a, b)
