from itertools import product

import pytest

from bitwitness.model.errors import InputError
from bitwitness.model.graph import Graph
from bitwitness.model.shapes import (
    BOOLEAN,
    GRAPH,
    INTEGER,
    TEXT,
    Anything,
    Choice,
    ListOf,
    Nullable,
    Record,
    Row,
    ShapeError,
    Tagged,
    load_input,
)

OPS = Tagged({"put": (INTEGER,), "clear": ()})
POINT = Record({"x": INTEGER, "y": INTEGER}, optional=("y",))


@pytest.mark.parametrize(
    ("shape", "value"),
    [
        (ListOf(INTEGER), []),
        (ListOf(Nullable(TEXT)), [None, ""]),
        (ListOf(Row((INTEGER, BOOLEAN))), [[10**30, False]]),
        (ListOf(OPS), [["put", 1], ["clear"]]),
        (ListOf(Choice(("a", "b"))), ["b"]),
        (Anything(), {"a": [1.5]}),
        (POINT, {"x": 1}),
    ],
)
def test_valid_values_load_as_themselves(shape, value):
    assert load_input(shape, value, "v") == value


@pytest.mark.parametrize(
    ("shape", "value", "sentence"),
    [
        (INTEGER, True, "v is true, not an integer"),
        (ListOf(ListOf(INTEGER)), [[], [1, 1.0]], "v[1][1] is 1.0, not an integer"),
        (ListOf(INTEGER), (1,), "v is (1,), not a list"),
        (Row((INTEGER,)), [], "v is [], not a list of length 1"),
        (ListOf(OPS), [["get"]], "v[0][0] is 'get', not one of put, clear"),
        (ListOf(OPS), [["put", None]], "v[0][1] is null, not an integer"),
        (POINT, {}, "v lacks the field 'x'"),
        (POINT, {"x": 1, "z": 1}, "v has the field 'z'; its fields are x, y"),
        (GRAPH, {"directed": 0, "adj": []}, "v.directed is 0, not true or false"),
        (GRAPH, {"directed": True, "adj": [[1]]}, "v: adj[0] lists vertex 1, but n is 1"),
    ],
)
def test_invalid_values_name_their_place(shape, value, sentence):
    with pytest.raises(InputError) as caught:
        load_input(shape, value, "v")
    assert str(caught.value) == sentence


def test_records_order_their_fields_and_may_ignore_others():
    assert list(POINT.load({"y": 2, "x": 1})) == ["x", "y"]
    assert Record({"x": INTEGER}, allows_more=True).load({"x": 1, "z": 2}) == {"x": 1}


def test_graphs_load_from_either_form():
    graph = Graph([[0]], colors=[2])
    assert GRAPH.load(graph) is graph
    assert ListOf(GRAPH).load([graph.to_json()]) == [graph]


@pytest.mark.parametrize("shape", [INTEGER, Nullable(INTEGER), ListOf(INTEGER), Row((TEXT, INTEGER)), OPS])
def test_the_fast_test_accepts_just_what_loads(shape):
    atoms = [0, True, 1.0, None, "", "put", "clear", [], {}, {0: "clear"}]
    for value in atoms + [list(row) for length in (1, 2) for row in product(atoms, repeat=length)]:
        try:
            valid = shape.load(value) == value
        except ShapeError:
            valid = False
        assert shape.loads_unchanged([value]) == valid, value


def test_the_quick_test_of_tagged_rows_agrees_with_loading_each():
    def loads(row):
        try:
            return OPS.load(row) == row
        except ShapeError:
            return False

    cells = ["put", "clear", 1, True, 1.0, None, []]
    rows = [list(row) for length in range(3) for row in product(cells, repeat=length)]
    for pair in product([*rows, ("put", 1), "put", {0: "clear"}], repeat=2):
        assert OPS.loads_unchanged(pair) == all(map(loads, pair))
