"""Elias's codes to and from a list of k integers, through a string of N characters.

Source: Kammer, Meintrup and Sajenko, "Sorting and Ranking of Self-Delimiting Numbers", section 1;
Elias, "Universal Codeword Sets and Representations of the Integers", for delta and omega.
Time: O(N).
Space: Θ(N + k log N) bits.

The `elias` code of x ≥ 1 is ⌊log x⌋ zeros, then x in binary. The `zero` code puts a 1 before that,
and writes 0 as a single 0. The `delta` code is the `elias` code of x's length, then x without its
leading 1. The `omega` code of x > 1 is the `omega` code of ⌊log x⌋, with x in binary put before its
final 0; that of 1 is the 0 alone.
"""

from collections.abc import Callable

from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError

# A number and the position after its code, or None if the code is cut short.
_Read = tuple[int, int] | None


def gamma_encode(code: str, values: list[int]) -> str:
    """The codes of `values`, one after another.

    >>> gamma_encode("elias", [1, 2, 5])
    '101000101'
    """
    return "".join(map(_WRITERS[code], values))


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
    read, position = _READERS[code], 0
    while position < len(text) and (found := read(text, position)):
        value, position = found
        values.append(value)
    return values, position


def _write_elias(value: int) -> str:
    return f"{'0' * (value.bit_length() - 1)}{value:b}"


def _write_zero(value: int) -> str:
    return "1" + _write_elias(value) if value else "0"


def _write_delta(value: int) -> str:
    return _write_elias(value.bit_length()) + f"{value:b}"[1:]


def _write_omega(value: int) -> str:
    text = "0"
    while value > 1:
        text = f"{value:b}{text}"
        value = value.bit_length() - 1
    return text


def _read_after_leading_one(text: str, start: int, digits: int) -> _Read:
    """The number whose leading 1 is followed by the `digits` bits from `start`."""
    end = start + digits
    return (int("1" + text[start:end], 2), end) if end <= len(text) else None


def _read_elias(text: str, start: int) -> _Read:
    one = text.find("1", start)
    return None if one < 0 else _read_after_leading_one(text, one + 1, one - start)


def _read_zero(text: str, start: int) -> _Read:
    return (0, start + 1) if text[start] == "0" else _read_elias(text, start + 1)


def _read_delta(text: str, start: int) -> _Read:
    if (found := _read_elias(text, start)) is None:
        return None
    length, position = found
    return _read_after_leading_one(text, position, length - 1)


def _read_omega(text: str, start: int) -> _Read:
    value, position = 1, start
    while text.startswith("1", position):
        if (found := _read_after_leading_one(text, position + 1, value)) is None:
            return None
        value, position = found
    return (value, position + 1) if position < len(text) else None


_WRITERS: dict[str, Callable[[int], str]] = {
    "elias": _write_elias,
    "zero": _write_zero,
    "delta": _write_delta,
    "omega": _write_omega,
}
_READERS: dict[str, Callable[[str, int], _Read]] = {
    "elias": _read_elias,
    "zero": _read_zero,
    "delta": _read_delta,
    "omega": _read_omega,
}
