"""Difference codes, the graph, the cardinal tree and the mesh: their strings, and their bounds."""

from itertools import combinations, permutations, product
from math import log2
from random import Random

import pytest

from bitwitness.impls.compact.dictionaries import cardinal_tree, mesh
from bitwitness.impls.compact.dictionaries.differences import fold, join, split, unfold
from bitwitness.impls.compact.dictionaries.dynamic_graph import DynamicGraph
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.model.labellings.separator import separator_labels
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.workspace import Workspace


def string_bits(dictionary):
    return sum(key.bit_length() + data.bit_length() - 2 for key, data in dictionary.items())


def test_codes_round_trip_at_their_stated_length():
    for a, b in product([0, 1, -1, 2, -2, 3, -4, 2**64 - 1, -(2**64)], repeat=2):
        string = join(fold(a), fold(b))
        assert [unfold(code) for code in split(string)] == [a, b]
        assert string.bit_length() - 1 == a.bit_length() + 2 * b.bit_length() + 1


def test_graph_rings_after_each_op():
    rng, space, vertices = Random(1), Workspace(), [0, 1, 2, 77, 2**30 - 1]
    graph, model = DynamicGraph(space, "arcs", 2**30), {u: [] for u in vertices}
    for step in range(600):
        u, v = rng.sample(vertices, 2)
        if rng.random() < (0.8, 0.1)[step // 100 % 2]:
            graph.add(u, v)
            model[u] = model[u] if v in model[u] else [v, *model[u]]
        else:
            graph.delete(u, v)
            model[u] = [w for w in model[u] if w != v]
        assert list(graph.neighbors(u)) == model[u]
        assert [graph.first(u), *(graph.next(u, w) for w in model[u])] == [*model[u], None]
        assert (graph.adjacent(u, v), graph.adjacent(u, u)) == (v in model[u], False)
        entries = sum(len(row) + 1 for row in model.values() if row)
        content = sum((a - b).bit_length() for a in model for b in model[a])
        assert (len(graph._arcs), string_bits(graph._arcs)) == (entries, 31 * entries + 4 * content)
    with pytest.raises(ValueError, match="loop"):
        graph.add(0, 0)
    graph.release()
    assert space.bits == 0


def tree_trace(parents, labels):
    slots, ops = [0] * len(parents), []
    for node in range(1, len(parents)):
        parent = labels[parents[node]]
        ops.append(["attach", parent, slots[parent], labels[node]])
        slots[parent] += 1
    ops += [["detach", op[3]] for op in reversed(ops)]
    return {"slots": slots, "root": labels[0], "ops": ops}


@pytest.mark.parametrize(
    "parent", [lambda v: v - 1, lambda v: 0, lambda v: (v - 1) // 3, lambda v: Random(v).randrange(v)]
)
def test_only_separator_labels_get_the_bound_without_differences(parent):
    parents = [0] + [parent(v) for v in range(1, 1000)]
    labels = separator_labels(Graph(adjacency_of(1000, list(enumerate(parents))[1:])))
    instance = tree_trace(parents, labels)
    assert cardinal_tree.cardinal_tree_formula(instance) is cardinal_tree.separator_tree_bits
    for held in tree_history(instance):
        assert held.spans <= 2 * held.content + cardinal_tree.SPANS_PER_LABEL * 1000
    Random(0).shuffle(labels)
    assert (
        cardinal_tree.cardinal_tree_formula(tree_trace(parents, labels)) is cardinal_tree.cardinal_tree_bits
    )


def test_the_separator_constant_covers_its_series():
    def excess(j):
        return max(0, j - 2) + max(k * (j - 2 * log2(1 + k)) for k in range(2 ** ((j + 1) >> 1)))

    assert 2.4 < sum(excess(j) / 2 ** (j - 1) for j in range(1, 31)) < cardinal_tree.SPANS_PER_LABEL


def test_tree_with_node_zero_and_the_last_slot():
    tree, last = cardinal_tree.CardinalTree(Workspace(), "tree", 2), 2**30 - 1
    tree.attach(1, last, 0)
    assert (tree.child(1, last), tree.child(1, 0), tree.parent(0), tree.parent(1)) == (0, None, 1, None)
    tree.detach(0)
    tree.detach(0)
    assert (tree.child(1, last), tree.parent(0), len(tree._children), len(tree._parents)) == (
        None,
        None,
        0,
        0,
    )


def kuhn_mesh(dimension, side):
    """Each cube of a grid, cut along its diagonal."""
    steps = [(side + 1) ** axis for axis in range(dimension)]
    for cell, order in product(product(range(side), repeat=dimension), permutations(steps)):
        start = sum(x * step for x, step in zip(cell, steps, strict=True))
        yield [start + sum(order[:count]) for count in range(dimension + 1)]


def mesh_trace(dimension, size, simplices):
    return {"dimension": dimension, "size": size, "ops": [["insert", each] for each in simplices]}


@pytest.mark.parametrize(("dimension", "side"), [(2, 7), (3, 3)])
@pytest.mark.parametrize("scattered", [False, True])
def test_mesh_strings_fit_the_sum_over_faces(dimension, side, scattered):
    names = [0, 2**30 - 1, *Random(2).sample(range(1, 2**30 - 1), 62)] if scattered else range(64)
    simplices = [[names[v] for v in corners] for corners in kuhn_mesh(dimension, side)]
    size = max(names) + 1
    instance, structure = mesh_trace(dimension, size, simplices), mesh.Mesh(Workspace(), "faces", size)
    for simplex in simplices * 2:
        structure.insert(simplex)
    *_, held = mesh_history(instance)
    assert len(structure._faces) == held.entries
    labels = held.entries * (size - 1).bit_length()
    assert string_bits(structure._faces) <= labels + (2 * dimension + 1.5) * held.spans
    if dimension == 3:
        assert mesh.mesh_formula(instance) is not mesh.face_bits
        assert held.spans <= 2 * mesh.link_degeneracy(simplices) * held.content + held.entries
    else:
        assert held.spans == held.content
    for simplex in simplices:
        assert simplex[0] in structure.find(simplex[1:])
        structure.delete(simplex)
        structure.delete(simplex)
        assert simplex[0] not in structure.find(simplex[1:])
    assert len(structure._faces) == 0


def test_an_abstract_complex_can_outgrow_the_sum_over_edges():
    # Every triple lies in exactly one of these quadruples: n^3 faces on n^2 edges.
    blocks = [[a, b, c, a ^ b ^ c] for a, b, c in combinations(range(64), 3) if a ^ b ^ c > c]
    instance = mesh_trace(3, 64, blocks)
    *_, held = mesh_history(instance)
    assert held.spans > 10 * held.content + held.entries
    assert mesh.mesh_formula(instance) is mesh.face_bits
