"""Every built-in against its oracle, on every outerplanar graph up to 9 vertices and every tree up to 12."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import pytest
from isomorphism_classes import CLASSES

from bitwitness.catalog.builtins import builtins_for
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.isomorphism.classes import degrees, rooted_at
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.enumeration import all_graphs
from bitwitness.model import jsontext
from bitwitness.model.workspace import Workspace

BUILTINS = [builtin for name in CLASSES for builtin in builtins_for(PROBLEMS[name])]


def neighbour_degrees(graph):
    return sorted(sorted(len(graph.adj[v]) for v in row) for row in graph.adj)


@cache
def instances(name):
    """Each graph as a relabelled copy, and against the next of its degree sequence in a finer order."""
    cls, rng = CLASSES[name], Rng("sweep", name)
    graphs = [graph for n in range(10) for graph in all_graphs("outerplanar", n)]
    graphs += [tree for n in range(10, 13) for tree in all_graphs("tree", n)]
    graphs = [graph for graph in graphs if cls.objection(graph) is None]
    if cls.rooted:
        rooted = (rooted_at(tree, root) for tree in graphs for root in range(tree.n))
        graphs = list({cls.form(tree): tree for tree in rooted}.values())
    if not name.endswith("-iso"):
        return [cls.pose([graph], rng) for graph in graphs]
    graphs.sort(
        key=lambda graph: (degrees(graph), neighbour_degrees(graph), cls.rooted and len(graph.adj[0]))
    )
    hard = [(a, b) for a, b in pairwise(graphs) if degrees(a) == degrees(b)]
    return [cls.pose(pair, rng) for pair in [(graph, graph) for graph in graphs] + hard]


@pytest.mark.long
@pytest.mark.parametrize("builtin", BUILTINS, ids=lambda builtin: f"{builtin.problem}-{builtin.name}")
def test_agrees_with_the_oracle(builtin):
    problem = PROBLEMS[builtin.problem]
    assert len(instances(problem.name)) >= 49
    for instance in instances(problem.name):
        space = Workspace()
        answer = builtin.run(instance, space)
        if isinstance(answer, Iterator):
            answer = problem.signature.collect(answer)
        assert problem.oracle.judge(instance, jsontext.exchange_form(answer)) is None, jsontext.dumps(
            instance
        )
        assert builtin.bound is None or space.peak_bits <= builtin.bound(**instance), jsontext.dumps(instance)
