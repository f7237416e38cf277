import pytest

from bitwitness import InputError
from bitwitness.profiling.claims import Claim


@pytest.mark.parametrize(
    ("text", "bits"),
    [
        ("4*n + 4096", 5120),
        (" n*log(n) ", 2048),
        ("2*n^2 - m", 131_062),
        ("max(n, m) / 2 + ceil(sqrt(m))", 132),
        ("-n + 1e3", 744),
    ],
)
def test_arithmetic(text, bits):
    assert Claim(text, ["n", "m"]).at({"n": 256, "m": 10}) == bits


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("4n", "not a formula"),
        ("", "not a formula"),
        ("4*k", "'k' is not understood"),
        ("n.real", "'n.real' is not understood"),
        ("print(n)", "is not understood"),
        ("True", "is not understood"),
        ("log(n, 3)", "log takes 1 argument"),
        ("(" * 300, "longer than 200"),
        ("9^9^9^9", "no finite value at n = 256"),
        ("1/(n-256)", "no finite value"),
        ("(0-n)^0.5", "no finite value"),
    ],
)
def test_anything_else_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        Claim(text, ["n"]).at({"n": 256})
