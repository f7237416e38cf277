"""A campaign speaks of the code, and of the options, that are there now."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest
from campaigns import fuzz, query, said, shards, start, wait_for
from commands import EXAMPLES, run

RIGHT = "def solve(values):\n    return min(range(len(values)), key=lambda at: values[at:] + values[:at])\n"
WRONG = "def solve(values):\n    return values.index(min(values))\n"
LAZY = """
def solve(values):
    if len(values) == 3:
        import helper
        return helper.solve(values)
    return min(range(len(values)), key=lambda at: values[at:] + values[:at])
"""
SERVE = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    assert request.keys() == {"id", "problem", "instance"}
    if len(request["instance"]["values"]) == 5:
        with open(sys.argv[1], "a") as log:
            log.write(line)
    print(json.dumps({"id": request["id"], "answer": solve(**request["instance"])}), flush=True)
"""
RULE = "min-rotation.not-least"
MINE = ("--python", "mine.py:solve")


@pytest.mark.long
def test_a_lazy_import_is_followed_through_a_move_a_fault_and_its_repair(tmp_path):
    project = tmp_path / "project"
    project.mkdir()
    (project / "mine.py").write_text(LAZY)
    (project / "helper.py").write_text(RIGHT)
    status, first, _ = fuzz(project, *MINE)
    assert status == 0

    project = shutil.move(project, tmp_path / "moved")
    (project / "helper.py").touch()
    assert fuzz(project, *MINE) == (0, first, "")

    (project / "helper.py").write_text(WRONG)
    status, result, errors = fuzz(project, *MINE)
    assert (status, result["shards"]) == (1, 1)
    assert "changed (helper.py)" in errors
    assert said(result, "changed (helper.py)")
    assert any(row["label"] == "kept" for row in result["coverage"])

    (project / "helper.py").write_text(RIGHT)
    status, result, _ = fuzz(project, *MINE)
    assert (status, result["right"]) == (0, result["cases"])
    assert said(result, f"kept for replay: 1 finding of {RULE}")

    (project / "helper.py").write_text(WRONG)
    assert run("replay", "campaign", cwd=project).returncode == 1
    assert fuzz(project, *MINE)[0] == 1
    assert query(project, "SELECT shard FROM findings") == [(-1,)]

    (project / "mine.py").unlink()
    status, _, errors = fuzz(project, *MINE)
    assert (status, "cannot start" in errors) == (2, True)


@pytest.mark.long
def test_a_program_on_the_path_is_followed_but_not_its_logs(tmp_path, monkeypatch):
    program = tmp_path / "bin" / "rotate"
    program.parent.mkdir()
    program.write_text(f"#!{sys.executable}\n{RIGHT}{SERVE}")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{program.parent}:{os.environ['PATH']}")
    command = ("--exec", "rotate log.txt 2>>errors.txt")
    status, first, _ = fuzz(tmp_path, *command)
    assert (status, said(first, "writes there: log.txt")) == (0, True)
    (tmp_path / "log.txt").unlink()
    (tmp_path / "errors.txt").write_text("something")
    assert fuzz(tmp_path, *command) == (0, first, "")
    program.write_text(f"#!{sys.executable}\n{WRONG}{SERVE}")
    status, result, _ = fuzz(tmp_path, *command)
    assert (status, said(result, "changed (rotate)")) == (1, True)


@pytest.mark.long
def test_a_stale_finding_does_not_hide_its_rule(tmp_path):
    (tmp_path / "mine.py").write_text(WRONG)
    assert fuzz(tmp_path, *MINE)[0] == 1
    (tmp_path / "mine.py").write_text(RIGHT.replace("return", "return 0 if len(values) == 8 else"))
    status, result, _ = fuzz(tmp_path, *MINE)
    assert (status, [(each["rule"], each["size"]) for each in result["findings"]]) == (1, [(RULE, 8)])
    assert said(result, "no longer failing")


def test_code_that_changes_during_a_run_gives_no_pass(tmp_path):
    with start(tmp_path, "right", "--jobs", 1, "--time", "10m") as process:
        wait_for(lambda: shards(tmp_path))
        with (tmp_path / "mine.py").open("a") as file:
            file.write("# An edit.\n")
        _, errors = process.communicate()
    assert process.returncode == 2
    assert "mine.py changed during the run" in errors


@pytest.mark.long
def test_ctrl_c_before_changed_code_has_run_gives_no_pass(tmp_path):
    (tmp_path / "mine.py").write_text(RIGHT)
    assert fuzz(tmp_path, *MINE)[0] == 0
    (tmp_path / "mine.py").write_text("import time\nopen('loading', 'w').close()\ntime.sleep(600)\n")
    with start(tmp_path, "solve", "--shards", 1) as process:
        wait_for((tmp_path / "loading").exists)
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert process.returncode == 2
    assert json.loads((tmp_path / "report.json").read_text())["verdict"] == "inconclusive"


