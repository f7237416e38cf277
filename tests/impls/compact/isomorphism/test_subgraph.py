import random
from itertools import combinations

import networkx as nx
import pytest

from bitwitness.impls.compact.isomorphism.maximal_outerplanar import outer_edges
from bitwitness.impls.compact.isomorphism.orientation import (
    OUTERPLANAR,
    PLANAR,
    Orientation,
    orientation_bits,
)
from bitwitness.impls.compact.isomorphism.subgraph import DynamicSubgraph, subgraph_bits
from bitwitness.model.graph import Graph
from bitwitness.model.steps import StepCounter
from bitwitness.model.workspace import Workspace


def shuffled(shape, rng):
    name = dict(zip(rng.sample(list(shape), len(shape)), range(len(shape)), strict=True))
    return Graph([rng.sample([name[w] for w in shape[v]], len(shape[v])) for v in name])


def double_wheel(n):
    """Two hubs that share a rim, so that no edge of a hub is the only one at its other end."""
    return nx.Graph([*nx.wheel_graph(n - 1).edges, *((n - 1, v) for v in range(1, n - 1))])


def stacked_triangles(n):
    rng, shape, faces = random.Random(n), nx.cycle_graph(3), [(0, 1, 2)]
    for new in range(3, n):
        face = faces.pop(rng.randrange(len(faces)))
        shape.add_edges_from((new, corner) for corner in face)
        faces += [(*side, new) for side in combinations(face, 2)]
    return shape


def fan(n):
    return nx.Graph([*nx.path_graph(n).edges, *((0, v) for v in range(2, n))])


SHAPES = {
    "icosahedron": (nx.icosahedral_graph(), PLANAR),
    "stacked": (stacked_triangles(40), PLANAR),
    "double wheel": (double_wheel(140), PLANAR),
    "one word": (nx.star_graph(64), OUTERPLANAR),
    "a word and a bit": (fan(66), OUTERPLANAR),
    "isolated vertex": (nx.disjoint_union(nx.path_graph(2), nx.empty_graph(1)), OUTERPLANAR),
}


def put_back(subgraph, graph, u, v):
    subgraph.add_edge(u, graph.adj[u].index(v), graph.adj[v].index(u))


@pytest.mark.parametrize("name", SHAPES)
def test_the_orientation_numbers_just_the_edges(name):
    shape, out_degree = SHAPES[name]
    graph, space = shuffled(shape, random.Random(1)), Workspace()
    orientation = Orientation(space, graph, out_degree)
    assert space.bits <= orientation_bits(graph.n, graph.entries)
    numbers = [orientation.edge(u, v) for u, v in graph.edges()]
    assert numbers == [orientation.edge(v, u) for u, v in graph.edges()]
    assert len(set(numbers) & set(range(orientation.edge_limit))) == shape.size()
    for u in range(3):
        assert {v for v in range(graph.n) if orientation.edge(u, v) is not None} == set(graph.adj[u])


@pytest.mark.parametrize(("n", "out_degree"), [(4, OUTERPLANAR), (7, PLANAR)])
def test_a_graph_that_is_too_dense_is_refused(n, out_degree):
    space = Workspace()
    with pytest.raises(ValueError, match=f"all above {out_degree}"):
        Orientation(space, shuffled(nx.complete_graph(n), random.Random(2)), out_degree)
    assert space.bits == 0


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("ops", [400, pytest.param(10_000, marks=pytest.mark.long)])
def test_the_subgraph_agrees_with_a_plain_graph(name, ops):
    (shape, out_degree), rng, space = SHAPES[name], random.Random(3), Workspace()
    graph = shuffled(shape, rng)
    orientation = Orientation(space, graph, out_degree)
    before = space.bits
    subgraph, model = DynamicSubgraph(space, graph, orientation), nx.Graph(dict(enumerate(graph.adj)))
    assert space.bits - before == subgraph_bits(graph.n, graph.entries, out_degree)
    edges = list(model.edges)
    for _ in range(ops):
        (u, v), draw = rng.sample(rng.choice(edges), 2), rng.random()
        if draw < 0.03:
            subgraph.remove_vertex(u)
            model.remove_nodes_from([u])
        elif draw < 0.4:
            subgraph.remove_edge(u, v)
            model.remove_edges_from([(u, v)])
        elif draw < 0.85:
            subgraph.add_vertex(u)
            subgraph.add_vertex(v)
            put_back(subgraph, graph, u, v)
            model.add_edge(u, v)
        else:
            assert sorted(subgraph.neighbors(u)) == sorted(model.adj.get(u, ()))
        assert subgraph.has_edge(v, u) == model.has_edge(u, v)
        assert subgraph.degree(v) == len(model.adj.get(v, ()))
    for v in range(graph.n):
        assert subgraph.has_vertex(v) == (v in model)
        assert sorted(subgraph.neighbors(v)) == sorted(model.adj.get(v, ()))
    subgraph.release()
    assert space.bits == before


def test_an_edge_needs_both_its_ends_and_a_true_cross_pointer():
    space, graph = Workspace(), Graph([[1], [0, 2], [1]])
    subgraph = DynamicSubgraph(space, graph, Orientation(space, graph))
    subgraph.remove_vertex(0)
    with pytest.raises(ValueError, match="not in the subgraph"):
        subgraph.add_edge(0, 0, 0)
    subgraph.add_vertex(0)
    with pytest.raises(ValueError, match="not one edge"):
        subgraph.add_edge(0, 0, 1)
    assert (subgraph.degree(0), list(subgraph.neighbors(1))) == (0, [2])


@pytest.mark.parametrize("n", [70, 1120, pytest.param(17_920, marks=pytest.mark.long)])
def test_every_op_at_a_hub_takes_a_fixed_number_of_steps(n):
    rng, counter = random.Random(4), StepCounter()
    graph = shuffled(double_wheel(n), rng)
    watched = counter.watch({"graph": graph})["graph"]
    subgraph = DynamicSubgraph(counter, watched, Orientation(counter, watched))
    assert counter.steps < 200 * n
    hub = max(range(n), key=lambda v: len(graph.adj[v]))

    def steps(op, *arguments):
        before = counter.steps
        op(*arguments)
        return counter.steps - before

    def listing():
        assert len([*subgraph.neighbors(hub)]) == subgraph.degree(hub)

    assert max(steps(subgraph.remove_edge, hub, v) for v in graph.adj[hub]) < 150
    assert steps(listing) < 100 * n
    for v in rng.sample(graph.adj[hub], 20):
        assert steps(listing) < 60
        assert steps(put_back, subgraph, graph, hub, v) < 200
        assert steps(subgraph.has_edge, hub, v) < 100
        assert steps(listing) < 150
        assert steps(subgraph.remove_vertex, v) < 1000
        assert steps(listing) < 150


def test_the_outer_edges_are_those_in_one_triangle():
    rng = random.Random(5)
    for n in [3, 4, 5, 9, 30]:
        shape = nx.cycle_graph(3)
        for new in range(3, n):
            sides = [edge for edge in shape.edges if len([*nx.common_neighbors(shape, *edge)]) == 1]
            shape.add_edges_from((new, end) for end in rng.choice(sides))
        graph, space = shuffled(shape, rng), Workspace()
        orientation, adj = Orientation(space, graph, OUTERPLANAR), graph.adj
        sides = {orientation.edge(u, v) for u, v in graph.edges() if len({*adj[u]} & {*adj[v]}) == 1}
        assert set(outer_edges(space, graph, orientation)) == sides
