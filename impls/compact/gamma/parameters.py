"""The widths that follow from N, the length of the codes, and the paper's parameter τ."""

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
