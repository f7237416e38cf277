"""Kernels that append delta and omega codes to a zeroed output, with the state of the gamma writer."""

from bitwitness.impls.packed.gamma.writer import pause, put
from bitwitness.impls.packed.support.words import ZERO, WordArray, kernel, leading_zeros, signed, unsigned


@kernel
def opening(omega: int, width: int) -> tuple[int, int]:
    """What comes before the digits that follow a number's leading 1, as a field and its size."""
    if not omega:
        return width, 127 - 2 * leading_zeros(width)
    field = size = int(width > 1)
    group = width - 1
    while group > 1:
        digits = 64 - leading_zeros(group)
        field |= group << size
        size, group = size + digits, digits - 1
    return field, size


@kernel
def measure(values: WordArray, omega: int, is_signed: bool) -> tuple[int, int]:
    """The length of the codes, and the index of the first value that has none, or -1."""
    length = 0
    for index in range(len(values)):
        value = values[index]
        if (is_signed and signed(value) < 0) or value == ZERO:
            return length, index
        width = 64 - leading_zeros(value)
        length += opening(omega, width)[1] + width - 1 + omega
    return length, -1


@kernel
def put_code(output: WordArray, position: int, pending: int, omega: int, value: int) -> tuple[int, int]:
    """Append the code of a positive word, and give the new state."""
    width = 64 - leading_zeros(value)
    field, size = opening(omega, width)
    if size:
        position, pending = put(output, position, pending, unsigned(field), size)
    if width + omega > 1:
        position, pending = put(output, position, pending, value << omega, width - 1 + omega)
    _ = output
    return position, pending


@kernel
def write_values(output: WordArray, cursor: WordArray, omega: int, values: WordArray) -> None:
    position, pending = signed(cursor[0]), cursor[1]
    for index in range(len(values)):
        position, pending = put_code(output, position, pending, omega, values[index])
    pause(output, cursor, position, pending)
