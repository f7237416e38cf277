"""The most bits that a table takes, derived from the layout in buckets.py."""


def table_bits(entries: float, payload: float) -> float:
    """For n entries whose data and quotients have `payload` bits when there are n/16 buckets.

    The entries take S ≤ payload + 14n bits, and each of at most n/4 buckets takes two more words. A table
    is kept within 1.5·S + 32n bits and is copied into one of 1.25·S + 32n, so the two together stay within
    2.75·(payload + 40n). The constant covers both headers and spare words, and four queued entries.
    """
    return 2.75 * (payload + 40 * entries) + 6900
