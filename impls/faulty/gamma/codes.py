"""Encoders and decoders, each with one fault."""

from collections.abc import Callable, Iterable
from math import log2

from bitwitness.model.bits import Bits
from bitwitness.model.problems.gamma import code_spans

_WORD_BITS = 64
WORD_MASK = (1 << _WORD_BITS) - 1


def codewords(code: str, bits: Bits) -> list[str]:
    """The codes, of which the last may be cut short. This step has no fault."""
    text = str(bits)
    return [text[start:stop] for start, stop in code_spans(code, text)]


def number(code: str, codeword: str) -> int:
    return int(codeword[code == "zero" :] or "0", 2)


def numbers(code: str, bits: Bits) -> list[int]:
    return [number(code, codeword) for codeword in codewords(code, bits)]


def is_cut_short(code: str, bits: Bits) -> bool:
    return any(stop > len(bits) for _, stop in code_spans(code, str(bits)))


def encode(code: str, values: Iterable[int], floor_log: Callable[[int], int]) -> str:
    flag = "1" if code == "zero" else ""
    return "".join(f"{flag}{'0' * floor_log(value)}{value:b}" if value else "0" for value in values)


def float_log(code: str, values: list[int]) -> str:
    """Takes the logarithm in floating point, which rounds up just below a large power of 2."""
    return encode(code, values, lambda value: int(log2(value)))


def unflushed_word(code: str, values: list[int]) -> str:
    """Flushes the last word only if it is partly filled, and so loses one that is exactly full."""
    text = encode(code, values, lambda value: value.bit_length() - 1)
    return text if len(text) % _WORD_BITS else text[:-_WORD_BITS]


def word_values(code: str, bits: Bits) -> list[int] | None:
    """Gathers each number's digits in a 64-bit word."""
    return None if is_cut_short(code, bits) else [value & WORD_MASK for value in numbers(code, bits)]


def zeros_as_padding(code: str, bits: Bits) -> list[int] | None:
    """Takes the zeros of a code that ends before its leading 1 for padding."""
    if not is_cut_short(code, bits):
        return numbers(code, bits)
    values = numbers(code, bits)
    return None if values[-1] else values[:-1]


def two_word_window(code: str, bits: Bits) -> list[int] | None:
    """Reads a number of up to 64 digits from the two words where its code starts; it can reach a third."""
    if is_cut_short(code, bits):
        return None
    values = numbers(code, bits)
    for index, (start, stop) in enumerate(code_spans(code, str(bits))):
        unread = stop - (start // _WORD_BITS + 2) * _WORD_BITS
        if unread > 0 and values[index] <= WORD_MASK:
            values[index] &= -1 << unread
    return values
