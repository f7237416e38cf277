"""Where a least rotation of a string starts, in no working bits beyond O(1) scalars.

Source: Duval's algorithm, Lemma 27 of Kammer, Meintrup and Sajenko.
Time: O(k) comparisons for k symbols.
Space: nothing from the workspace.

The string, read twice over, is split into Lyndon words. The last run of equal words that starts in the
first copy starts a least rotation.

Departure: the virtual string is given by a comparison of two positions, so a symbol may have any size.
"""

from collections.abc import Callable, Sequence

from bitwitness.model.workspace import Workspace


def least_start(length: int, compare: Callable[[int, int], int]) -> int:
    """`compare(i, j)` is negative, zero or positive as symbol i is below, equal to or above symbol j."""
    start = word = 0
    while word < length:
        start = behind = word
        ahead = word + 1
        while ahead < 2 * length and (order := compare(behind % length, ahead % length)) <= 0:
            behind = word if order else behind + 1
            ahead += 1
        period = ahead - behind
        word += period * ((behind - word) // period + 1)
    return start


def min_rotation(space: Workspace, values: Sequence[int]) -> int:
    """An index at which a least rotation starts.

    >>> min_rotation(Workspace(), [2, 1, 3, 1, 2])
    3
    """
    return least_start(len(values), lambda i, j: (values[i] > values[j]) - (values[i] < values[j]))
