"""Every shape stays in its family, at every size, and is the same for the same seed."""

import hashlib
import json
import re
import subprocess
import sys
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from graph_membership import is_member, skeleton

from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.families import FAMILIES, MAX_VERTICES, generate_graph
from bitwitness.generators.support.graphs.unstructured import DENSE_CORE
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph

SHAPES = [(name, shape) for name, family in FAMILIES.items() for shape in family.shapes]
OPTIONS = ("directed", "relabel", "shuffle", "disconnected", "loops", "parallel")


class CountingRng(Rng):
    """Counts its draws, which can all be made one value."""

    def __init__(self, constant=None):
        super().__init__("counting")
        self.draws, unit = 0, self.unit

        def counted():
            self.draws += 1
            return unit() if constant is None else constant

        self.unit = counted


def test_the_manual_lists_every_family_and_shape():
    page = (Path(__file__).parents[4] / "docs" / "generators.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([a-z-]+)` \|.*\| (\d) \|(.*)\|$", page, re.MULTILINE)
    listed = {name: (int(least), re.findall("`(.+?)`", shapes)) for name, least, shapes in rows}
    assert listed == {name: (family.min_n, list(family.shapes)) for name, family in FAMILIES.items()}


@pytest.mark.parametrize(("family", "shape"), SHAPES)
def test_every_size_gives_a_member(family, shape):
    rng = Rng(family, shape)
    for n in [*range(FAMILIES[family].min_n, 20), 37, 100]:
        graph = generate_graph(family, n, rng, shape=shape)
        assert graph.n == n
        assert Graph(graph.adj, directed=graph.directed) == graph
        assert is_member(family, graph), graph


@pytest.mark.parametrize(("family", "shape"), SHAPES)
def test_the_extreme_draws_give_members(family, shape):
    for constant in (0.0, 1 - 2**-53):
        for n in (3, 4, 9, 18):
            assert is_member(family, generate_graph(family, n, CountingRng(constant), shape=shape))


@pytest.mark.parametrize(("family", "shape"), SHAPES)
def test_edges_and_draws_are_linear(family, shape):
    n, rng = 2000, CountingRng()
    core = DENSE_CORE * (DENSE_CORE - 1) // 2 if shape in ("dense", "complete") else 0
    graph = generate_graph(family, n, rng, shape=shape)
    assert sum(1 for _ in graph.edges()) <= 4 * n + core
    assert rng.draws <= 12 * n + core


@pytest.mark.parametrize("family", FAMILIES)
def test_the_first_shape_is_the_default(family):
    first = next(iter(FAMILIES[family].shapes))
    assert generate_graph(family, 12, Rng(1)) == generate_graph(family, 12, Rng(1), shape=first)


@pytest.mark.parametrize(
    ("family", "n", "shape", "message"),
    [
        ("trees", 5, None, "no graph family 'trees'; choose from tree, forest"),
        (["tree"], 5, None, "no graph family"),
        ("tree", 5, "fan", "tree has no shape 'fan'; choose from uniform, path"),
        ("tree", 5, ["path"], "tree has no shape"),
        ("tree", 0, None, "starts at n = 1"),
        ("maximal-outerplanar", 2, None, "starts at n = 3"),
        ("forest", -1, None, "n is -1"),
        ("forest", MAX_VERTICES + 1, None, "0 to 10,000,000 vertices"),
        ("forest", 5.0, None, "not an integer"),
        ("forest", True, None, "not an integer"),
    ],
)
def test_bad_arguments_are_refused(family, n, shape, message):
    with pytest.raises(InputError, match=message):
        generate_graph(family, n, Rng(), shape=shape)


def test_a_numpy_size_is_an_integer():
    assert generate_graph("skewed", np.int64(9), Rng(), shape="rmat").n == 9


def test_generating_imports_no_heavy_library():
    program = (
        "import sys, bitwitness.generators.support.graphs.families;"
        "sys.exit(any(name in sys.modules for name in ('numpy', 'networkx', 'hypothesis')))"
    )
    assert subprocess.run([sys.executable, "-c", program], timeout=60).returncode == 0


def digest(family):
    hashed = hashlib.sha256()
    for shape in FAMILIES[family].shapes:
        for n in (3, 8, 13, 50):
            for options in ((), OPTIONS):
                graph = generate_graph(family, n, Rng(7, n), shape=shape, **dict.fromkeys(options, True))
                hashed.update(json.dumps(graph.to_json()).encode())
    return hashed.hexdigest()[:16]


