"""A quotienting dictionary of bit strings on 64-bit words."""

from bitwitness.impls.packed.dictionaries.bounds import table_bits
from bitwitness.model.implementation import Implementation
from bitwitness.model.problems.contents import Contents, at_end, at_peak, dictionary_history
from bitwitness.model.signature import Instance


def _dictionary_bits(held: Contents, instance: Instance) -> float:
    # A key s leaves at most |s| + 5 - log2(n) bits. Distinct keys for which that is negative lack under n
    # bits in all, and the content has 3 of the 6 bits already.
    return table_bits(held.entries, held.content + 3 * held.entries)


IMPLEMENTATIONS = (
    Implementation(
        name="packed.buckets",
        problem="vld",
        target="packed.dictionaries.vld:vld",
        source="Blandford and Blelloch, section 4.2, with buckets of 4 to 16 entries in one arena",
        time="get O(1) expected; put and delete O(1) expected amortised",
        space="2.75·(m + 3n - n·log2(n) + 43n) + 6900 bits, for n entries of m bits in all",
        bound=at_peak(dictionary_history, _dictionary_bits),
        final_bound=at_end(dictionary_history, _dictionary_bits),
    ),
)
