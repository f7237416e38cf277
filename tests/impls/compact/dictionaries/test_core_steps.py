"""Lookups and the array's updates take a fixed number of steps. Other updates do on average."""

from random import Random

import pytest
from steps import count, workload

from bitwitness.impls.compact.dictionaries.dynamic_graph import DynamicGraph
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.model.steps import StepCounter

LONG = pytest.mark.long
ARRAY_READ, ARRAY_WRITE, LOOKUP = 45, 1_600, 100
# A lookup in a bucket that has overflowed may read three slots of a chain too.
COLLIDING_LOOKUP = 4 * LOOKUP
# Steps and lines an op, on average.
MEAN = {"vla": (200, 220), "vld": (600, 480), "dynamic-graph": (1_500, 1_200)}


def most_steps(instance, counts, *names):
    """The first op also pays for the set-up."""
    return max(
        steps for op, steps in zip(instance["ops"][1:], counts.by_piece[1:], strict=True) if op[0] in names
    )


def steps_of(counter, call, *arguments):
    before = counter.steps
    call(*arguments)
    return counter.steps - before


@pytest.mark.parametrize("size", [1 << 10, pytest.param(1 << 16, marks=LONG)])
@pytest.mark.parametrize("family", ["mixed", "words", "drained"])
def test_no_op_of_the_array_passes_a_fixed_number_of_steps(family, size):
    instance = workload("vla", family, size)
    counts = count("vla", "compact.blocks", instance)
    assert most_steps(instance, counts, "get") <= ARRAY_READ
    assert most_steps(instance, counts, "set") <= ARRAY_WRITE


def cost_of_an_op(problem, name, family, size):
    counts = count(problem, name, workload(problem, family, size), lines=True)
    steps, lines = counts.steps / size, counts.lines / size
    assert steps <= MEAN[problem][0]
    assert lines <= MEAN[problem][1]
    return steps, lines


@pytest.mark.parametrize(
    ("problem", "name"),
    [("vla", "compact.blocks"), ("vld", "compact.perfect"), ("dynamic-graph", "compact.differences")],
)
def test_small_structures_keep_to_the_same_mean_cost(problem, name):
    for size in (32, 512):
        assert min(cost_of_an_op(problem, name, "drained", size)) > 0


@LONG
@pytest.mark.parametrize(
    ("problem", "name", "family"),
    [
        ("vla", "compact.blocks", "drained"),
        ("vld", "compact.chained", "uniform"),
        ("vld", "compact.perfect", "drained"),
        ("dynamic-graph", "compact.differences", "star"),
    ],
)
def test_the_mean_cost_is_flat_once_the_pool_has_many_blocks(problem, name, family):
    few, many = (cost_of_an_op(problem, name, family, size) for size in (1 << 12, 1 << 16))
    # A star's differences, and so the words of its entries, grow with its size.
    assert many[0] <= (1.6 if family == "star" else 1.4) * few[0]
    assert many[1] <= 1.4 * few[1]


@pytest.mark.parametrize("perfect", [False, True])
@pytest.mark.parametrize("size", [330, pytest.param(6_400, marks=LONG)])
def test_lookups_stay_short_when_each_key_is_chosen_to_collide_under_the_function_in_use(size, perfect):
    rng, counter = Random(size), StepCounter()
    dictionary = Dictionary(counter, "d", perfect=perfect)
    for _ in range(size):
        key = dictionary.permutation.invert((1 << 64) | rng.getrandbits(40))
        assert steps_of(counter, dictionary.get, key) <= COLLIDING_LOOKUP
        dictionary.put(key, 1)
        assert steps_of(counter, dictionary.get, key) <= COLLIDING_LOOKUP
    assert dictionary.events["unbalanced"] > 0


@pytest.mark.parametrize("size", [500, pytest.param(1 << 15, marks=LONG)])
def test_growing_and_shrinking_never_move_the_whole_table(size):
    counter = StepCounter()
    dictionary, keys = Dictionary(counter, "d"), range(1 << 24, (1 << 24) + size)
    assert max(steps_of(counter, dictionary.put, key, 256) for key in keys) <= 6_000
    assert max(steps_of(counter, dictionary.get, key) for key in keys) <= LOOKUP
    assert max(steps_of(counter, dictionary.delete, key) for key in keys) <= 6_000


@pytest.mark.parametrize("size", [300, pytest.param(1 << 14, marks=LONG)])
def test_a_query_of_a_star_is_one_lookup(size):
    counter = StepCounter()
    graph = DynamicGraph(counter, "arcs", size)
    for leaf in range(1, size):
        graph.add(0, leaf)
    for query in (graph.adjacent, graph.next):
        assert max(steps_of(counter, query, 0, leaf) for leaf in range(1, size)) <= LOOKUP
