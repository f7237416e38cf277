import json

import pytest
from commands import EXAMPLES, run

INSTANCE = {"graph": {"directed": False, "adj": [[1, 2], [0], [0]]}, "source": 0}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "instance.json").write_text(json.dumps(INSTANCE))
    (tmp_path / "names.csv").write_text("source,target\nann,bob\nbob,cy\n")
    return tmp_path


@pytest.mark.parametrize(
    "candidate", [(), ("--impl", "compact"), ("--python", f"{EXAMPLES}/right_bfs.py:bfs")], ids=str
)
def test_solve_prints_the_answer(folder, candidate):
    done = run("solve", "bfs", "instance.json", *candidate, cwd=folder)
    assert (done.returncode, [sorted(layer) for layer in json.loads(done.stdout)]) == (0, [[0], [1, 2]])


def test_solve_takes_the_source_by_its_label(folder):
    assert json.loads(run("solve", "bfs-order", "names.csv", "--source", "cy", cwd=folder).stdout) == [
        2,
        1,
        0,
    ]
    done = run("solve", "bfs", "names.csv", "--source", "dee", cwd=folder)
    assert done.returncode == 2
    assert "'dee' is not one of the graph's 3 vertices" in done.stderr


@pytest.mark.parametrize(
    ("answer", "ties", "status", "shown"),
    [
        ("[0, 1, 2]", "adjacency", 0, "RIGHT"),
        ("[0, 2, 1]", "adjacency", 1, "WRONG  bfs-order."),
        ("[0, 2, 1]", "any", 0, "RIGHT"),
        ("[0, true, 2]", "any", 1, "MALFORMED  bfs-order.malformed: answer[1] is true"),
        ("[0, 1,", "any", 2, "answer.json: line 1, column 7"),
    ],
)
def test_verify_judges_one_answer(folder, answer, ties, status, shown):
    (folder / "answer.json").write_text(answer)
    done = run("verify", "bfs-order", "instance.json", "answer.json", "--ties", ties, cwd=folder)
    assert done.returncode == status
    assert shown in done.stdout + done.stderr


def test_an_invalid_instance_is_refused_with_its_place(folder):
    (folder / "bad.json").write_text(json.dumps({**INSTANCE, "source": 3}))
    done = run("solve", "bfs", "bad.json", cwd=folder)
    assert done.returncode == 2
    assert "bad.json: instance.source is 3" in done.stderr


def test_serve_answers_each_line_and_outlives_a_bad_one(folder):
    requests = [
        json.dumps({"id": 7, "problem": "bfs", "instance": INSTANCE}),
        "nonsense",
        json.dumps({"id": 8, "problem": "dfs-order", "instance": INSTANCE}),
    ]
    done = run("serve", "--impl", "naive.queue", cwd=folder, stdin="\n".join(requests))
    answered, refused, unsupported = map(json.loads, done.stdout.splitlines())
    assert answered == {"id": 7, "answer": [[0], [1, 2]]}
    assert "line 2" in refused["error"]
    assert unsupported.keys() == {"id", "unsupported"}