DIGESTS = {
    "tree": "3d3d2df26c75b0b5",
    "forest": "976961e5ad3ff60f",
    "maximal-outerplanar": "29e9b3c86c4eaf5f",
    "biconnected-outerplanar": "62188b114f24f8f3",
    "outerplanar": "e7ed586e111020bd",
    "planar": "ccfff3cd8c16d752",
    "grid": "83398148e6d5cfb5",
    "regular": "65b53f6f7273d5d8",
    "skewed": "31d3669326ea750e",
    "random": "336e7cb971b440c0",
    "dag": "3a6bbabbdf38bca5",
}


def test_a_seed_gives_the_same_graphs_everywhere():
    assert {family: digest(family) for family in FAMILIES} == DIGESTS


def reach(family, n, count):
    """How many unlabelled graphs the default shape gives, stopping at `count`."""
    rng, seen, classes, found = Rng("reach"), set(), {}, 0
    for _ in range(400 * count + 2000):
        graph = generate_graph(family, n, rng)
        edges = frozenset(graph.edges())
        if edges not in seen:
            seen.add(edges)
            degrees = sorted(sorted(len(graph.adj[v]) for v in row) for row in graph.adj)
            alike, g = classes.setdefault(str(degrees), []), skeleton(graph)
            if not any(nx.vf2pp_is_isomorphic(g, other) for other in alike):
                alike.append(g)
                found += 1
                if found == count:
                    break
    return found


# The number of members up to isomorphism, by n.
CLASS_SIZES = {
    "tree": {1: 1, 4: 2, 7: 11},
    "forest": {1: 1, 2: 2, 3: 3, 4: 6, 5: 10, 6: 20, 7: 37},
    "maximal-outerplanar": {3: 1, 4: 1, 5: 1, 6: 3, 7: 4, 8: 12, 9: 27},
    "biconnected-outerplanar": {3: 1, 4: 2, 5: 3, 6: 9, 7: 20, 8: 75},
    "outerplanar": {1: 1, 2: 2, 3: 4, 4: 10, 5: 25, 6: 80},
    "planar": {1: 1, 2: 2, 3: 4, 4: 11, 5: 33},
    "regular": {1: 1, 2: 2, 3: 2, 4: 4, 5: 3, 6: 8, 7: 6, 8: 22},
    "random": {1: 1, 2: 2, 3: 4, 4: 11, 5: 34},
}


@pytest.mark.parametrize("family", CLASS_SIZES)
def test_the_default_shape_reaches_every_member(family):
    assert {n: reach(family, n, count) for n, count in CLASS_SIZES[family].items()} == CLASS_SIZES[family]


def test_each_sequence_of_draws_gives_its_own_tree():
    # Sampling cannot show this for long: one uniform tree in n^(n-3) is a star.
    n, rng, trees = 6, Rng(), set()
    for draws in product(range(n), repeat=n - 2):
        rng.unit = ((draw + 0.5) / n for draw in draws).__next__
        graph = generate_graph("tree", n, rng)
        assert is_member("tree", graph)
        trees.add(frozenset(graph.edges()))
    assert len(trees) == n ** (n - 2)


@pytest.mark.long
@pytest.mark.parametrize(
    ("family", "n", "count"),
    [
        ("biconnected-outerplanar", 9, 262),
        ("outerplanar", 7, 277),
        ("planar", 6, 142),
        ("planar", 7, 822),
    ],
)
def test_the_default_shape_reaches_every_larger_member(family, n, count):
    assert reach(family, n, count) == count


@pytest.mark.long
@pytest.mark.parametrize(("family", "shape"), SHAPES)
def test_a_million_vertices(family, shape):
    n = 10**6
    graph = generate_graph(family, n, Rng(family), shape=shape)
    assert graph.n == n
    assert graph.entries <= 8 * n
    assert all(len({u, *row}) == len(row) + 1 for u, row in enumerate(graph.adj))
    exact_edges = {"tree": n - 1, "maximal-outerplanar": 2 * n - 3}
    if family in exact_edges:
        assert graph.entries == 2 * exact_edges[family]
    if family == "regular":
        assert len(set(map(len, graph.adj))) == 1
