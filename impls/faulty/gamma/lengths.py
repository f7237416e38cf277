"""Coders of delta and omega codes, each with one fault in how it handles a number's length."""

from collections.abc import Callable

from bitwitness.impls.faulty.gamma.codes import encode, is_cut_short, numbers
from bitwitness.model.bits import Bits

_OMEGA_GROUPS = 3

# Gives the number whose code starts at a position, and where that code stops, perhaps past the end.
_Reader = Callable[[str, int], tuple[int, int]]


def _gamma_codes(code: str, values: list[int]) -> str:
    return encode(code, values, lambda value: value.bit_length() - 1)


def _gamma_numbers(code: str, bits: Bits) -> list[int] | None:
    return None if is_cut_short(code, bits) else numbers(code, bits)


def _decode(text: str, read: _Reader) -> list[int] | None:
    values, at = [], 0
    while at < len(text):
        value, at = read(text, at)
        values.append(value)
    return values if at == len(text) else None


def _read_delta(text: str, start: int, length_mask: int) -> tuple[int, int]:
    one = text.find("1", start)
    if one < 0:
        return 0, len(text) + 1
    at = 2 * one - start + 1
    stop = at + ((int(text[one:at], 2) - 1) & length_mask)
    return int("1" + text[at:stop], 2), stop


def _read_omega(text: str, start: int) -> tuple[int, int]:
    value, at = 1, start
    while at < len(text) and text[at] == "1":
        value, at = int(text[at : at + value + 1], 2), at + value + 1
    return value, at + 1


def short_length_prefix(code: str, values: list[int]) -> str:
    """Counts the zeros before a length from ⌊log x⌋, which is one too few if the length is a power of 2."""
    if code != "delta":
        return _gamma_codes(code, values)
    return "".join(
        "0" * ((value.bit_length() - 1).bit_length() - 1) + f"{value.bit_length():b}" + f"{value:b}"[1:]
        for value in values
    )


def byte_length(code: str, bits: Bits) -> list[int] | None:
    """Keeps the count of digits that follow a delta code's length in 8 bits."""
    if code != "delta":
        return _gamma_numbers(code, bits)
    return _decode(str(bits), lambda text, start: _read_delta(text, start, 0xFF))


def wrapped_length(code: str, bits: Bits) -> list[int] | None:
    """Cuts that count to 32 bits before it is checked, so a length far past the end can seem to fit."""
    if code != "delta":
        return _gamma_numbers(code, bits)
    return _decode(str(bits), lambda text, start: _read_delta(text, start, 0xFFFFFFFF))


def few_groups(code: str, values: list[int]) -> str:
    """Stacks an omega code's groups in an array of three, which is enough below 2^16."""
    if code != "omega":
        return _gamma_codes(code, values)
    pieces = []
    for value in values:
        groups: list[str] = []
        while value > 1 and len(groups) < _OMEGA_GROUPS:
            groups.append(f"{value:b}")
            value = value.bit_length() - 1
        pieces += [*reversed(groups), "0"]
    return "".join(pieces)


def end_as_final_zero(code: str, bits: Bits) -> list[int] | None:
    """Reads a 0 past the end of the input, which completes an omega code that lacks only that."""
    if code != "omega":
        return _gamma_numbers(code, bits)
    values = _decode(str(bits), _read_omega)
    return _decode(f"{bits}0", _read_omega) if values is None else values
