"""The six oracles against definitions that read the whole history again for each query."""

import random
from itertools import islice

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant


def judge(problem, instance, answer):
    return PROBLEMS[problem].oracle.judge(PROBLEMS[problem].signature.load(instance), answer)


def standing(past, comes, goes, identity):
    """The ops named `comes` that nothing has undone since, oldest first."""
    return [
        op
        for at, op in enumerate(past)
        if op[0] == comes and not any(o[0] == goes and identity(o) == identity(op) for o in past[at:])
    ]


def vla(past, name, index):
    return ["", *(op[2] for op in past if op[:2] == ["set", index])][-1]


def vld(past, name, key):
    return [None, *(op[2] for op in standing(past, "put", "delete", lambda op: op[1]) if op[1] == key)][-1]


def graph(past, name, u, v=None):
    targets = [op[2] for op in standing(past, "add", "delete", lambda op: op[1:]) if op[1] == u]
    listed = [None, *sorted(set(targets), key=targets.index, reverse=True), None]
    if name in ("first", "next"):
        return listed[listed.index(v) + 1]
    return v in targets if name == "adjacent" else listed[1:-1]


def ordered_set(past, name, *arguments):
    members = sorted({op[1] for op in standing(past, "insert", "delete", lambda op: op[1])})
    x = arguments[-1] if arguments else 0
    return {
        "contains": x in members,
        **dict.fromkeys(("next", "finger"), min((y for y in members if y > x), default=None)),
        "prev": max((y for y in members if y < x), default=None),
        "size": len(members),
        "rank": sum(y < x for y in members),
        "select": dict(enumerate(members, 1)).get(x),
    }[name]


def tree(past, name, *arguments):
    links = standing(past, "attach", "detach", lambda op: op[-1])
    if name == "child":
        return next((op[3] for op in links if tuple(op[1:3]) == arguments), None)
    return next((op[1] for op in links if op[3] == arguments[0]), None)


def data(instance, past, x):
    """From the puts since x last went."""
    comes, goes = ("attach", "detach") if "root" in instance else ("insert", "delete")
    last_gone = max((at for at, op in enumerate(past) if op == [goes, x]), default=-1)
    since = past[last_gone + 1 :]
    if x != instance.get("root") and not any(op[0] == comes and op[-1] == x for op in since):
        return None
    return ["", *(op[2] for op in since if op[:2] == ["put", x])][-1]


def mesh(past, name, face):
    simplices = [set(op[1]) for op in standing(past, "insert", "delete", lambda op: set(op[1]))]
    return sorted({v for simplex in simplices if simplex > set(face) for v in simplex - set(face)})


DEFINITIONS = {
    "vla": vla,
    "vld": vld,
    "dynamic-graph": graph,
    "ordered-set": ordered_set,
    "cardinal-tree": tree,
    "mesh": mesh,
}
every_problem = pytest.mark.parametrize("problem", DEFINITIONS)


def defined(problem, instance, at):
    past, op = instance["ops"][:at], instance["ops"][at]
    if op[0] == "get" and problem not in ("vla", "vld"):
        return data(instance, past, op[1])
    return DEFINITIONS[problem](past, *op)


def near_misses(problem, name, result):
    if isinstance(result, bool):
        return [not result]
    if isinstance(result, list):
        turned = [result[::-1]] if len(result) > 1 and problem != "mesh" else []
        return [[*result, 0], *turned, *([result[1:]] if result else [])]
    if name == "get":
        others = ["", "0", (result or "")[1:], *([None] if problem != "vla" else [])]
    else:
        others = [0, (result or 0) + 1, *([] if name in ("size", "rank") else [None])]
    return [other for other in others if other != result]


@every_problem
def test_exactly_the_defined_answer_is_accepted(problem):
    oracle, rng, broken = PROBLEMS[problem].oracle, Rng(0, problem), set()
    domain = Domain(max_size=30, variant=Variant(include=frozenset({"all"})))
    sources = PROBLEMS[problem].supply.sources(Scope(0, domain, light=True))
    for instance in (case for s in sources if s.kind == "random" for case in islice(s.instances, 20)):
        ops = instance["ops"]
        queries = [at for at, op in enumerate(ops) if op[0] in oracle.rules]
        answer = [defined(problem, instance, at) if at in queries else None for at in range(len(ops))]
        assert judge(problem, instance, answer) is None, instance
        for at in [rng.choice(queries) for _ in queries[:2]]:
            for wrong in near_misses(problem, ops[at][0], answer[at]):
                violation = oracle.judge(instance, [*answer[:at], wrong, *answer[at + 1 :]])
                assert violation.rule == f"{problem}.{ops[at][0]}"
                assert violation.message.startswith(f"op {at},")
                broken.add(ops[at][0])
    assert broken == set(oracle.rules) - {"count", "malformed"}


