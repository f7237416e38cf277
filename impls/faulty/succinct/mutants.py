"""Mutants of rank-select, parentheses, the choice dictionary and the base-C array."""

from bitwitness.impls.faulty.support.declaring import mutant

MUTANTS = (
    mutant(
        "byte-block-counts",
        "rank-select.rank",
        "the count before a block has 8 bits",
        of="packed.popcount",
        module="packed.succinct.rank_select",
        edit=('+ 1, "uint16")', '+ 1, "uint8")'),
    ),
    mutant(
        "superblock-tie",
        "rank-select.select",
        "a superblock's last one is sought in the next",
        of="compact.directory",
        module="compact.succinct.rank_select",
        edit=("if totals[superblock + 1] < k:", "if totals[superblock + 1] <= k:"),
    ),
    mutant(
        "next-run",
        "rank-select.select",
        "the last one of a run is sought from the next run",
        of="compact.directory",
        module="compact.succinct.rank_select",
        edit=("run = (earlier >> self._run)", "run = ((earlier + 1) >> self._run)"),
    ),
    mutant(
        "short-dips",
        "crash.ValueError",
        "16 bits hold the dip of 2^16 parentheses",
        of="compact.dip-tree",
        module="compact.succinct.dip_tree",
        edit=("stretch < 1 << 16", "stretch <= 1 << 16"),
        problem="parens",
    ),
    mutant(
        "far-root",
        "parens.enclose",
        "a root is not sought beyond the block",
        of="compact.dip-tree",
        module="compact.succinct.dip_tree",
        edit=("if target < 0:", "if target <= 0:"),
    ),
    mutant(
        "stale-place",
        "choice-dict.choice",
        "a group that moves in the list keeps its old place",
        of="compact.summary",
        module="compact.succinct.choice_dict",
        edit=("                self._places[last] = place\n", ""),
    ),
    mutant(
        "skipped-word-start",
        "choice-dict.iterate",
        "a listing goes on from the second bit of the next word",
        of="packed.bitmap-tree",
        module="packed.succinct.choice_dict",
        edit=("start = (start | 63) + 1", "start = (start | 63) + 2"),
    ),
    mutant(
        "float-powers",
        "base-array.get",
        "the powers of the base are computed as doubles",
        of="packed.fields",
        module="packed.succinct.base_array",
        edit=("[base**place for place", "[float(base) ** place if place else 1 for place"),
    ),
    mutant(
        "byte-cache-tag",
        "base-array.get",
        "the last node is recognised by 8 bits",
        of="compact.spill-tree",
        module="compact.succinct.base_array",
        edit=("if node == self._last_node:", "if self._last_node and not (node ^ self._last_node) & 255:"),
    ),
)
