"""The four oracles against definitions written out by brute force."""

from itertools import permutations, product

import pytest

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.generators.succinct.nestings import mixed

STRINGS = ["".join(bits) for length in range(9) for bits in product("01", repeat=length)]


def judge(problem, instance, answer):
    return PROBLEMS[problem].oracle.judge(PROBLEMS[problem].signature.load(instance), answer)


def assert_accepts_exactly(problem, instance, earlier, right, candidates):
    """`earlier` answers all ops but the last."""
    assert all(result in candidates for result in right)
    for result in candidates:
        violation = judge(problem, instance, [*earlier, result])
        assert (violation is None) == (result in right), (instance, result)
        assert violation is None or violation.rule == f"{problem}.{instance['ops'][-1][0]}"


def balanced(text):
    while "10" in text:
        text = text.replace("10", "")
    return not text


@pytest.mark.parametrize(("counted", "rank", "select"), [("1", "rank", "select"), ("0", "rank0", "select0")])
def test_rank_and_select(counted, rank, select):
    for text in (text for text in STRINGS if len(text) <= 5):
        numbers = range(-1, len(text) + 2)
        for j in range(len(text) + 1):
            instance = {"bits": text, "ops": [[rank, j]]}
            assert_accepts_exactly("rank-select", instance, [], [text[:j].count(counted)], numbers)
            right = [i for i, bit in enumerate(text) if bit == counted and text[:i].count(counted) == j]
            instance = {"bits": text, "ops": [[select, j + 1]]}
            assert_accepts_exactly("rank-select", instance, [], right or [None], [None, *numbers])


def test_get():
    for i, bit in enumerate([0, 1, 1, 0]):
        assert_accepts_exactly("rank-select", {"bits": "0110", "ops": [["get", i]]}, [], [bit], range(-1, 3))


def test_navigation():
    for text in filter(balanced, STRINGS):
        parents, path = [], [None]
        for bit in text:
            if bit == "1":
                parents.append(path[-1])
            path = [*path, len(parents) - 1] if bit == "1" else path[:-1]
        for v, parent in enumerate(parents):
            siblings = [w for w, above in enumerate(parents) if above == parent]
            for name, right in {
                "parent": parent,
                "first_child": parents.index(v) if v in parents else None,
                "next_sibling": min((w for w in siblings if w > v), default=None),
                "prev_sibling": max((w for w in siblings if w < v), default=None),
            }.items():
                instance = {"bits": text, "ops": [[name, v]]}
                assert_accepts_exactly("parens", instance, [], [right], [None, *range(-1, 5)])


def test_parens():
    for text in filter(balanced, STRINGS):
        numbers = range(-1, len(text) + 1)
        spans = product(range(len(text)), repeat=2)
        pairs = [
            (i, j) for i, j in spans if i < j and text[i] + text[j] == "10" and balanced(text[i + 1 : j])
        ]
        assert 2 * len(pairs) == len(text)
        for i, j in pairs:
            parent = max((a for a, b in pairs if a < i and j < b), default=None)
            for op, right in ((["findclose", i], j), (["findopen", j], i), (["enclose", i], parent)):
                candidates = [None, *numbers] if op[0] == "enclose" else numbers
                assert_accepts_exactly("parens", {"bits": text, "ops": [op]}, [], [right], candidates)


def histories(updates):
    return [list(ops) for length in range(4) for ops in product(updates, repeat=length)]


def test_choice_dict():
    lists = [list(items) for length in range(4) for items in product(range(3), repeat=length)]
    for ops in histories([[name, x] for name in ("insert", "remove") for x in range(2)]):
        members = [x for x in range(2) if [name for name, y in ops if y == x][-1:] == ["insert"]]
        for query, right, candidates in (
            (["choice"], members or [None], [None, -1, 0, 1, 2]),
            (["iterate"], list(map(list, permutations(members))), lists),
            *((["contains", x], [x in members], [False, True]) for x in range(2)),
        ):
            instance = {"size": 2, "ops": [*ops, query]}
            assert_accepts_exactly("choice-dict", instance, [None] * len(ops), right, candidates)


def test_base_array():
    for ops in histories([["set", i, digit] for i in range(2) for digit in range(3)]):
        for i in range(2):
            right = [0, *(digit for _, j, digit in ops if j == i)][-1:]
            instance = {"size": 2, "base": 3, "ops": [*ops, ["get", i]]}
            assert_accepts_exactly("base-array", instance, [None] * len(ops), right, range(-1, 4))


