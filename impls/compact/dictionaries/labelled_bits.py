"""The space bound of one dictionary in an ordered set, a cardinal tree or a mesh.

Source: Theorem 4.1 of Blandford and Blelloch, for keys that each hold a label.

The dictionary takes about 1.25 bits for each bit of quotient and data, 22 an entry, and parts of a few pages.
The bound is twice that. Its margin covers flags, length codes, freed words and an unlucky hash function.
"""

from math import log2


def labelled_bits(entries: int, labels: int, other_bits: float) -> float:
    """For at most `entries` entries, each with one of so many labels, and `other_bits` more in all."""
    quotients = entries * log2(1 + labels / (entries or 1))
    return 2.5 * (quotients + other_bits) + 40 * entries + 70_000
