"""The constants in each declaration cover its formula."""

from itertools import product
from math import log2

from bitwitness.impls.compact.dictionaries import IMPLEMENTATIONS, cardinal_tree, mesh
from bitwitness.impls.compact.dictionaries.dynamic_graph import dynamic_graph_bits
from bitwitness.impls.compact.dictionaries.grouped_set import grouped_set_bits
from bitwitness.impls.compact.dictionaries.ordered_set import ordered_set_bits, ranked_set_bits
from bitwitness.model.problems.contents import Contents

COUNTS = [1, 100, 10**4, 10**6, 10**9]


def assert_stated(problem, formula, instance, held, terms):
    """`terms` pairs each constant with what it multiplies. The empty structure stands for the O(log) term."""
    texts = " ".join(each.space for each in IMPLEMENTATIONS if each.problem == problem)
    assert all(f"{constant:,}" in texts for constant in terms)
    fixed = 2 * formula(Contents(problem == "cardinal-tree"), instance)
    assert formula(held, instance) <= fixed + sum(constant * term for constant, term in terms.items())


def test_graph_and_mesh():
    for n, size, bits in product(COUNTS, (1025, 2**20 + 1, 2**30), (1, 10, 30)):
        held = Contents(n, n * bits, n * bits)
        terms = {176: held.content, 1716: n, 47: size}
        assert_stated("dynamic-graph", dynamic_graph_bits, {"size": size}, held, terms)
        for dimension, slope in ((2, 242), (3, 330)):
            terms = {slope: held.spans, 1144: n, 47: size}
            assert_stated("mesh", mesh.face_bits, {"dimension": dimension, "size": size}, held, terms)
        planar = held._replace(spans=2 * mesh.PLANAR_DEGREE * held.content + n)
        terms = {3300: held.content, 1144: n, 47: size}
        assert_stated("mesh", mesh.face_bits, {"dimension": 3, "size": size}, planar, terms)


def test_ordered_sets():
    for n, width in product(COUNTS, (30, 40, 64)):
        instance = {"universe": 2 ** (width - 1) + 10**9 * (width < 64) + 1}
        held = Contents(n, n * log2(1 + instance["universe"] / n))
        assert_stated("ordered-set", ordered_set_bits, instance, held, {352: held.content, 2860: n})
        terms = {352: held.content, 2860: n, 44: held.content, 990: n}
        assert_stated("ordered-set", ranked_set_bits, instance, held, terms)
        groups = n // max(1, n.bit_length() - 2) + 1
        terms = {132: held.content, 1210: n, 484: groups * (width + 1), 9416: groups}
        assert_stated("ordered-set", grouped_set_bits, instance, held, terms)


def test_cardinal_tree():
    for n, spare, bits in product(COUNTS, (1, 3), (1, 30)):
        instance, held = {"slots": range(spare * n)}, Contents(n, (n - 1) * bits, (n - 1) * bits)
        terms = {308: held.content, 1672: n, 314: spare * n}
        assert_stated("cardinal-tree", cardinal_tree.separator_tree_bits, instance, held, terms)
        terms = {132: held.content, 1672: n, 94: spare * n, 88: held.spans}
        assert_stated("cardinal-tree", cardinal_tree.cardinal_tree_bits, instance, held, terms)
