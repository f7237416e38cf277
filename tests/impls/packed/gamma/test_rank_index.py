import pickle
import random
from bisect import bisect_left

import numpy as np
import pytest

from bitwitness import Bits, packed
from bitwitness.impls.packed.gamma import IMPLEMENTATIONS
from bitwitness.model.errors import InputError
from bitwitness.model.workspace import Workspace

(BUILTIN,) = [builtin for builtin in IMPLEMENTATIONS if builtin.problem == "rank-index"]

FAMILIES = {
    "none": lambda rng: [],
    "least": lambda rng: [0] * 200,
    "consecutive": lambda rng: list(range(1500)),
    "every width": lambda rng: [1 << width for width in range(300)],
    "crowded widths": lambda rng: [rng.getrandbits(rng.choice([9, 40, 64, 65, 200])) for _ in range(900)],
    "long prefixes": lambda rng: [
        (1 << rng.choice([63, 64, 300])) + rng.randrange(-30, 30) for _ in range(400)
    ],
}


@pytest.mark.parametrize("code", ["elias", "zero", "delta", "omega"])
@pytest.mark.parametrize("family", FAMILIES)
def test_ranks_any_number_within_its_bounds(code, family):
    numbers = [max(number, int(code != "zero")) for number in FAMILIES[family](random.Random(0))]
    bits, space = packed.gamma_encode(numbers, code=code), Workspace()
    index = packed.RankIndex._within(space, bits, code=code)
    assert space.bits == index.memory_bits <= BUILTIN.final_bound(code=code, bits=bits, ops=[])
    assert space.peak_bits <= BUILTIN.bound(code=code, bits=bits, ops=[])

    asked = sorted({0, 2**64 - 1, 2**500, *(max(x + step, 0) for x in numbers for step in (-1, 0, 1))})
    in_order, distinct, batch = sorted(numbers), sorted(set(numbers)), np.array(asked, object)
    assert index.dense(batch).tolist() == [bisect_left(distinct, x) for x in asked]
    assert index.competitive(batch).tolist() == [bisect_left(in_order, x) for x in asked]
    assert len(index) == index.competitive(2**500) == len(numbers)


def test_a_pickle_answers_alike():
    index = packed.RankIndex(packed.gamma_encode([9, 2**64 - 1, 3, 3]))
    twin = pickle.loads(pickle.dumps(index))
    assert twin.competitive(np.array([3, 9, 2**64 - 1], np.uint64)).tolist() == [0, 2, 3]
    assert twin.memory_bits == index.memory_bits


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: packed.RankIndex(Bits("100")), "position 1 is cut short"),
        (lambda: packed.RankIndex("1"), "not a Bits"),
        (lambda: packed.RankIndex(Bits("1"), code="unary"), "code"),
        (lambda: packed.RankIndex(Bits("1")).dense(np.array([1, -1])), r"x\[1\] is -1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
