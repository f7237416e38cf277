"""Whatever a user changes in a Graph or Bits, a later call sees a valid one or raises InputError."""

import copy
import pickle
from contextlib import suppress
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from bitwitness import Bits, Graph, InputError, labellings, packed, solve, verify
from bitwitness.model.csr import Csr
from bitwitness.model.graph import trusted_graph

PATH = [[1], [0, 2], [1]]
LAYERS = [[0], [1], [2]]
FAR = 10**9


def search(graph):
    return solve("bfs", impl="packed", graph=graph, source=0)


def path_arrays():
    return np.array([0, 1, 3, 4], np.int32), np.array([1, 0, 2, 1], np.int32)


MAKERS = {
    "lists": lambda: Graph(PATH),
    "arrays": lambda: Graph.from_csr(*path_arrays()),
    "networkx": lambda: Graph.from_networkx(nx.path_graph(3)),
    "pickled lists": lambda: pickle.loads(pickle.dumps(Graph(PATH))),
    "pickled arrays": lambda: pickle.loads(pickle.dumps(Graph.from_csr(*path_arrays()))),
}


@pytest.fixture(params=[(name, searched) for name in MAKERS for searched in (False, True)], ids=str)
def graph(request):
    name, searched = request.param
    made = MAKERS[name]()
    if searched:
        assert search(made) == LAYERS
    return made


def test_the_exchange_form_is_the_users_own(graph):
    graph.colors = [0, 1, 2]
    form = graph.to_json()
    form["adj"][0][0] = FAR
    form["colors"].clear()
    assert (search(graph), graph) == (LAYERS, Graph(PATH, colors=[0, 1, 2]))


def test_the_constructors_lists_stay_the_users_own():
    adj, colors = copy.deepcopy(PATH), [0, 1, 2]
    made = Graph(adj, colors=colors)
    adj[0][0] = colors[0] = FAR
    assert (search(made), made.colors) == (LAYERS, [0, 1, 2])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda graph: graph.adj[0].append(FAR), r"adj\[0\] lists vertex 1000000000"),
        (lambda graph: graph.in_adj[0].append(2), "undirected, but"),
        (lambda graph: graph.adj.append([]), "adj has 4 lists, but n is 3"),
        (lambda graph: graph.adj.clear(), "adj has 0 lists"),
        (lambda graph: graph.adj.__setitem__(1, np.array([0, -2])), r"adj\[1\]\[1\] is -2"),
        (lambda graph: setattr(graph, "n", FAR), "cannot be set"),
        (lambda graph: setattr(graph, "directed", True), "cannot be set"),
        (lambda graph: setattr(graph, "colors", [1]), "colors has 1 entries"),
        (lambda graph: setattr(graph, "labels", []), "labels has 0 entries"),
    ],
)
def test_a_change_that_breaks_the_graph_is_refused(graph, change, cause):
    change(graph)
    for call in search, labellings.locality_labels, labellings.separator_labels:
        with pytest.raises(InputError, match=f"changed after it was made: .*{cause}"):
            call(graph)
    with pytest.raises(InputError, match=f"instance.graph: .*{cause}"):
        verify("bfs", {"graph": graph, "source": 0}, LAYERS)


def test_each_valid_change_to_the_lists_is_seen(graph):
    adj = graph.adj
    assert search(graph) == LAYERS
    adj[1:] = [[0], []]
    assert search(graph) == [[0], [1]]
    adj[0][0], adj[1:] = 2, [[], [0]]
    assert (search(graph), graph.csr.to_lists()) == ([[0], [2]], adj)


def test_colours_are_checked_again_after_a_search(graph):
    graph.colors = [0, 0, 1]
    assert graph.rechecked().colors == [0, 0, 1]
    graph.colors.pop()
    with pytest.raises(InputError, match="colors has 2 entries"):
        search(graph)


def test_lists_that_two_graphs_share_are_watched_by_both():
    for share in copy.copy, lambda graph: trusted_graph(graph.adj):
        first = Graph(PATH)
        second = share(first)
        first.adj[0][0] = FAR
        for either in first, second:
            with pytest.raises(InputError, match="lists were changed"):
                search(either)


