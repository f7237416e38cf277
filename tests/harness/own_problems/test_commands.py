"""The example's problems go through every command."""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from commands import EXAMPLES, run

import bitwitness

TOPOSORT = "own_problem.py:toposort"
WRONG = ("--python", "wrong_toposort.py:order")
RIGHT = ("--python", "right.py:order")
SMALLEST = {"graph": {"directed": True, "adj": [[], [0], [1]]}}
ORDER = 'return list(TopologicalSorter(dict(enumerate(graph["adj"]))).static_order())[::-1]'


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLES, tmp_path / "project"))
    Path("right.py").write_text(f"from graphlib import TopologicalSorter\ndef order(graph):\n    {ORDER}\n")


def status(*arguments):
    return run(*arguments, cwd=".").returncode


def test_a_finding_is_minimal_is_saved_replays_and_can_be_accepted():
    assert status("check", TOPOSORT, *WRONG, "--cases", 200, "--json", "r.json", "--html", "r.html") == 1
    (finding,) = json.loads(Path("r.json").read_text())["results"][0]["findings"]
    assert (finding["instance"], finding["vertices"]) == (SMALLEST, [1, 0])
    assert Path("r.html").read_text().count('class="vertex marked"') == 2
    assert status("replay", "bitwitness-findings", "--html", "again.html") == 1
    assert status("replay", "r.json", *RIGHT) == 0
    assert status("check", TOPOSORT, *WRONG, "--cases", 1) == 1
    assert status("check", TOPOSORT, *WRONG, "--cases", 50, "--accept", "toposort.backward-arc") == 0


@pytest.mark.long
def test_its_saved_findings_do_not_disturb_a_check_of_another_problem():
    status("check", TOPOSORT, *WRONG, "--cases", 200)
    Path("own_problem.py").write_text("raise SystemExit")
    Path("pyproject.toml").write_text('[tool.bitwitness]\naccept = ["toposort.backward-arc"]\n')
    assert status("check", "bfs", "--python", "right_bfs.py:bfs", "--cases", 5) == 0


@pytest.mark.long
def test_a_campaign_on_two_workers_finds_it_and_notices_a_changed_problem():
    campaign = ("fuzz", TOPOSORT, *WRONG, "--dir", "campaign", "--shards", 3, "--jobs", 2, "--max-size", 9)
    done = run(*campaign, "--html", "r.html", cwd=".")
    assert (done.returncode, json.dumps(SMALLEST) in done.stdout) == (1, True)
    assert status("replay", "campaign") == 1
    text = Path("own_problem.py").read_text()
    Path("own_problem.py").write_text(text.replace("place[u] > place[v]", "False"))
    assert status(*campaign) == 0


@pytest.mark.long
def test_profile_solve_verify_and_vectors():
    assert status("profile", TOPOSORT, *RIGHT, "--max-size", 256, "--max-bits", "n + m") == 1
    assert status("profile", TOPOSORT, *RIGHT, "--max-size", 256, "--html", "p.html") == 0
    Path("arcs.txt").write_text("1 0\n2 1\n")
    assert json.loads(run("solve", TOPOSORT, "arcs.txt", "--directed", cwd=".").stdout) == [2, 1, 0]
    Path("answer.json").write_text("[0, 1, 2]")
    assert status("verify", TOPOSORT, "arcs.txt", "answer.json", "--directed") == 1
    assert status("check", TOPOSORT, *WRONG, "--input", "arcs.txt", "--directed") == 1
    vectors = json.loads(run("vectors", TOPOSORT, "--cases", 9, cwd=".").stdout)["vectors"]
    assert [bitwitness.verify(TOPOSORT, each["instance"], each["answer"]) for each in vectors] == [None] * 9


def test_a_starter_prints_a_command_that_checks_it_on_the_plain_wire():
    printed = run("init", "own_problem.py:min_stack", "--lang", "python", cwd=".").stdout.splitlines()[-1]
    done = run(*shlex.split(printed)[1:], "--cases", 5, cwd=".")
    assert (done.returncode, "5 cases unsupported: 'solve is not filled in'" in done.stdout) == (2, True)


@pytest.mark.long
def test_it_runs_under_pytest_as_a_value_or_by_its_place():
    Path("test_mine.py").write_text(
        "import bitwitness, right, wrong_toposort\nfrom own_problem import toposort\n"
        "test_wrong = bitwitness.as_test(toposort, wrong_toposort.order, cases=200)\n"
        f"test_right = bitwitness.as_test({TOPOSORT!r}, right.order, cases=50)\n"
    )
    command = [sys.executable, "-m", "pytest", "-p", "no:hypothesispytest", "--rootdir", "."]
    output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert "1 failed, 1 passed" in output, output
    assert "test_wrong[toposort]" in output
    assert status("replay", "bitwitness-findings") == 1
