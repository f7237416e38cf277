"""Sorts gamma codes by decoding them into a list of k integers.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers", section 1,
the method for unbounded memory.
Time: O(N + k log k) for numbers that fit a word, and O(N log k) for any.
Space: Θ(N + k log N) bits.
"""

from bitwitness.impls.naive.gamma.codes import gamma_encode, numbers_of
from bitwitness.model.bits import Bits


def gamma_sort(code: str, bits: Bits) -> str:
    """The same codes in nondecreasing order.

    >>> gamma_sort("elias", Bits("0111010"))
    '1010011'
    """
    return gamma_encode(code, sorted(numbers_of(code, bits)))


def gamma_argsort(code: str, bits: Bits) -> list[int]:
    """The numbers' indices in stable sorted order.

    >>> gamma_argsort("elias", Bits("01110101"))
    [1, 3, 2, 0]
    """
    values = numbers_of(code, bits)
    return sorted(range(len(values)), key=values.__getitem__)
