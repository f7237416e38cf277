import sys

import numpy as np
import pytest

from bitwitness.model import jsontext
from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.model.jsontext import dumps, exchange_form, loads


def test_one_ascii_line():
    assert dumps({"é": [1, None]}) == '{"\\u00e9":[1,null]}'
    assert dumps({"a": [1, 2]}, spaced=True) == '{"a": [1, 2]}'


def test_model_values_take_their_exchange_forms():
    value = (Graph([[]]), np.arange(2), np.int64(3))
    assert exchange_form(value) == [{"directed": False, "adj": [[]]}, [0, 1], 3]


def test_long_integers_leave_the_interpreters_limit_alone():
    before = sys.get_int_max_str_digits()
    assert loads(dumps([10**5000])) == [10**5000]
    assert sys.get_int_max_str_digits() == before


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "line 1, column 1: not JSON"),
        ("[1,\n 2 3]", "line 2, column 4: not JSON"),
        ('{"adj": [[0]], "adj": []}', "repeats the field 'adj'"),
        ("NaN", "NaN is not a JSON number"),
        ("[1e999]", "1e999 is not a JSON number"),
        ("[" + "9" * 5000 + ",]", "not JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("9" * 400_001, "more than 400,000 digits"),
    ],
    ids=lambda value: value[:12],
)
def test_invalid(text, cause):
    with pytest.raises(InputError, match=cause):
        loads(text)


def test_a_number_too_long_to_write(monkeypatch):
    monkeypatch.setattr(jsontext, "MAX_DIGITS", 5000)
    with pytest.raises(InputError, match="more than 5,000 digits"):
        dumps(10**5000)
