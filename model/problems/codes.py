"""Where the parts of a code lie in a string of bits.

Every code consists of binary groups, the last of which is the number. A group's payload is its bits after
the leading 1. With `lsb_first`, each payload is written lowest bit first.
"""

from collections.abc import Iterator

Span = tuple[int, int]

# In these codes one group gives the length of the next.
WITH_LENGTH_FIELDS = ("delta", "omega")


def least(code: str) -> int:
    return int(code != "zero")


def code_length(code: str, value: int) -> int:
    return length_for_width(code, value.bit_length())


def length_for_width(code: str, width: int) -> int:
    """The length of the code of any number with so many binary digits."""
    if code == "delta":
        return width + 2 * width.bit_length() - 2
    if code == "omega":
        length = 1
        while width > 1:
            length, width = length + width, (width - 1).bit_length()
        return length
    return 2 * width - (code == "elias") if width else 1


def _group_value(text: str, payload: Span, lsb_first: bool) -> int:
    digits = text[payload[0] : payload[1]]
    return int("1" + (digits[::-1] if lsb_first else digits), 2)


def payloads_at(code: str, text: str, start: int, lsb_first: bool = False) -> tuple[list[Span], int]:
    """The payloads of the code at `start`, and its stop. If it is cut short, they lie past the end."""
    length = len(text)
    if code == "omega":
        payloads: list[Span] = []
        while start < length and text[start] == "1":
            size = _group_value(text, payloads[-1], lsb_first) if payloads else 1
            payloads.append((start + 1, start + 1 + size))
            start += 1 + size
        return payloads, start + 1
    if code == "zero":
        if text[start] == "0":
            return [], start + 1
        start += 1
    one = text.find("1", start)
    one = length if one < 0 else one
    first = (one + 1, 2 * one + 1 - start)
    if code != "delta" or first[1] > length:
        return [first], first[1]
    stop = first[1] + _group_value(text, first, lsb_first) - 1
    return [first, (first[1], stop)], stop


def _codes(code: str, text: str, lsb_first: bool) -> Iterator[tuple[int, int, list[Span]]]:
    start = 0
    while start < len(text):
        payloads, stop = payloads_at(code, text, start, lsb_first)
        yield start, stop, payloads
        start = stop


def code_spans(code: str, text: str) -> Iterator[Span]:
    """Where each code starts and stops. A code that is cut short stops past the end of the text."""
    start, length, flagged, find = 0, len(text), code == "zero", text.find
    if code in WITH_LENGTH_FIELDS:
        yield from ((begin, min(stop, length + 1)) for begin, stop, _ in _codes(code, text, False))
        return
    # Every case is measured, so the two usual codes skip the search for payloads.
    while start < length:
        if flagged and text[start] == "0":
            stop = start + 1
        else:
            one = find("1", start + flagged)
            stop = 2 * (length if one < 0 else one) - start - flagged + 1
        yield start, stop
        start = stop


def coded_numbers(code: str, text: str, lsb_first: bool = False) -> Iterator[tuple[int, int, int | None]]:
    """Each code's start, stop and number. One that is cut short stops at the end, and has None."""
    for start, stop, payloads in _codes(code, text, lsb_first):
        if stop > len(text):
            yield start, len(text), None
        else:
            yield start, stop, _group_value(text, payloads[-1], lsb_first) if payloads else least(code)


def widest_group(code: str, text: str) -> int:
    """The most digits in a group. One that is cut short counts with all the digits that it promises."""
    if code not in WITH_LENGTH_FIELDS:
        return (max((stop - start for start, stop in code_spans(code, text)), default=0) + 1) // 2
    payloads = (payload for _, _, of_one_code in _codes(code, text, False) for payload in of_one_code)
    return max((stop - start + 1 for start, stop in payloads), default=0)


def with_payloads_reversed(code: str, text: str, *, from_lsb_first: bool) -> str:
    """The same numbers in the other order of bits. A payload that is cut short stays as it is."""
    pieces, copied = [], 0
    for _, _, payloads in _codes(code, text, from_lsb_first):
        for start, stop in payloads:
            if start + 1 < stop <= len(text):
                pieces += [text[copied:start], text[start:stop][::-1]]
                copied = stop
    return "".join(pieces) + text[copied:]
