"""The four small structures that the space-efficient algorithms are built from."""

from functools import lru_cache
from itertools import accumulate

from bitwitness.model.errors import InputError, brief
from bitwitness.model.problems.trace_conventions import (
    INCLUSIVE_RANK,
    INCLUSIVE_RANK_OF_BITS,
    SELECT_COUNTED_FROM_0,
    SELECT_FROM_0,
    with_conventions,
)
from bitwitness.model.problems.traces import Op, invalid_op, require_at_least, trace_signature, unknown_op
from bitwitness.model.shapes import BITS, BOOLEAN, INTEGER, Index, Integer, ListOf, Nullable
from bitwitness.model.signature import Instance
from bitwitness.model.traits import HUGE

# A few bytes of JSON must not be able to ask for all memory.
MAX_SIZE = 1 << 30
MAX_ARRAY_BITS = 1 << 33

# The parenthesis at which each op of `parens` must point: 1 opens, and 0 closes.
QUERIED_BIT = {"findclose": "1", "findopen": "0", "enclose": "1"}
# The ops of `parens` that take and give nodes, by their numbers in preorder from 0. Roots are siblings.
NAVIGATION = ("parent", "first_child", "next_sibling", "prev_sibling")

_PIECE = 1_024
_STEPS = {"1": 1, "0": -1}


def _validate_rank_select(instance: Instance) -> None:
    length = len(instance["bits"])
    for index, op in enumerate(instance["ops"]):
        match op:
            case ["get", position]:
                if not 0 <= position < length:
                    raise invalid_op(index, op, f"there are {length} bits, from 0")
            case ["rank" | "rank0", count]:
                if not 0 <= count <= length:
                    raise invalid_op(index, op, f"there are {length} bits")
            case ["select" | "select0", k]:
                if k < 1:
                    counted = "ones" if op[0] == "select" else "zeros"
                    raise invalid_op(index, op, f"the {counted} are counted from 1")
            case _:
                raise unknown_op(op[0])


# Very long strings are often made of few different pieces.
@lru_cache(maxsize=256)
def _lowest_depth(piece: str) -> int:
    return min(accumulate(map(_STEPS.__getitem__, piece)))


def _is_balanced(text: str) -> bool:
    depth = 0
    for start in range(0, len(text), _PIECE):
        piece = text[start : start + _PIECE]
        if depth < _PIECE and depth + _lowest_depth(piece) < 0:
            return False
        depth += 2 * piece.count("1") - len(piece)
    return depth == 0


def _imbalance(text: str) -> str:
    depth = outermost = 0
    for position, bit in enumerate(text):
        if depth == 0:
            outermost = position
        depth += 1 if bit == "1" else -1
        if depth < 0:
            return f"position {position} closes nothing"
    return f"position {outermost} is never closed"


def _validate_parens(instance: Instance) -> None:
    text = str(instance["bits"])
    if not _is_balanced(text):
        raise InputError(f"instance.bits is unbalanced: {_imbalance(text)}")
    for index, op in enumerate(instance["ops"]):
        name, position = op
        if name in NAVIGATION:
            if not 0 <= position < len(text) // 2:
                raise invalid_op(index, op, f"there are {len(text) // 2} nodes, from 0")
            continue
        if not 0 <= position < len(text):
            raise invalid_op(index, op, f"there are {len(text)} bits, from 0")
        if text[position] != QUERIED_BIT[name]:
            raise invalid_op(index, op, f"that position {'opens' if text[position] == '1' else 'closes'}")


def require_size(instance: Instance) -> None:
    require_at_least(instance, "size", 0)
    if instance["size"] > MAX_SIZE:
        raise InputError(f"instance.size is {brief(instance['size'])}, and the limit is {MAX_SIZE:,}")


def _require_indices(instance: Instance) -> None:
    """The size is valid, and the first argument of every op that has one is below it."""
    require_size(instance)
    size = instance["size"]
    for index, op in enumerate(instance["ops"]):
        if len(op) > 1 and not 0 <= op[1] < size:
            raise invalid_op(index, op, f"the size is {size}, and indices start at 0")


def _validate_base_array(instance: Instance) -> None:
    require_at_least(instance, "base", 2)
    _require_indices(instance)
    base = instance["base"]
    if instance["size"] * (base - 1).bit_length() > MAX_ARRAY_BITS:
        raise InputError(f"instance.size and instance.base ask for more than {MAX_ARRAY_BITS:,} bits")
    for index, op in enumerate(instance["ops"]):
        if op[0] == "set" and not 0 <= op[2] < base:
            raise invalid_op(index, op, f"the digits of base {brief(base)} end at {brief(base - 1)}")


def _length(instance: Instance) -> int:
    return len(instance["bits"])


def size_of(instance: Instance) -> int:
    return int(instance["size"])


_POSITION = Index(of="bits")
_INDEX = Index(of="size")

RANK_SELECT = with_conventions(
    trace_signature(
        "rank-select",
        "counts and positions of the ones in a bit string",
        {"bits": BITS},
        {
            "rank": Op((Index(of="bits", past_end=True),), INTEGER),
            "select": Op((Integer(least=1),), Nullable(INTEGER)),
            "get": Op((_POSITION,), INTEGER),
            "rank0": Op((Index(of="bits", past_end=True),), INTEGER),
            "select0": Op((Integer(least=1),), Nullable(INTEGER)),
        },
        _validate_rank_select,
        optional={op: (op,) for op in ("get", "rank0", "select0")},
        traits={"empty": lambda instance: _length(instance) == 0},
        measures={"N": _length},
        other_sizes={"bits": _length},
    ),
    {INCLUSIVE_RANK: INCLUSIVE_RANK_OF_BITS, SELECT_FROM_0: SELECT_COUNTED_FROM_0},
)
PARENS = with_conventions(
    trace_signature(
        "parens",
        "matching and enclosing pairs in balanced parentheses",
        {"bits": BITS},
        {
            "findclose": Op((_POSITION,), INTEGER),
            "findopen": Op((_POSITION,), INTEGER),
            "enclose": Op((_POSITION,), Nullable(INTEGER)),
            **dict.fromkeys(NAVIGATION, Op((Integer(least=0),), Nullable(INTEGER))),
        },
        _validate_parens,
        optional={"navigation": NAVIGATION},
        traits={"empty": lambda instance: _length(instance) == 0},
        measures={"N": _length},
        other_sizes={"bits": _length},
    )
)
CHOICE_DICT = with_conventions(
    trace_signature(
        "choice-dict",
        "a set that can name a member, and list them in time linear in their number",
        {"size": INTEGER},
        {
            "insert": Op((_INDEX,)),
            "remove": Op((_INDEX,)),
            "contains": Op((_INDEX,), BOOLEAN),
            "choice": Op((), Nullable(INTEGER)),
            "iterate": Op((), ListOf(INTEGER)),
        },
        _require_indices,
        traits={"empty": lambda instance: size_of(instance) == 0},
        measures={"size": size_of},
        other_sizes={"slots": size_of},
    )
)
BASE_ARRAY = trace_signature(
    "base-array",
    "an array of digits in any base, all 0 at first",
    {"size": INTEGER, "base": INTEGER},
    {"set": Op((_INDEX, Index(of="base"))), "get": Op((_INDEX,), INTEGER)},
    _validate_base_array,
    traits={
        "empty": lambda instance: size_of(instance) == 0,
        "huge": lambda instance: instance["base"] >= HUGE,
    },
    measures={"size": size_of, "base": lambda instance: instance["base"]},
    other_sizes={"slots": size_of},
    bound="base",
)
