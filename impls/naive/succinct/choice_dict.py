"""A choice dictionary with one list slot and one dict entry for each of its k members.

Source: the textbook sparse set, with a dict for its index.
Time: O(1) expected and amortised for each op, and O(k) for `iterate`.
Space: Θ(k log size) bits.

The members lie in a list without gaps: the last fills the place of one that is removed. A dict alone
would not do, since finding its first key steps over every deleted one.
"""

from typing import Any

from bitwitness.model.implementation import unknown_op


def choice_dict(size: int, ops: list[list[Any]]) -> list[int | list[int] | None]:
    """The results of `ops` on a set that starts empty.

    >>> choice_dict(9, [["choice"], ["insert", 7], ["contains", 7], ["choice"], ["iterate"]])
    [None, None, True, 7, [7]]
    """
    members: list[int] = []
    place: dict[int, int] = {}
    results: list[int | list[int] | None] = []
    for op in ops:
        result: int | list[int] | None = None
        match op:
            case ["insert", element]:
                if element not in place:
                    place[element] = len(members)
                    members.append(element)
            case ["remove", element]:
                if element in place:
                    last = members[-1]
                    members[place[element]] = last
                    place[last] = place[element]
                    members.pop()
                    del place[element]
            case ["contains", element]:
                result = element in place
            case ["choice"]:
                result = members[-1] if members else None
            case ["iterate"]:
                result = list(members)
            case _:
                raise unknown_op(op)
        results.append(result)
    return results
