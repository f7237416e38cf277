"""Between the codes of an instance and the numbers that libraries take."""

from __future__ import annotations

from collections.abc import Iterable


def decode(code: str, bits: str) -> list[int]:
    values, start, flagged = [], 0, code == "zero"
    while start < len(bits):
        if flagged and bits[start] == "0":
            values.append(0)
            start += 1
        else:
            one = bits.index("1", start + flagged)
            start = 2 * one - start - flagged + 1
            values.append(int(bits[one:start], 2))
    return values


def encode(code: str, values: Iterable[int]) -> str:
    flag = "1" if code == "zero" else ""
    return "".join(f"{flag}{value:0{2 * value.bit_length() - 1}b}" if value else "0" for value in values)
