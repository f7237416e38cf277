"""The gamma oracles against brute force, their sentences, and answers of any type."""

from itertools import product

import pytest

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.bits import Bits
from bitwitness.oracles.gamma.codes import keys_of

NAMES = ["gamma-encode", "gamma-decode", "gamma-sort", "gamma-argsort", "dense-rank", "competitive-rank"]
every_code = pytest.mark.parametrize("code", ["elias", "zero"])


def encode(code, values):
    def one(x):
        gamma = "0" * (len(bin(x)) - 3) + bin(x)[2:]
        return gamma if code == "elias" else "1" + gamma if x else "0"

    return "".join(map(one, values))


def tuples(items, longest):
    return [list(each) for n in range(longest + 1) for each in product(items, repeat=n)]


def strings(longest):
    return ["".join(each) for each in tuples("01", longest)]


def smallest(code, count):
    return range(code == "elias", (code == "elias") + count)


def accepted(problem, instance, answers):
    judge = PROBLEMS[problem].oracle.judge
    return [answer for answer in answers if judge(instance, answer) is None]


@every_code
def test_only_the_right_bits_pass(code):
    answers = strings(8)
    for values in tuples(smallest(code, 4), 3):
        bits = encode(code, values)
        if len(bits) <= 7:
            assert accepted("gamma-encode", {"code": code, "values": values}, answers) == [bits]
            instance = {"code": code, "bits": Bits(bits)}
            assert accepted("gamma-sort", instance, answers) == [encode(code, sorted(values))]


@every_code
def test_only_the_right_decoding_passes(code):
    longest = 5
    whole = {encode(code, values): values for values in tuples(smallest(code, 7), longest)}
    whole = {bits: values for bits, values in whole.items() if len(bits) <= longest}
    answers = [None, [-1], *whole.values()]
    for bits in strings(longest):
        assert accepted("gamma-decode", {"code": code, "bits": Bits(bits)}, answers) == [whole.get(bits)]


@every_code
def test_only_the_right_order_and_ranks_pass(code):
    for values in tuples(smallest(code, 3), 3):
        instance, n = {"code": code, "bits": Bits(encode(code, values))}, len(values)
        answers = tuples(range(-1, n + 1), n) + tuples(range(2), n + 1)[-(2 ** (n + 1)) :]
        right = {
            "gamma-argsort": [i for x in range(4) for i in range(n) if values[i] == x],
            "dense-rank": [len({y for y in values if y < x}) for x in values],
            "competitive-rank": [sum(y < x for y in values) for x in values],
        }
        for problem, answer in right.items():
            assert accepted(problem, instance, answers) == [answer]


# The instance is 2, 1, 2 in the elias code, 010 1 010, unless a row gives other bits.
SENTENCES = [
    (
        "gamma-encode.wrong-code",
        "0101011",
        "number 2, which is 2, has the code '010', not '011'; they differ at position 6",
    ),
    (
        "gamma-encode.missing-bits",
        "01010",
        "number 2, which is 2, has the code '010', but the bits end at position 5",
    ),
    ("gamma-encode.extra-bits", "01010100", "the codes end at position 7, but 8 bits were given"),
    ("gamma-decode.wrong-value", [2, 1, 3], "number 2 is 2, not 3"),
    ("gamma-decode.count", [2, 1], "the bits hold 3 number(s), not 2"),
    ("gamma-decode.cut-short", [1], "the code at position 1 is cut short, so the answer is null", "101"),
    ("gamma-decode.not-cut-short", None, "the answer is null, but the last code is whole"),
    ("gamma-sort.cut-short", "101001", "the answer's code at position 4 is cut short"),
    ("gamma-sort.changed-numbers", "1010", "2 occurs 2 time(s) in the input and 1 in the answer"),
    ("gamma-sort.out-of-order", "0101010", "2, at place 0, comes before 1"),
    ("gamma-argsort.unknown-index", [1, 0, 3], "3 is no index of the 3 number(s)"),
    ("gamma-argsort.repeated-index", [1, 0, 0], "index 0 appears twice"),
    ("gamma-argsort.missing-index", [1, 0], "index 2 is missing"),
    ("gamma-argsort.out-of-order", [0, 1, 2], "index 0, of 2, comes before index 1, of 1"),
    ("gamma-argsort.unstable", [1, 2, 0], "index 2 comes before index 0, and both hold 2"),
    ("dense-rank.count", [1, 0], "there are 3 number(s), but 2 rank(s)"),
    ("dense-rank.unequal-ranks", [1, 0, 2], "numbers 0 and 2 are both 2, but have the ranks 1 and 2"),
    (
        "dense-rank.wrong-rank",
        [0, 0, 2],
        "number 2, which is 2, has rank 2, but 1 distinct number(s) are smaller",
        "11010",
    ),
    ("competitive-rank.count", [], "there are 3 number(s), but 0 rank(s)"),
    ("competitive-rank.unequal-ranks", [2, 0, 1], "numbers 0 and 2 are both 2, but have the ranks 2 and 1"),
    (
        "competitive-rank.wrong-rank",
        [0, 0, 1],
        "number 2, which is 2, has rank 1, but 2 number(s) are smaller",
        "11010",
    ),
]


def example(problem, bits="0101010"):
    return {"code": "elias", **({"values": [2, 1, 2]} if problem == "gamma-encode" else {"bits": bits})}


@pytest.mark.parametrize("row", SENTENCES, ids=lambda row: row[0])
def test_each_rule_names_its_culprit(row):
    rule, answer, sentence, *bits = row
    problem = rule.partition(".")[0]
    assert str(bitwitness.verify(problem, example(problem, *bits), answer)) == f"{rule}: {sentence}"


def test_every_rule_has_a_sentence():
    declared = {f"{name}.{rule}" for name in NAMES for rule in PROBLEMS[name].oracle.rules}
    assert declared == {row[0] for row in SENTENCES}


@pytest.mark.parametrize("problem", NAMES)
def test_any_json_gets_a_short_verdict(problem):
    atoms = [
        None,
        True,
        0,
        -1,
        1.0,
        1 << 20_000,
        -(1 << 20_000),
        "",
        "2",
        "0" * 9_999,
        "1\n",
        {},
        {"a": 1},
        [],
    ]
    giant = "0" * 20_000 + "1" * 20_001
    answers = [*atoms, giant, *([a] for a in atoms), *([a, b, a] for a in atoms for b in atoms)]
    loaded = PROBLEMS[problem].signature.load(example(problem, "1" + giant + "010"))
    for answer in answers:
        violation = PROBLEMS[problem].oracle.judge(loaded, answer)
        assert violation.rule.startswith(f"{problem}.")
        assert len(violation.message) < 300


def test_keys_keep_the_order_of_numbers_that_share_a_hash():
    values = [k * (2**61 - 1) for k in range(1000)]
    keys = keys_of(values)
    assert keys == sorted(keys)
    assert len(set(map(hash, keys))) > 900
