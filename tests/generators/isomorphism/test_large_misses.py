"""Each large near miss stays in its class, differs, and keeps what it promises to keep."""

from collections import Counter

import networkx as nx
import pytest
from isomorphism_classes import CLASSES

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.isomorphism import large_misses
from bitwitness.generators.isomorphism.classes import degrees
from bitwitness.generators.isomorphism.shapes import shapes_of
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.generators.support.graphs.canonical import canonical_form, refinement_profile
from bitwitness.model.domain import Domain


@pytest.mark.parametrize("problem", CLASSES)
def test_every_boundary_case_is_valid_and_fits(problem):
    signature = PROBLEMS[problem].signature
    for largest in (9, 21, 41):
        for source in PROBLEMS[problem].supply.sources(Scope(0, Domain(frozenset(), largest), light=True)):
            for case in source.instances if source.kind == "boundary" else ():
                signature.validate(case)
                assert signature.size(case) <= largest


@pytest.mark.parametrize("make", [large_misses.far_end, large_misses.far_colors, large_misses.far_from_ends])
@pytest.mark.parametrize("problem", ["tree-iso", "maximal-outerplanar-iso", "biconnected-outerplanar-iso"])
def test_a_deep_pair_differs_with_equal_degrees_and_colours(problem, make):
    cls = CLASSES[problem]
    for n in (37, 38, 39):
        a, b = make(cls, next(iter(shapes_of(cls).values())), n, Rng(n))
        assert canonical_form(a) != canonical_form(b)
        assert (degrees(a), Counter(a.colors)) == (degrees(b), Counter(b.colors))


def test_rings_and_strongly_regular_graphs_defeat_refinement():
    for a, b in (large_misses.two_rings(30, Rng(0)), regular := large_misses.strongly_regular(16, Rng(0))):
        assert refinement_profile(a) == refinement_profile(b)
        assert canonical_form(a) != canonical_form(b)
    assert all(nx.is_strongly_regular(nx.Graph(list(graph.edges()))) for graph in regular)
    assert {degrees(graph) for graph in regular} == {(6,) * 16}


def test_the_colours_that_trade_places_are_a_power_of_two_apart():
    a, b = large_misses.distinct_colors(CLASSES["tree-iso"], 262, Rng(0))
    assert sorted(a.colors) == sorted(b.colors) == list(range(262))
    assert sorted(x - y for x, y in zip(a.colors, b.colors, strict=True) if x != y) == [-256, 256]
