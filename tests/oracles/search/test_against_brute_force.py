"""On every tiny instance, each oracle accepts all the legal answers and no other.

The other answers are all those of neighbouring instances, single edits of the legal ones and,
for orders and layers, every arrangement of distinct vertices.
"""

from functools import cache
from itertools import permutations, product
from typing import NamedTuple

import pytest
from search_brute_force import ORDERED, SEARCHES, legal_answers, sorted_lists

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.support.graphs.tiny import every_graph
from bitwitness.model.variant import Variant

EVENT_LENGTHS = {"label": 2, "scan": 2, "tree": 3, "nontree": 3, "retreat": 3}


class Sweep(NamedTuple):
    sizes: tuple
    edges: int
    directed: bool
    multi: bool
    every_start: bool = False
    """All labellings are swept, so the first start alone already covers every shape."""
    edits_every_order: bool = False
    """Otherwise each graph's answers are edited for just one order of its lists."""

    def __str__(self):
        kind = "multi" * self.multi + "di" * self.directed + "graphs"
        return f"{kind}-{max(self.sizes)}-vertices-{self.edges}-edges" + "-all-edits" * self.edits_every_order


QUICK = [
    Sweep((0, 1, 2), 3, directed=True, multi=True, every_start=True),
    Sweep((3,), 2, directed=True, multi=True),
    Sweep((1, 2, 3), 2, directed=False, multi=True),
]
# These cost little for an order, and are the first in which the four orders all differ.
QUICK_FOR_ORDERS = [Sweep((3,), 3, directed=True, multi=True), Sweep((4,), 4, directed=False, multi=False)]
LONG = [
    Sweep((3,), 3, directed=True, multi=True, every_start=True, edits_every_order=True),
    Sweep((1, 2, 3), 3, directed=False, multi=True, edits_every_order=True),
    Sweep((3,), 4, directed=True, multi=True),
    Sweep((4,), 4, directed=True, multi=False),
    Sweep((4,), 5, directed=False, multi=False),
    Sweep((5,), 4, directed=False, multi=False),
]
SWEEPS = [
    *product([problem for problem in SEARCHES if problem != "bfs-events"], QUICK),
    ("bfs-events", Sweep((1, 2), 2, directed=True, multi=True, every_start=True)),
    *(pytest.param("bfs-events", sweep, marks=pytest.mark.long) for sweep in QUICK),
    *product([problem for problem in ORDERED if not problem.endswith("-events")], QUICK_FOR_ORDERS),
    ("bfs", Sweep((4,), 3, directed=False, multi=False)),
    ("bfs-forest", Sweep((3,), 4, directed=True, multi=False)),
    *(pytest.param(*case, marks=pytest.mark.long) for case in product(SEARCHES, LONG)),
]


def starts(problem, n):
    return list(permutations(range(n)) if problem == "bfs-forest" else range(n))


def neighbours(problem, adj, start):
    """The instances with another start, or with one entry added, removed or redirected."""
    n = len(adj)
    for other in starts(problem, n):
        yield adj, other
    for u, row in enumerate(adj):
        shorter = [row[:at] + row[at + 1 :] for at in range(len(row))]
        for changed in {*shorter, *((*kept, v) for kept in (row, *shorter) for v in range(n))}:
            yield (*adj[:u], changed, *adj[u + 1 :]), start


def sequence_edits(items, replacements, insertions):
    for at, item in enumerate(items):
        rest = items[:at] + items[at + 1 :]
        yield rest
        yield items[:at]
        yield (*items[:at], item, *items[at:])
        yield from ((*rest[:to], item, *rest[to:]) for to in range(len(items)))
        yield from ((*rest[:at], other, *rest[at:]) for other in replacements(item))
    for at, item in product(range(len(items) + 1), insertions):
        yield (*items[:at], item, *items[at:])


def field_edits(row, first, values):
    return [(*row[:at], value, *row[at + 1 :]) for at in range(first, len(row)) for value in values]


