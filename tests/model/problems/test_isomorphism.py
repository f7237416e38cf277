"""A graph outside a problem's class is refused with the reason."""

import pytest

from bitwitness.model.errors import InputError
from bitwitness.model.problems import isomorphism as problems


def graph(*adj, directed=False):
    return {"directed": directed, "adj": list(adj)}


EDGE, TRIANGLE = graph([1], [0]), graph([1, 2], [0, 2], [0, 1])
SQUARE = graph([1, 3], [0, 2], [1, 3], [2, 0])
K4 = graph([1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2])
K23 = graph([2, 3, 4], [2, 3, 4], [0, 1], [0, 1], [0, 1])
CYCLE = "the edge 1-2 closes a cycle"
HAS_K4 = "it has a K4 minor, in the component of vertex 0"
HAS_K23 = "it has a K2,3 minor, in the block of the vertices 0, 4 and 1"
ROOTED = {"a": EDGE, "b": EDGE, "root_a": 0, "root_b": 0}


@pytest.mark.parametrize(
    ("signature", "instance", "message"),
    [
        (problems.TREE_ISO, {"a": TRIANGLE, "b": EDGE}, f"a is not a tree: {CYCLE}"),
        (problems.TREE_ISO, {"a": EDGE, "b": graph()}, "b is not a tree: it has no vertex"),
        (problems.FOREST_ISO, {"a": EDGE, "b": TRIANGLE}, f"b is not a forest: {CYCLE}"),
        (
            problems.TREE_CENTER,
            {"graph": graph([], [])},
            "graph is not a tree: no path joins the vertices 0 and 1",
        ),
        (problems.OUTERPLANAR_ISO, {"a": K4, "b": EDGE}, f"a is not outerplanar: {HAS_K4}"),
        (problems.OUTERPLANAR_ISO, {"a": EDGE, "b": K23}, f"b is not outerplanar: {HAS_K23}"),
        (
            problems.BICONNECTED_OUTERPLANAR_ISO,
            {"a": K4, "b": K4},
            f"a is not biconnected outerplanar: {HAS_K4}",
        ),
        (problems.OUTER_CYCLE, {"graph": K23}, f"graph is not biconnected outerplanar: {HAS_K23}"),
        (
            problems.MAXIMAL_OUTERPLANAR_ISO,
            {"a": TRIANGLE, "b": SQUARE},
            "b is not maximal outerplanar: it has 4 edges, not 5",
        ),
        (
            problems.BLOCKS,
            {"graph": graph([0])},
            "graph is not a simple undirected graph: vertex 0 has a loop",
        ),
        (
            problems.GRAPH_ISO,
            {"a": EDGE, "b": graph([1], [0], directed=True)},
            "a and instance.b must be both directed or both undirected",
        ),
        (
            problems.ROOTED_TREE_ISO,
            {**ROOTED, "root_a": -1},
            "root_a is -1, but the tree has 2 vertices, from 0",
        ),
        (
            problems.ROOTED_TREE_ISO,
            {**ROOTED, "root_b": 2},
            "root_b is 2, but the tree has 2 vertices, from 0",
        ),
        (problems.TREE_HEIGHTS, {"graph": EDGE, "root": 2}, "root is 2, but the tree has 2 vertices, from 0"),
        (problems.MIN_ROTATION, {"values": []}, "values is empty, so it has no rotation"),
    ],
)
def test_refusals(signature, instance, message):
    with pytest.raises(InputError) as refusal:
        signature.load(instance)
    assert str(refusal.value) == f"instance.{message}"


@pytest.mark.parametrize("signature", [problems.FOREST_ISO, problems.OUTERPLANAR_ISO, problems.GRAPH_ISO])
def test_graphs_may_be_empty_and_differ_in_size(signature):
    assert signature.size(signature.load({"a": graph(), "b": EDGE})) == 2
