"""Mutants of the codes, sorts and ranks."""

from bitwitness.impls.faulty.support.declaring import mutant

MUTANTS = (
    mutant(
        "full-word-too-long",
        "gamma-decode.wrong-value",
        "a number of 64 digits is taken not to fit a word",
        of="compact.stream",
        module="compact.gamma.codes",
        edit=("if size <= 64 else OVER_A_WORD", "if size < 64 else OVER_A_WORD"),
    ),
    mutant(
        "zeros-in-two-words",
        "gamma-decode.not-cut-short",
        "a code's zeros are sought in two words only",
        of="compact.stream",
        module="compact.gamma.codes",
        edit=("while not word and", "if not word and"),
    ),
    mutant(
        "nearly-shared-digit",
        "gamma-sort.out-of-order",
        "a pass is skipped if all but one share the digit",
        of="compact.radix",
        module="compact.gamma.radix",
        edit=("if seen + 1 < count:", "if seen + 2 < count:"),
    ),
    mutant(
        "last-bit-not-copied",
        "gamma-sort.changed-numbers",
        "a last word of one bit is not copied back",
        of="compact.radix",
        module="compact.gamma.radix",
        edit=("range(0, total, 64)", "range(0, total - 1, 64)"),
    ),
    mutant(
        "byte-length-keys",
        "gamma-argsort.out-of-order",
        "big numbers are sorted by 8 bits of their length",
        of="compact.radix",
        module="compact.gamma.areas",
        edit=("big, 2 * width, width, lambda", "big, 2 * width, min(width, 8), lambda"),
    ),
    mutant(
        "eight-word-equality",
        "dense-rank.wrong-rank",
        "codes that agree in eight words are equal",
        of="compact.bitmap",
        module="compact.gamma.codes",
        edit=(
            "for a, b in zip(self.fields_at(first), self.fields_at(second), strict=True)",
            "for a, b, _ in zip(self.fields_at(first), self.fields_at(second), range(8))",
        ),
    ),
    mutant(
        "cut-count-summed",
        "competitive-rank.wrong-rank",
        "a frame's sum lacks a count that was too long to write",
        of="compact.frames",
        module="compact.gamma.competitive_rank",
        edit=("                smaller += count", "                    smaller += count"),
    ),
)
