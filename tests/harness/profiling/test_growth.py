import pytest

from bitwitness.profiling.growth import growth


@pytest.mark.parametrize(
    ("timings", "verdict"),
    [
        ([[1, 1], [2, 2], [4, 4]], "subquadratic"),
        ([[1, 1], [4, 4.1], [16, 17]], "quadratic"),
        ([[1, 1], [2, 2], [14, 14]], "subquadratic"),
        ([[1e-5, 1e-5], [4e-5, 4e-5], [16e-5, 16e-5]], "subquadratic"),
        ([[1, 1], [4, 7], [16, 16]], "noisy"),
        ([[1, 1], [4, 4]], "unknown"),
    ],
    ids=["linear", "quadratic", "one cache cliff", "too brief", "noisy", "two sizes"],
)
def test_only_steady_steep_growth_is_quadratic(timings, verdict):
    assert growth([(1000 << step, row) for step, row in enumerate(timings)]).verdict == verdict


def test_linear_code_that_falls_out_of_the_caches_is_not_quadratic():
    found = growth([(32_768, [0.00219] * 2), (65_536, [0.00732] * 2), (131_072, [0.0237] * 2)])
    assert (found.exponent, found.verdict) == (1.72, "subquadratic")


def test_sizes_that_do_not_rise_tell_nothing():
    assert growth([(64, [0.1, 0.1])] * 3).verdict == "unknown"
