"""The sequences on which the gamma problems are profiled."""

from collections.abc import Callable
from functools import partial
from math import isqrt

from bitwitness.generators.gamma.coding import Coding
from bitwitness.generators.gamma.families import geometric, of_width
from bitwitness.generators.gamma.sequences import instance_of, total_length
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Workload
from bitwitness.model.jsontext import MAX_DIGITS
from bitwitness.model.signature import Instance, Signature

# A decimal digit holds over three bits.
_WIDEST_IN_JSON = 3 * MAX_DIGITS


def _around_length(n: int, coding: Coding, rng: Rng) -> list[int]:
    """Distinct, with about half of them on each side of N."""
    first, before = 1, 0
    # Larger numbers have longer codes, so `first` grows until it settles.
    while first != before:
        first, before = max(1, total_length(coding.code, range(first, first + n)) - n // 2), first
    return [first + offset for offset in rng.permutation(n)]


def _one_giant(n: int, coding: Coding, rng: Rng) -> list[int]:
    values = [1] * (n - 1)
    values.insert(n // 2, of_width(min(n, coding.widest), rng))
    return values


def _many_giants(n: int, coding: Coding, rng: Rng) -> list[int]:
    """√n numbers of 4√n digits among ones, alike in their first half, so that comparing them is slow."""
    count = isqrt(n)
    head = of_width(2 * count, rng) << (2 * count)
    values = [head | rng.bits(2 * count) for _ in range(count)] + [1] * (n - count)
    rng.shuffle(values)
    return values


_BUILDERS: dict[str, tuple[str, Callable[[int, Coding, Rng], list[int]]]] = {
    "ones": ("elias", lambda n, coding, rng: [1] * n),
    "geometric": ("zero", lambda n, coding, rng: [geometric(coding, rng) for _ in range(n)]),
    "32-bit": ("elias", lambda n, coding, rng: [of_width(32, rng) for _ in range(n)]),
    "round-N": ("zero", _around_length),
    "one-giant": ("elias", _one_giant),
    "many-giants": ("zero", _many_giants),
}


def _instance(signature: Signature, decimal: bool, family: str, n: int, rng: Rng) -> Instance:
    code, build = _BUILDERS[family]
    coding = Coding(code, _WIDEST_IN_JSON if decimal else n)
    return instance_of(signature, code, build(n, coding, rng))


def gamma_workloads(signature: Signature, *, decimal: bool) -> dict[str, Workload]:
    return {family: partial(_instance, signature, decimal, family) for family in _BUILDERS}
