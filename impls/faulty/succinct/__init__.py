"""Wrong small structures: slips at word boundaries, and fields too narrow for a large instance."""

from bitwitness.impls.faulty.declaring import fault

_QUERIES = "faulty.succinct.queries"
_UPDATES = "faulty.succinct.updates"

IMPLEMENTATIONS = (
    fault(
        f"{_QUERIES}:whole_word_mask", "rank-select.rank", "a rank at a multiple of 64 counts a word too many"
    ),
    fault(f"{_QUERIES}:short_block_counts", "rank-select.rank", "16-bit block counters"),
    fault(f"{_QUERIES}:short_sample_offsets", "rank-select.select", "16-bit distances from a sample"),
    fault(f"{_QUERIES}:byte_gaps", "rank-select.select", "8-bit distances between ones"),
    fault(f"{_QUERIES}:byte_excess", "parens.findopen", "an 8-bit excess"),
    fault(f"{_QUERIES}:near_parent", "parens.enclose", "a parent is sought in two blocks only"),
    fault(f"{_QUERIES}:short_offsets", "parens.findclose", "16-bit distances to the match"),
    fault(f"{_UPDATES}:stale_summary", "choice-dict.choice", "a summary bit outlives its word's last member"),
    fault(f"{_UPDATES}:one_summary_word", "choice-dict.choice", "the summary is a single word"),
    fault(f"{_UPDATES}:counted_removals", "choice-dict.iterate", "an absent removal lowers the count"),
    fault(f"{_UPDATES}:straddling_digit", "base-array.get", "a digit in two words is cleared in one"),
    fault(f"{_UPDATES}:overfull_word", "base-array.get", "too many digits share a word"),
    fault(f"{_UPDATES}:double_digits", "base-array.get", "digits are held as doubles"),
)