EXAMPLES = {
    "rank-select": ({"bits": "011", "ops": [["rank", 2], ["select", 1], ["select", 3]]}, [1, 1, None]),
    "parens": ({"bits": "1100", "ops": [["findclose", 1], ["findopen", 2], ["enclose", 1]]}, [2, 1, 0]),
    "choice-dict": (
        {"size": 3, "ops": [["insert", 1], ["contains", 1], ["choice"], ["iterate"]]},
        [None, True, 1, [1]],
    ),
    "base-array": ({"size": 2, "base": 3, "ops": [["set", 0, 1], ["get", 0], ["get", 1]]}, [None, 1, 0]),
}
SENTENCES = [
    ("rank-select", 0, 2, "rank: op 0, ['rank', 2], gave 2, not 1"),
    ("rank-select", 2, 3, "select: op 2, ['select', 3], gave 3, not null"),
    ("parens", 0, 3, "findclose: op 0, ['findclose', 1], gave 3, not 2"),
    ("parens", 1, 0, "findopen: op 1, ['findopen', 2], gave 0, not 1"),
    ("parens", 2, None, "enclose: op 2, ['enclose', 1], gave null, not 0"),
    ("choice-dict", 1, False, "contains: op 1, ['contains', 1], gave false, not true"),
    ("choice-dict", 2, None, "choice: op 2, ['choice'], gave null, but 1 is a member"),
    ("choice-dict", 2, 0, "choice: op 2, ['choice'], gave 0, which is no member"),
    ("choice-dict", 3, [], "iterate: op 3, ['iterate'], gave [], which lacks 1"),
    ("choice-dict", 3, [1, 1], "iterate: op 3, ['iterate'], gave [1, 1], in which 1 appears twice"),
    ("choice-dict", 3, [1, 2], "iterate: op 3, ['iterate'], gave [1, 2], in which 2 does not belong"),
    ("base-array", 2, 1, "get: op 2, ['get', 1], gave 1, not 0"),
    ("rank-select", 0, True, "malformed: answer[0] is true, not an integer"),
    ("rank-select", 1, 1.0, "malformed: answer[1] is 1.0, not an integer"),
    ("parens", 2, False, "malformed: answer[2] is false, not an integer"),
    ("choice-dict", 1, 1, "malformed: answer[1] is 1, not true or false"),
    ("choice-dict", 2, True, "malformed: answer[2] is true, not an integer"),
    ("choice-dict", 3, [True], "malformed: answer[3][0] is true, not an integer"),
    ("base-array", 0, 0, "malformed: answer[0] is 0, not null"),
    ("base-array", 1, True, "malformed: answer[1] is true, not an integer"),
]


def judge_altered(problem, index, result):
    instance, answer = EXAMPLES[problem]
    return judge(problem, instance, [*answer[:index], result, *answer[index + 1 :]])


@pytest.mark.parametrize(("problem", "index", "result", "sentence"), SENTENCES)
def test_sentence(problem, index, result, sentence):
    assert str(judge_altered(problem, index, result)) == f"{problem}.{sentence}"


@pytest.mark.parametrize("problem", EXAMPLES)
def test_results_are_counted(problem):
    instance, answer = EXAMPLES[problem]
    assert judge(problem, instance, answer) is None
    for wrong in (answer[:-1], [*answer, None]):
        sentence = f"{problem}.count: there are {len(answer)} op(s), but {len(wrong)} result(s)"
        assert str(judge(problem, instance, wrong)) == sentence


def test_the_first_wrong_op_is_named():
    assert judge("parens", EXAMPLES["parens"][0], [2, 9, "x"]).message.startswith("op 1,")


def any_json(rng, depth):
    if depth and rng.chance(0.5):
        items = [any_json(rng, depth - 1) for _ in range(rng.below(5))]
        return items if rng.chance(0.8) else {str(at): item for at, item in enumerate(items)}
    return rng.choice(
        (None, True, False, 0, 1, -1, 2, 1 << 70, -(10**5000), 1.0, float("inf"), "", "1", "\ud800")
    )


@pytest.mark.parametrize("problem", EXAMPLES)
def test_any_json_gets_a_verdict(problem):
    (instance, answer), rng = EXAMPLES[problem], Rng(0, problem)
    for _ in range(400):
        value, index = any_json(rng, 3), rng.below(len(answer))
        assert judge(problem, instance, value) is not None or value == answer
        assert judge_altered(problem, index, value) is not None or repr(value) == repr(answer[index])


@pytest.mark.parametrize("length", [255, 256, 257, 3_000, (1 << 20) + 5])
def test_rank_and_select_across_blocks(length):
    rng = Rng(length)
    text = format(rng.bits(length), f"0{length}b")
    places = [0, length - 1, *(rng.below(length) for _ in range(20))]
    places += [at for at in (255, 256, 2_047, 2_048) if at < length]
    ops, results = [], []
    for at in places:
        ops += [
            ["rank", at + 1],
            ["select" if text[at] == "1" else "select0", text.count(text[at], 0, at + 1)],
        ]
        results += [text.count("1", 0, at + 1), at]
    assert judge("rank-select", {"bits": text, "ops": ops}, results) is None


@pytest.mark.parametrize("pairs", [4, 32, 256, 257, 2_100])
def test_far_matches_agree_with_a_stack(pairs):
    text = mixed(pairs, Rng(pairs))
    ops, results, stack = [], [], []
    for at, bit in enumerate(text):
        if bit == "1":
            ops.append(["enclose", at])
            results.append(stack[-1] if stack else None)
            stack.append(at)
        else:
            ops += [["findclose", stack[-1]], ["findopen", at]]
            results += [at, stack.pop()]
    assert judge("parens", {"bits": text, "ops": ops}, results) is None
