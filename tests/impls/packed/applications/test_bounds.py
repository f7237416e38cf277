"""Each application's bound, with the narrowest and the widest differences, before and after deletions."""

import random

import pytest

from bitwitness.impls.packed.applications import IMPLEMENTATIONS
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


@pytest.mark.parametrize("build", [graph, tree, strip(2), strip(3)])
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
