"""Counters that stop or wrap, and ties that are broken by label, are caught in large graphs."""

from collections import Counter

import networkx as nx
import pytest
from isomorphism_classes import CLASSES

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.isomorphism.counters import counter_sources
from bitwitness.generators.isomorphism.ties import deep_tie, tie_sources
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain


def cases(sources, problem, largest=None):
    scope = Scope(0, Domain(max_size=largest))
    return [case for source in sources(problem, CLASSES[problem], scope) for case in source.instances]


def number(graph, root, table, kept=lambda count: count):
    """Equal for equal rooted trees, as far as what is `kept` of each count of equal children shows."""
    order, parent, children = [root], {root: None}, {root: Counter(), None: Counter()}
    for u in order:
        for v in graph.adj[u]:
            if v not in parent:
                parent[v], children[v] = u, Counter()
                order.append(v)
    for u in reversed(order):
        form = frozenset((child, kept(count)) for child, count in children[u].items())
        children[parent[u]][table.setdefault(form, len(table))] += 1
    return children[None]


@pytest.mark.parametrize("kept", [lambda count: min(count, 4_095), lambda count: count % 256])
def test_a_narrow_count_of_equal_children_is_caught(kept):
    def same(case, kept):
        table = {}
        return number(case["a"], case["root_a"], table, kept) == number(
            case["b"], case["root_b"], table, kept
        )

    assert any(same(case, kept) and not same(case, int) for case in cases(counter_sources, "rooted-tree-iso"))


@pytest.mark.parametrize("pick", [min, max])
def test_a_centre_that_is_picked_by_label_is_caught(pick):
    def same(case):
        table = {}
        a, b = (
            number(graph, pick(nx.center(nx.Graph(list(graph.edges())), usebounds=True)), table)
            for graph in (case["a"], case["b"])
        )
        return a == b

    judge = PROBLEMS["tree-iso"].oracle.judge
    assert any(judge(case, same(case)) for case in cases(tie_sources, "tree-iso") if case["a"].n > 1_000)
    deep = deep_tie(CLASSES["tree-iso"], 100, Rng(0))
    assert judge(deep, True) is None
    assert not same(deep)


@pytest.mark.parametrize("problem", [name for name in CLASSES if CLASSES[name].paired])
def test_the_cases_are_valid_and_traded_counts_differ(problem):
    signature, judge = PROBLEMS[problem].signature, PROBLEMS[problem].oracle.judge
    traded = cases(counter_sources, problem, 300)
    assert traded or problem == "graph-iso"
    for case in (*traded, *cases(tie_sources, problem, 21), *cases(tie_sources, problem, 60)):
        signature.validate(case)
        assert signature.size(case) <= 300
    assert all(judge(case, False) is None for case in traded)
