"""Wrong codes, sorts and ranks: slips of logic, and fields too narrow for a number or a count."""

from bitwitness.impls.faulty.declaring import fault

_CODES = "faulty.gamma.codes"
_RANKS = "faulty.gamma.ranks"
_SORTING = "faulty.gamma.sorting"

IMPLEMENTATIONS = (
    fault(f"{_CODES}:float_log", "gamma-encode.wrong-code", "a floating-point logarithm"),
    fault(f"{_CODES}:unflushed_word", "gamma-encode.missing-bits", "a full last word is not written"),
    fault(f"{_CODES}:word_values", "gamma-decode.wrong-value", "numbers are cut to 64 bits"),
    fault(f"{_CODES}:zeros_as_padding", "gamma-decode.cut-short", "final zeros pass for padding"),
    fault(f"{_CODES}:two_word_window", "gamma-decode.wrong-value", "a code's third word is not read"),
    fault(f"{_SORTING}:codes_as_strings", "gamma-sort.out-of-order", "codes are compared as text"),
    fault(f"{_SORTING}:first_word", "gamma-sort.out-of-order", "only a number's first word is compared"),
    fault(f"{_SORTING}:short_length", "gamma-sort.cut-short", "zero codes are taken to be a bit shorter"),
    fault(f"{_SORTING}:signed_radix", "gamma-sort.out-of-order", "signed words on a long input"),
    fault(f"{_SORTING}:backward_buckets", "gamma-argsort.unstable", "buckets fill backwards"),
    fault(f"{_SORTING}:unstable_giants", "gamma-argsort.unstable", "equal long numbers change places"),
    fault(f"{_SORTING}:unstable_when_long", "gamma-argsort.unstable", "large ties on a long input swap"),
    fault(f"{_SORTING}:short_indices", "gamma-argsort.repeated-index", "16-bit indices"),
    fault(f"{_RANKS}:double_keys", "dense-rank.wrong-rank", "numbers are compared as doubles"),
    fault(f"{_RANKS}:competitive_when_big", "dense-rank.wrong-rank", "repeats of numbers over N count"),
    fault(f"{_RANKS}:lost_at_length", "dense-rank.wrong-rank", "the number N is neither small nor big"),
    fault(f"{_RANKS}:byte_counter", "competitive-rank.wrong-rank", "an 8-bit occurrence counter"),
    fault(f"{_RANKS}:byte_counter_when_big", "competitive-rank.wrong-rank", "8-bit counts over N"),
    fault(f"{_RANKS}:short_counter", "competitive-rank.wrong-rank", "a 16-bit occurrence counter"),
)
