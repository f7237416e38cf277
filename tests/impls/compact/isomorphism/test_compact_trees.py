import random
from itertools import combinations_with_replacement, pairwise, product

import networkx
import pytest

from bitwitness.impls.compact.isomorphism import IMPLEMENTATIONS
from bitwitness.model.graph import Graph
from bitwitness.model.problems.canon import joined_forms
from bitwitness.model.workspace import Workspace

BUILTINS = {builtin.problem: builtin for builtin in IMPLEMENTATIONS}
SHAPES = {
    "path": lambda v: v - 1,
    "star": lambda v: 0,
    "binary": lambda v: (v - 1) // 2,
    "spider": lambda v: v - 1 if v % 4 != 1 else 0,
}


def solve(problem, **instance):
    builtin, space = BUILTINS[problem], Workspace()
    answer = builtin.run(instance, space)
    answer = answer if type(answer) is bool else list(answer)
    assert space.bits == 0
    assert space.peak_bits <= builtin.bound(**instance)
    return answer


def shuffled(n, edges, colors=None, seed=0):
    """The graph under new names, and those names."""
    rng, adj = random.Random(seed), [[] for _ in range(n)]
    names = rng.sample(range(n), n)
    for u, v in rng.sample(list(edges), len(edges)):
        adj[names[u]].append(names[v])
        adj[names[v]].append(names[u])
    colors = colors and [color for _, color in sorted(zip(names, colors, strict=True))]
    return Graph(adj, colors=colors), names


def test_all_pairs_of_trees_on_eight_vertices():
    trees = [tree.edges for tree in networkx.nonisomorphic_trees(8)]
    for (i, a), (j, b) in combinations_with_replacement(enumerate(trees), 2):
        assert solve("tree-iso", a=shuffled(8, a, seed=j)[0], b=shuffled(8, b, seed=99 + i)[0]) == (i == j)


def test_all_pairs_of_forests_on_six_vertices():
    forests = [graph.edges for graph in networkx.graph_atlas_g()[53:209] if networkx.is_forest(graph)]
    assert len(forests) == 20
    for (i, a), (j, b) in combinations_with_replacement(enumerate(forests), 2):
        assert solve("forest-iso", a=shuffled(6, a, seed=j)[0], b=shuffled(6, b, seed=99 + i)[0]) == (i == j)


def test_a_new_node_is_not_taken_for_a_centre():
    # With a node put into each central edge, both are paths of three with the same colours.
    a = Graph([[1], [0, 2], [1], [4], [3]], colors=[1, 0, 1, 2, 2])
    b = Graph([[1], [0, 2], [1], [4], [3]], colors=[2, 0, 2, 1, 1])
    assert not solve("forest-iso", a=a, b=b)


def test_empty_forests_and_missing_colours():
    assert solve("forest-iso", a=Graph([]), b=Graph([], colors=[]))
    assert not solve("forest-iso", a=Graph([]), b=Graph([[]]))
    assert solve("tree-iso", a=Graph([[1], [0]]), b=Graph([[1], [0]], colors=[0, 0]))
    assert not solve("tree-iso", a=Graph([[1], [0]]), b=Graph([[1], [0]], colors=[0, 1]))


def test_roots_of_a_path_match_only_their_mirror_images():
    path = Graph.from_networkx(networkx.path_graph(5))
    for u, v in product(range(5), repeat=2):
        assert solve("rooted-tree-iso", a=path, b=path, root_a=u, root_b=v) == (v in (u, 4 - u))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("digits", [1, 12, 200])
def test_one_changed_colour_bit_is_seen(shape, digits):
    n, rng = 200, random.Random(digits)
    edges, colors = [(v, SHAPES[shape](v)) for v in range(1, n)], [rng.getrandbits(digits) for _ in range(n)]
    a = shuffled(n, edges, colors, 1)[0]
    assert solve("tree-iso", a=a, b=shuffled(n, edges, colors, 2)[0])
    colors[-1] ^= 1 << (digits // 2)
    assert not solve("tree-iso", a=a, b=shuffled(n, edges, colors, 2)[0])


@pytest.mark.parametrize("shape", SHAPES)
def test_centres_and_heights_across_groups_of_the_choice_dictionary(shape):
    n, parent = 4200, SHAPES[shape]
    graph, names = shuffled(n, [(v, parent(v)) for v in range(1, n)])
    heights = [0] * n
    for v in range(n - 1, 0, -1):
        heights[parent(v)] = max(heights[parent(v)], heights[v] + 1)
    found = solve("tree-heights", graph=graph, root=names[0])
    assert [height for _, height in found] == sorted(heights)
    assert dict(found) == dict(zip(names, heights, strict=True))
    center = {"path": [2099, 2100], "star": [0], "binary": [0, 1], "spider": [0]}[shape]
    assert sorted(solve("tree-center", graph=graph)) == sorted(names[v] for v in center)


def test_all_heights_share_one_table_for_sorting():
    class Counting(Workspace):
        tables = 0

        def charge(self, name, *details):
            self.tables += name == "digit counts"
            super().charge(name, *details)

    spider, space = shuffled(201, [(v, max(v - 10, 0)) for v in range(1, 201)])[0], Counting()
    assert BUILTINS["tree-iso"].run({"a": spider, "b": spider}, space)
    assert space.tables == 1


def canonical_form(graph):
    return "".join(piece for piece, _ in solve("tree-canon", graphs=[graph]))


def test_a_tree_has_one_form_in_any_list_and_shares_it_with_no_other():
    trees = [(1, [])] + [(n, tree.edges) for n in range(2, 10) for tree in networkx.nonisomorphic_trees(n)]
    forms = [canonical_form(shuffled(n, edges)[0]) for n, edges in trees]
    assert len(set(forms)) == len(trees) == 95
    assert joined_forms(solve("tree-canon", graphs=[shuffled(*tree, seed=1)[0] for tree in trees])) == forms


def test_forms_of_coloured_paths_agree_just_for_mirror_images():
    rows = [row for n in (1, 2, 3) for row in product([0, 1, 1 << 70], repeat=n)]
    forms = {
        row: canonical_form(shuffled(len(row), [*pairwise(range(len(row)))], list(row))[0]) for row in rows
    }
    for a, b in product(rows, repeat=2):
        assert (forms[a] == forms[b]) == (a in (b, b[::-1]))
    assert canonical_form(Graph([[1], [0]])) == forms[0, 0]
