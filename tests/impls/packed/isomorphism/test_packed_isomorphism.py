"""The packed isomorphism built-ins against networkx, and on inputs too large or wide for the light plan."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from bitwitness.impls.packed.isomorphism import IMPLEMENTATIONS, peeling
from bitwitness.impls.packed.isomorphism.integers import keys_of
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph, adjacency_of, trusted_graph
from bitwitness.model.problems.canon import joined_forms
from bitwitness.model.problems.isomorphism import BLOCKS
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.audit import audit

BUILTINS = {builtin.problem: builtin for builtin in IMPLEMENTATIONS}


def run(problem, **instance):
    space, builtin = Workspace(), BUILTINS[problem]
    answer = builtin.run(instance, space)
    if problem == "blocks":
        answer = BLOCKS.collect(answer)
    elif problem.endswith("-canon"):
        answer = joined_forms(answer)
    assert space.peak_bits <= builtin.bound(**instance)
    assert space.bits == 0
    return answer


def shuffled(rng, n, edges, colors=None):
    names = rng.sample(range(n), n)
    adj = adjacency_of(n, [(names[u], names[v]) for u, v in rng.sample(edges, len(edges))])
    return trusted_graph(
        adj, colors=colors and [color for _, color in sorted(zip(names, colors, strict=True))]
    )


def to_networkx(graph):
    converted = nx.Graph(list(graph.edges()))
    converted.add_nodes_from((v, {"color": (graph.colors or [0] * graph.n)[v]}) for v in range(graph.n))
    return converted


def triangulation(rng, n):
    """Its sides and its chords."""
    sides, chords = [(0, 1), (1, 2), (2, 0)], []
    for v in range(3, n):
        chords.append(sides.pop(rng.randrange(len(sides))))
        sides += [(chords[-1][0], v), (v, chords[-1][1])]
    return sides, chords


def random_edges(rng, problem, n):
    if problem in ("tree-iso", "forest-iso"):
        return [(rng.randrange(v), v) for v in range(1, n) if problem == "tree-iso" or rng.random() < 0.6]
    sides, chords = triangulation(rng, n)
    if problem == "outerplanar-iso":
        return rng.sample(sides + chords, n)
    return sides + rng.sample(chords, 2)


PAIR_PROBLEMS = ["tree-iso", "forest-iso", "biconnected-outerplanar-iso", "outerplanar-iso"]


@pytest.mark.parametrize("problem", PAIR_PROBLEMS)
@pytest.mark.parametrize("color", [None, 1, 2**90])
def test_agrees_with_networkx_on_equal_degree_sequences(problem, color):
    rng, groups, verdicts = random.Random(1), {}, set()
    for _ in range(50):
        n = 6 if color else 8
        graph = shuffled(rng, n, random_edges(rng, problem, n), color and [color] + [0] * (n - 1))
        groups.setdefault(tuple(sorted(map(len, graph.adj))), []).append(graph)
    for group in groups.values():
        for a, b in combinations(group[:7], 2):
            expected = nx.vf2pp_is_isomorphic(to_networkx(a), to_networkx(b), "color")
            assert run(problem, a=a, b=b) is expected, (a, b)
            verdicts.add(expected)
    assert verdicts == {True, False}


@pytest.mark.parametrize("problem", PAIR_PROBLEMS)
@pytest.mark.parametrize("scale", [0, 1, 2**70 + 1])
def test_large_copies_match_within_the_ledger_until_a_colour_changes(problem, scale):
    rng, n = random.Random(2), 4000
    edges = random_edges(rng, problem, n)
    colors = [scale * rng.randrange(3) for _ in range(n)] if scale else None
    a, b = shuffled(rng, n, edges, colors), shuffled(rng, n, edges, colors)
    assert run(problem, a=a, b=b)
    assert audit(BUILTINS[problem], {"a": a, "b": b}).passed
    b.colors = b.colors or [0] * n
    b.colors[7] += 1
    assert not run(problem, a=a, b=b)


@pytest.mark.parametrize("colors", [None, [5] * 2001])
def test_the_most_blocks_and_the_longest_code_fit(colors):
    rng, n = random.Random(3), 2001
    spokes = [(0, v) for v in range(1, n)]
    for step in 1, 2:
        edges = spokes + [(v, v + 1) for v in range(1, n - 1, step)]
        assert run("outerplanar-iso", a=shuffled(rng, n, edges, colors), b=shuffled(rng, n, edges, colors))


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_removing_ears_agrees_with_the_search_for_blocks(share):
    rng, verdicts = random.Random(6), set()
    problem = "maximal-outerplanar-iso" if share == 1 else "biconnected-outerplanar-iso"
    for n in [*range(3, 12)] * 20 + [*range(60, 400, 7)]:
        graphs = []
        for _ in range(2):
            sides, chords = triangulation(rng, n)
            edges = sides + rng.sample(chords, int(share * (n - 3)))
            colors = [int(rng.random() < 0.2) for _ in range(n)] if n % 2 else None
            graphs.append(shuffled(rng, n, edges, colors))
            assert run(problem, a=graphs[-1], b=shuffled(rng, n, edges, colors))
        expected = run("outerplanar-iso", a=graphs[0], b=graphs[1])
        assert run(problem, a=graphs[0], b=graphs[1]) is expected
        verdicts.add(expected)
    assert verdicts == {True, False}


def test_pairs_of_centres_stay_paired():
    def matching(*colors):
        return Graph([[1], [0], [3], [2]], colors=colors)

    assert run("forest-iso", a=matching(0, 1, 0, 2), b=matching(2, 0, 1, 0))
    assert not run("forest-iso", a=matching(0, 1, 2, 3), b=matching(0, 2, 1, 3))


def test_a_deep_path():
    n = 20_000
    path = trusted_graph(adjacency_of(n, [(v, v + 1) for v in range(n - 1)]))
    assert run("tree-center", graph=path) == [n // 2 - 1, n // 2]
    assert run("tree-heights", graph=path, root=n - 1).tolist() == [[v] for v in range(n)]
    assert run("rooted-tree-iso", a=path, b=path, root_a=1, root_b=n - 2)
    assert not run("rooted-tree-iso", a=path, b=path, root_a=1, root_b=2)


def test_blocks_agree_with_networkx():
    for seed in range(100):
        theirs = nx.gnm_random_graph(seed + 2, seed * (1 + seed % 4) // 2, seed)
        answer = run("blocks", graph=Graph.from_networkx(theirs))
        assert sorted(map(sorted, answer["blocks"])) == sorted(map(sorted, nx.biconnected_components(theirs)))
        assert sorted(answer["cuts"]) == sorted(nx.articulation_points(theirs))


def test_the_outer_cycle_is_a_hamilton_cycle():
    rng = random.Random(4)
    for n in range(3, 80):
        sides, chords = triangulation(rng, n)
        graph = shuffled(rng, n, sides + rng.sample(chords, rng.randint(0, n - 3)))
        cycle = run("outer-cycle", graph=graph).tolist()
        assert sorted(cycle) == list(range(n))
        assert all(cycle[at - 1] in graph.adj[cycle[at]] for at in range(n))


def test_keys_keep_the_order_across_limb_boundaries():
    values = [sign * 2**bits + step for sign in (1, -1) for bits in range(100) for step in (-1, 0, 1)]
    assert keys_of(Workspace(), len(values), values).tolist() == list(map(sorted(values).index, values))


def test_least_rotations():
    rng = random.Random(5)
    for _ in range(400):
        alphabet = rng.choice([(0, 1), (-(2**31), 2**31 - 1), (-(2**64), 2**31, 2**31 + 1)])
        values = rng.choices(alphabet, k=rng.randint(1, 7)) * rng.randint(1, 3)
        rotations = [values[at:] + values[:at] for at in range(len(values))]
        assert rotations[run("min-rotation", values=values)] == min(rotations)


def test_a_giant_integer_is_on_the_ledger():
    instance = {"values": [1 << 10**6, -(1 << 10**6), 3]}
    assert run("min-rotation", **instance) == 1
    assert audit(BUILTINS["min-rotation"], instance).passed


def test_int64_arrays():
    path = Graph.from_csr(np.array([0, 1, 3, 4], np.int64), np.array([1, 0, 2, 1], np.int64))
    assert run("tree-iso", a=path, b=Graph([[1, 2], [0], [0]]))


def test_a_graph_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(peeling, "LARGEST", 1)
    with pytest.raises(InputError, match="at most 1"):
        run("tree-center", graph=Graph([[1], [0]]))


@pytest.mark.parametrize("kind", ["tree", "outerplanar"])
def test_forms_tell_the_colours_themselves_and_not_their_ranks(kind):
    rng, n = random.Random(3), 1500
    edges = random_edges(rng, f"{kind}-iso", n)
    pattern = [rng.randrange(3) for _ in range(n)]
    palettes = [None, *([scale * color for color in pattern] for scale in (1, 2, 2**31, 2**70, 2**70 + 1))]
    graphs = [shuffled(rng, n, edges, colors) for colors in [*palettes, [0] * n, *palettes[1:]]]
    forms = run(f"{kind}-canon", graphs=graphs)
    assert forms[:6] == forms[6:]
    assert len(set(forms)) == 6
    assert audit(BUILTINS[f"{kind}-canon"], {"graphs": graphs}).passed
