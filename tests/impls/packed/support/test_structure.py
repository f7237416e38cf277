"""What every structure that changes promises alike."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
import pytest

from bitwitness import packed
from bitwitness.impls.packed.succinct import choice_dict

N = 40_000
KEYS = np.arange(1, N)


def triangles(keys):
    return np.stack([keys, keys + N, keys + 2 * N], axis=1)


# How to make one, how to store keys from 1 to N - 1, and which keys it has.
KINDS = {
    "BaseArray": (lambda: packed.BaseArray(N, 3), lambda it, x: it.set(x, 2), lambda it: it.get(KEYS) == 2),
    "BitDict": (packed.BitDict, lambda it, x: it.put(x, 20, x, 20), lambda it: it.get(KEYS, 20)[0] == KEYS),
    "BitStringArray": (
        lambda: packed.BitStringArray(N),
        lambda it, x: it.set(x, x, 20),
        lambda it: it.get(KEYS)[0] == KEYS,
    ),
    "CardinalTree": (
        lambda: packed.CardinalTree(N, N),
        lambda it, x: it.attach(0, x, x),
        lambda it: it.child(0, KEYS) == KEYS,
    ),
    "ChoiceDict": (
        lambda: packed.ChoiceDict(N),
        lambda it, x: it.insert(x),
        lambda it: np.isin(KEYS, it.members()),
    ),
    "DynamicGraph": (
        lambda: packed.DynamicGraph(N),
        lambda it, x: it.add(0, x),
        lambda it: np.isin(KEYS, it.neighbors(0)),
    ),
    "Mesh": (
        lambda: packed.Mesh(2, 3 * N),
        lambda it, x: it.insert(triangles(x)),
        lambda it: it.find(triangles(KEYS)[:, 1:])[:, 0] == KEYS,
    ),
    "OrderedSet": (
        lambda: packed.OrderedSet(N),
        lambda it, x: it.insert(x),
        lambda it: np.isin(KEYS, it.members()),
    ),
}
every_kind = pytest.mark.parametrize(("make", "store", "has"), KINDS.values(), ids=KINDS)


@every_kind
@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_copy_is_independent(make, store, has, clone):
    original = make()
    store(original, KEYS[10:60])
    twin = clone(original)
    assert (len(twin), twin.memory_bits) == (len(original), original.memory_bits)
    store(twin, KEYS[:2000])
    assert np.array_equal(KEYS[has(original)], KEYS[10:60])
    assert np.array_equal(KEYS[has(twin)], KEYS[:2000])


@every_kind
def test_threads_lose_no_update(make, store, has):
    alone, shared = make(), make()
    store(alone, KEYS)
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(store, [shared] * 8, [KEYS[start::8] for start in range(8)]))
    assert has(shared).all()
    assert len(shared) == len(alone)


@every_kind
def test_an_update_waits_for_the_lock(make, store, has):
    shared = make()
    store(make(), KEYS[:1])
    with ThreadPoolExecutor(1) as thread, shared._lock:
        wait([thread.submit(store, shared, KEYS[:1])], timeout=0.02)
        assert not has(shared).any()
    assert has(shared)[0]


@pytest.mark.parametrize(("method", "left"), [("insert", [1, 2, 3]), ("remove", [1])])
def test_an_interrupt_during_a_kernel_leaves_the_count_right(monkeypatch, method, left):
    members, real = packed.ChoiceDict(4), getattr(choice_dict, f"_{method}")
    members.insert(np.array([1, 2]))

    def interrupted(*arguments):
        real(*arguments)
        raise KeyboardInterrupt

    monkeypatch.setattr(choice_dict, f"_{method}", interrupted)
    with pytest.raises(KeyboardInterrupt):
        getattr(members, method)(np.array([2, 3]))
    assert (len(members), members.members().tolist()) == (len(left), left)
