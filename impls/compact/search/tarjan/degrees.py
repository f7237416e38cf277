"""Room for one number a vertex, none above its vertex's degree, in kn + m/2^k bits for any k.

A number up to d fits in k + ⌊d / 2^k⌋ bits: if it has k + 1 + x bits then d / 2^k ≥ 2^x ≥ 1 + x.
"""


def degree_bits(n: int, m: int, k: int) -> int:
    """Enough bits for the numbers of `n` vertices whose degrees add up to `m`."""
    return k * n + (m >> k)


def best_shift(n: int, m: int, least: int = 0) -> int:
    """The k, from `least` up, that makes `degree_bits` smallest. It is about log2(m / n)."""
    return min(range(least, least + m.bit_length() + 1), key=lambda k: degree_bits(n, m, k))
