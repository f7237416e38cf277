"""Shrink moves give well-formed instances, and leave the one they were given alone."""

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.search.moves import MOVES
from bitwitness.generators.search.starts import starting_at
from bitwitness.generators.support.graphs import moves
from bitwitness.generators.support.graphs.families import generate_graph
from bitwitness.model import jsontext
from bitwitness.model.graph import Graph


@pytest.mark.parametrize("problem", ["bfs", "bfs-forest"])
@pytest.mark.parametrize("directed", [False, True])
def test_every_run_of_every_move_gives_a_valid_instance(problem, directed):
    signature, rng = PROBLEMS[problem].signature, Rng(1, problem)
    changed = set()
    for n in [1, 2, 3, 4, 5, 6, 7] * 2:
        graph = generate_graph("random", n, rng, directed=directed, shuffle=True, loops=True, parallel=True)
        instance = starting_at(signature, graph, rng.below(n), rng)
        before = jsontext.dumps(instance)
        for move in MOVES:
            parts = move.parts(instance)
            for start in range(parts):
                for stop in range(start + 1, (start + 1 if move.one_at_a_time else parts) + 1):
                    if (result := move.apply(instance, start, stop)) is not None:
                        # Loading the text checks the range and symmetry that the moves take on trust.
                        assert signature.load(jsontext.loads(jsontext.dumps(result))) == result
                        changed |= {move} if result != instance else set()
        assert jsontext.dumps(instance) == before
    assert changed == {move for move in MOVES if move.parts(instance)}


def test_no_move_has_parts_in_the_empty_digraph():
    assert {move.parts({"graph": Graph([], directed=True), "roots": []}) for move in MOVES} == {0}


def test_induced_renumbers_and_keeps_list_order():
    assert moves.induced(Graph([[3, 1, 2], [0], [0], [0]]), [3, 0, 2]) == Graph([[1], [0, 2], [1]])


def test_merging_makes_no_loop_or_parallel_edge():
    assert moves.merged(Graph([[1, 2], [0, 2, 3], [0, 1], [1]]), {1: 0}) == Graph([[2, 3], [], [0], [0]])


def test_one_copy_of_a_parallel_edge_goes_from_both_ends():
    assert moves.without_edges(Graph([[1, 0, 1], [0, 0]]), {0}) == Graph([[0, 1], [0]])


@pytest.mark.parametrize(("directed", "kept"), [(False, [[1], [2, 0], [1]]), (True, [[1], [2], []])])
def test_only_tree_edges(directed, kept):
    graph = Graph([[0, 1, 2, 1], [2, 0, 0], [0, 1]], directed=directed)
    assert moves.only_tree_edges(graph, {0: 0, 1: 0, 2: 1}).adj == kept
