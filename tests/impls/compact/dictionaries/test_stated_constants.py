"""The constants in each declaration cover its formula."""

from itertools import product

from bitwitness.impls.compact.dictionaries import IMPLEMENTATIONS
from bitwitness.impls.compact.dictionaries.dynamic_graph import dynamic_graph_bits
from bitwitness.model.problems.contents import Contents

COUNTS = [1, 100, 10**4, 10**6, 10**9]


def assert_stated(problem, formula, instance, held, terms):
    """`terms` pairs each constant with what it multiplies. The empty structure stands for the O(log) term."""
    texts = " ".join(each.space for each in IMPLEMENTATIONS if each.problem == problem)
    assert all(f"{constant:,}" in texts for constant in terms)
    fixed = 2 * formula(Contents(problem == "cardinal-tree"), instance)
    assert formula(held, instance) <= fixed + sum(constant * term for constant, term in terms.items())


def test_graph():
    for n, size, bits in product(COUNTS, (1025, 2**20 + 1, 2**30), (1, 10, 30)):
        held = Contents(n, n * bits, n * bits)
        terms = {176: held.content, 1716: n, 47: size}
        assert_stated("dynamic-graph", dynamic_graph_bits, {"size": size}, held, terms)
