"""Rank and select, parentheses, a choice dictionary and an array of digits, on lists and dicts."""

from bitwitness.model.implementation import Implementation

IMPLEMENTATIONS = (
    Implementation(
        name="naive.tables",
        problem="rank-select",
        target="naive.succinct.rank_select:rank_select",
        source="textbook prefix sums",
        time="O(N) to build, O(1) per op",
        space="Θ(N log N) bits",
        includes=("get", "rank0", "select0"),
    ),
    Implementation(
        name="naive.tables",
        problem="parens",
        target="naive.succinct.parens:parens",
        source="textbook matching with a stack",
        time="O(N) to build, O(1) per op",
        space="Θ(N log N) bits",
        includes=("navigation",),
    ),
    Implementation(
        name="naive.sparse-set",
        problem="choice-dict",
        target="naive.succinct.choice_dict:choice_dict",
        source="the textbook sparse set",
        time="O(1) expected per op, O(k) to iterate",
        space="Θ(k log size) bits for k members",
    ),
    Implementation(
        name="naive.dict",
        problem="base-array",
        target="naive.succinct.base_array:base_array",
        source="the textbook sparse array",
        time="O(1) expected per op",
        space="Θ(k (log size + log base)) bits for k indices set",
    ),
)
