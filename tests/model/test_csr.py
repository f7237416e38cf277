import numpy as np
import pytest

from bitwitness.model import csr
from bitwitness.model.csr import Csr, index_type
from bitwitness.model.errors import InputError


def test_no_vertices():
    empty = Csr.checked([0], [])
    assert empty.to_lists() == empty.transposed().to_lists() == []
    assert empty.looks_symmetric()


@pytest.mark.parametrize(
    ("indptr", "indices", "cause"),
    [
        ([], [], "must start at 0"),
        ([1, 1], [0], "must start at 0"),
        ([0, 2], [0], "end at len"),
        ([0, 2, 1], [0], r"indptr\[2\] is smaller"),
        ([0, 2], [0, 1], r"indices\[1\] is 1"),
        ([0, 1], [-1], r"indices\[0\] is -1"),
        ([0, 1], [0.0], "indices must be"),
        ([[0], [1, 2]], [], "indptr must be"),
        ([0, 1], [[0]], "indices must be"),
    ],
)
def test_invalid(indptr, indices, cause):
    with pytest.raises(InputError, match=cause):
        Csr.checked(indptr, indices)


def test_suitable_arrays_are_shared_and_the_owner_keeps_write_access():
    indptr, indices = np.array([0, 1, 2], np.int32), np.array([1, 0], np.int64)
    for given, kept in zip((indptr, indices), Csr.checked(indptr, indices), strict=True):
        assert np.shares_memory(given, kept)
        assert (given.flags.writeable, kept.flags.writeable) == (True, False)


def test_other_arrays_are_converted():
    made = Csr.checked(np.array([0, 1, 2], np.uint8), np.array([1, 9, 0])[::2])
    assert (made.to_lists(), made.indptr.dtype, made.indices.flags.c_contiguous) == (
        [[1], [0]],
        np.int64,
        True,
    )


def test_arcs_keep_their_order():
    sources, targets = np.random.default_rng(1).integers(0, 5, (2, 200))
    assert Csr.from_arcs(6, sources, targets).to_lists() == [targets[sources == u].tolist() for u in range(6)]


def test_chunks_cover_every_arc(monkeypatch):
    monkeypatch.setattr(csr, "_ROWS_PER_CHUNK", 2)
    made = Csr.from_lists([[4, 1], [0], [], [], [0]])
    assert np.hstack(list(made.arc_chunks())).tolist() == [[0, 0, 1, 4], [4, 1, 0, 0]]
    assert made.looks_symmetric()
    assert not Csr.from_lists([[1], [2], [0]]).looks_symmetric()


def test_index_type():
    assert (index_type(2**31 - 1), index_type(2**31)) == (np.int32, np.int64)
