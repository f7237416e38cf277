"""Kernels that append gamma codes to a zeroed output without ever reading it.

The state is the position and the pending bits of the unfinished word. Between kernels it rests in a
`cursor` of two words.
"""

from bitwitness.impls.packed.support.words import ZERO, WordArray, kernel, leading_zeros, signed, unsigned


@kernel
def put(output: WordArray, position: int, pending: int, field: int, size: int) -> tuple[int, int]:
    """Append a field of 1 to 64 bits, and give the new state."""
    offset = position & 63
    aligned = field << (64 - size)
    pending |= aligned >> offset
    output[unsigned(position >> 6)] = pending
    return position + size, (aligned << 1) << (63 - offset) if offset + size >= 64 else pending


@kernel
def pause(output: WordArray, cursor: WordArray, position: int, pending: int) -> None:
    if position & 63:
        output[position >> 6] = pending
    cursor[0], cursor[1] = position, pending


@kernel
def code_size(value: int, flag: int) -> int:
    return max(127 - 2 * leading_zeros(value) + flag, 1)


@kernel
def short_code(value: int, flag: int, size: int) -> int:
    """The code of a value as a field, if its size is at most 64."""
    return value | (unsigned(flag if value else 0) << (size - 1))


@kernel
def write_values(output: WordArray, cursor: WordArray, flag: int, values: WordArray) -> None:
    position, pending = signed(cursor[0]), cursor[1]
    for index in range(len(values)):
        value = unsigned(values[unsigned(index)])
        size = code_size(value, flag)
        if size <= 64:
            position, pending = put(output, position, pending, short_code(value, flag, size), size)
        else:
            width = 64 - leading_zeros(value)
            head = size - width
            position, pending = put(output, position, pending, unsigned(flag) << (head - 1), head)
            position, pending = put(output, position, pending, value, width)
    pause(output, cursor, position, pending)


@kernel
def write_opening(output: WordArray, cursor: WordArray, flag: int, width: int) -> None:
    """Append what comes before the digits of a positive number."""
    position, pending = signed(cursor[0]), cursor[1]
    if flag:
        position, pending = put(output, position, pending, unsigned(flag), flag)
    for left in range(width - 1, 0, -64):
        position, pending = put(output, position, pending, ZERO, min(left, 64))
    pause(output, cursor, position, pending)


@kernel
def write_fields(output: WordArray, cursor: WordArray, fields: WordArray, first_size: int) -> None:
    """Append whole words, but only the low `first_size` bits of the first."""
    position, pending = signed(cursor[0]), cursor[1]
    for index in range(len(fields)):
        position, pending = put(output, position, pending, fields[index], 64 if index else first_size)
    pause(output, cursor, position, pending)
