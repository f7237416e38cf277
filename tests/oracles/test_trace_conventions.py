"""Structures that count, or say that there is nothing, in other customary ways."""

import sys
from bisect import bisect_left, bisect_right, insort
from itertools import combinations, islice

import pytest

import bitwitness
from bitwitness.campaigns.breeder import Breeder
from bitwitness.catalog.builtins import right_answer
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.supply import Scope
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError
from bitwitness.model.variant import Variant

THREE = "inclusive-rank,select-from-0,minus-one"
BITS = {"bits": "0110"}
SET = {"universe": 4}


@pytest.mark.parametrize(
    ("problem", "convention", "parameters", "ops", "right", "standard"),
    [
        ("rank-select", "inclusive-rank", BITS, [["rank", 1]], [1], [0]),
        ("rank-select", "inclusive-rank", BITS, [["rank0", 3]], [2], [1]),
        ("rank-select", "select-from-0", BITS, [["select", 0], ["select", 1]], [1, 2], [1, 1]),
        ("rank-select", "select-from-0", BITS, [["select0", 2]], [None], [3]),
        ("rank-select", THREE, BITS, [["rank", 3], ["get", 1], ["select", 2]], [2, 1, -1], [2, 1, 2]),
        ("ordered-set", "inclusive-rank", SET, [["insert", 3], ["rank", 3]], [None, 1], [None, 0]),
        ("ordered-set", THREE, SET, [["insert", 3], ["select", 1]], [None, -1], [None, 3]),
        ("parens", "minus-one", {"bits": "10"}, [["enclose", 0], ["parent", 0]], [-1, -1], [-1, 0]),
        ("choice-dict", "minus-one", {"size": 1}, [["choice"]], [-1], [0]),
        ("dynamic-graph", "minus-one", {"size": 1}, [["first", 0]], [-1], [0]),
        ("cardinal-tree", "minus-one", {"slots": [1], "root": 0}, [["parent", 0]], [-1], [0]),
    ],
)
def test_an_answer_is_judged_in_the_candidate_s_terms(problem, convention, parameters, ops, right, standard):
    instance = {**parameters, "ops": ops}
    assert bitwitness.verify(problem, instance, right, convention=convention) is None
    violation = bitwitness.verify(problem, instance, standard, convention=convention)
    wanted = "null" if right[-1] is None else right[-1]
    assert violation.rule == f"{problem}.{ops[-1][0]}"
    assert violation.message.startswith(f"op {len(ops) - 1}, {ops[-1]}, gave {standard[-1]}, ")
    assert problem == "choice-dict" or violation.message.endswith(f"not {wanted}")


def test_minus_one_is_for_numbers_only():
    instance = {"size": 1, "ops": [["insert", 0], ["choice"]]}
    for answer, sentence in (
        ([None, None], "malformed: answer[1] is null, not an integer"),
        ([-1, 0], "malformed: answer[0] is -1, not null"),
        ([None, -1], "choice: op 1, ['choice'], gave -1, but 0 is a member"),
    ):
        violation = bitwitness.verify("choice-dict", instance, answer, convention="minus-one")
        assert str(violation) == f"choice-dict.{sentence}"
    assert not PROBLEMS["vld"].signature.conventions


@pytest.mark.parametrize(
    ("problem", "instance", "reason"),
    [
        ("rank-select", {**BITS, "ops": [["rank", 4]]}, r"\['rank', 4\], but there are 4 bits, from 0"),
        ("rank-select", {**BITS, "ops": [["rank0", -1]]}, r"\['rank0', -1\], but there are 4 bits"),
        ("rank-select", {**BITS, "ops": [["select", -1]]}, r"\['select', -1\], but counting starts at 0"),
        ("ordered-set", {**SET, "ops": [["select", -1]]}, r"\['select', -1\], but counting starts at 0"),
        ("ordered-set", {**SET, "ops": [["rank", 4]]}, r"\['rank', 4\], but the universe is 4"),
    ],
)
def test_a_refusal_is_in_the_candidate_s_terms(problem, instance, reason):
    with pytest.raises(InputError, match=reason):
        bitwitness.verify(problem, instance, [0], convention=THREE)


COMBINATIONS = [
    pytest.param(name, chosen, marks=[] if count == 3 else [pytest.mark.long])
    for name, problem in PROBLEMS.items()
    if problem.signature.op_names
    for count in (1, 2, 3)
    for chosen in combinations(problem.signature.conventions, count)
]


@pytest.mark.parametrize(("name", "conventions"), COMBINATIONS)
def test_generated_and_bred_cases_are_valid_and_have_a_right_answer(name, conventions):
    variant = Variant(include=frozenset({"all"}), conventions=frozenset(conventions))
    problem = PROBLEMS[name].under(variant)
    cases = Breeder(problem, Scope(0, Domain(max_size=8, variant=variant)), 2, []).cases()
    for case in islice(cases, 440, 600, 2):
        problem.signature.validate(case.instance)
        assert problem.oracle.judge(case.instance, right_answer(problem, case.instance)) is None
        assert all(measure(case.instance) >= 0 for measure in problem.signature.measures.values())


