import pytest

from bitwitness.profiling.growth import excess, growth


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


def timed(seconds, units=lambda n: n, sizes=(2048, 4096, 8192, 16384), spread=1.0):
    points = [(n, units(n), [seconds(n), spread * seconds(n)]) for n in sizes]
    return excess(points, items=sizes[-1])


def test_time_that_outgrows_its_claim_is_clear_evidence():
    assert timed(lambda n: 1e-9 * n * n).verdict == "beyond"
    assert timed(lambda n: 1e-6 * n**1.5).verdict == "beyond"
    assert timed(lambda n: 1e-9 * n * n, units=lambda n: n * n).verdict == "within"


def test_a_logarithm_or_one_step_out_of_a_cache_is_no_evidence():
    assert timed(lambda n: 1e-5 * n * n.bit_length() ** 2).verdict == "within"
    assert timed(lambda n: 1e-5 * n * (10 if n > 8192 else 1)).verdict == "within"


def test_a_steep_rise_is_unclear_if_it_is_cheap_or_noisy():
    cheap = timed(lambda n: 1e-11 * n * n)
    assert (cheap.verdict, cheap.looks_quadratic) == ("cheap", True)
    assert not timed(lambda n: 1e-9 * n**1.5).looks_quadratic
    assert timed(lambda n: 1e-9 * n * n, spread=1.5).verdict == "noisy"
    assert timed(lambda n: 1e-9 * n * n, sizes=(256, 512, 1024)) is None
