"""Wrong codes, sorts and ranks: slips of logic, and fields too narrow for a number or a count."""

from bitwitness.impls.faulty.gamma.mutants import MUTANTS
from bitwitness.impls.faulty.support.declaring import fault

IMPLEMENTATIONS = (
    fault("faulty.gamma.codes:float_log", "gamma-encode.wrong-code", "a floating-point logarithm"),
    fault(
        "faulty.gamma.codes:unflushed_word", "gamma-encode.missing-bits", "a full last word is not written"
    ),
    fault("faulty.gamma.codes:word_values", "gamma-decode.wrong-value", "numbers are cut to 64 bits"),
    fault("faulty.gamma.codes:zeros_as_padding", "gamma-decode.cut-short", "final zeros pass for padding"),
    fault(
        "faulty.gamma.codes:two_word_window", "gamma-decode.wrong-value", "a code's third word is not read"
    ),
    fault(
        "faulty.gamma.lengths:short_length_prefix",
        "gamma-encode.wrong-code",
        "a length that is a power of 2 lacks a zero",
        includes=["delta"],
    ),
    fault(
        "faulty.gamma.lengths:byte_length", "gamma-decode.wrong-value", "an 8-bit length", includes=["delta"]
    ),
    fault(
        "faulty.gamma.lengths:wrapped_length",
        "gamma-decode.cut-short",
        "a length wraps at 2^32",
        includes=["delta"],
    ),
    fault(
        "faulty.gamma.lengths:few_groups",
        "gamma-encode.wrong-code",
        "a fourth group is lost",
        includes=["omega"],
    ),
    fault(
        "faulty.gamma.lengths:end_as_final_zero",
        "gamma-decode.cut-short",
        "the end passes for a final 0",
        includes=["omega"],
    ),
    fault("faulty.gamma.sorting:codes_as_strings", "gamma-sort.out-of-order", "codes are compared as text"),
    fault(
        "faulty.gamma.sorting:first_word", "gamma-sort.out-of-order", "only a number's first word is compared"
    ),
    fault(
        "faulty.gamma.sorting:short_length",
        "gamma-sort.cut-short",
        "zero codes are taken to be a bit shorter",
    ),
    fault("faulty.gamma.sorting:signed_radix", "gamma-sort.out-of-order", "signed words on a long input"),
    fault("faulty.gamma.sorting:backward_buckets", "gamma-argsort.unstable", "buckets fill backwards"),
    fault(
        "faulty.gamma.sorting:unstable_giants", "gamma-argsort.unstable", "equal long numbers change places"
    ),
    fault(
        "faulty.gamma.sorting:unstable_when_long", "gamma-argsort.unstable", "large ties on a long input swap"
    ),
    fault("faulty.gamma.sorting:short_indices", "gamma-argsort.repeated-index", "16-bit indices"),
    fault("faulty.gamma.ranks:double_keys", "dense-rank.wrong-rank", "numbers are compared as doubles"),
    fault(
        "faulty.gamma.ranks:competitive_when_big", "dense-rank.wrong-rank", "repeats of numbers over N count"
    ),
    fault(
        "faulty.gamma.ranks:lost_at_length", "dense-rank.wrong-rank", "the number N is neither small nor big"
    ),
    fault("faulty.gamma.ranks:byte_counter", "competitive-rank.wrong-rank", "an 8-bit occurrence counter"),
    fault("faulty.gamma.ranks:byte_counter_when_big", "competitive-rank.wrong-rank", "8-bit counts over N"),
    fault("faulty.gamma.ranks:short_counter", "competitive-rank.wrong-rank", "a 16-bit occurrence counter"),
    fault("faulty.gamma.rank_index:cached_by_value", "rank-index.competitive", "both ops share a cache"),
    fault("faulty.gamma.rank_index:forward_cursor", "rank-index.competitive", "queries must rise"),
    fault("faulty.gamma.rank_index:word_queries", "rank-index.dense", "a query's number is cut to 64 bits"),
    fault("faulty.gamma.rank_index:byte_prefix_sums", "rank-index.dense", "8-bit prefix sums"),
    *MUTANTS,
)
