"""The variable-bit-length array and dictionary, and their four applications."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import ceil

from bitwitness.model.errors import InputError, brief
from bitwitness.model.problems import contents
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.dynamic_graph import graph_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.problems.histories.ordered_set import ordered_set_history
from bitwitness.model.problems.histories.vla import array_history
from bitwitness.model.problems.histories.vld import dictionary_history
from bitwitness.model.problems.succinct import MAX_SIZE, require_size, size_of
from bitwitness.model.problems.trace_conventions import (
    INCLUSIVE_RANK,
    INCLUSIVE_RANK_OF_MEMBERS,
    SELECT_COUNTED_FROM_0,
    SELECT_FROM_0,
    with_conventions,
)
from bitwitness.model.problems.traces import Op, require_at_least, trace_signature, with_ops
from bitwitness.model.shapes import BOOLEAN, INTEGER, WORD, WORDS, Index, Integer, ListOf, Nullable, Shape
from bitwitness.model.signature import Convention, Instance, Range, Signature
from bitwitness.model.traits import HUGE

MAX_UNIVERSE = 1 << 64
DIMENSIONS = (2, 3)
# A simplex has as many faces as corners, so the work for one op grows as the square of this.
MAX_DIMENSION = 1_024

DATA = "data"
LONG = "long"
HIGH_DIMENSIONS = "high-dimensions"


def _require_universe(instance: Instance) -> None:
    require_at_least(instance, "universe", 0)
    if instance["universe"] > MAX_UNIVERSE:
        raise InputError(f"instance.universe is {brief(instance['universe'])}, and the limit is 2^64")


def _require_tree(instance: Instance) -> None:
    slots, root = instance["slots"], instance["root"]
    for label, count in enumerate(slots):
        if not 0 <= count <= MAX_SIZE:
            raise InputError(f"instance.slots[{label}] is {brief(count)}, not from 0 to {MAX_SIZE:,}")
    if not 0 <= root < len(slots):
        raise InputError(f"instance.root is {brief(root)}, but there are {len(slots)} labels, from 0")


def _require_mesh(instance: Instance) -> None:
    require_size(instance)
    if not DIMENSIONS[0] <= instance["dimension"] <= MAX_DIMENSION:
        raise InputError(
            f"instance.dimension is {brief(instance['dimension'])}, not from 2 to {MAX_DIMENSION:,}"
        )


def _has_long_string(instance: Instance) -> bool:
    return any(type(part) is str and len(part) > 64 for op in instance["ops"] for part in op)


def _array_ops(string: Shape) -> dict[str, Op]:
    return {"set": Op((_INDEX, string)), "get": Op((_INDEX,), string)}


def _dictionary_ops(string: Shape) -> dict[str, Op]:
    return {"put": Op((string, string)), "get": Op((string,), Nullable(string)), "delete": Op((string,))}


def _long_strings(ops_on: Callable[[Shape], Mapping[str, Op]]) -> dict[str, Range]:
    return {
        LONG: Range(
            "strings may have any length",
            _has_long_string,
            lambda signature: with_ops(signature, ops_on(WORD)),
        )
    }


def _data_ops(holder: Shape) -> dict[str, Op]:
    return {"put": Op((holder, WORD)), "get": Op((holder,), Nullable(WORD))}


def _signature(
    name: str,
    summary: str,
    parameters: Mapping[str, Shape],
    ops: Mapping[str, Op],
    require_parameters: Callable[[Instance], None],
    history: contents.History,
    size: Callable[[Instance], int] | None = None,
    optional_ops: tuple[str, ...] = (),
    counting: Mapping[str, Convention] | None = None,
    ranges: Mapping[str, Range] | None = None,
    has_data: bool = False,
) -> Signature:
    def validate(instance: Instance) -> None:
        require_parameters(instance)
        for _ in history(instance):  # It raises at the first invalid op.
            pass

    measures: dict[str, Callable[[Instance], int]] = {
        "entries": lambda instance: max(held.entries for held in history(instance)),
        "content": lambda instance: ceil(max(held.content for held in history(instance))),
    }
    traits: dict[str, Callable[[Instance], bool]] = {}
    if size is not None:
        measures["size"] = size
        traits["empty"] = lambda instance: size(instance) == 0
    if "universe" in parameters:
        traits["huge"] = lambda instance: instance["universe"] >= HUGE
    other_sizes = {} if size is None else {"slots": size}
    # No method shows that a class takes a range, and one named `put` or `get` may mean anything.
    on_request: dict[str, tuple[str, ...]] = dict.fromkeys(ranges or (), ())
    if has_data:
        on_request[DATA] = ("put", "get")
    signature = trace_signature(
        name,
        summary,
        parameters,
        ops,
        validate,
        traits=traits,
        measures=measures,
        other_sizes=other_sizes,
        optional={op: (op,) for op in optional_ops} | on_request,
        bound="universe" if "universe" in parameters else None,
    )
    signature = replace(signature, ranges=ranges or {}, on_request=frozenset(on_request))
    return with_conventions(signature, counting)


_INDEX = Index(of="size")
_ARC = (_INDEX, _INDEX)
_CORNERS = ListOf(_INDEX)
_ELEMENT = Index(of="universe")
_NODE = Index(of="slots")
_SLOT = Integer(least=0)
_INTEGER_OR_NULL = Nullable(INTEGER)

VLA = _signature(
    "vla",
    "an array of strings of 0 to 64 bits, all empty at first",
    {"size": INTEGER},
    _array_ops(WORDS),
    require_size,
    array_history,
    size_of,
    ranges=_long_strings(_array_ops),
)
VLD = _signature(
    "vld",
    "a dictionary whose keys and data are strings of 0 to 64 bits",
    {},
    _dictionary_ops(WORDS),
    lambda instance: None,
    dictionary_history,
    ranges=_long_strings(_dictionary_ops),
)
DYNAMIC_GRAPH = _signature(
    "dynamic-graph",
    "a digraph whose arcs come and go",
    {"size": INTEGER},
    {
        "add": Op(_ARC),
        "delete": Op(_ARC),
        "adjacent": Op(_ARC, BOOLEAN),
        "neighbors": Op((_INDEX,), ListOf(INTEGER)),
        "first": Op((_INDEX,), _INTEGER_OR_NULL),
        "next": Op(_ARC, _INTEGER_OR_NULL),
    },
    require_size,
    graph_history,
    size_of,
    optional_ops=("first", "next"),
)
ORDERED_SET = _signature(
    "ordered-set",
    "a set of integers with successor and finger search",
    {"universe": INTEGER},
    {
        "insert": Op((_ELEMENT,)),
        "delete": Op((_ELEMENT,)),
        "contains": Op((_ELEMENT,), BOOLEAN),
        "next": Op((_ELEMENT,), _INTEGER_OR_NULL),
        "finger": Op((_ELEMENT, _ELEMENT), _INTEGER_OR_NULL),
        "prev": Op((_ELEMENT,), _INTEGER_OR_NULL),
        "size": Op((), INTEGER),
        "rank": Op((_ELEMENT,), INTEGER),
        "select": Op((Integer(least=1),), _INTEGER_OR_NULL),
        **_data_ops(_ELEMENT),
    },
    _require_universe,
    ordered_set_history,
    lambda instance: instance["universe"],
    optional_ops=("prev", "size", "rank", "select"),
    counting={INCLUSIVE_RANK: INCLUSIVE_RANK_OF_MEMBERS, SELECT_FROM_0: SELECT_COUNTED_FROM_0},
    has_data=True,
)
CARDINAL_TREE = _signature(
    "cardinal-tree",
    "a rooted tree whose nodes have numbered slots for children",
    {"slots": ListOf(INTEGER), "root": _NODE},
    {
        "attach": Op((_NODE, _SLOT, _NODE)),
        "detach": Op((_NODE,)),
        "child": Op((_NODE, _SLOT), _INTEGER_OR_NULL),
        "parent": Op((_NODE,), _INTEGER_OR_NULL),
        **_data_ops(_NODE),
    },
    _require_tree,
    tree_history,
    lambda instance: len(instance["slots"]),
    has_data=True,
)
MESH = _signature(
    "mesh",
    "triangles or tetrahedra, at most two on each face",
    {"dimension": INTEGER, "size": INTEGER},
    {"insert": Op((_CORNERS,)), "delete": Op((_CORNERS,)), "find": Op((_CORNERS,), ListOf(INTEGER))},
    _require_mesh,
    mesh_history,
    size_of,
    ranges={
        HIGH_DIMENSIONS: Range(
            "the dimension may also be 4 or more", lambda instance: instance["dimension"] not in DIMENSIONS
        )
    },
)
