"""Which values a quantity is tried at."""

from collections import defaultdict

from bitwitness.generators.supply import Quantity, Scope
from bitwitness.generators.support.thresholds import threshold_sources
from bitwitness.model.domain import Domain


def tried(*, cost=1.0, most=1 << 20, **effort):
    quantity = Quantity(
        label="lengths",
        build=lambda value, rng: {"n": value},
        most=most,
        cost=cost,
        swept=200,
        large=[200_001],
    )
    by_kind = defaultdict(list)
    for source in threshold_sources("toy", [quantity], Scope(0, Domain(), **effort)):
        by_kind[source.kind] = [instance["n"] for instance in source.instances]
        assert source.planned == len(by_kind[source.kind])
    return by_kind


def test_the_default_plan_sweeps_then_takes_cut_offs_and_a_large_value():
    values = tried()
    assert values["sweep"] == list(range(1, 201))
    assert {500, 999, 1_000, 1_001, 15 * 32, 63 * 32, 10_001} <= set(values["cut-off"])
    assert min(values["cut-off"]) > 200
    assert sum(values["cut-off"]) <= 200_000
    assert (values["large"], values["constant"]) == ([200_001], [])


def test_a_light_plan_samples_and_a_thorough_one_goes_to_the_end():
    light, thorough = tried(light=True), tried(thorough=True)
    assert 5 < len(light["sweep"]) < 15
    assert not light["large"]
    assert thorough["sweep"][-1] == 800
    assert thorough["large"] == [200_001, 1 << 20]
    assert {100_000, 100_001} <= set(thorough["cut-off"])


def test_values_that_cost_nothing_go_as_far_as_they_may():
    assert {10**9, 10**9 + 1, 10**15} <= set(tried(cost=0, most=1 << 53)["cut-off"])


def test_nothing_passes_the_greatest_value():
    values = tried(most=150, thorough=True, named_constants=(149, 7_000))
    assert values == {"sweep": list(range(1, 151))}


def test_constants_come_with_neighbours_multiples_and_products():
    values = set(tried(read_constants=(37, 7_919))["constant"])
    assert {7_918, 7_919, 7_920, 2 * 7_919, 3 * 7_919 + 1, 37 * 37} <= values


def test_only_a_named_constant_is_tried_whatever_it_costs():
    assert not tried(read_constants=(777_777,))["constant"]
    assert tried(named_constants=(777_777,))["constant"] == [777_776, 777_777, 777_778, 777_779]


def test_values_that_cost_nothing_leave_cut_offs_for_the_lengths():
    def build(value, rng):
        return {"n": value}

    keys = [Quantity(label=f"keys {i}", build=build, most=1 << 64, cost=0) for i in range(4)]
    lengths = Quantity(label="lengths", build=build, most=1 << 20, swept=200)
    sources = threshold_sources("toy", [*keys, lengths], Scope(0, Domain()))
    (source,) = (each for each in sources if (each.kind, each.label) == ("cut-off", "lengths"))
    assert {1_000, 1_001, 5_001} <= {instance["n"] for instance in source.instances}
