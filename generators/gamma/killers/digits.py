"""Sequences for sorts that look at digits or count values, and skip work when the numbers allow it."""

from bitwitness.generators.gamma.coding import Coding
from bitwitness.generators.gamma.families import of_width
from bitwitness.generators.rng import Rng
from bitwitness.generators.support.traces.orders import shuffled


def varying_in(mask: int, width: int, n: int, coding: Coding, rng: Rng) -> list[int]:
    """Numbers that share all bits outside the mask: zeros, ones or any. Some of them repeat."""
    shared = rng.choice((1 << (width - 1), (1 << width) - 1, of_width(width, rng))) & ~mask
    values = [max(coding.least, shared | (rng.bits(width) & mask)) for _ in range(n - n // 8)]
    return shuffled(values + values[: n // 8], rng)


def with_one_stray(bit: int, width: int, n: int, coding: Coding, rng: Rng) -> list[int]:
    """All differ in their last byte, and one alone in that bit, so a pass looks needless and is not."""
    values = varying_in(0xFF, width, n, coding, rng)
    at = rng.choice((0, n - 1, rng.below(n)))
    values[at] = max(coding.least, values[at] ^ (1 << bit))
    return values


def parting_one_by_one(width: int, n: int, coding: Coding, rng: Rng) -> list[int]:
    """At every bit a number leaves the common prefix, so a sort from the first digit goes to the last."""
    prefix = of_width(width, rng)
    return shuffled([prefix ^ (1 << (at % (width - 1))) for at in range(n)], rng)


def spanning(span: int, n: int, coding: Coding, rng: Rng) -> list[int]:
    """The greatest less the least is `span`. The least is the code's, or is far up, even astride 2^k."""
    room = coding.greatest - span
    astride = (1 << rng.choice((8, 16, 31, 32, 63, 64))) - (span + 1) // 2
    lows = [
        low for low in (coding.least, astride, coding.least + rng.bits(12)) if coding.least <= low <= room
    ]
    low = rng.choice(lows or [coding.least])
    ends = [span, 0, span, max(0, span - 1), min(1, span), 0][:n]
    return [low + offset for offset in shuffled(ends + [rng.below(span + 1) for _ in range(n - 6)], rng)]