@pytest.mark.parametrize(
    ("which", "at", "value", "cause"),
    [
        (1, 0, FAR, r"indices\[0\]"),
        (1, 0, -1, r"indices\[0\]"),
        (1, 0, 2, "undirected"),
        (0, 1, FAR, "indptr"),
    ],
)
def test_a_write_that_breaks_the_arrays_is_refused_until_it_is_undone(which, at, value, cause):
    arrays = path_arrays()
    made = Graph.from_csr(*arrays)
    twins = made, copy.copy(made)
    assert [search(twin) for twin in twins] == [LAYERS] * 2
    before, arrays[which][at] = arrays[which][at], value
    for twin in twins:
        with pytest.raises(InputError, match=f"arrays were changed after it was made: .*{cause}"):
            search(twin)
    arrays[which][at] = before
    assert search(made) == LAYERS


def test_a_valid_write_to_the_arrays_reaches_every_derived_form():
    indices = np.array([1, 2])
    made = Graph.from_csr([0, 1, 2, 2], indices, directed=True)
    assert (search(made), made.in_adj) == (LAYERS, made.in_csr.to_lists())
    indices[0] = 2
    assert search(made) == solve("bfs", graph=made, source=0) == [[0], [2]]
    assert made.in_adj == made.in_csr.to_lists() == made.rechecked().in_csr.to_lists() == [[], [], [0, 1]]
    assert np.shares_memory(made.rechecked().csr.indices, indices)


def test_an_unchanged_graph_keeps_its_derived_forms(graph):
    assert graph.rechecked().csr is graph.rechecked().csr
    assert graph.adj == PATH
    assert graph.rechecked().csr is graph.rechecked().csr


def test_a_graphs_own_arrays_cannot_be_made_writable():
    made = Graph(PATH, directed=True)
    for array in (*made.csr, *made.in_csr):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
@pytest.mark.parametrize("skipped", [0, 1])
def test_the_checksum_sees_an_exchange_anywhere(dtype, skipped):
    indices = np.arange(20_001, dtype=dtype)[skipped:]
    csr = Csr(np.array([0, len(indices)]), indices)
    before = csr.checksum()
    for at in (*range(0, len(indices) - 2, 97), len(indices) - 3):
        for pair in [at, at + 1], [at, at + 2]:
            indices[pair] = indices[pair[::-1]]
            assert csr.checksum() != before
            indices[pair] = indices[pair[::-1]]
    assert csr.checksum() == before


def test_graphs_that_a_release_pickled_still_load():
    colored, on_arrays, named = pickle.loads(
        (Path(__file__).parent / "stored/graphs-0.1.0.pickle").read_bytes()
    )
    assert colored == Graph([[1, 2], [2], []], directed=True, colors=[4, 0, 4])
    assert (search(colored), search(on_arrays), search(named)) == ([[0], [1, 2]], [[0], [1]], LAYERS)
    assert (named.labels, on_arrays.csr.indices.flags.writeable) == (["a", "b", "c"], False)


def test_a_write_to_the_words_is_seen_by_every_tier():
    words = np.array([0b1100 << 60], np.uint64)
    bits = Bits.from_words(words, 4)
    assert str(bits) == "1100"
    words[0] = 0b1010 << 60
    for tier in "naive", "compact", "packed":
        assert solve("parens", impl=tier, bits=bits, ops=[["findclose", 0]]) == [1]
    words[0] |= 1
    for call in packed.gamma_sort, packed.RankSelect, lambda bits: solve("parens", bits=bits, ops=[]):
        with pytest.raises(InputError, match="a 1 past the length"):
            call(bits)


def test_an_index_stays_within_its_buffers_when_the_words_change():
    length, rng = 70_000, np.random.default_rng(0)
    words = Bits("1" * (length // 2) + "0" * (length // 2)).array.copy()
    bits = Bits.from_words(words, length)
    index, tree = packed.RankSelect(bits), packed.Parens(bits)
    for fill in 0, 2**64 - 1, rng.integers(0, 2**64, len(words), np.uint64):
        words[:] = fill
        answers = index.select(np.arange(1, length)).tolist() + index.rank(np.arange(length)).tolist()
        for query in tree.findclose, tree.findopen, tree.enclose:
            for position in (*range(0, length, 61), length - 1):
                with suppress(InputError):
                    answers.append(query(position) or 0)
        assert max(answers) <= 64 * len(words)
