"""What the four classes promise alike."""

import inspect
import re
from contextlib import suppress

import numpy as np
import pytest

from bitwitness.impls.packed.succinct import IMPLEMENTATIONS
from bitwitness.impls.packed.succinct.base_array import BaseArray
from bitwitness.impls.packed.succinct.choice_dict import ChoiceDict
from bitwitness.impls.packed.succinct.parens import Parens
from bitwitness.impls.packed.succinct.rank_select import RankSelect
from bitwitness.model.bits import Bits
from bitwitness.model.errors import InputError
from bitwitness.profiling.audit import audit

BITS = Bits("110100")
QUERIES = {
    "rank": lambda x: RankSelect(BITS).rank(x),
    "rank0": lambda x: RankSelect(BITS).rank0(x),
    "bit": lambda x: RankSelect(BITS).get(x),
    "parent": lambda x: Parens(Bits("11010100")).parent(x),
    "findclose": lambda x: Parens(BITS).findclose(x),
    "enclose": lambda x: Parens(BITS).enclose(x),
    "contains": lambda x: ChoiceDict(6).contains(x),
    "get": lambda x: BaseArray(6, 3).get(x),
}


@pytest.mark.parametrize("query", QUERIES.values(), ids=QUERIES)
def test_bad_arguments(query):
    scalars = [-1, 7, 2**64, True, np.True_, 1.0, "1", None, [1], np.timedelta64(1)]
    arrays = [np.array(value) for value in (1, [[1]], [1.0], [True], ["1"])]
    for value in [*scalars, *arrays, np.ma.array([1], mask=[True])]:
        with pytest.raises(InputError):
            query(value)
    for value, dtype in [(-1, "i1"), (7, "i8"), (2**64 - 1, "u8"), (2**64, "O"), (None, "O")]:
        with pytest.raises(InputError, match=r"\[2\]"):
            query(np.array([0, 1, value, value], dtype))


@pytest.mark.parametrize("query", QUERIES.values(), ids=QUERIES)
@pytest.mark.parametrize("dtype", ["i1", "u1", ">i4", "i8", "u8", "O"])
def test_a_batch_of_any_layout_agrees_with_single_queries(query, dtype):
    batch = np.array([3, 9, 1], dtype)[::2]
    batch.flags.writeable = False
    assert query(batch).tolist() == [query(3), query(np.int8(1))]
    assert type(query(3)) in (int, bool)
    assert query(batch[:0]).tolist() == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: RankSelect("01"), "must be a Bits"),
        (lambda: Parens(None), "must be a Bits"),
        (lambda: RankSelect(BITS).select(np.array([9, 0])), "k[1] is 0"),
        (lambda: Parens(BITS).findopen(np.array([2, 3])), "position[1] is 3, but that position opens"),
        (lambda: Parens(BITS).enclose(2), "position is 2, but that position closes"),
        (lambda: RankSelect(BITS).select0(0), "k is 0"),
        (lambda: RankSelect(BITS).get(6), "position is 6, but must be at most 5"),
        (lambda: Parens(BITS).next_sibling(3), "node is 3, but must be at most 2"),
        (lambda: Parens(Bits()).findclose(0), "empty"),
        (lambda: ChoiceDict(0).insert(0), "empty"),
        (lambda: ChoiceDict(2**30 + 1), "size is"),
        (lambda: ChoiceDict(2.0), "size must be an integer"),
        (lambda: BaseArray(1, 1), "base is 1"),
        (lambda: BaseArray(2**30, 257), "more than"),
        (lambda: BaseArray(2, 3).set(np.arange(2), np.arange(1)), "index has 2, digit has 1"),
        (lambda: BaseArray(2, 3).set(0, np.arange(1)), "index must be one too"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(InputError, match=re.escape(message)):
        call()


def test_a_refused_batch_changes_nothing():
    members = ChoiceDict(4)
    members.insert(1)
    for update in (members.insert, members.remove):
        with pytest.raises(InputError, match=r"x\[2\] is 4"):
            update(np.array([0, 1, 4]))
        assert (list(members), len(members)) == ([1], 1)
    for base in (3, 2**64, 2**70):
        array = BaseArray(2, base)
        with pytest.raises(InputError, match=r"digit\[1\]"):
            array.set(np.arange(2), np.array([1, base]))
        assert array.get(0) == 0


@pytest.mark.parametrize("length", [64, 1024, 1088, 70_016])
def test_words_changed_after_the_build_give_no_position_outside_them(length):
    words = np.repeat(np.array([2**32 - 1, 0], np.uint32), length // 64).view(np.uint64)
    if length & 64:
        words[length // 128] = (2**32 - 1) << 32
    bits = Bits.from_words(words, length)
    index, tree = RankSelect(bits), Parens(bits)
    assert np.shares_memory(index._words, words)
    assert np.shares_memory(tree._words, words)
    for fill in (0, 2**64 - 1, 0x5555555555555555):
        words[:] = fill
        assert index.select(np.arange(1, length)).max() < length
        assert index.select0(np.arange(1, length)).max() < length
        for query in (tree.parent, tree.first_child, tree.next_sibling, tree.prev_sibling):
            assert query(np.arange(length // 2)).max() < length
        for query in (tree.findclose, tree.findopen, tree.enclose):
            with suppress(InputError):
                answers = query(np.arange(1, length, 2))
                assert -1 <= answers.min() <= answers.max() < length


@pytest.mark.parametrize("structure", [RankSelect, Parens, ChoiceDict, BaseArray])
def test_no_workspace_shows(structure):
    assert "Workspace" not in str(inspect.signature(structure)) + structure.__doc__


@pytest.mark.parametrize("base", [3, 2**64, 2**65, 2**5000], ids=int.bit_length)
def test_long_runs_of_wide_digits_pass_the_audit(base):
    ops = [["set", index, base - 1] for index in range(400)] + [["get", index] for index in range(400)]
    builtin, instance = IMPLEMENTATIONS[-1], {"size": 400, "base": base, "ops": ops}
    assert list(builtin.run(instance)) == [None] * 400 + [base - 1] * 400
    assert audit(builtin, instance).passed


def test_many_short_runs_pass_the_audit():
    builtin = IMPLEMENTATIONS[2]
    instance = {"size": 2, "ops": [["insert", 0], ["insert", 1], ["contains", 0], ["contains", 1]] * 400}
    assert list(builtin.run(instance)) == [None, None, True, True] * 400
    assert audit(builtin, instance).passed
