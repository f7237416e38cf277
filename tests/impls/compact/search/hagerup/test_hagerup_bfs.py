import doctest
from collections import Counter
from math import log2

import pytest

from bitwitness import solve, verify
from bitwitness.generators.rng import Rng
from bitwitness.impls.compact.search.hagerup import IMPLEMENTATIONS, bfs, chain, colors, containers
from bitwitness.impls.compact.succinct.base_array import BaseArray
from bitwitness.model.graph import adjacency_of, trusted_graph
from bitwitness.model.problems.search import BFS
from bitwitness.model.workspace import Workspace

BUILT_INS = {each.name: each for each in IMPLEMENTATIONS if each.problem == "bfs"}


def random_tree(n):
    rng = Rng("hagerup tree", n)
    names = rng.permutation(n)
    edges = [(names[rng.below(v)], names[v]) for v in range(1, n)]
    return {"graph": trusted_graph(adjacency_of(n, edges)), "source": names[0]}


def search(name, instance):
    space = Workspace()
    layers = BFS.collect(BUILT_INS[name].run(instance, space))
    assert verify("bfs", instance, layers) is None
    assert space.peak_bits <= BUILT_INS[name].bound(**instance)
    assert space.bits == 0
    return layers, space


@pytest.mark.parametrize("module", [bfs, chain, colors, containers])
def test_examples(module):
    failed, attempted = doctest.testmod(module)
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", BUILT_INS)
def test_a_wide_frontier(name):
    layers, _ = search(name, random_tree(700))
    assert max(map(len, layers)) > 100


@pytest.mark.parametrize("name", BUILT_INS)
def test_the_bound_at_many_sizes_and_an_abandoned_search_releases_its_space(name):
    for n in *range(1, 131), *(2**k + d for k in range(8, 12) for d in (-1, 0)):
        space, instance = Workspace(), {"graph": trusted_graph([[]] * n), "source": n - 1}
        stream = BUILT_INS[name].run(instance, space)
        assert next(stream) == (n - 1, 0)
        stream.close()
        assert space.bits == 0
        assert n * log2(3) <= space.peak_bits <= BUILT_INS[name].bound(**instance)


@pytest.mark.parametrize("t", [1, 2, 3, 7, 64])
def test_any_t_keeps_its_bound_and_gives_the_right_layers(t):
    builtin = BUILT_INS["compact.hagerup-tradeoff"].with_parameters({"t": t})
    for n in 1, 2, 19, 69, 255, 1024, 4095:
        space, instance = Workspace(), {"graph": trusted_graph([[]] * n), "source": 0}
        assert list(builtin.run(instance, space)) == [(0, 0)]
        assert space.peak_bits <= builtin.bound(**instance)
    instance = random_tree(400)
    assert verify("bfs", instance, solve("bfs", impl="compact.hagerup-tradeoff", t=t, **instance)) is None


def test_a_path_takes_a_constant_number_of_reads_a_vertex(monkeypatch):
    reads, read = Counter(), BaseArray.__getitem__

    def counted(digits, index):
        reads[len(digits)] += 1
        return read(digits, index)

    monkeypatch.setattr(BaseArray, "__getitem__", counted)
    for n in 100, 800:
        graph = trusted_graph(adjacency_of(n, [(v - 1, v) for v in range(1, n)]))
        search("compact.hagerup-tiny", {"graph": graph, "source": 0})
    assert 0 < reads[200] < 9 * reads[25]


@pytest.mark.long
def test_the_bound_at_a_million_vertices():
    n = 2**20
    layers, space = search("compact.hagerup", random_tree(n))
    assert sum(map(len, layers)) == n
    assert max(map(len, layers)) > n // 10
    extra = space.peak_bits - n * log2(3)
    print(
        f"peak {space.peak_bits}, c = {extra / 400:.2f}, widest {max(map(len, layers))}, {space.bits_at_peak}"
    )
    assert 0 < extra <= 33 * 20**2
