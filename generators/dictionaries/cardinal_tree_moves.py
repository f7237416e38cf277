"""Shrink moves for cardinal trees, whose labels also index the list of slot counts."""

from collections.abc import Mapping
from itertools import combinations

from bitwitness.generators.supply import Move
from bitwitness.generators.support.traces.moves import DROP_OPS, SIMPLIFY_ARGUMENT, Values, value_moves
from bitwitness.model.signature import Instance

_LABELS = Values({"attach": (1, 3), **dict.fromkeys(("detach", "child", "parent", "put", "get"), (1,))})
_SLOTS = Values({"attach": (2,), "child": (2,)})
_FEW_LABELS = 12


def _label_count(instance: Instance) -> int:
    return len(instance["slots"])


def _renamed(instance: Instance, names: Mapping[int, int], slots: list[int]) -> Instance:
    return {
        **_LABELS.renamed(instance, names),
        "slots": slots,
        "root": names.get(instance["root"], instance["root"]),
    }


def _keeping(instance: Instance, kept: list[int]) -> Instance:
    """These labels become 0, 1, 2 and so on."""
    names = {old: new for new, old in enumerate(kept)}
    return _renamed(instance, names, [instance["slots"][old] for old in kept])


def _drop_unused_labels(instance: Instance, start: int, stop: int) -> Instance:
    used = {instance["root"], *_LABELS.used(instance["ops"])}
    return _keeping(
        instance, [v for v in range(_label_count(instance)) if v in used or not start <= v < stop]
    )


def _drop_unused_slots(instance: Instance, start: int, stop: int) -> Instance:
    needed = [0] * _label_count(instance)
    for op in instance["ops"]:
        if op[0] in _SLOTS.places:
            needed[op[1]] = max(needed[op[1]], op[2] + 1)
    slots = instance["slots"]
    return {**instance, "slots": slots[:start] + needed[start:stop] + slots[stop:]}


def _contract(instance: Instance, start: int, stop: int) -> Instance:
    """Merge the nodes that these ops attach into their parents, which shortens a path."""
    ops, slots = instance["ops"], list(instance["slots"])
    names: dict[int, int] = {}
    for op in ops[start:stop]:
        if op[0] == "attach":
            names[op[3]] = parent = names.get(op[1], op[1])
            slots[parent] = max(slots[parent], slots[op[3]])
    return _renamed({**instance, "ops": ops[:start] + ops[stop:]}, names, slots)


def _pairs(instance: Instance) -> list[tuple[int, int]]:
    count = _label_count(instance)
    return list(combinations(range(count), 2)) if count <= _FEW_LABELS else []


def _swap_labels(instance: Instance, start: int, stop: int) -> Instance:
    u, v = _pairs(instance)[start]
    order = list(range(_label_count(instance)))
    order[u], order[v] = v, u
    return _keeping(instance, order)


MOVES = (
    *DROP_OPS,
    Move(lambda instance: len(instance["ops"]), _contract),
    Move(_label_count, _drop_unused_labels),
    Move(_label_count, _drop_unused_slots),
    Move(lambda instance: len(_pairs(instance)), _swap_labels, one_at_a_time=True),
    *value_moves(_SLOTS),
    SIMPLIFY_ARGUMENT,
)
