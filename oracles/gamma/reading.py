"""Reads and spells codes as their definitions say, sharing nothing with what makes the instances."""

from bitwitness.model.bits import Bits


def _number(payload: str, lsb_first: bool) -> int:
    return int("1" + (payload[::-1] if lsb_first else payload), 2)


def _read_gamma(text: str, position: int, lsb_first: bool) -> tuple[int, int] | None:
    one = text.find("1", position)
    stop = one + 1 + (one - position)
    return None if one < 0 or stop > len(text) else (_number(text[one + 1 : stop], lsb_first), stop)


def _read_zero(text: str, position: int, lsb_first: bool) -> tuple[int, int] | None:
    return (0, position + 1) if text[position] == "0" else _read_gamma(text, position + 1, lsb_first)


def _read_delta(text: str, position: int, lsb_first: bool) -> tuple[int, int] | None:
    if (length_field := _read_gamma(text, position, lsb_first)) is None:
        return None
    digits, start = length_field
    stop = start + digits - 1
    return None if stop > len(text) else (_number(text[start:stop], lsb_first), stop)


def _read_omega(text: str, position: int, lsb_first: bool) -> tuple[int, int] | None:
    value = 1
    while position < len(text):
        if text[position] == "0":
            return value, position + 1
        start, position = position + 1, position + 1 + value
        value = _number(text[start:position], lsb_first)
    return None


# Each gives the number at a position and the position after it, or None if the code is cut short.
_READERS = {"elias": _read_gamma, "zero": _read_zero, "delta": _read_delta, "omega": _read_omega}


def read_codes(code: str, bits: Bits, lsb_first: bool = False) -> tuple[list[int], int | None]:
    """The numbers of the whole codes, and where a code that is cut short starts."""
    text, position, read = str(bits), 0, _READERS[code]
    values: list[int] = []
    while position < len(text):
        if (found := read(text, position, lsb_first)) is None:
            return values, position
        value, position = found
        values.append(value)
    return values, None


def spelled(code: str, value: int, lsb_first: bool) -> str:
    payload = f"{value:b}"[1:][:: -1 if lsb_first else 1]
    if code == "delta":
        return spelled("elias", value.bit_length(), lsb_first) + payload
    if code == "omega":
        # The depth is the iterated logarithm of the number.
        return "0" if value == 1 else f"{spelled(code, len(payload), lsb_first)[:-1]}1{payload}0"
    gamma = f"{'0' * len(payload)}1{payload}"
    if code == "zero":
        return f"1{gamma}" if value else "0"
    return gamma
