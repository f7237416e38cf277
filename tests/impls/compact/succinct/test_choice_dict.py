import random

import pytest

from bitwitness.impls.compact.succinct.choice_dict import ChoiceDict, choice_dict_bits
from bitwitness.model.workspace import Workspace


@pytest.mark.parametrize("group_words", [1, 2, 64])
@pytest.mark.parametrize("size", [1, 64, 65, 700, 4097, 50_000])
def test_against_a_set(size, group_words):
    rng, space, expected = random.Random(size), Workspace(), set()
    members = ChoiceDict(space, "members", size, group_words=group_words)
    pool = [0, size - 1, *rng.choices(range(size), k=20)]
    for _ in range(600):
        x, action = rng.choice(pool), rng.random()
        if action < 0.45:
            members.insert(x)
            expected.add(x)
        elif action < 0.9:
            members.remove(x)
            expected.discard(x)
        elif action < 0.99 and expected:
            expected.remove(members.pop())
        else:
            members.clear()
            expected.clear()
        assert (sorted(members), len(members)) == (sorted(expected), len(expected))
        assert [y in members for y in pool] == [y in expected for y in pool]
        assert members.choice() in (expected or {None})
    assert space.peak_bits == choice_dict_bits(size, group_words=group_words)
    members.release()
    assert space.bits == 0


@pytest.mark.parametrize("group_words", [1, 4])
def test_changes_allowed_during_an_iteration(group_words):
    for seed in range(200):
        rng, members = random.Random(seed), ChoiceDict(Workspace(), "members", 2000, group_words=group_words)
        first = set(rng.sample(range(2000), 15))
        for x in first:
            members.insert(x)
        came, expected = [], set(first)
        for x in members:
            assert x in expected
            came.append(x)
            for gone in (x, rng.choice(came)):
                members.remove(gone)
                expected.discard(gone)
            if rng.random() < 0.6:
                new = rng.choice([rng.randrange(2000), rng.choice(came)])
                members.insert(new)
                expected.add(new)
        assert len(came) == len(set(came))
        assert first <= set(came)
        assert sorted(members) == sorted(expected)


@pytest.mark.parametrize("size", [1 << 14, 1 << 26])
def test_steps_follow_the_members_and_not_the_universe(size, lines_run):
    members = ChoiceDict(Workspace(), "members", size)
    assert max(lines_run(members.insert, x) for x in (0, size // 2, size - 1)) < 60
    assert lines_run(list, members) < 3 * 40
    assert lines_run(members.choice) < 20
    assert lines_run(members.remove, 0) < 70
    assert lines_run(members.clear) < 2 * 30


def test_stated_space():
    for size in (0, 1, 4097, 8193, 10**6, 1 << 30):
        assert choice_dict_bits(size) < 1.03 * size + 256
        assert choice_dict_bits(size, group_words=2) < 1.9 * size + 256


def test_misuse():
    members = ChoiceDict(Workspace(), "members", 3)
    for operation in (members.insert, members.remove, members.contains):
        for x in (-1, 3):
            with pytest.raises(IndexError):
                operation(x)
    with pytest.raises(KeyError):
        members.pop()
    with pytest.raises(ValueError, match="power of two"):
        ChoiceDict(Workspace(), "members", 3, group_words=3)
