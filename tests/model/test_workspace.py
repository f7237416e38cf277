import pytest

from bitwitness.model.workspace import Workspace


def test_nothing_taken():
    space = Workspace()
    assert len(space.words("none", 0)) == 0
    assert (space.bits, space.peak_bits, space.bits_at_peak) == (0, 0, {})


def test_buffers_are_zeroed_and_counted_by_size():
    space = Workspace()
    assert space.words("a", 2).tolist() == space.array("b", 2, "uint8").tolist() == [0, 0]
    space.array("a", 1)
    assert (space.bits, space.bits_at_peak) == (208, {"a": 192, "b": 16})


def test_the_peak_outlasts_releases():
    space = Workspace()
    space.release(space.words("a", 2), space.words("b", 1))
    space.words("c", 1)
    assert (space.bits, space.peak_bits, space.bits_at_peak) == (64, 192, {"a": 128, "b": 64})
    space.words("d", 3)
    assert (space.peak_bits, space.bits_at_peak) == (256, {"c": 64, "d": 192})


def test_output_is_not_working_space():
    space = Workspace()
    assert space.output(3, "int32").tolist() == [0, 0, 0]
    assert (space.output_bits, space.peak_bits) == (96, 0)


def test_a_second_release_cannot_lower_the_count():
    space = Workspace()
    buffer = space.words("a", 1)
    space.release(buffer)
    with pytest.raises(KeyError):
        space.release(buffer)
    assert space.bits == 0
