"""A bucket as one bit string, in 6 bits beside each entry, or 1 + 2⌊log2(d + 1)⌋ beside one of d ≥ 63 bits.

Source: section 4.2 of Blandford and Blelloch.
Time: O(1) for each entry passed, if it has O(w) bits.
Space: nothing from the workspace.

From the lowest bit up, each entry has its length, a tag and its data. The length has 6 bits. If they read
63, the gamma code of the length plus 1 follows, less six of its zeros. A tag is a code for the key's
quotient, and no tag starts another, so a search compares it without decoding it. Buckets, tags and data are
strings: integers with a 1 prepended.

Departures: one length covers quotient and data, so that a search decodes one number an entry. There is no
count of entries, since the array knows the bucket's length.
"""

from collections.abc import Iterator

from bitwitness.impls.compact.dictionaries.blocks import EMPTY


def added(bucket: int, tag: int, data: int) -> int:
    """The bucket with one more entry."""
    tag_bits, data_bits = tag.bit_length() - 1, data.bit_length() - 1
    bucket = ((((bucket - 1) << data_bits) + data - 1) << tag_bits) + tag
    length = tag_bits + data_bits
    if length < 63:
        return (bucket << 6) | length
    width = (length + 1).bit_length() - 1
    coded = (((((bucket - 1) << width) + length + 1) << 1) | 1) << (width - 6)
    return (coded << 6) | 63


def find(bucket: int, tag: int) -> int | None:
    """The data of the entry with this tag."""
    tag_bits = tag.bit_length() - 1
    mask = (1 << tag_bits) - 1
    tag &= mask
    while bucket > EMPTY:
        length = bucket & 63
        if length == 63:
            length, bucket = _first_length(bucket)
        else:
            bucket >>= 6
        if bucket & mask == tag:
            top = 1 << length
            return (top | (bucket & (top - 1))) >> tag_bits
        bucket >>= length
    return None


def without(bucket: int, tag: int) -> tuple[int, int]:
    """The bucket less the entry with this tag, and 0. Without one, the bucket and its count of entries."""
    mask = (1 << (tag.bit_length() - 1)) - 1
    tag &= mask
    later, count = bucket, 0
    while later > EMPTY:
        length = later & 63
        if length == 63:
            length, entry = _first_length(later)
        else:
            entry = later >> 6
        if entry & mask == tag:
            start = bucket.bit_length() - later.bit_length()
            return ((entry >> length) << start) | (bucket & ((1 << start) - 1)), 0
        later = entry >> length
        count += 1
    return bucket, count


def entries(bucket: int) -> Iterator[int]:
    """Each entry as a string, whose low end is its tag."""
    while bucket > EMPTY:
        length, bucket = _first_length(bucket)
        top = 1 << length
        yield top | (bucket & (top - 1))
        bucket >>= length


def _first_length(bucket: int) -> tuple[int, int]:
    """The first entry's length, and the bucket from that entry's tag on."""
    length, bucket = bucket & 63, bucket >> 6
    if length < 63:
        return length, bucket
    width = (bucket & -bucket).bit_length() + 5
    bucket >>= width - 5
    return (1 << width) + (bucket & ((1 << width) - 1)) - 1, bucket >> width


def tag_of(quotient: int) -> int:
    """The quotient's bit length plus 4 as a gamma code less two of its zeros, and then its other bits."""
    length = quotient.bit_length() + 4
    width = length.bit_length() - 1
    return ((((((quotient or 1) - 1) << width) + length) << 1) | 1) << (width - 2)


def untagged(entry: int) -> tuple[int, int]:
    """The quotient whose tag is at the entry's low end, and the data above it."""
    width = (entry & -entry).bit_length() + 1
    entry >>= width - 1
    length = (1 << width) + (entry & ((1 << width) - 1)) - 4
    entry >>= width
    if not length:
        return 0, entry
    top = 1 << (length - 1)
    return top | (entry & (top - 1)), entry >> (length - 1)
