import numpy as np
import pytest

from bitwitness.model.jsontext import dumps
from bitwitness.model.layers import Layers

LAYERS = Layers(np.array([0, 2, 1, 3]), np.array([0, 1, 3, 4]))


def test_no_layers():
    empty = Layers(np.array([], int), np.array([0]))
    assert (len(empty), list(empty), empty.tolist()) == (0, [], [])


def test_indexing_is_that_of_a_list():
    assert [layer.tolist() for layer in LAYERS] == LAYERS.tolist() == [[0], [2, 1], [3]]
    assert LAYERS[-2].tolist() == [2, 1]
    assert [layer.tolist() for layer in LAYERS[::-2]] == [[3], [0]]
    with pytest.raises(IndexError):
        LAYERS[3]


def test_a_layer_is_a_view():
    assert np.shares_memory(LAYERS[1], LAYERS.vertices)


def test_text_forms():
    assert dumps(LAYERS) == "[[0],[2,1],[3]]"
    assert repr(LAYERS) == "<Layers: 4 vertices in 3 layers>"
