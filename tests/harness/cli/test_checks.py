import json
import os
import pty
import shlex
import subprocess
import sys
from contextlib import suppress

import pytest
from commands import EXAMPLES, ROOT, run

RIGHT = ("--python", f"{EXAMPLES}/right_bfs.py:bfs")
WRONG = ("--python", f"{EXAMPLES}/wrong_bfs.py:bfs")
WRONG_PROGRAM = ("--exec", shlex.join([sys.executable, str(EXAMPLES / "wrong_bfs_program.py")]))


def test_the_default_check_of_a_right_bfs_says_what_it_covered(tmp_path):
    done = run("check", "bfs", *RIGHT, cwd=tmp_path)
    assert done.returncode == 0
    assert "every digraph up to 3 vertices (12,340 cases)" in done.stdout
    assert "3,300 random cases in 11 families" in done.stdout
    assert "up to 65,537 vertices" in done.stdout
    assert done.stderr == ""
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("candidate", [WRONG, WRONG_PROGRAM], ids=["python", "program"])
@pytest.mark.long
def test_a_wrong_bfs_is_shrunk_and_its_replay_command_reproduces_it(tmp_path, candidate):
    done = run("check", "bfs", *candidate, "--cases", 300, "--json", "report.json", cwd=tmp_path)
    assert done.returncode == 1
    report = json.loads((tmp_path / "report.json").read_text())
    assert (report["format"], report["verdict"], report["seed"]) == (1, "fail", 0)
    finding = report["results"][0]["findings"][0]
    assert finding["kind"] == "wrong"
    assert len(finding["instance"]["graph"]["adj"]) <= 4
    for shown in ("instance", "answer", "expected"):
        assert json.dumps(finding[shown]) in done.stdout
    assert f"{finding['rule']}: {finding['message']}" in done.stdout

    line = next(line for line in done.stdout.splitlines() if line.startswith("  replay"))
    command = shlex.split(line)[2:]
    for arguments in (command, command[:2], ["replay", "report.json"], ["replay", "bitwitness-findings"]):
        again = run(*arguments, cwd=tmp_path)
        assert again.returncode == 1
        assert finding["message"] in again.stdout
    assert run(*command[:2], *RIGHT, cwd=tmp_path).returncode == 0


@pytest.mark.parametrize("name", ["naive.queue", "compact.three-color", "packed.bitmaps"])
@pytest.mark.long
def test_each_tier_is_certified_on_a_real_graph(tmp_path, shared, name):
    done = run("check", "bfs", "--impl", name, "--input", shared / "data" / "as20graph.txt", cwd=tmp_path)
    assert done.returncode == 0
    assert "up to 6,474 vertices" in done.stdout


@pytest.mark.long
def test_every_search_is_certified_on_a_real_graph(tmp_path, shared):
    problems = ("bfs", "bfs-forest", "bfs-order", "dfs-order", "dfs-events", "bds-jiang", "bds-hs")
    assert run("check", *problems, "--input", shared / "data" / "as20graph.txt", cwd=tmp_path).returncode == 0


def test_one_built_in_of_several_may_leave_a_file_unsupported(tmp_path):
    (tmp_path / "rank.json").write_text(json.dumps({"universe": 8, "ops": [["insert", 3], ["rank", 5]]}))
    options = ("--impl", "compact", "--include", "rank", "--input", "rank.json")
    done = run("check", "ordered-set", *options, cwd=tmp_path)
    assert done.returncode == 0
    assert "NOTHING JUDGED  ordered-set  compact.van-emde-boas" in done.stdout


def test_a_named_problem_with_no_case_judged_is_no_pass(tmp_path):
    serve = shlex.join([sys.executable, "-m", "bitwitness", "serve", "--impl", "naive.adaptive-stack"])
    done = run("check", "bds-jiang", "bfs", "--exec", serve, "--cases", 20, cwd=tmp_path)
    assert done.returncode == 2
    assert "PASS  bds-jiang" in done.stdout
    assert "NOTHING JUDGED  bfs" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bsf"], "Did you mean 'bfs'?"),
        (["bfs", "--impl", "naive.queu"], "Did you mean 'naive.queue'?"),
        (["bfs", "--include", "rank0"], "--include rank0 does not apply to bfs"),
        (["bfs", "--convention", "distance"], "Did you mean 'distances'?"),
        (["bfs", "--int-bits", "0"], "--int-bits must be from 7 to 128"),
        ([*RIGHT], "name the problem"),
        (["bfs", "--cases", "0"], "--cases must be at least 1"),
        (["bfs", "--cases", "5", "--time", "1s"], "not both"),
        (["bfs", "--timeout", "soon"], "--timeout must be a positive amount"),
        (["bfs", "--without", "loop"], "Did you mean 'loops'?"),
        (["bfs", "--ties", "some"], "adjacency, any"),
        (["bfs", "--input", "absent.txt"], "absent.txt"),
        (["bfs", "--json", "."], "it is a folder"),
        (["bfs", *RIGHT, "--without", "directed,undirected"], "no case was judged"),
    ],
)
def test_bad_usage_is_refused_with_its_cause(tmp_path, arguments, message):
    done = run("check", *arguments, cwd=tmp_path)
    assert done.returncode == 2
    assert message in done.stderr


def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "bitwitness", "check", "bfs", *RIGHT, "--cases", "50"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, cwd=tmp_path, stdout=theirs, stderr=theirs, env=environment) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert process.returncode == 0
    assert b"50/50" in shown
    assert b"PASS" in shown


def test_help_and_small_outside_checks_load_nothing_heavy(tmp_path):
    def modules(*arguments):
        command = [sys.executable, "-X", "importtime", "-m", "bitwitness", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        return {line.split("|")[-1].strip() for line in done.stderr.splitlines()}

    assert not modules("--help") & {"numpy", "numba", "networkx", "hypothesis", "bitwitness.engine"}
    assert not modules("check", "bfs", *RIGHT, "--cases", "20") & {"numba", "networkx", "hypothesis"}


def test_a_saved_case_does_not_stand_in_for_an_input_that_is_left_out(tmp_path):
    (tmp_path / "loop.txt").write_text("0 0\n0 1\n")
    saved = ROOT / "tests" / "harness" / "reports" / "stored"
    narrowed = ("--input", "loop.txt", "--without", "loops", "--findings", saved)
    assert run("check", "bfs", *RIGHT, *narrowed, cwd=tmp_path).returncode == 2
