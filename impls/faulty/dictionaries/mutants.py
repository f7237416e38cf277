"""Mutants of the variable-bit-length array and dictionary."""

from bitwitness.impls.faulty.support.declaring import mutant

MUTANTS = (
    mutant(
        "narrow-places",
        "crash.ValueError",
        "4 bits name a place among 18 blocks",
        of="compact.blocks",
        module="compact.dictionaries.groups",
        edit=("(capacity > 16)", "(capacity > 18)"),
        problem="vla",
    ),
    mutant(
        "lost-capacity",
        "crash.IndexError",
        "compaction keeps 6 bits of a group's capacity",
        of="compact.blocks",
        module="compact.dictionaries.blocks",
        edit=("descriptor & 1023", "descriptor & 255"),
        problem="vla",
    ),
    mutant(
        "shorter-in-place",
        "vld.get",
        "a long bucket that loses a word is overwritten in place",
        of="compact.chained",
        module="compact.dictionaries.blocks",
        edit=("bits & 0xFFFF == (width + 63) >> 6", "bits & 0xFFFF >= (width + 63) >> 6"),
    ),
    mutant(
        "half-word-tags",
        "vld.get",
        "a lookup compares 32 bits of a key's quotient",
        of="compact.chained",
        module="compact.dictionaries.buckets",
        edit=(
            "if found == tag:\n            return (bucket",
            "if not (found ^ tag) & 0xFFFFFFFF:\n            return (bucket",
        ),
    ),
    mutant(
        "moved-chain",
        "crash.IndexError",
        "a chain's address is trusted after a compaction",
        of="compact.chained-tiny",
        module="compact.dictionaries.overflow",
        edit=("arrays.set(-arrays.get(MAIN, bucket), slot, entry)", "arrays.set(base, slot, entry)"),
        problem="vld",
    ),
)
