"""Mutants of the variable-bit-length array and dictionary."""

from bitwitness.impls.faulty.support.declaring import mutant

MUTANTS = (
    mutant(
        "narrow-places",
        "vla.get",
        "the sum of a block's lengths covers 62 of its 64 places",
        of="compact.blocks",
        module="compact.dictionaries.blocks",
        edit=("for pair in range(32)", "for pair in range(31)"),
        problem="vla",
    ),
    mutant(
        "lost-capacity",
        "crash.KeyError",
        "compaction keeps 5 bits of a region's size",
        of="compact.blocks",
        module="compact.dictionaries.pool",
        edit=("1 + (header & _SIZE)", "1 + (header & 31)"),
        problem="vla",
    ),
    mutant(
        "shorter-in-place",
        "vld.get",
        "a shorter value is written over the old one, whose high bits stay",
        of="compact.chained",
        module="compact.dictionaries.table",
        edit=(
            "added(others, tag, data)",
            "added(others, tag, data | (find(cell, tag) or 1) & -(1 << data.bit_length()))",
        ),
    ),
    mutant(
        "half-word-tags",
        "vld.get",
        "a key's bucket and tag come from 32 of its bits",
        of="compact.chained",
        module="compact.dictionaries.hashing",
        edit=("(string * _MIXER)", "((string & 0xFFFFFFFF) * _MIXER)"),
    ),
    mutant(
        "moved-chain",
        "crash.IndexError",
        "a chain's link is trusted after a split has moved its entries",
        of="compact.chained-tiny",
        module="compact.dictionaries.table",
        edit=("cells.store(place, EMPTY)\n            self._store_all(node", "self._store_all(node"),
        problem="vld",
    ),
)
