"""Invalid traces are refused with their place, and the running sums equal the theorems' sums."""

from itertools import combinations, islice
from math import log2

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError
from bitwitness.model.problems import contents
from bitwitness.model.problems.histories.cardinal_tree import tree_history
from bitwitness.model.problems.histories.dynamic_graph import graph_history
from bitwitness.model.problems.histories.mesh import mesh_history
from bitwitness.model.problems.histories.ordered_set import ordered_set_history
from bitwitness.model.problems.histories.vla import array_history
from bitwitness.model.problems.histories.vld import dictionary_history

TREE = {"slots": [2, 1, 0, 0], "root": 0}
PLANE, SPACE = {"dimension": 2, "size": 6}, {"dimension": 3, "size": 6}
ATTACH = ["attach", 0, 0, 1]


@pytest.mark.parametrize(
    ("problem", "parameters", "ops", "reason"),
    [
        ("vla", {"size": 2}, [["get", 1], ["get", 2]], "the size is 2"),
        ("vla", {"size": 2}, [["set", -1, ""]], "the size is 2"),
        ("dynamic-graph", {"size": 2}, [["add", 0, 2]], "the size is 2"),
        ("dynamic-graph", {"size": 2}, [["add", 1, 1]], "the two ends must differ"),
        ("ordered-set", {"universe": 2**64}, [["next", 2**64]], "the universe is"),
        ("ordered-set", {"universe": 3}, [["insert", 1], ["delete", 1], ["finger", 1, 0]], "1 is no member"),
        ("cardinal-tree", TREE, [ATTACH, ["attach", 0, 0, 2]], "that slot is occupied by node 1"),
        ("cardinal-tree", TREE, [ATTACH, ["attach", 0, 1, 1]], "node 1 is in the tree already"),
        ("cardinal-tree", TREE, [["attach", 0, 0, 0]], "node 0 is in the tree already"),
        ("cardinal-tree", TREE, [["attach", 1, 0, 2]], "node 1 is not in the tree"),
        ("cardinal-tree", TREE, [["attach", 0, 0, 4]], "the number of labels is 4"),
        ("cardinal-tree", TREE, [["child", 0, 2]], "node 0 has 2 slot(s)"),
        ("cardinal-tree", TREE, [["detach", 0]], "node 0 is the root"),
        ("cardinal-tree", TREE, [ATTACH, ["attach", 1, 0, 2], ["detach", 1]], "node 1 is not a leaf"),
        ("mesh", PLANE, [["insert", [v, 1, 0]] for v in (2, 3, 4)], "a third simplex on the face [0, 1]"),
        ("mesh", SPACE, [["insert", [2, v, 1, 0]] for v in (3, 4, 5)], "third simplex on the face [0, 1, 2]"),
        ("ordered-set", {"universe": 3}, [["get", 1], ["put", 1, "0"]], "1 is no member"),
        ("cardinal-tree", TREE, [["put", 0, "1"], ["put", 1, "0"]], "node 1 is not in the tree"),
        ("cardinal-tree", TREE, [["get", 4]], "the number of labels is 4"),
        ("mesh", PLANE, [["insert", [0, 1, 1]]], "insert takes 3 different vertices"),
        ("mesh", SPACE, [["find", [0, 1]]], "find takes 3 different vertices"),
        ("mesh", PLANE, [["delete", [0, 1, 6]]], "the size is 6"),
    ],
)
def test_the_invalid_op_is_named(problem, parameters, ops, reason):
    signature = PROBLEMS[problem].signature
    signature.load({**parameters, "ops": ops[:-1]})
    with pytest.raises(InputError) as refusal:
        signature.load({**parameters, "ops": ops})
    assert str(refusal.value).startswith(f"instance.ops[{len(ops) - 1}] is ['{ops[-1][0]}', ")
    assert reason in str(refusal.value)


