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

from collections.abc import Callable, Iterator
from itertools import chain, islice
from operator import indexOf
from sys import maxsize

from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError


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
    values, is_whole = _read_codes(code, bits)
    return values if is_whole else None


def numbers_of(code: str, bits: Bits) -> list[int]:
    """The numbers, where a code that is cut short is bad input."""
    values, is_whole = _read_codes(code, bits)
    if not is_whole:
        end = len(gamma_encode(code, values))
        raise InputError(f"instance.bits: the code that starts at position {end} is cut short")
    return values


def _read_codes(code: str, bits: Bits) -> tuple[list[int], bool]:
    """The numbers of the whole codes, and whether those are all. The bits are used up as a stream."""
    values: list[int] = []
    read, stream = _READERS[code], iter(str(bits))
    try:
        for first_bit in stream:
            values.append(read(first_bit, stream))
    except EOFError:
        return values, False
    return values, True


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


def _take(stream: Iterator[str], count: int) -> str:
    taken = "".join(islice(stream, min(count, maxsize)))
    if len(taken) < count:
        raise EOFError
    return taken


def _read_elias(first_bit: str, stream: Iterator[str]) -> int:
    if first_bit == "1":
        return 1
    # If the stream has no 1 left, the added one ends the count, and there is nothing to take.
    zeros = 1 + indexOf(chain(stream, "1"), "1")
    return int("1" + _take(stream, zeros), 2)


def _read_zero(first_bit: str, stream: Iterator[str]) -> int:
    return _read_elias(_take(stream, 1), stream) if first_bit == "1" else 0


def _read_delta(first_bit: str, stream: Iterator[str]) -> int:
    return int("1" + _take(stream, _read_elias(first_bit, stream) - 1), 2)


def _read_omega(first_bit: str, stream: Iterator[str]) -> int:
    value = 1
    while first_bit == "1":
        value = int("1" + _take(stream, value), 2)
        first_bit = _take(stream, 1)
    return value


_WRITERS: dict[str, Callable[[int], str]] = {
    "elias": _write_elias,
    "zero": _write_zero,
    "delta": _write_delta,
    "omega": _write_omega,
}
_READERS: dict[str, Callable[[str, Iterator[str]], int]] = {
    "elias": _read_elias,
    "zero": _read_zero,
    "delta": _read_delta,
    "omega": _read_omega,
}