def single_edits(problem, answer, n):
    # One past each end, since Python would read index -1 as the last vertex.
    numbers = range(-1, n + 1)

    def order_edits(order):
        return sequence_edits(order, lambda v: numbers, numbers)

    def row_edits(row):
        return [*field_edits(row, 0, numbers), (row[0], None, row[2]), (row[0], None, 0)]

    def event_edits(event):
        renamed = [(name, *event[1:]) for name, length in EVENT_LENGTHS.items() if length == len(event)]
        return renamed + field_edits(event, 1, numbers)

    if problem == "bfs":
        return sequence_edits(answer, order_edits, [(), *((v,) for v in numbers)])
    if problem == "bfs-forest":
        return sequence_edits(answer, row_edits, [(v, None, 0) for v in numbers])
    if problem.endswith("-events"):
        events = [
            (name, *ends) for name, k in EVENT_LENGTHS.items() for ends in product(range(n), repeat=k - 1)
        ]
        # Every event at every place would dwarf the rest, so they go in second and last only.
        inserted = ((*answer[:at], event, *answer[at:]) for at in (1, len(answer)) for event in events)
        return [*sequence_edits(answer, event_edits, []), *inserted]
    return order_edits(answer)


def layerings(order):
    if not order:
        yield ()
    for cut in range(1, len(order) + 1):
        yield from ((order[:cut], *rest) for rest in layerings(order[cut:]))


@cache
def arrangements(problem, n):
    if problem in ("bfs-forest", "bfs-events", "dfs-events"):
        return set()
    orders = {order for length in range(n + 1) for order in permutations(range(n), length)}
    return {layers for order in orders for layers in layerings(order)} if problem == "bfs" else orders


def as_json(answer):
    return [list(item) if type(item) is tuple else item for item in answer]


def disagreements(problem, graph, start, answers):
    oracle, adj = PROBLEMS[problem].oracle, tuple(map(tuple, graph.adj))
    instance = {"graph": graph, **({"roots": list(start)} if problem == "bfs-forest" else {"source": start})}
    strict, free = (legal_answers(problem, adj, start, any_ties) for any_ties in (False, True))
    assert strict <= free
    for answer in answers | free:
        value = as_json(answer)
        default, any_ties = (
            oracle.judge(instance, value),
            oracle.under(oracle.signature.under(Variant("any"))).judge(instance, value),
        )
        blames_ties = default is not None and default.rule.endswith(".tie-order")
        verdicts = (default is None, any_ties is None, blames_ties)
        if verdicts != (answer in strict, answer in free, answer in free and answer not in strict):
            yield instance, value, default, any_ties


@pytest.mark.parametrize(("problem", "sweep"), SWEEPS, ids=str)
def test_exactly_the_legal_answers_are_accepted(problem, sweep):
    seen = set()
    for n, edges in product(sweep.sizes, range(sweep.edges + 1)):
        for graph in every_graph(n, edges, directed=sweep.directed, loops=sweep.multi, parallel=sweep.multi):
            adj = tuple(map(tuple, graph.adj))
            for start in starts(problem, n)[: None if sweep.every_start else 1]:
                first_order = (sorted_lists(adj), start) not in seen
                seen.add((sorted_lists(adj), start))
                answers = set(arrangements(problem, n) if first_order or problem in ORDERED else ())
                if first_order or (sweep.edits_every_order and problem in ORDERED):
                    for answer in legal_answers(problem, adj, start, any_ties=False):
                        answers.update(single_edits(problem, answer, n))
                if first_order:
                    for other in neighbours(problem, adj, start):
                        answers |= legal_answers(problem, *other, any_ties=True)
                assert next(disagreements(problem, graph, start, answers), None) is None
    assert seen


def test_the_brute_force_tells_the_searches_apart():
    adj = ((1, 2, 3), (0, 3), (0,), (0, 1))
    orders = {problem: ORDERED[problem](adj, 0) for problem in ORDERED if not problem.endswith("-events")}
    assert orders == {
        "bfs-order": (0, 1, 2, 3),
        "dfs-order": (0, 1, 3, 2),
        "bds-jiang": (0, 3, 1, 2),
        "bds-hs": (0, 3, 2, 1),
    }
