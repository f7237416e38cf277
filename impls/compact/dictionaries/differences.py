"""Difference codes inside the dictionary's strings: 2b + 1 bits for a difference of b bits, or just b.

Source: sections 2.3 and 5 of Blandford and Blelloch.
Time: O(1) a field.
Space: nothing from the workspace.

A string is an integer with a 1 prepended, so a positive number is a string already. The first field of a
string is such a number and needs no length. Further fields are gamma codes, read from the low end.
"""


def fold(difference: int) -> int:
    """0, 1, -1, 2, -2, ... as 1, 2, 3, 4, 5, ..."""
    return 2 * difference if difference > 0 else 1 - 2 * difference


def unfold(number: int) -> int:
    return -(number >> 1) if number & 1 else number >> 1


def join(first: int, second: int) -> int:
    """Two positive numbers as a string of ⌊log first⌋ + 2⌊log second⌋ + 1 bits."""
    width = second.bit_length() - 1
    return (((((first - 1) << width) + second) << 1) | 1) << width


def split(string: int) -> tuple[int, int]:
    top = string & -string
    width = top.bit_length() - 1
    string >>= width + 1
    return string >> width, top | (string & (top - 1))
