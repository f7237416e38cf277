"""A violation's culprits exist, and are numbers that its sentence names, in the same order."""

import copy
import random
import re
from itertools import islice

import pytest

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.graph import Graph


def perturbed(value, rng):
    """A JSON value with one small change, which may leave it right."""
    if isinstance(value, bool):
        return not value
    if value is None or isinstance(value, int):
        return rng.choice((rng.randrange(4), rng.randrange(-1, 14)))
    if isinstance(value, dict):
        field = rng.choice(list(value))
        return {**value, field: perturbed(value[field], rng)}
    if isinstance(value, str):
        at = rng.randrange(len(value) + 1)
        return value[:at] + rng.choice(("", "0", "1")) + value[at + 1 :]
    if not value:
        return [0]
    changed = copy.copy(value)
    i, j = rng.randrange(len(value)), rng.randrange(len(value))
    match rng.choice(("swap", "drop", "repeat", "change", "change")):
        case "swap":
            changed[i], changed[j] = value[j], value[i]
        case "drop":
            del changed[i]
        case "repeat":
            changed.insert(j, value[i])
        case "change":
            changed[i] = perturbed(value[i], rng)
    return changed


def violations(problem):
    rng = random.Random(problem.name)
    for source in problem.supply.sources(Scope(0, Domain(max_size=12), light=True)):
        for instance in islice(source.instances, 8 if source.kind == "random" else 0):
            right = bitwitness.solve(problem.name, impl="naive", **instance)
            for _ in range(15):
                if violation := problem.oracle.judge(instance, perturbed(right, rng)):
                    yield instance, violation


def is_subsequence(culprits, numbers):
    remaining = iter(numbers)
    return all(culprit in remaining for culprit in culprits)


@pytest.mark.parametrize("name", PROBLEMS)
def test_culprits_exist_and_are_named_in_order(name):
    problem, with_culprits = PROBLEMS[name], 0
    for instance, violation in violations(problem):
        graph = next((value for value in instance.values() if isinstance(value, Graph)), None)
        item_count = len(instance.get("graphs") or problem.signature.ops(instance))
        item_count = item_count or (0 if graph else problem.signature.size(instance))
        if "graphs" in instance and violation.items:
            graph = instance["graphs"][violation.items[0]]
        vertex_count = 0 if graph is None else graph.n
        assert all(0 <= vertex < vertex_count for vertex in violation.vertices), violation
        assert all(0 <= item < item_count for item in violation.items), violation
        culprits = [*violation.items, *violation.vertices]
        assert len(set(violation.vertices)) + len(set(violation.items)) == len(culprits), violation
        if "a's root has" in violation.message:
            assert culprits == [instance["root_a"]]
        elif "..." not in violation.message:  # A sentence cuts a long list short.
            assert is_subsequence(culprits, map(int, re.findall(r"\d+", violation.message))), violation
        if re.match(r"(vertex|op|number|index) \d", violation.message):
            assert culprits, violation
        with_culprits += bool(culprits)
    # A sort's sentences name values, and places in the answer.
    assert (with_culprits > 0) == (name != "gamma-sort")
