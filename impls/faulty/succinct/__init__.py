"""Wrong small structures: slips at word boundaries, and fields too narrow for a large instance."""

from bitwitness.model.implementation import Implementation


def _fault(target: str, breaks: str, fault: str) -> Implementation:
    return Implementation(
        name=f"faulty.{target.partition(':')[2].replace('_', '-')}",
        problem=breaks.partition(".")[0],
        target=f"faulty.succinct.{target}",
        source=f"wrong on purpose: {fault}",
        time="at most linear for each op",
        space="linear in words",
        breaks=breaks,
    )


IMPLEMENTATIONS = (
    _fault(
        "queries:whole_word_mask", "rank-select.rank", "a rank at a multiple of 64 counts a word too many"
    ),
    _fault("queries:short_block_counts", "rank-select.rank", "16-bit block counters"),
    _fault("queries:byte_gaps", "rank-select.select", "8-bit distances between ones"),
    _fault("queries:byte_excess", "parens.findopen", "an 8-bit excess"),
    _fault("queries:near_parent", "parens.enclose", "a parent is sought in two blocks only"),
    _fault("queries:short_offsets", "parens.findclose", "16-bit distances to the match"),
    _fault("updates:stale_summary", "choice-dict.choice", "a summary bit outlives its word's last member"),
    _fault("updates:one_summary_word", "choice-dict.choice", "the summary is a single word"),
    _fault("updates:counted_removals", "choice-dict.iterate", "an absent removal lowers the count"),
    _fault("updates:straddling_digit", "base-array.get", "a digit in two words is cleared in one"),
    _fault("updates:overfull_word", "base-array.get", "too many digits share a word"),
    _fault("updates:double_digits", "base-array.get", "digits are held as doubles"),
)
