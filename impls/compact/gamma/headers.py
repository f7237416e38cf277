"""The headers of the delta and omega codes, and the length of every code.

Source: Kammer, Meintrup and Sajenko, section 1, which says that their results adapt to these two codes.
Time: O(1) a header. An omega code of under 2^64 bits has at most five groups.
Space: nothing from the workspace.

Both codes are a header that gives the number's size, and then the digits after its leading 1. The `delta`
header is the `elias` code of the size. An `omega` code is a row of groups, each one bit longer than the value
of the one before, and then a 0. Its last group is the number, so its header ends with the leading 1.
"""

from collections.abc import Sequence

from bitwitness.impls.compact.support.storage import read_field

HEADED = ("delta", "omega")


def code_length(code: str, size: int) -> int:
    """The bits in the code of a number of `size` digits. Every code grows with the size.

    >>> [code_length(code, 5) for code in ("elias", "zero", "delta", "omega")]
    [9, 10, 9, 11]
    """
    if code in HEADED:
        return _header(code, size)[1] + size - 1 + (code == "omega")
    return 2 * size - 1 + (code == "zero") if size else 1


def least_length(code: str, size: int) -> int:
    """The bits that a number of `size` or more digits is sure to take. The gamma codes share one layout."""
    return code_length("elias" if code == "zero" else code, size)


def headed_field(code: str, value: int) -> tuple[int, int]:
    """A positive number's code as `(value, width)`.

    >>> headed_field("delta", 4) == (0b01100, 5), headed_field("omega", 4) == (0b101000, 6)
    (True, True)
    """
    size = value.bit_length()
    field = (_header(code, size)[0] << (size - 1)) | (value ^ (1 << (size - 1)))
    return field << (code == "omega"), code_length(code, size)


def read_size(code: str, words: Sequence[int], position: int, stop: int) -> int:
    """The size of the number at `position`. That of a cut-short code reaches past `stop`."""
    size = (_delta_size if code == "delta" else _omega_size)(words, position, stop)
    return stop - position + 1 if size is None else size


def _header(code: str, size: int) -> tuple[int, int]:
    if code == "delta":
        return size, 2 * size.bit_length() - 1
    if size == 1:
        return 0, 0
    header, width, group = 1, 1, size - 1
    while group > 1:
        header |= group << width
        width += group.bit_length()
        group = group.bit_length() - 1
    return header, width


def _delta_size(words: Sequence[int], position: int, stop: int) -> int | None:
    seen = min(64, stop - position)
    zeros = seen - read_field(words, position, seen).bit_length()
    # No input is long enough for a size of over a word.
    if zeros == 64 or position + 2 * zeros >= stop:
        return None
    return read_field(words, position + zeros, zeros + 1)


def _omega_size(words: Sequence[int], position: int, stop: int) -> int | None:
    size = 1
    while read_field(words, position, 1):
        # The group just passed gives this one's length, and no input has room for a length of over a word.
        if size > 64:
            return None
        size = 2 if size == 1 else read_field(words, position - size, size) + 1
        position += size
        if position >= stop:
            return None
    return size
