import random
from itertools import product

import pytest

from bitwitness.impls.naive.succinct.base_array import base_array
from bitwitness.impls.naive.succinct.choice_dict import choice_dict
from bitwitness.impls.naive.succinct.parens import parens
from bitwitness.impls.naive.succinct.rank_select import rank_select
from bitwitness.model.bits import Bits


def strings(longest):
    return ["".join(bits) for length in range(longest + 1) for bits in product("01", repeat=length)]


def balanced(text):
    while "10" in text:
        text = text.replace("10", "")
    return not text


@pytest.mark.parametrize(("bit", "rank", "select"), [("1", "rank", "select"), ("0", "rank0", "select0")])
def test_rank_and_select_on_every_short_string(bit, rank, select):
    for text in strings(8):
        ranks = [text[:j].count(bit) for j in range(len(text) + 1)]
        assert rank_select(Bits(text), [[rank, j] for j in range(len(ranks))]) == ranks
        counts = [*range(1, len(text) + 2), 2**70]
        expected = [ranks.index(k) - 1 if k in ranks else None for k in counts]
        assert rank_select(Bits(text), [[select, k] for k in counts]) == expected
        assert "".join(map(str, rank_select(Bits(text), [["get", i] for i in range(len(text))]))) == text


def test_parens_on_every_short_balanced_string():
    for text in filter(balanced, strings(12)):
        close = {
            i: next(j for j in range(i, len(text)) if balanced(text[i : j + 1]))
            for i, bit in enumerate(text)
            if bit == "1"
        }
        for i, j in close.items():
            around = max((outer for outer in close if outer < i < close[outer]), default=None)
            assert parens(Bits(text), [["findclose", i], ["findopen", j], ["enclose", i]]) == [j, i, around]


def test_navigation_on_every_short_forest():
    for text in filter(balanced, strings(12)):
        depths = [2 * text[:i].count("1") - i for i, bit in enumerate(text) if bit == "1"]
        nodes = range(len(depths))
        parents = [max((u for u in range(v) if depths[u] < depths[v]), default=None) for v in nodes]
        for v in nodes:
            siblings = [u for u in nodes if parents[u] == parents[v]]
            expected = {
                "parent": parents[v],
                "first_child": min((u for u in nodes if parents[u] == v), default=None),
                "next_sibling": min((u for u in siblings if u > v), default=None),
                "prev_sibling": max((u for u in siblings if u < v), default=None),
            }
            assert parens(Bits(text), [[name, v] for name in expected]) == list(expected.values())


def test_choice_dict_matches_a_list_of_flags():
    rng = random.Random(1)
    names = ["insert", "remove", "remove", "contains", "choice", "iterate"]
    ops = [[name] if name in names[-2:] else [name, rng.randrange(6)] for name in rng.choices(names, k=5000)]
    present = [False] * 6
    for op, result in zip(ops, choice_dict(6, ops), strict=True):
        members = [x for x in range(6) if present[x]]
        if op[0] == "contains":
            assert result is present[op[1]]
        elif op[0] == "choice":
            assert result in (members or [None])
        elif op[0] == "iterate":
            assert sorted(result) == members
        else:
            present[op[1]] = op[0] == "insert"
            assert result is None


def test_base_array_returns_the_latest_write():
    rng = random.Random(1)
    ops = [rng.choice([["get", i], ["set", i, rng.randrange(3)]]) for i in rng.choices(range(20), k=300)]
    expected = [
        next((old[2] for old in reversed(ops[:at]) if old[:2] == ["set", op[1]]), 0)
        if op[0] == "get"
        else None
        for at, op in enumerate(ops)
    ]
    assert base_array(20, 3, ops) == expected


def test_large_sizes_and_digits():
    last = 2**30 - 1
    assert choice_dict(2**30, [["insert", last], ["choice"], ["iterate"]]) == [None, last, [last]]
    assert base_array(2**30, 3, [["set", last, 2], ["get", last], ["get", 0]]) == [None, 2, 0]
    assert base_array(1, 10**50, [["set", 0, 10**50 - 1], ["get", 0]]) == [None, 10**50 - 1]