@pytest.mark.parametrize(
    ("problem", "fields", "place"),
    [
        ("vla", {"size": -1}, "instance.size"),
        ("ordered-set", {"universe": 1, "ops": [["put", 0, "0" * 65]]}, r"instance.ops\[0\]\[2\] has 65"),
        ("vld", {"ops": [["put", "0", "2"]]}, r"instance.ops\[0\]"),
        ("ordered-set", {"universe": 2**64 + 1}, "instance.universe"),
        ("cardinal-tree", {"slots": [], "root": 0}, "instance.root"),
        ("cardinal-tree", {"slots": [1, -1], "root": 0}, r"instance.slots\[1\]"),
        ("mesh", {"dimension": 1, "size": 5}, "instance.dimension"),
        ("mesh", {"dimension": 1_025, "size": 5}, "instance.dimension"),
    ],
)
def test_a_bad_field_is_named(problem, fields, place):
    with pytest.raises(InputError, match=f"^{place}"):
        PROBLEMS[problem].signature.load({"ops": [], **fields})


def remaining(instance, comes, goes, identity):
    last = {identity(op): op for op in instance["ops"] if op[0] in (comes, goes)}
    return [op[1:] for op in last.values() if op[0] == comes]


def log_differences(pairs):
    return sum(len(f"{abs(a - b):b}") for a, b in pairs)


def array_sums(instance):
    strings = [bits for _, bits in remaining(instance, "set", None, lambda op: op[1]) if bits]
    return len(strings), len("".join(strings)), 0


def dictionary_sums(instance):
    entries = remaining(instance, "put", "delete", lambda op: op[1])
    return len(entries), sum(len(key + data) + 3 - log2(len(entries)) for key, data in entries), 0


def graph_sums(instance):
    arcs = remaining(instance, "add", "delete", lambda op: (op[1], op[2]))
    return len(arcs), log_differences(arcs), 0


def set_sums(instance):
    n = len(remaining(instance, "insert", "delete", lambda op: op[1]))
    return n, n and n * log2((n + instance["universe"]) / n), 0


def tree_sums(instance):
    edges = [(parent, node) for parent, _, node in remaining(instance, "attach", "detach", lambda op: op[-1])]
    return 1 + len(edges), sum(log2(1 + instance["slots"][p]) for p, _ in edges), log_differences(edges)


def mesh_sums(instance):
    simplices = [sorted(s) for (s,) in remaining(instance, "insert", "delete", lambda op: frozenset(op[1]))]
    faces, edges = (
        {part for s in simplices for part in combinations(s, k)} for k in (instance["dimension"], 2)
    )
    return len(faces), log_differences(edges), log_differences((min(face), max(face)) for face in faces)


@pytest.mark.parametrize(
    ("problem", "history", "sums"),
    [
        ("vla", array_history, array_sums),
        ("vld", dictionary_history, dictionary_sums),
        ("dynamic-graph", graph_history, graph_sums),
        ("ordered-set", ordered_set_history, set_sums),
        ("cardinal-tree", tree_history, tree_sums),
        ("mesh", mesh_history, mesh_sums),
    ],
)
def test_running_sums_equal_direct_ones(problem, history, sums):
    sources = PROBLEMS[problem].supply.sources(Scope(0, Domain(max_size=40), light=True))
    for instance in (case for s in sources if s.kind == "random" for case in islice(s.instances, 8)):
        prefixes = [{**instance, "ops": instance["ops"][:n]} for n in range(len(instance["ops"]) + 1)]
        direct = list(map(sums, prefixes))
        for prefix, wanted in list(zip(prefixes, direct, strict=True))[::-3]:
            assert list(history(prefix))[-1][:3] == pytest.approx(wanted, abs=1e-9)
        assert contents.at_end(history, lambda held, _: held.entries)(**instance) == direct[-1][0]
        peak = contents.at_peak(history, lambda held, _: held.content)(**instance)
        assert peak == pytest.approx(max(content for _, content, _ in direct))
