import json
from pathlib import Path

import pytest
from commands import run
from jsonschema import Draft202012Validator

import bitwitness
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.domain import Domain
from bitwitness.reports import vectors as exporter

SAMPLE = Path(__file__).parent / "stored" / "vectors" / "bfs-1.json"


def validator(problem):
    return Draft202012Validator(exporter.vectors_schema(PROBLEMS[problem]))


def variations(answer):
    """The answer with one list reversed, one integer changed, or its verdict spelt out."""
    if type(answer) is bool:
        yield {"isomorphic": answer}
    elif type(answer) is int:
        yield from (answer + 1, answer - 1)
    elif type(answer) is dict:
        yield from (answer | {name: other} for name in answer for other in variations(answer[name]))
    elif type(answer) is list:
        yield answer[::-1]
        for at, item in enumerate(answer):
            yield from ([*answer[:at], other, *answer[at + 1 :]] for other in variations(item))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_vectors_are_right_fit_the_schema_and_say_if_other_answers_are(problem):
    made = exporter.make_vectors(PROBLEMS[problem], 0, 45, Domain(max_size=8))
    document = json.loads(exporter.vectors_text(made))
    vectors = document["vectors"]
    validator(problem).validate(document)
    assert len({json.dumps(vector["instance"]) for vector in vectors}) == 45
    assert {vector["kind"] for vector in vectors} >= {"tiny", "random"}
    assert not any(bitwitness.verify(problem, vector["instance"], vector["answer"]) for vector in vectors)
    has_others = any(
        other != vector["answer"] and bitwitness.verify(problem, vector["instance"], other) is None
        for vector in vectors
        for other in variations(vector["answer"])
    )
    assert document["exact"] == (not has_others)


@pytest.mark.parametrize(
    ("problem", "part", "right", "wrong"),
    [
        ("bfs", "answer", [[0]], [[True]]),
        ("bfs-forest", "answer", [[0, None, 0]], [[0, None]]),
        ("dfs-events", "answer", [["label", 0]], [["label", 0, 1]]),
        ("gamma-decode", "instance", {"code": "zero", "bits": "0"}, {"code": "zero", "bits": "2"}),
        ("gamma-decode", "instance", {"code": "zero", "bits": ""}, {"code": "rice", "bits": ""}),
        ("tree-iso", "answer", {"isomorphic": True, "mapping": [0]}, {"mapping": [0]}),
        ("vla", "answer", [None, "1" * 64], [None, "1" * 65]),
        ("vld", "instance", {"ops": []}, {"ops": [], "size": 1}),
    ],
)
def test_the_schema_tells_types_apart(problem, part, right, wrong):
    schema = exporter.vectors_schema(PROBLEMS[problem])
    Draft202012Validator.check_schema(schema)
    judge = Draft202012Validator(schema["$defs"][part])
    assert judge.is_valid(right)
    assert not judge.is_valid(wrong)


def test_the_stored_sample_of_format_1_is_still_right():
    document = json.loads(SAMPLE.read_text())
    validator("bfs").validate(document)
    assert not any(bitwitness.verify("bfs", row["instance"], row["answer"]) for row in document["vectors"])
    document["vectors"][0]["answer"] = [0]
    assert not validator("bfs").is_valid(document)


def test_an_answer_that_the_oracle_rejects_is_never_exported(monkeypatch):
    monkeypatch.setattr("bitwitness.catalog.builtins.run_builtin", lambda builtin, instance: [])
    with pytest.raises(AssertionError, match="it rejects naive"):
        exporter.make_vectors(PROBLEMS["bfs"], 0, 1, Domain(max_size=2))


def test_the_command_is_seeded_and_keeps_to_its_domain(tmp_path):
    arguments = ("vectors", "bfs", "--cases", 12, "--max-size", 17, "--without", "directed")
    text = run(*arguments, cwd=tmp_path).stdout
    run(*arguments, "--output", "out/bfs.json", cwd=tmp_path)
    assert (tmp_path / "out/bfs.json").read_text() == text
    document = json.loads(text)
    vectors = document["vectors"]
    assert json.loads(run(*arguments, "--seed", 1, cwd=tmp_path).stdout)["vectors"] != vectors
    kinds = [row["kind"] for row in vectors]
    assert len(kinds) == 12
    # The kinds take turns, and one loses its turn when it repeats another's instance.
    assert min(map(kinds.count, ["boundary", "random", "tiny"])) >= 3
    assert vectors[-1]["size"] == 17
    assert not any(row["instance"]["graph"]["directed"] for row in vectors)
    Draft202012Validator(json.loads(run("vectors", "bfs", "--schema", cwd=tmp_path).stdout)).validate(
        document
    )


def test_a_narrow_domain_gives_what_it_has():
    assert len(exporter.make_vectors(PROBLEMS["tree-center"], 0, 50, Domain(max_size=2))["vectors"]) == 2
    with pytest.raises(bitwitness.InputError, match="no instance of outer-cycle"):
        exporter.make_vectors(PROBLEMS["outer-cycle"], 0, 5, Domain(max_size=2))
    with pytest.raises(bitwitness.InputError, match="at most 100,000"):
        exporter.make_vectors(PROBLEMS["bfs"], 0, 10**12, Domain(max_size=2))
