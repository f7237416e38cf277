"""Gamma codes to and from a list of k integers, through a string of N characters.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers", section 1.
Time: O(N).
Space: Θ(N + k log N) bits.

The `elias` code of x ≥ 1 is ⌊log x⌋ zeros, then x in binary. The `zero` code puts a 1 before that,
and writes 0 as a single 0.
"""

from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError


def gamma_encode(code: str, values: list[int]) -> str:
    """The codes of `values`, one after another.

    >>> gamma_encode("elias", [1, 2, 5])
    '101000101'
    """
    flag = "1" if code == "zero" else ""
    return "".join(f"{flag}{'0' * (value.bit_length() - 1)}{value:b}" if value else "0" for value in values)


def gamma_decode(code: str, bits: Bits) -> list[int] | None:
    """The numbers, or None if the last code is cut short.

    >>> gamma_decode("zero", Bits("0111010")), gamma_decode("zero", Bits("011101"))
    ([0, 1, 2], None)
    """
    values, end = _read_whole_codes(code, str(bits))
    return values if end == len(bits) else None


def numbers_of(code: str, bits: Bits) -> list[int]:
    """The numbers, where a code that is cut short is bad input."""
    values, end = _read_whole_codes(code, str(bits))
    if end < len(bits):
        raise InputError(f"instance.bits: the code that starts at position {end} is cut short")
    return values


def _read_whole_codes(code: str, text: str) -> tuple[list[int], int]:
    """The numbers of the whole codes, and the position after the last of them."""
    values: list[int] = []
    position = 0
    while position < len(text):
        if code == "zero" and text[position] == "0":
            values.append(0)
            position += 1
            continue
        first_zero = position + 1 if code == "zero" else position
        first_digit = text.find("1", first_zero)
        digits = first_digit - first_zero + 1
        if first_digit < 0 or first_digit + digits > len(text):
            break
        position = first_digit + digits
        values.append(int(text[first_digit:position], 2))
    return values, position
