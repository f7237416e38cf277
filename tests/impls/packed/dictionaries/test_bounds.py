"""Each application's bound, with the narrowest and the widest differences, before and after deletions."""

import random

import numpy as np
import pytest

from bitwitness import packed
from bitwitness.impls.packed.dictionaries import IMPLEMENTATIONS
from bitwitness.model.workspace import Workspace

N = 1500


def graph(labels, size):
    arcs = [[labels[i], labels[i + step]] for i in range(N - 2) for step in (1, 2)]
    return "dynamic-graph", {"size": size}, [(["add", *arc], ["delete", *arc]) for arc in arcs]


def tree(labels, size):
    rank = {label: place for place, label in enumerate(sorted(labels))}
    nodes = [rank[label] for label in labels]
    pairs = [(["attach", nodes[i - 1], size - 1, nodes[i]], ["detach", nodes[i]]) for i in range(1, N)]
    return "cardinal-tree", {"slots": [size] * N, "root": nodes[0]}, pairs


def strip(dimension):
    def build(labels, size):
        simplices = [labels[i : i + dimension + 1] for i in range(N - dimension)]
        pairs = [(["insert", simplex], ["delete", simplex]) for simplex in simplices]
        return "mesh", {"dimension": dimension, "size": size}, pairs

    return build


@pytest.mark.parametrize("build", [graph, tree, strip(2), strip(3), strip(4), strip(9)])
@pytest.mark.parametrize("scattered", [False, True])
def test_memory_is_bounded_and_comes_back(build, scattered):
    size = 1 << 30 if scattered else N
    labels = random.Random(0).sample(range(size), N) if scattered else list(range(N))
    problem, instance, pairs = build(labels, size)
    instance["ops"] = [do for do, _ in pairs] + [undo for _, undo in pairs[: len(pairs) // 10 : -1]]
    (builtin,) = [builtin for builtin in IMPLEMENTATIONS if builtin.problem == problem]
    space = Workspace()
    held = [space.bits for _ in builtin.run(instance, space)]
    assert space.peak_bits <= builtin.bound(**instance)
    assert held[-1] <= min(builtin.final_bound(**instance), max(held) / 5)
    assert space.bits == 0


@pytest.mark.long
def test_the_sizes_that_the_headers_quote():
    grid = np.arange(500 * 500).reshape(500, 500)
    digraph, mesh = packed.DynamicGraph(grid.size, seed=0), packed.Mesh(2, grid.size, seed=0)
    for u, v in [(grid[:, :-1], grid[:, 1:]), (grid[:-1], grid[1:])]:
        digraph.add(u.ravel(), v.ravel())
        digraph.add(v.ravel(), u.ravel())
    for apex in (grid[:-1, 1:], grid[1:, :-1]):
        mesh.insert(np.stack([grid[:-1, :-1], apex, grid[1:, 1:]], axis=-1).reshape(-1, 3))
    level = np.array([2**15 - 1])
    binary = packed.CardinalTree(2**16 - 1, 2, level[0], seed=0)
    for step in 2 ** np.arange(14, -1, -1):
        binary.attach(level, 0, level - step)
        binary.attach(level, 1, level + step)
        level = np.concatenate([level - step, level + step])
    sizes = [structure.memory_bits / len(structure) for structure in (digraph, mesh, binary)]
    assert sizes == pytest.approx([63, 96, 93], rel=0.1)
