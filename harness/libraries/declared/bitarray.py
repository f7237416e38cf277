"""bitarray, as its reference describes it."""

from bitwitness.libraries.library import Adapter, Library

_ENDIANNESS = ("big", "little")
# Positions and counts are C's ssize_t.
_INDEX_BITS = 63
# A set takes a bit for each integer of its universe, and a query may scan them all.
_SET_BITS = 24

LIBRARY = Library(
    "bitarray",
    "bitarray",
    [
        Adapter(
            name="count_n",
            problem="rank-select",
            function="rank_select",
            includes=("get", "rank0", "select0"),
            int_bits=_INDEX_BITS,
            presentations=_ENDIANNESS,
        ),
        Adapter(
            name="search",
            problem="choice-dict",
            function="choice_dict",
            int_bits=_SET_BITS,
            presentations=_ENDIANNESS,
        ),
        # Each digit is a slice, which `ba2int` reads. Both take integers of any size.
        Adapter(name="int2ba", problem="base-array", function="base_array", presentations=_ENDIANNESS),
        Adapter(
            name="find",
            problem="ordered-set",
            function="ordered_set",
            includes=("prev", "size", "rank", "select"),
            without_ops=("finger",),
            int_bits=_SET_BITS,
            presentations=_ENDIANNESS,
        ),
    ],
)