class Set32:
    """In the manner of a Roaring bitmap."""

    def __init__(self, universe):
        self.members = []

    def key(self, x):
        assert x >> 32 == 0
        return x

    def contains(self, x):
        return self.rank(x) > bisect_left(self.members, self.key(x), key=self.key)

    def insert(self, x):
        if not self.contains(x):
            insort(self.members, x, key=self.key)

    def delete(self, x):
        if self.contains(x):
            del self.members[self.rank(x) - 1]

    def rank(self, x):
        return bisect_right(self.members, self.key(x), key=self.key)

    def select(self, k):
        assert k >> 32 == 0
        return self.members[k] if k < len(self.members) else -1


class DropsTopByte(Set32):
    def key(self, x):
        return x & 0xFFFFFF


class Signed(Set32):
    def key(self, x):
        return x ^ (1 << 31)


class ExclusiveRank(Set32):
    def rank(self, x):
        return bisect_left(self.members, x)

    def contains(self, x):
        return x in self.members


def results_of(structure):
    def solve(ops, **parameters):
        made = structure(**parameters)
        return [getattr(made, name)(*arguments) for name, *arguments in ops]

    return solve


def check_set(structure, **options):
    options = {"include": "rank,select", "without": "next,finger", "convention": THREE, **options}
    return bitwitness.check("ordered-set", results_of(structure), int_bits=32, seed=0, **options)


@pytest.mark.long
def test_a_right_32_bit_set_passes_the_whole_plan():
    assert check_set(Set32, strict=True).verdict == "pass"


@pytest.mark.long
@pytest.mark.parametrize(
    ("structure", "universe"), [(DropsTopByte, (1 << 24) + 1), (Signed, (1 << 31) + 1), (ExclusiveRank, 1)]
)
def test_a_wrong_32_bit_set_shrinks_to_the_least_universe_that_shows_it(structure, universe):
    findings = check_set(structure, cases=600).findings
    assert min(finding.instance["universe"] for finding in findings) == universe


@pytest.mark.long
@pytest.mark.parametrize("structure", [DropsTopByte, Signed])
def test_they_fail_with_no_width_given_if_they_decline_larger_universes(structure):
    def solve(universe, ops):
        if universe > 1 << 32:
            raise NotImplementedError
        return results_of(structure)(ops, universe=universe)

    options = {"include": "rank", "without": "next,finger", "convention": "inclusive-rank"}
    assert bitwitness.check("ordered-set", solve, cases=600, seed=0, **options).verdict == "fail"


class Vector:
    def __init__(self, bits):
        self.text = str(bits)
        self.zeros = [at for at, bit in enumerate(self.text) if bit == "0"]

    def rank0(self, j):
        assert 0 <= j < len(self.text)
        return bisect_right(self.zeros, j)

    def select0(self, k):
        return self.zeros[k] if k < len(self.zeros) else -1


class PaddedVector(Vector):
    def __init__(self, bits):
        super().__init__(str(bits) + "0" * (-len(bits) % 64 if len(bits) > 64 else 0))


class ByteCountedVector(Vector):
    def rank0(self, j):
        return super().rank0(j) % 256


@pytest.mark.long
@pytest.mark.parametrize(
    ("structure", "found"),
    [(Vector, []), (PaddedVector, [("select0", 65)]), (ByteCountedVector, [("rank0", 256)])],
)
def test_a_vector_that_only_counts_zeros(structure, found):
    options = {"include": "rank0,select0", "without": "rank,select", "convention": THREE}
    report = bitwitness.check("rank-select", results_of(structure), cases=1_500, seed=0, **options)
    assert [(each.instance["ops"][0][0], len(each.instance["bits"])) for each in report.findings] == found
    assert all(len(each.instance["ops"]) == 1 for each in report.findings)


PLAIN_PROGRAM = """
import sys

for line in sys.stdin:
    number, _, _, bits, count, *tokens = line.split()
    ones = [at for at, bit in enumerate(bits) if bit == "1"]
    results = [
        bits[: int(j) + 1].count("1") if name == "rank" else ones[int(j)] if int(j) < len(ones) else {none}
        for name, j in zip(tokens[::2], tokens[1::2])
    ]
    print(number, "answer", count, *results, flush=True)
"""


@pytest.mark.long
@pytest.mark.parametrize(("none", "messages"), [(-1, []), (0, ["op 0, ['select', 0], gave 0, not -1"])])
def test_the_plain_wire_carries_minus_one_as_a_number(tmp_path, none, messages):
    (program := tmp_path / "plain.py").write_text(PLAIN_PROGRAM.format(none=none))
    options = {"wire": "plain", "without": "empty", "convention": THREE, "cases": 300}
    report = bitwitness.check("rank-select", exec=f"{sys.executable} {program}", **options)
    assert [finding.message for finding in report.findings] == messages