def test_accept_counts_only_while_it_is_given(tmp_path):
    (tmp_path / "mine.py").write_text(WRONG)
    status, result, _ = fuzz(tmp_path, *MINE, "--accept", RULE)
    assert (status, sum(row["failed"] for row in result["coverage"])) == (0, result["accepted"][RULE])
    assert fuzz(tmp_path, *MINE)[0] == 1
    status, result, _ = fuzz(tmp_path, *MINE, "--accept", RULE)
    assert (status, said(result, "a stored finding breaks the accepted rule")) == (0, True)


@pytest.mark.long
def test_a_shorter_run_without_accept_gives_no_pass(tmp_path):
    (tmp_path / "mine.py").write_text(RIGHT.replace("return", "return -1 if len(values) > 5000 else"))
    options = (*MINE, "--max-size", 6000, "--timeout", 30)
    assert fuzz(tmp_path, *options, "--shards", 2, "--accept", "min-rotation.unknown-index")[0] == 0
    status, _, errors = fuzz(tmp_path, *options)
    assert (status, "not yet back at 2 shards" in errors) == (2, True)


@pytest.mark.long
def test_no_right_answer_is_no_pass(tmp_path):
    (tmp_path / "mine.py").write_text("def solve(values):\n    return -1\n")
    status, _, errors = fuzz(tmp_path, *MINE, "--accept", "min-rotation.unknown-index")
    assert (status, "no answer was right" in errors) == (2, True)


def test_the_report_says_what_narrowed_it_and_strict_refuses_that(tmp_path):
    declining = RIGHT.replace(
        "    return", "    if len(values) == 7:\n        raise NotImplementedError\n    return"
    )
    (tmp_path / "mine.py").write_text(declining)
    status, result, _ = fuzz(tmp_path, *MINE, "--without", "huge")
    assert (status, result["unjudged"]) == (0, {"unsupported": result["unsupported"]})
    assert {"without: huge", "--max-size 12"} <= set(result["notes"])
    status, _, errors = fuzz(tmp_path, *MINE, "--without", "huge", "--strict")
    assert (status, "--strict needs" in errors) == (2, True)


@pytest.mark.long
def test_a_library_and_a_built_in_resume_unchanged(tmp_path):
    for candidate in (("--lib", "networkx"), ("--impl", "naive")):
        options = (*candidate, "--ties", "any", "--max-size", 4)
        status, first, _ = fuzz(tmp_path, *options, problem="dfs-order")
        assert fuzz(tmp_path, *options, problem="dfs-order") == (status, first, "")
        assert said(first, "--ties any")
        assert said(first, "networkx ") == ("networkx" in candidate)


@pytest.mark.long
def test_timeouts_stay_unjudged_and_a_finding_that_times_out_is_no_pass(tmp_path):
    options = (*MINE, "--max-size", 300, "--shards", 2)
    (tmp_path / "mine.py").write_text(RIGHT.replace("return", "return -1 if len(values) > 250 else"))
    assert fuzz(tmp_path, *options)[0] == 1
    slow = RIGHT.replace("    return", "    time.sleep(max(0, len(values) - 150) / 300)\n    return")
    (tmp_path / "mine.py").write_text(f"import time\n{slow}")
    status, short, errors = fuzz(tmp_path, *options, "--timeout", 0.2)
    assert (status, "saved finding timed out" in errors) == (2, True)
    status, longer, _ = fuzz(tmp_path, *options, "--timeout", 10)
    assert (status, longer["unjudged"]["timed-out"]) == (0, short["unjudged"]["timed-out"])
    assert said(longer, "that met a limit saved in")
    assert list((tmp_path / "campaign" / "findings" / "slow").iterdir())


LOOPING = f"""
import runpy
right = runpy.run_path({str(EXAMPLES / "right_bfs.py")!r})["bfs"]
def solve(graph, **others):
    while len(graph["adj"]) >= 256:
        pass
    return right(graph, **others)
"""


@pytest.mark.long
def test_a_hang_from_256_vertices_is_found(tmp_path):
    (tmp_path / "mine.py").write_text(LOOPING)
    options = (*MINE, "--max-size", 300, "--timeout", 0.5, "--shards", 2, "--time", "20s")
    status, result, _ = fuzz(tmp_path, *options, problem="bfs")
    assert (status, [(each["rule"], each["size"]) for each in result["findings"]]) == (1, [("timeout", 256)])


@pytest.mark.long
def test_an_abandoned_shard_gives_no_pass(tmp_path):
    (tmp_path / "mine.py").write_text(
        RIGHT.replace("    return", "    while os.path.exists('hang') and len(values) > 5: pass\n    return")
        + "import os\n"
    )
    assert fuzz(tmp_path, *MINE)[0] == 0
    (tmp_path / "hang").touch()
    impatient = (
        "import bitwitness.campaigns.campaign as c, bitwitness.cli.main as m;"
        "c._GRACE_SECONDS, c._GRACE_TIMEOUTS = 3, 0; m.main()"
    )
    options = [
        "--dir",
        "campaign",
        "--max-size",
        "12",
        "--time",
        "0.5s",
        "--timeout",
        "10m",
        "--shrink-time",
        "1ms",
        "--jobs",
        "1",
    ]
    command = [sys.executable, "-c", impatient, "fuzz", "min-rotation", *MINE, *options]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "unfinished: " in done.stdout) == (2, True)
