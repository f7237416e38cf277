"""Wrong small structures: slips at word boundaries, and fields too narrow for a large instance."""

from bitwitness.impls.faulty.succinct.mutants import MUTANTS
from bitwitness.impls.faulty.support.declaring import fault

IMPLEMENTATIONS = (
    *MUTANTS,
    fault(
        "faulty.succinct.queries:whole_word_mask",
        "rank-select.rank",
        "a rank at a multiple of 64 counts a word too many",
    ),
    fault("faulty.succinct.queries:short_block_counts", "rank-select.rank", "16-bit block counters"),
    fault(
        "faulty.succinct.queries:short_sample_offsets", "rank-select.select", "16-bit distances from a sample"
    ),
    fault("faulty.succinct.queries:byte_gaps", "rank-select.select", "8-bit distances between ones"),
    fault(
        "faulty.succinct.zeros:narrow_shift",
        "rank-select.get",
        "a 32-bit shift of a 64-bit word",
        includes=["get"],
    ),
    fault(
        "faulty.succinct.zeros:counted_padding",
        "rank-select.rank0",
        "the last word's padding counts as zeros",
        includes=["rank0"],
    ),
    fault(
        "faulty.succinct.zeros:short_zero_counts",
        "rank-select.rank0",
        "16-bit block counters of zeros",
        includes=["rank0"],
    ),
    fault(
        "faulty.succinct.zeros:selected_padding",
        "rank-select.select0",
        "zeros are found in the last word's padding",
        includes=["select0"],
    ),
    fault(
        "faulty.succinct.zeros:short_zero_offsets",
        "rank-select.select0",
        "16-bit distances from a sampled zero",
        includes=["select0"],
    ),
    fault("faulty.succinct.queries:byte_excess", "parens.findopen", "an 8-bit excess"),
    fault("faulty.succinct.queries:near_parent", "parens.enclose", "a parent is sought in two blocks only"),
    fault("faulty.succinct.queries:short_offsets", "parens.findclose", "16-bit distances to the match"),
    fault(
        "faulty.succinct.navigation:one_root",
        "parens.parent",
        "later roots are children of the first",
        includes=["navigation"],
    ),
    fault(
        "faulty.succinct.navigation:leaf_at_word_end",
        "parens.first_child",
        "a node that opens at a word's end is a leaf",
        includes=["navigation"],
    ),
    fault(
        "faulty.succinct.navigation:byte_subtree_sizes",
        "parens.next_sibling",
        "8-bit subtree sizes",
        includes=["navigation"],
    ),
    fault(
        "faulty.succinct.navigation:near_sibling",
        "parens.prev_sibling",
        "a sibling is sought in two blocks only",
        includes=["navigation"],
    ),
    fault(
        "faulty.succinct.updates:stale_summary",
        "choice-dict.choice",
        "a summary bit outlives its word's last member",
    ),
    fault("faulty.succinct.updates:one_summary_word", "choice-dict.choice", "the summary is a single word"),
    fault(
        "faulty.succinct.updates:counted_removals",
        "choice-dict.iterate",
        "an absent removal lowers the count",
    ),
    fault(
        "faulty.succinct.updates:straddling_digit", "base-array.get", "a digit in two words is cleared in one"
    ),
    fault("faulty.succinct.updates:overfull_word", "base-array.get", "too many digits share a word"),
    fault("faulty.succinct.updates:double_digits", "base-array.get", "digits are held as doubles"),
)
