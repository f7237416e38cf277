"""Drains keep the extreme entries, and show what a structure spoils when it takes its small form again."""

import pytest

from bitwitness.catalog.builtins import builtins_for, run_builtin
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain


def drain(name, what, peak):
    """The drain of about so many entries, to which the cap on ops cuts the larger ones."""
    sources = PROBLEMS[name].supply.sources(Scope(0, Domain(max_size=16 * peak)))
    *_, case = next(source for source in sources if source.label == f"drains of {what}").instances
    PROBLEMS[name].signature.validate(case)
    return case


def naive(name, instance):
    return run_builtin(builtins_for(PROBLEMS[name], "naive")[0], instance)


def update(op):
    """The entry that an op is about, and the op that would remove it if it is being added."""
    match op:
        case ["delete", list(simplex)]:
            return tuple(sorted(simplex)), None
        case ["insert", list(simplex)]:
            return tuple(sorted(simplex)), ["delete", simplex]
        case ["delete" | "detach", key] | ["set", key, ""]:
            return key, None
        case ["set", key, _]:
            return key, ["set", key, ""]
        case ["insert", key] | ["put", key, _]:
            return key, ["delete", key]
        case ["attach", _, _, node]:
            return node, ["detach", node]
    return None, None


@pytest.mark.parametrize("extreme", [min, max])
@pytest.mark.parametrize(
    ("name", "what"),
    [
        ("vla", "a sparse array"),
        ("vld", "a table"),
        ("ordered-set", "a sparse set"),
        ("cardinal-tree", "a star"),
        ("mesh", "a fan"),
    ],
)
def test_an_extreme_entry_lost_on_shrinking_is_caught(name, what, extreme):
    case = drain(name, what, 120)
    removals, was_large = {}, False
    for at, op in enumerate(case["ops"]):
        key, removal = update(op)
        if removal:
            removals[key] = removal
        else:
            removals.pop(key, None)
        was_large = was_large or len(removals) > 100
        if was_large and len(removals) < 20:
            spoilt = [*case["ops"][: at + 1], removals[extreme(removals)], *case["ops"][at + 1 :]]
            break
    wrong = naive(name, {**case, "ops": spoilt})
    del wrong[at + 1]
    assert PROBLEMS[name].oracle.judge(case, wrong)
    assert not PROBLEMS[name].oracle.judge(case, naive(name, case))


@pytest.mark.parametrize(("large", "small"), [(64, 8), (1_000, 300)])
def test_an_order_lost_on_shrinking_is_caught(large, small):
    case = drain("dynamic-graph", "one list", large + 10)
    targets, was_large, wrong = {}, False, []
    for name, _, *v in case["ops"]:
        if name == "add":
            targets.setdefault(*v)
        elif name == "delete":
            targets.pop(*v, None)
        if was_large and len(targets) < small:
            was_large, targets = False, dict.fromkeys(sorted(targets))
        was_large = was_large or len(targets) > large
        wrong.append(
            list(targets)[::-1] if name == "neighbors" else v[0] in targets if name == "adjacent" else None
        )
    assert PROBLEMS["dynamic-graph"].oracle.judge(case, wrong).rule == "dynamic-graph.neighbors"
