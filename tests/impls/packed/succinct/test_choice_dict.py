import numpy as np
import pytest

from bitwitness.impls.packed.succinct.choice_dict import ChoiceDict


@pytest.mark.parametrize("size", [1, 63, 64, 65, 4096, 4097, 64**3, 64**3 + 1, 64**4 + 1])
def test_filling_and_draining(size):
    rng, members, expected = np.random.default_rng(size), ChoiceDict(size), set()
    pool = np.concatenate([rng.integers(size, size=600), [0, size - 1], np.arange(min(size, 130))])
    for inserting, batch in [(1, pool[::2]), (0, pool[::3]), (1, pool), (0, pool[5:]), (0, pool)]:
        (members.insert if inserting else members.remove)(batch)
        (expected.update if inserting else expected.difference_update)(batch.tolist())
        assert list(members) == members.members().tolist() == sorted(expected)
        assert (len(members), members.choice()) == (len(expected), min(expected, default=None))
        assert members.contains(pool).tolist() == [x in expected for x in pool.tolist()]
    assert not members._words.any()
    assert size < members.memory_bits <= 64 * size / 63 + 576


def test_iteration_follows_updates():
    members, seen = ChoiceDict(1000), []
    members.insert(np.arange(0, 100, 10))
    for x in members:
        seen.append(x)
        members.remove(x + 10)
        if x == 40:
            members.insert(np.array([1, 41, 900]))
    assert seen == [0, 20, 40, 41, 60, 80, 900]
