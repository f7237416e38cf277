"""A bucket as one bit string, in at most 1.25 bits for each bit of quotient and data and 10.5 an entry.

Source: section 4.2 of Blandford and Blelloch.
Time: O(1) for each entry passed.
Space: a string of d bits takes d + 2⌊log2(d + 1)⌋ + 1 ≤ 1.25d + 5.25.

After a leading 1 come the entries: quotient + 1, then the data. Each of the two is the gamma code of its
bit length, then its bits after the first. A quotient's code, read as a number, is called its tag.

Departure: there is no count of entries, since the array knows the bucket's length.
"""

from collections.abc import Iterator

CODE_SLOPE = 1.25
ENTRY_BITS = 10.5


def tag_of(quotient: int) -> int:
    rest = (quotient + 1).bit_length() - 1
    return quotient + 1 + (rest << rest)


def single(quotient: int, data: int) -> int:
    """The bucket of one entry."""
    length = (quotient + 1).bit_length()
    head = ((1 << (2 * length.bit_length() - 1)) + length - 1) << (length - 1)
    length = data.bit_length()
    return ((((head + quotient + 1) << (2 * length.bit_length() - 1)) + length - 1) << (length - 1)) + data


def joined(first: int, second: int) -> int:
    return ((first - 1) << (second.bit_length() - 1)) + second


def find(bucket: int, tag: int) -> int | None:
    """The data of the entry with this tag."""
    left = bucket.bit_length() - 1
    bucket ^= 1 << left
    while left:
        # A gamma code ends as far after its first 1 as it starts before it.
        left = 2 * bucket.bit_length() - left - 1
        left -= (bucket >> left) - 1
        found = bucket >> left
        bucket ^= found << left
        left = 2 * bucket.bit_length() - left - 1
        rest = (bucket >> left) - 1
        left -= rest
        if found == tag:
            return (bucket >> left) - (rest << rest)
        bucket &= (1 << left) - 1
    return None


def without(bucket: int, tag: int) -> int:
    """The bucket less the entry with this tag, if it has one."""
    left = bucket.bit_length() - 1
    tail = bucket ^ (1 << left)
    while left:
        start = left
        left = 2 * tail.bit_length() - left - 1
        left -= (tail >> left) - 1
        found = tail >> left
        tail ^= found << left
        left = 2 * tail.bit_length() - left - 1
        left -= (tail >> left) - 1
        tail &= (1 << left) - 1
        if found == tag:
            return ((bucket >> start) << left) | tail
    return bucket


def entries(bucket: int) -> Iterator[tuple[int, int]]:
    """Each quotient with its data."""
    left = bucket.bit_length() - 1
    while left:
        bucket &= (1 << left) - 1
        left = 2 * bucket.bit_length() - left - 1
        rest = (bucket >> left) - 1
        left -= rest
        quotient = (bucket >> left) - (rest << rest) - 1
        bucket &= (1 << left) - 1
        left = 2 * bucket.bit_length() - left - 1
        rest = (bucket >> left) - 1
        left -= rest
        yield quotient, (bucket >> left) - (rest << rest)
