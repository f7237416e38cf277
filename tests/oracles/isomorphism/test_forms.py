"""Canonical forms: the oracle and the naive built-ins against the known counts of classes."""

from itertools import product

import pytest
from worked_examples import graph

import bitwitness
from bitwitness.generators.isomorphism.classes import shuffled_copy, with_colors
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.graphs.canonical import canonical_form
from bitwitness.generators.support.graphs.enumeration import all_graphs

PATH, STAR, OTHER_PATH = graph(4, "01 12 23"), graph(4, "01 02 03"), graph(4, "20 03 31")


@pytest.mark.parametrize(("family", "n", "classes"), [("tree", 10, 106), ("outerplanar", 6, 80)])
def test_there_are_as_many_forms_as_classes(family, n, classes):
    rng, problem = Rng(0), f"{family}-canon"
    graphs = [shuffled_copy(each, rng)[0] for each in all_graphs(family, n) for _ in range(2)]
    forms = bitwitness.solve(problem, impl="naive", graphs=graphs)
    assert forms[::2] == forms[1::2]
    assert len(set(forms)) == classes
    assert bitwitness.solve(problem, impl="naive", graphs=graphs[-1:]) == forms[-1:]
    assert bitwitness.verify(problem, {"graphs": graphs}, [str(i // 2) for i in range(len(graphs))]) is None


@pytest.mark.parametrize("family", ["tree", "outerplanar"])
def test_colourings_are_split_as_a_search_over_labellings_splits_them(family):
    graphs = [
        with_colors(g, list(colors)) for g in all_graphs(family, 4) for colors in product((0, 7), repeat=4)
    ]
    searched = [repr(canonical_form(each)) for each in graphs]
    assert bitwitness.verify(f"{family}-canon", {"graphs": graphs}, searched) is None
    forms = bitwitness.solve(f"{family}-canon", impl="naive", graphs=graphs)
    assert len(set(forms)) == len(set(searched)) == len(set(zip(forms, searched, strict=True)))


def test_only_the_right_split_passes_and_a_wrong_one_names_a_true_pair():
    graphs, classes = [PATH, STAR, OTHER_PATH, STAR], "psps"
    for forms in product(("", " ", "é"), repeat=4):
        violation = bitwitness.verify("tree-canon", {"graphs": graphs}, list(forms))
        assert (violation is None) == (forms[0] == forms[2] != forms[1] == forms[3])
        if violation:
            i, j = violation.items
            assert (forms[i] == forms[j]) != (classes[i] == classes[j])
            assert violation.rule == f"tree-canon.{'equal' if forms[i] == forms[j] else 'unequal'}-forms"


@pytest.mark.parametrize(
    ("graphs", "answer", "rule"),
    [
        ([], [], None),
        ([PATH], [""], None),
        ([PATH, {**PATH, "colors": [0] * 4}], ["a", "a"], None),
        ([], [""], "count"),
        ([PATH, STAR], ["a"], "count"),
        ([PATH], [7], "malformed"),
        ([PATH], "a", "malformed"),
    ],
)
def test_short_lists_and_wrong_types(graphs, answer, rule):
    violation = bitwitness.verify("tree-canon", {"graphs": graphs}, answer)
    assert (violation and violation.rule) == (rule and f"tree-canon.{rule}")


def test_a_graph_outside_the_class_is_refused_by_its_place():
    with pytest.raises(bitwitness.InputError, match=r"instance.graphs\[1\] is not a tree"):
        bitwitness.solve("tree-canon", graphs=[PATH, graph(3, "01 12 20")])
