"""A block of up to 64 bit strings as one number, in 7 + d/64 bits beside each string of d bits, and 8 more.

Source: sections 3.2 and 3.3 of Blandford and Blelloch.
Time: O(1) operations on numbers as long as the block.
Space: nothing from the workspace.

A string is an integer with a 1 prepended. From its lowest bit up, a block has the count of its strings,
the length of each modulo 64, the strings without their leading 1s, and the marks. Read from the highest bit
down, the marks are a 1 for each string, followed by a 0 for each whole 64 bits of it, and then a last 1.

Departure: the paper has a bit of marks for each bit of the strings. Here there is one for each 64 bits.
"""

EMPTY = 1
_COUNT_BITS = 7
_COUNT = (1 << _COUNT_BITS) - 1
_EVERY_OTHER_LENGTH = sum(63 << (12 * pair) for pair in range(32))


def empty_block(count: int) -> int:
    return _packed(count, 0, EMPTY, (2 << count) - 1)


def count_of(block: int) -> int:
    return block & _COUNT


def span(block: int, rank: int) -> tuple[int, int, int]:
    """Where the string number `rank` starts, its length, and where its mark is."""
    count, top = block & _COUNT, block.bit_length()
    # The paper's bitSelect, on the few words that can hold marks. The text starts with "0b".
    marks = bin(block >> (top - count - 1 - (top >> 6))).replace("1", "0", rank)
    mark = marks.find("1")
    following = marks.find("1", mark + 1)
    lengths = (block & ((1 << (_COUNT_BITS + 6 * rank + 6)) - 1)) >> _COUNT_BITS
    length = ((following - mark - 1) << 6) | (lengths >> (6 * rank))
    # Added in pairs they are digits in base 4,096, whose sum is the remainder modulo 4,095.
    total = ((lengths & _EVERY_OTHER_LENGTH) + ((lengths >> 6) & _EVERY_OTHER_LENGTH)) % 4095
    end = _COUNT_BITS + 6 * count + ((following - rank - 3) << 6) + total
    return end - length, length, top + 1 - mark


def replaced(block: int, rank: int, where: tuple[int, int, int], string: int) -> int:
    """The block with another string number `rank`, whose `span` is `where`."""
    start, old, mark = where
    new = string.bit_length() - 1
    if new >> 6 != old >> 6:
        below = mark - (old >> 6)
        block = ((block >> mark) << (below + (new >> 6))) | (block & ((1 << below) - 1))
    lengths_and_earlier = (block & ((1 << start) - 1)) + (
        ((new & 63) - (old & 63)) << (_COUNT_BITS + 6 * rank)
    )
    return (((((block >> (start + old)) - 1) << new) + string) << start) | lengths_and_earlier


def cut(block: int, rank: int) -> tuple[int, int]:
    """The strings before number `rank`, and the rest. Each part has a string."""
    count, lengths, strings, marks = _unpacked(block)
    start, _, mark = span(block, rank)
    start -= _COUNT_BITS + 6 * count
    mark -= block.bit_length() - marks.bit_length()
    first_strings = (1 << start) | (strings & ((1 << start) - 1))
    return (
        _packed(rank, lengths & ((1 << (6 * rank)) - 1), first_strings, marks >> mark),
        _packed(count - rank, lengths >> (6 * rank), strings >> start, marks & ((2 << mark) - 1)),
    )


def merged(first: int, second: int) -> int:
    count, lengths, strings, marks = _unpacked(first)
    more, more_lengths, more_strings, more_marks = _unpacked(second)
    return _packed(
        count + more,
        lengths | (more_lengths << (6 * count)),
        joined(more_strings, strings),
        joined(marks, more_marks),
    )


def joined(high: int, low: int) -> int:
    """Two strings as one."""
    return ((high - 1) << (low.bit_length() - 1)) + low


def _packed(count: int, lengths: int, strings: int, marks: int) -> int:
    return (((joined(marks, strings) << (6 * count)) | lengths) << _COUNT_BITS) | count


def _unpacked(block: int) -> tuple[int, int, int, int]:
    """The count, the lengths, all the strings as one, and the marks."""
    count = block & _COUNT
    start, length, _ = span(block, count - 1)
    end = start + length
    strings = ((1 << end) | (block & ((1 << end) - 1))) >> (_COUNT_BITS + 6 * count)
    return count, (block >> _COUNT_BITS) & ((1 << (6 * count)) - 1), strings, block >> end
