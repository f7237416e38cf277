"""Rank-select, parentheses, a choice dictionary and a base array on 64-bit words."""

from math import log2

from bitwitness.model.implementation import Implementation


def _base_array_bound(size: int, base: int, ops: object) -> float:
    digits_in_a_word = max(1, int(64 / log2(base)))
    return size * (log2(base) + 1 / digits_in_a_word) + 1982


IMPLEMENTATIONS = (
    Implementation(
        name="packed.popcount",
        problem="rank-select",
        target="packed.succinct.rank_select:rank_select",
        source="a two-level directory of counts, with sampled ones",
        time="O(N/64) to build; rank O(1), select O(log N)",
        space="41N/1024 + 208 bits",
        bound=lambda bits, ops: 41 * len(bits) / 1024 + 208,
        includes=("get", "rank0", "select0"),
    ),
    Implementation(
        name="packed.excess-tree",
        problem="parens",
        target="packed.succinct.parens:parens",
        source="a tree of least excesses over blocks, with a word-parallel search in each",
        time="O(N/64) to build; O(log N) an op",
        space="21N/512 + 224 bits",
        bound=lambda bits, ops: 21 * len(bits) / 512 + 224,
        includes=("navigation",),
    ),
    Implementation(
        name="packed.bitmap-tree",
        problem="choice-dict",
        target="packed.succinct.choice_dict:choice_dict",
        source="a 64-ary tree of bitmaps",
        time="O(log size / log 64) an op or listed member",
        space="64·size/63 + 576 bits",
        bound=lambda size, ops: 64 * size / 63 + 576,
    ),
    Implementation(
        name="packed.fields",
        problem="base-array",
        target="packed.succinct.base_array:base_array",
        source="several digits as one number in a bit field",
        time="O(1) for each 64 bits of a digit",
        space="size·(log2(base) + 1/K) + 1982 bits, where K ≥ 1 digits fit in a word",
        bound=_base_array_bound,
    ),
)
