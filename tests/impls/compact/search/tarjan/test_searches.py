"""Every version against the definitions, its bound and the audit; and how the folded ones use the graph."""

import random
from itertools import islice, product

import pytest
import search_brute_force

from bitwitness.impls.compact.search.tarjan import IMPLEMENTATIONS
from bitwitness.impls.compact.search.tarjan.bfs import list_order, ring_order
from bitwitness.impls.compact.search.tarjan.gries import Increments, gries_events
from bitwitness.impls.compact.search.tarjan.recursive import FRAME_BITS, recursive_order
from bitwitness.impls.compact.search.tarjan.representations import Arrays, Lists, NotRestored, Rings
from bitwitness.impls.compact.search.tarjan.schorr_waite import schorr_waite_events
from bitwitness.model.graph import Graph, adjacency_of
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit

FOLDED = ("compact.list", "compact.ring", "compact.schorr-waite", "compact.gries")
SAMPLE = Graph([[1, 2], [1, 2, 0], [], [0]], directed=True)


def each(builtins):
    return pytest.mark.parametrize("builtin", builtins, ids=lambda one: f"{one.problem}-{one.name}")


def path(n):
    return Graph(adjacency_of(n, ((v, v + 1) for v in range(n - 1))))


def multigraphs():
    rows = [row for length in range(3) for row in product(range(2), repeat=length)]
    for adj in product(rows, repeat=2):
        yield Graph(adj, directed=True), 0
    rng = random.Random(1)
    for _ in range(80):
        n, directed = rng.randint(1, 14), rng.random() < 0.5
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 3 * n))]
        yield Graph(adjacency_of(n, edges, directed), directed=directed), rng.randrange(n)


def plain_bfs_events(adj, source):
    events, order = [("label", source)], [source]
    for u in order:
        for v in adj[u]:
            if v in order:
                events.append(("nontree", u, v))
            else:
                events += ("tree", u, v), ("label", v)
                order.append(v)
        events.append(("scan", u))
    return tuple(events)


DEFINITIONS = {**search_brute_force.ORDERED, "bfs-events": plain_bfs_events}


class Watched(Workspace):
    def __init__(self):
        super().__init__()
        self.inputs = []

    def input_words(self, count):
        self.inputs.append(super().input_words(count))
        return self.inputs[-1]


@each(IMPLEMENTATIONS)
def test_matches_the_definition_and_releases_everything(builtin):
    for graph, source in multigraphs():
        space, instance = Workspace(), {"graph": graph, "source": source}
        expected = DEFINITIONS[builtin.problem](graph.adj, source)
        assert tuple(builtin.run(instance, space)) == expected
        assert space.bits == 0 < space.peak_bits <= builtin.bound(**instance)


@each([builtin for builtin in IMPLEMENTATIONS if builtin.problem.endswith("order")])
@pytest.mark.long
def test_a_deep_search_hides_no_storage(builtin):
    instance = {"graph": path(1500), "source": 0}
    assert list(builtin.run(instance)) == list(range(instance["graph"].n))
    found = audit(builtin, instance)
    assert found.traced_bits <= found.space.peak_bits + found.allowance_bits
    assert 0.9 * builtin.bound(**instance) <= found.space.peak_bits <= builtin.bound(**instance)


def test_recursion_is_charged_by_depth_also_if_it_is_abandoned():
    space = Workspace()
    list(recursive_order(space, path(9), 4))
    assert space.bits_at_peak == {"labels": 64, "frames": 5 * FRAME_BITS}
    assert list(islice(recursive_order(space, path(9), 0), 3)) == [0, 1, 2]
    assert space.bits == 0


@pytest.mark.parametrize(("representation", "words"), [(Lists, 4 + 12), (Rings, 4 + 12), (Arrays, 5 + 6)])
def test_a_representation_is_only_pointers_and_each_is_verified(representation, words):
    space = Workspace()
    built = representation(space, SAMPLE)
    assert (space.peak_bits, space.input_bits) == (0, 64 * words)
    for name in ("after", "targets"):
        field = getattr(built, name)
        for index in range(len(field)):
            field[index] ^= 1
            with pytest.raises(NotRestored, match=rf"{name}\[{index}\]"):
                built.verify()
            field[index] ^= 1
    built.verify()


@each([builtin for builtin in IMPLEMENTATIONS if builtin.name in FOLDED])
def test_a_folded_search_verifies_even_what_it_never_reached(builtin):
    space = Watched()
    answer = builtin.run({"graph": SAMPLE, "source": 0}, space)
    next(answer)
    space.inputs[1][-1] = 2
    with pytest.raises(NotRestored, match=r"targets\[5\] is 2 after the search, but was 0"):
        list(answer)


# The sample's edges are the nodes 4 to 9, and null is 10.
@pytest.mark.parametrize(
    ("search", "steps", "after", "targets"),
    [
        (list_order, 3, [4, 6, 10, 9, 5, 1, 7, 8, 2, 10], [1, 2, 1, 2, 0, 0]),
        (ring_order, 3, [4, 6, 10, 9, 5, 1, 7, 8, 10, 9], [1, 2, 1, 2, 0, 0]),
        (schorr_waite_events, 6, [4, 7, 10, 9, 5, 10, 0, 8, 10, 10], [10, 2, 1, 6, 0, 0]),
        (gries_events, 6, [0, 2, 5, 5, 6], [4, 2, 1, 0, 0, 0]),
    ],
)
def test_the_queue_or_stack_lies_in_the_graph_when_vertex_2_is_labeled(search, steps, after, targets):
    space = Watched()
    assert list(islice(search(space, SAMPLE, 0), steps))[-1] in (2, ("label", 2))
    assert [list(words) for words in space.inputs] == [after, targets]


@pytest.mark.parametrize("degrees", [(0, 1), (0, 1, 2, 4), (0, 3, 8, 16), (0, 0, 0, 1, 64, 127, 128)])
def test_increments_never_overlap(degrees):
    rng, space = random.Random(2), Workspace()
    adj = [[0] * rng.choice(degrees) for _ in range(120)]
    increments = Increments(space, Arrays(space, Graph(adj, directed=True)))
    largest = [max(1, len(row)) for row in adj]
    for vertex in rng.sample(range(120), 120):
        assert increments[vertex] == 0
        increments[vertex] = largest[vertex]
    assert [increments[vertex] for vertex in range(120)] == largest
