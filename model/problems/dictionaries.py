"""The variable-bit-length array and dictionary, and their four applications."""

from collections import deque
from collections.abc import Callable, Mapping
from math import ceil

from bitwitness.model.errors import InputError, brief
from bitwitness.model.problems import contents
from bitwitness.model.problems.succinct import MAX_SIZE, require_size, size_of
from bitwitness.model.problems.traces import Op, require_at_least, trace_signature
from bitwitness.model.shapes import BOOLEAN, INTEGER, WORD, ListOf, Nullable, Shape
from bitwitness.model.signature import Instance, Signature
from bitwitness.model.traits import HUGE

MAX_UNIVERSE = 1 << 64
DIMENSIONS = (2, 3)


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
    if instance["dimension"] not in DIMENSIONS:
        raise InputError(f"instance.dimension is {brief(instance['dimension'])}, not 2 or 3")


def _signature(
    name: str,
    summary: str,
    parameters: Mapping[str, Shape],
    ops: Mapping[str, Op],
    require_parameters: Callable[[Instance], None],
    history: contents.History,
    size: Callable[[Instance], int] | None = None,
) -> Signature:
    def validate(instance: Instance) -> None:
        require_parameters(instance)
        deque(history(instance), maxlen=0)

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
    return trace_signature(
        name, summary, parameters, ops, validate, traits=traits, measures=measures, other_sizes=other_sizes
    )


_ONE, _TWO, _CORNERS = (INTEGER,), (INTEGER, INTEGER), (ListOf(INTEGER),)
_MAYBE = Nullable(INTEGER)

VLA = _signature(
    "vla",
    "an array of strings of 0 to 64 bits, all empty at first",
    {"size": INTEGER},
    {"set": Op((INTEGER, WORD)), "get": Op(_ONE, WORD)},
    require_size,
    contents.array_history,
    size_of,
)
VLD = _signature(
    "vld",
    "a dictionary whose keys and data are strings of 0 to 64 bits",
    {},
    {"put": Op((WORD, WORD)), "get": Op((WORD,), Nullable(WORD)), "delete": Op((WORD,))},
    lambda instance: None,
    contents.dictionary_history,
)
DYNAMIC_GRAPH = _signature(
    "dynamic-graph",
    "a digraph whose arcs come and go",
    {"size": INTEGER},
    {
        "add": Op(_TWO),
        "delete": Op(_TWO),
        "adjacent": Op(_TWO, BOOLEAN),
        "neighbors": Op(_ONE, ListOf(INTEGER)),
    },
    require_size,
    contents.graph_history,
    size_of,
)
ORDERED_SET = _signature(
    "ordered-set",
    "a set of integers with successor and finger search",
    {"universe": INTEGER},
    {
        "insert": Op(_ONE),
        "delete": Op(_ONE),
        "contains": Op(_ONE, BOOLEAN),
        "next": Op(_ONE, _MAYBE),
        "finger": Op(_TWO, _MAYBE),
    },
    _require_universe,
    contents.ordered_set_history,
    lambda instance: instance["universe"],
)
CARDINAL_TREE = _signature(
    "cardinal-tree",
    "a rooted tree whose nodes have numbered slots for children",
    {"slots": ListOf(INTEGER), "root": INTEGER},
    {"attach": Op((INTEGER,) * 3), "detach": Op(_ONE), "child": Op(_TWO, _MAYBE), "parent": Op(_ONE, _MAYBE)},
    _require_tree,
    contents.tree_history,
    lambda instance: len(instance["slots"]),
)
MESH = _signature(
    "mesh",
    "triangles or tetrahedra, at most two on each face",
    {"dimension": INTEGER, "size": INTEGER},
    {"insert": Op(_CORNERS), "delete": Op(_CORNERS), "find": Op(_CORNERS, ListOf(INTEGER))},
    _require_mesh,
    contents.mesh_history,
    size_of,
)
