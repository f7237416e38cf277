"""The widths and sizes that follow from N, the length of the codes, and the paper's parameter τ."""

from bitwitness.impls.compact.succinct.rank_select import rank_select_bits
from bitwitness.model.errors import InputError, brief


def position_width(length: int) -> int:
    """W, the bits that hold any number from 0 to N."""
    return max(1, length.bit_length())


def chosen_tau(length: int, tau: int | None) -> int:
    """τ is W unless given. Below W the space is no longer O(N); over 2W it buys nothing, and is lowered."""
    if tau is None:
        return max(2, position_width(length))
    if type(tau) is not int or not 2 <= tau <= 64:
        raise InputError(f"tau is an integer from 2 to 64, not {brief(tau)}")
    return min(tau, 2 * position_width(length))


def digit_width(length: int, tau: int | None) -> int:
    """⌈τ/2⌉, the width of a digit and of a frame."""
    return (chosen_tau(length, tau) + 1) // 2


def padded(bits: int) -> int:
    """What the workspace charges for an array of so many bits."""
    return (bits + 63) & -64


def indexed_bits(most: int) -> int:
    """The most that a string of up to `most` bits takes together with its `RankSelect`."""
    # The index shrinks where its blocks grow, so a string just short of a power of two may cost more.
    lengths = (min(most, (1 << width) - 1) for width in range(most.bit_length() + 1))
    return max(padded(length) + rank_select_bits(length) for length in lengths)
