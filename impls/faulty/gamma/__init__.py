"""Wrong codes, sorts and ranks: slips of logic, and fields too narrow for a number or a count."""

from bitwitness.model.implementation import Implementation


def _fault(target: str, breaks: str, fault: str) -> Implementation:
    return Implementation(
        name=f"faulty.{target.partition(':')[2].replace('_', '-')}",
        problem=breaks.partition(".")[0],
        target=f"faulty.gamma.{target}",
        source=f"wrong on purpose: {fault}",
        time="O(N log N)",
        space="O(N log N) bits",
        breaks=breaks,
    )


IMPLEMENTATIONS = (
    _fault("codes:float_log", "gamma-encode.wrong-code", "a floating-point logarithm"),
    _fault("codes:unflushed_word", "gamma-encode.missing-bits", "a full last word is not written"),
    _fault("codes:word_values", "gamma-decode.wrong-value", "numbers are cut to 64 bits"),
    _fault("codes:zeros_as_padding", "gamma-decode.cut-short", "final zeros pass for padding"),
    _fault("codes:two_word_window", "gamma-decode.wrong-value", "a code's third word is not read"),
    _fault("sorting:codes_as_strings", "gamma-sort.out-of-order", "codes are compared as text"),
    _fault("sorting:first_word", "gamma-sort.out-of-order", "only a number's first word is compared"),
    _fault("sorting:short_length", "gamma-sort.cut-short", "zero codes are taken to be a bit shorter"),
    _fault("sorting:backward_buckets", "gamma-argsort.unstable", "buckets fill backwards"),
    _fault("sorting:unstable_giants", "gamma-argsort.unstable", "equal long numbers change places"),
    _fault("sorting:short_indices", "gamma-argsort.repeated-index", "16-bit indices"),
    _fault("ranks:double_keys", "dense-rank.wrong-rank", "numbers are compared as doubles"),
    _fault("ranks:competitive_when_big", "dense-rank.wrong-rank", "repeats of numbers over N count"),
    _fault("ranks:lost_at_length", "dense-rank.wrong-rank", "the number N is neither small nor big"),
    _fault("ranks:byte_counter", "competitive-rank.wrong-rank", "an 8-bit occurrence counter"),
    _fault("ranks:short_counter", "competitive-rank.wrong-rank", "a 16-bit occurrence counter"),
)