EXAMPLES = {
    "vla": ({"size": 2, "ops": [["set", 0, "01"], ["get", 0], ["get", 1]]}, [None, "01", ""]),
    "vld": ({"ops": [["put", "0", ""], ["get", "0"], ["get", "00"]]}, [None, "", None]),
    "dynamic-graph": (
        {"size": 3, "ops": [["add", 1, 0], ["add", 1, 2], ["adjacent", 0, 1], ["neighbors", 1]]},
        [None, None, False, [2, 0]],
    ),
    "ordered-set": (
        {"universe": 4, "ops": [["insert", 2], ["contains", 2], ["next", 2], ["finger", 2, 0]]},
        [None, True, None, 2],
    ),
    "cardinal-tree": (
        {"slots": [0, 2], "root": 1, "ops": [["attach", 1, 1, 0], ["child", 1, 1], ["parent", 1]]},
        [None, 0, None],
    ),
    "mesh": (
        {"dimension": 2, "size": 4, "ops": [["insert", [0, 1, 2]], ["insert", [3, 2, 1]], ["find", [2, 1]]]},
        [None, None, [0, 3]],
    ),
}
SENTENCES = [
    ("vla", 1, "1", "get: op 1, ['get', 0], gave '1', not '01'"),
    ("vld", 1, None, "get: op 1, ['get', '0'], gave null, not ''"),
    ("vld", 2, "", "get: op 2, ['get', '00'], gave '', not null"),
    ("dynamic-graph", 2, True, "adjacent: op 2, ['adjacent', 0, 1], gave true, not false"),
    ("dynamic-graph", 3, [0, 2], "neighbors: op 3, ['neighbors', 1], gave [0, 2], not [2, 0]"),
    ("ordered-set", 1, False, "contains: op 1, ['contains', 2], gave false, not true"),
    ("ordered-set", 2, 2, "next: op 2, ['next', 2], gave 2, not null"),
    ("ordered-set", 3, None, "finger: op 3, ['finger', 2, 0], gave null, not 2"),
    ("cardinal-tree", 1, None, "child: op 1, ['child', 1, 1], gave null, not 0"),
    ("cardinal-tree", 2, 1, "parent: op 2, ['parent', 1], gave 1, not null"),
    ("mesh", 2, [3], "find: op 2, ['find', [2, 1]], gave [3], which lacks 0"),
    ("mesh", 2, [0, 0], "find: op 2, ['find', [2, 1]], gave [0, 0], in which 0 appears twice"),
    ("mesh", 2, [0, 1], "find: op 2, ['find', [2, 1]], gave [0, 1], in which 1 does not belong"),
    ("dynamic-graph", 2, 0, "malformed: answer[2] is 0, not true or false"),
    ("cardinal-tree", 1, False, "malformed: answer[1] is false, not an integer"),
    ("vld", 0, "", "malformed: answer[0] is '', not null"),
]


def judge_altered(problem, index, result):
    instance, answer = EXAMPLES[problem]
    return judge(problem, instance, [*answer[:index], result, *answer[index + 1 :]])


@pytest.mark.parametrize(("problem", "index", "result", "sentence"), SENTENCES)
def test_sentence(problem, index, result, sentence):
    assert str(judge_altered(problem, index, result)) == f"{problem}.{sentence}"


def test_opposite_vertices_come_in_any_order():
    assert judge_altered("mesh", 2, [3, 0]) is None


@every_problem
def test_results_are_counted(problem):
    instance, answer = EXAMPLES[problem]
    assert judge(problem, instance, answer) is None
    for wrong in (answer[:-1], [*answer, None]):
        assert judge(problem, instance, wrong).rule == f"{problem}.count"


def any_json(rng, depth):
    if depth and rng.chance(0.5):
        items = [any_json(rng, depth - 1) for _ in range(rng.below(5))]
        return items if rng.chance(0.8) else {str(at): item for at, item in enumerate(items)}
    return rng.choice(
        (None, True, False, 0, 1, -1, 2, 1 << 70, -(10**5000), 1.0, float("inf"), "", "1" * 65, "2", "\ud800")
    )


@every_problem
def test_any_json_gets_a_verdict(problem):
    (instance, answer), rng = EXAMPLES[problem], Rng(0, problem)
    for _ in range(300):
        value, index = any_json(rng, 3), rng.below(len(answer))
        assert judge(problem, instance, value) is not None or value == answer
        assert judge_altered(problem, index, value) is not None or repr(value) == repr(answer[index])


def test_the_ordered_set_as_it_fills_and_empties():
    rng, members, ops, results = random.Random(1), set(), [], []
    for update in ["insert", "delete"] * 3:
        for x in rng.choices(range(30), k=80):
            (members.add if update == "insert" else members.discard)(x)
            y = rng.randrange(30)
            ops += [update, x], ["contains", y], ["next", y]
            results += None, y in members, min((z for z in members if z > y), default=None)
    assert judge("ordered-set", {"universe": 30, "ops": ops}, results) is None
