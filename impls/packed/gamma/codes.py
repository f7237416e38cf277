"""Encoding and decoding of gamma, delta and omega codes through one block of at most 8,192 words.

Source: Elias gamma codes, as section 1 of Kammer, Meintrup and Sajenko, "Sorting and Ranking of
Self-Delimiting Numbers with Applications to Outerplanar Graph Isomorphism", gives them.
Time: O(k + N/64) for k numbers in N bits.
Space: at most 512 words to decode. To encode, 512 words for a list or 8,192 for an array, and one copy of
the longest number.

Layout: the first bit is the most significant. Both directions take two passes, the first of which checks
the input and sizes the output.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bitwitness.impls.packed.gamma.delta_omega import DELTA_AND_OMEGA, omega_of
from bitwitness.impls.packed.gamma.delta_omega import reader as delta_omega_reader
from bitwitness.impls.packed.gamma.delta_omega import writer as delta_omega_writer
from bitwitness.impls.packed.gamma.reader import CUT_SHORT, cut_short, flag_of, read_block
from bitwitness.impls.packed.gamma.sizes import ARRAY_CHUNK, LIST_CHUNK, block_words
from bitwitness.impls.packed.gamma.writer import code_size, write_fields, write_opening, write_values
from bitwitness.impls.packed.support.words import ZERO, WordArray, kernel, signed
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError, brief
from bitwitness.model.workspace import Workspace

Values = list[int] | NDArray[Any]


def gamma_encode(space: Workspace, code: str, values: Values) -> Bits:
    """The codes of a list of integers or of an integer array.

    >>> gamma_encode(Workspace(), "zero", [0, 1, 2])
    Bits('0111010')
    """
    measure: Callable[[WordArray, int, bool], tuple[int, int]]
    write: Callable[[WordArray, WordArray, int, WordArray], None]
    if code in DELTA_AND_OMEGA:
        flag, measure, write = omega_of(code), delta_omega_writer.measure, delta_omega_writer.write_values
    else:
        flag, measure, write = flag_of(code), _measure, write_values
    chunk = space.array("chunk", min(len(values), LIST_CHUNK if isinstance(values, list) else ARRAY_CHUNK))
    is_signed = not isinstance(values, list) and values.dtype.kind == "i"
    length = 0
    for index, piece in _pieces(values, chunk):
        if isinstance(piece, int):
            size, bad = _long_code_size(code, piece.bit_length()), 0 if piece < 0 else -1
        else:
            size, bad = measure(piece, flag, is_signed)
        if bad >= 0:
            value, least = brief(int(values[index + bad])), int(code != "zero")
            raise InputError(f"values[{index + bad}] is {value}, but the {code} code starts at {least}")
        length += size

    output, cursor = space.output((length + 63) // 64, np.uint64), space.array("cursor", 2)
    for _, piece in _pieces(values, chunk):
        if isinstance(piece, int):
            _write_long(space, output, cursor, code, piece, chunk)
        else:
            write(output, cursor, flag, piece)
    space.release(chunk, cursor)
    return Bits.from_words(output, length)


def gamma_decode(space: Workspace, code: str, bits: Bits) -> WordArray | Iterator[int] | None:
    """The numbers, or None if the last code is cut short.

    >>> gamma_decode(Workspace(), "zero", Bits("0111010")).tolist()
    [0, 1, 2]
    """
    try:
        return decode_whole_codes(space, code, bits)
    except InputError:
        return None


def decode_whole_codes(space: Workspace, code: str, bits: Bits) -> WordArray | Iterator[int]:
    """The numbers as a uint64 array, or one by one if any is too long for that."""
    block = space.array("block", block_words(len(bits)))
    if code in DELTA_AND_OMEGA:
        count, position, has_long = delta_omega_reader.survey(bits.array, len(bits), omega_of(code))
    else:
        count, position, has_long = _survey(bits.array, len(bits), flag_of(code), block)
    if position < len(bits):
        raise cut_short(position)
    if has_long:
        return _each_number(space, code, bits, block)
    space.release(block)
    output = space.output(count, np.uint64)
    _read(code, bits, 0, output)
    return output


def _read(code: str, bits: Bits, position: int, block: WordArray) -> tuple[int, int, int]:
    if code in DELTA_AND_OMEGA:
        return delta_omega_reader.read_block(bits.array, len(bits), omega_of(code), position, block)
    return read_block(bits.array, len(bits), flag_of(code), position, block)


def _pieces(values: Values, chunk: WordArray) -> Iterator[tuple[int, WordArray | int]]:
    """Runs of values copied into `chunk`, and singly those that fit no word, each after its index."""
    for start in range(0, len(values), len(chunk) or 1):
        stop = min(start + len(chunk), len(values))
        try:
            chunk[: stop - start] = values[start:stop]
        except OverflowError:
            run = start
            for index in range(start, stop):
                if 0 <= values[index] < 1 << 64:
                    chunk[index - run] = values[index]
                else:
                    yield run, chunk[: index - run]
                    yield index, values[index]
                    run = index + 1
            yield run, chunk[: stop - run]
        else:
            yield start, chunk[: stop - start]


def _long_code_size(code: str, width: int) -> int:
    if code in DELTA_AND_OMEGA:
        return delta_omega_writer.opening(omega_of(code), width)[1] + width - 1 + omega_of(code)
    return 2 * width - 1 + flag_of(code)


def _write_long(
    space: Workspace, output: WordArray, cursor: WordArray, code: str, value: int, chunk: WordArray
) -> None:
    width = value.bit_length()
    if code in DELTA_AND_OMEGA:
        omega = omega_of(code)
        for field, size in (delta_omega_writer.opening(omega, width), (value, width - 1), (0, omega)):
            _write_low_bits(space, output, cursor, field, size, chunk)
    else:
        write_opening(output, cursor, flag_of(code), width)
        _write_low_bits(space, output, cursor, value, width, chunk)


def _write_low_bits(
    space: Workspace, output: WordArray, cursor: WordArray, value: int, size: int, chunk: WordArray
) -> None:
    count, copied = (size + 63) // 64, (max(size, value.bit_length()) + 63) // 64
    # `to_bytes` cannot fill a given buffer, so the room for its copy is booked on the ledger beforehand.
    space.release(space.array("digits", copied))
    digits = np.frombuffer(value.to_bytes(8 * copied), ">u8")[copied - count :]
    for start in range(0, count, len(chunk)):
        fields = chunk[: count - start]
        fields[:] = digits[start : start + len(fields)]
        write_fields(output, cursor, fields, 64 if start else (size - 1) % 64 + 1)


def _each_number(space: Workspace, code: str, bits: Bits, block: WordArray) -> Iterator[int]:
    position = 0
    while position < len(bits):
        count, position, width = _read(code, bits, position, block)
        yield from block.data[: count - (width > 0)]
        if width:
            yield _long_number(bits.array, position - omega_of(code), width)
    space.release(block)


def _long_number(words: WordArray, stop: int, width: int) -> int:
    """The number whose digits end at `stop`. Its leading 1 is not read, since a delta code leaves it out."""
    span = words[(stop - width) // 64 : (stop + 63) // 64]
    digits = (int.from_bytes(span.astype(">u8").tobytes()) >> (-stop % 64)) & ((1 << width) - 1)
    return digits | (1 << (width - 1))


@kernel
def _measure(values: WordArray, flag: int, is_signed: bool) -> tuple[int, int]:
    """The length of the codes, and the index of the first value that has none, or -1."""
    length = 0
    for index in range(len(values)):
        value = values[index]
        if (is_signed and signed(value) < 0) or (not flag and value == ZERO):
            return length, index
        length += code_size(value, flag)
    return length, -1


@kernel
def _survey(words: WordArray, length: int, flag: int, block: WordArray) -> tuple[int, int, bool]:
    """How many whole codes there are, where they end, and whether any number is over 64 bits."""
    total, position, stopped, has_long = 0, signed(0), 0, False
    while position < length and stopped != CUT_SHORT:
        count, position, stopped = read_block(words, length, flag, position, block)
        total += count
        has_long |= stopped > 0
    return total, position, has_long
