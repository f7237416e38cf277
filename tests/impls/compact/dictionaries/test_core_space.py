"""The space of the array, the dictionary and the graph: bits an item, and how tight the bounds are."""

from random import Random

import pytest
from steps import workload

from bitwitness.candidates.selection import select
from bitwitness.catalog.builtins import require_builtins
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.settings import read_settings
from bitwitness.impls.compact.dictionaries.dynamic_graph import DynamicGraph
from bitwitness.impls.compact.dictionaries.vla import VariableArray
from bitwitness.impls.compact.dictionaries.vld import Dictionary
from bitwitness.model.steps import StepCounter
from bitwitness.model.workspace import Workspace
from bitwitness.profiling.requests import ProfileRequest

LONG = pytest.mark.long
SIZES = [16_000, pytest.param(70_000, marks=LONG)]
# Each bound as a formula of `--max-bits`, and as the built-in states it.
BOUNDS = {
    ("vla", "compact.blocks"): ("2.4*content + 28*size + 50000", "2.4m + 28n + 50,000 "),
    ("vld", "compact.perfect"): (
        "2.5*content + 40*entries + 70000",
        "2.5(m + 3n - n·log2 n) + 40n + 70,000 ",
    ),
    ("dynamic-graph", "compact.differences"): (
        "8*content + 80*entries + 2*size + 70000",
        "8·Σ log|u - v| + 80·arcs + 2·size + 70,000 ",
    ),
}
WORST_FAMILY = {"vla": "words", "vld": "mixed", "dynamic-graph": "star"}


def builtin_of(problem, name):
    (builtin,) = require_builtins(PROBLEMS[problem], name)
    return builtin


def assert_within(space, target, items):
    assert space.bits <= target * items
    assert space.peak_bits <= 1.5 * target * items


def peak_and_final(builtin, instance):
    space = Workspace()
    *_, final = (space.bits for _ in builtin.run(instance, space))
    return space.peak_bits, final


@pytest.mark.parametrize("size", SIZES)
def test_an_entry_of_24_and_8_bits_takes_56(size):
    space = Workspace()
    dictionary = Dictionary(space, "d")
    for key in Random(size).sample(range(1 << 24, 2 << 24), size):
        dictionary.put(key, 256 | (key & 255))
        if len(dictionary) >= 16_000:
            assert_within(space, 56, len(dictionary))


@pytest.mark.parametrize(
    ("size", "in_order"),
    [(16_000, True), pytest.param(16_000, False, marks=LONG), pytest.param(200_000, True, marks=LONG)],
)
def test_a_string_of_0_to_64_bits_takes_64(size, in_order):
    rng, space = Random(size), Workspace()
    strings = VariableArray(space, "a", size)
    for index in range(size) if in_order else rng.sample(range(size), size):
        length = rng.randint(0, 64)
        strings[index] = (1 << length) | rng.getrandbits(length)
    assert space.peak_bits <= 64 * size


@LONG
@pytest.mark.parametrize(("side", "shuffled"), [(64, False), (65, True), (91, False), (200, True)])
def test_an_arc_of_a_grid_takes_64(side, shuffled):
    edges = [(u, u + 1) for u in range(side * side) if (u + 1) % side]
    edges += [(u, u + side) for u in range(side * (side - 1))]
    arcs = sorted(edges + [(v, u) for u, v in edges])
    if shuffled:
        Random(side).shuffle(arcs)
    space = Workspace()
    graph = DynamicGraph(space, "arcs", side * side)
    for arc in arcs:
        graph.add(*arc)
    assert_within(space, 64, len(arcs))


@pytest.mark.parametrize(("problem", "name"), BOUNDS)
def test_the_stated_formula_is_the_bound(problem, name):
    builtin, (formula, text) = builtin_of(problem, name), BOUNDS[problem, name]
    instance = workload(problem, WORST_FAMILY[problem], 300)
    claim = ProfileRequest(PROBLEMS[problem], max_bits=formula).claims.bits
    measures = {key: measure(instance) for key, measure in PROBLEMS[problem].signature.measures.items()}
    assert builtin.space.startswith(text)
    assert builtin.bound(**instance) == pytest.approx(claim.at({"n": 300, **measures}), rel=0.01)


@pytest.mark.parametrize(("problem", "name"), BOUNDS)
@pytest.mark.long
def test_profile_finds_that_the_naive_builtin_breaks_the_bound(problem, name):
    found, family = PROBLEMS[problem], WORST_FAMILY[problem]
    request = ProfileRequest(found, families=[family], max_size=2048, max_bits=BOUNDS[problem, name][0])
    (curve,) = request.run(select(impl="naive").candidates(found), read_settings([found]))
    assert list(curve.failures) == ["profile.bound"]


@LONG
@pytest.mark.parametrize(("problem", "name"), [*BOUNDS, ("vld", "compact.chained")])
def test_the_bound_holds_on_every_family_and_is_about_twice_the_worst_peak(problem, name):
    builtin, shares = builtin_of(problem, name), []
    for family in PROBLEMS[problem].supply.workloads:
        instance = workload(problem, family, 1 << 14)
        peak, final = peak_and_final(builtin, instance)
        assert final <= builtin.final_bound(**instance)
        shares.append(peak / builtin.bound(**instance))
    assert 0.45 <= max(shares) <= 0.6


@pytest.mark.parametrize("problem", ["vla", "vld"])
@pytest.mark.parametrize("count", [1, 2, 3, 9])
def test_the_bound_holds_when_a_few_long_strings_are_rewritten_and_then_dropped(problem, count):
    rng = Random(count)
    write, places = ("set", range(count)) if problem == "vla" else ("put", [f"{k:b}" for k in range(count)])
    ops = [[write, rng.choice(places), "1" * rng.randrange(90_000, 100_000)] for _ in range(4 * count)]
    instance = {"ops": ops + [[write, place, ""] for place in places]}
    instance |= {"size": count} if problem == "vla" else {}
    for builtin in require_builtins(PROBLEMS[problem], "compact"):
        peak, final = peak_and_final(builtin, instance)
        assert peak <= builtin.bound(**instance)
        assert final <= builtin.final_bound(**instance)


@pytest.mark.parametrize(
    ("problem", "name", "family"),
    [
        ("vld", "compact.chained", "uniform"),
        ("vld", "compact.perfect", "uniform"),
        ("dynamic-graph", "compact.differences", "scattered"),
    ],
)
def test_the_seed_changes_the_layout_and_no_answer(problem, name, family):
    instance, answers, steps = workload(problem, family, 200), [], set()
    for seed in (0, 2**64 - 1):
        builtin, counter = builtin_of(problem, f"{name}:seed={seed}"), StepCounter()
        answers.append(
            [list(each) if hasattr(each, "__next__") else each for each in builtin.run(instance, counter)]
        )
        steps.add(counter.steps)
        assert counter.peak_bits <= builtin.bound(**instance)
    assert (answers[0], len(steps)) == (answers[1], 2)
