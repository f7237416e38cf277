"""Mutants of rank-select, parentheses, the choice dictionary and the base-C array."""

from bitwitness.impls.faulty.declaring import mutant

MUTANTS = (
    mutant(
        "byte-block-counts",
        "rank-select.rank",
        "the count before a block has 8 bits",
        of="packed.popcount",
        module="succinct.rank_select",
        edit=('+ 1, "uint16")', '+ 1, "uint8")'),
    ),
)
