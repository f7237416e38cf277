import gzip
import io
import json

import pytest
from commands import run

from bitwitness import Bits, InputError
from bitwitness.catalog.loading import find_problem
from bitwitness.engine.inputs import InputFile, one_instance
from bitwitness.model.variant import Variant


@pytest.fixture
def file(tmp_path):
    def written(content, name="input", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return InputFile.read(tmp_path / name, **options)

    return written


def posed(problem, *files, start=None, code=None):
    return one_instance(find_problem(problem), files, start, code)


def test_the_problem_decides_between_numbers_and_a_graph(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"5 7\n")))
    piped = InputFile.read("-")
    assert posed("min-rotation", piped) == {"values": [5, 7]}
    assert posed("bfs", piped)["graph"].adj == [[1], [0]]


def test_codes_follow_the_numbers(file):
    packed = file(gzip.compress("value;\r\n3;\r\n1;\r\n".encode("utf-16")))
    elias, zero = {"code": "elias", "bits": Bits("0111")}, {"code": "zero", "bits": Bits("101111")}
    assert (posed("gamma-sort", packed), posed("gamma-sort", packed, code="zero")) == (elias, zero)
    assert packed.cases(find_problem("dense-rank").under(Variant()), 0) == [elias, zero]
    with_zero = {"code": "zero", "values": [3, 0]}
    assert posed("gamma-encode", file("[3, 0]")) == with_zero
    assert file("3 0").cases(find_problem("gamma-encode").under(Variant()), 0) == [with_zero]
    assert posed("gamma-encode", file(json.dumps(with_zero))) == with_zero


@pytest.mark.parametrize(
    ("problem", "text", "options", "message"),
    [
        ("gamma-sort", "n\n3\n0\n-4\n", {}, "line 4: no code holds -4"),
        ("gamma-sort", "3\n0\n", {"code": "elias"}, "line 2: the elias code does not hold 0.*--code zero"),
        ("gamma-sort", "3", {"code": "elais"}, "Did you mean 'elias'"),
        ("gamma-sort", "3", {"start": "3"}, "--source goes with a graph"),
        ("gamma-sort", '{"directed": false, "adj": []}', {}, "takes a list of numbers or a JSON instance"),
        ("min-rotation", "3", {"code": "zero"}, "with no --code"),
        ("min-rotation", "[]", {}, "the list is empty"),
        ("bfs", "0 1", {"code": "zero"}, "--code goes with a list of numbers"),
        ("bfs", "ann bob", {"start": "Bob"}, "did you mean 'bob'"),
        ("bfs", "ann bob", {"start": "x"}, "labels start with 'ann', 'bob'"),
        ("bfs", "10 20\n20 90", {"start": "16"}, "from 10 to 90, and the nearest are 10, 20"),
        ("tree-center", "ann bob\nbob cy\ncy ann", {}, "the edge 'bob'-'cy' closes a cycle"),
        ("tree-center", "10 20\n30 40", {}, "no path joins the vertices 10 and 30"),
        ("outer-cycle", "ann bob\nbob cy", {}, "vertex 'bob' is a cut vertex"),
        ("blocks", "a\u202eb a\u202eb", {}, r"vertex 'a\\u202eb' has a loop"),
    ],
)
def test_a_refusal_speaks_the_files_language(file, problem, text, options, message):
    with pytest.raises(InputError, match=message):
        posed(problem, file(text), **options)


def test_each_tree_is_rooted_by_its_own_labels(file):
    instance = posed("rooted-tree-iso", file("ann bob", "a"), file("bob ann", "b"), start="bob")
    assert (instance["root_a"], instance["root_b"]) == (1, 0)


def test_the_commands_show_numbers_and_labels(tmp_path):
    def printed(*arguments, stdin):
        return json.loads(run(*arguments, cwd=tmp_path, stdin=stdin).stdout)

    assert printed("convert", "-", "--from", "numbers", stdin="n\n3\n-1\n") == [3, -1]
    assert printed("convert", "-", "--labels", stdin="30 10\n") == [10, 30]
    assert printed("solve", "gamma-encode", "-", "--code", "zero", stdin="1 2") == "111010"
    assert printed("solve", "bfs", "-", "--source", "b", "--labels", stdin="a b") == {
        "answer": [[1], [0]],
        "labels": {"graph": ["a", "b"]},
    }
