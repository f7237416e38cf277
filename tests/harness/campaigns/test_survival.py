import json
import os
import pty
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import psutil
import pytest
from campaigns import arguments, finish, query, shards, start, wait_for
from commands import run
from processes import is_gone

STORED = Path(__file__).parent / "stored"


def workers_of(process):
    return [child for child in psutil.Process(process.pid).children() if "spawn_main" in str(child.cmdline())]


@pytest.mark.long
def test_every_kind_of_interruption_ends_with_the_totals_of_an_unbroken_run(tmp_path):
    endless = ("--jobs", 1, "--time", "10m")
    for number in (signal.SIGKILL, signal.SIGINT):
        before = shards(tmp_path)
        with start(tmp_path, "right", *endless) as process:
            wait_for(lambda before=before: shards(tmp_path) > before)
            if number == signal.SIGINT:
                second = run(*arguments(tmp_path, "right"), cwd=tmp_path)
                assert second.returncode == 2
                assert "another campaign is running" in second.stderr
                workers_of(process)[0].kill()
                done = shards(tmp_path)
                wait_for(lambda done=done: shards(tmp_path) > done + 1)
            family = psutil.Process(process.pid).children(recursive=True)
            os.killpg(process.pid, number)
            _, errors = process.communicate()
        assert "Traceback" not in errors
        assert process.returncode == (0 if number == signal.SIGINT else -number)
        wait_for(lambda family=family: all(map(is_gone, family)))
    goal = ("--shards", shards(tmp_path) + 1)
    status, resumed = finish(tmp_path, "right", *goal)
    assert (status, resumed) == finish(tmp_path, "right", *goal, "--dir", "unbroken")
    assert [(resumed["shards"], resumed["cases"])] == query(
        tmp_path, "SELECT count(*), sum(cases) FROM shards"
    )


@pytest.mark.long
def test_a_finding_is_stored_before_it_is_shrunk_and_is_reported_once(tmp_path):
    (tmp_path / "gate").touch()
    with start(tmp_path, "gated", "--shards", 1, "--timeout", "10m", "--shrink-time", "10m") as process:
        wait_for((tmp_path / "shrinking").exists)
        process.kill()
        process.communicate()
    assert query(tmp_path, "SELECT rule, shrunk FROM findings") == [("min-rotation.not-least", 0)]
    (tmp_path / "gate").unlink()
    assert run("replay", "campaign", cwd=tmp_path).returncode == 1
    status, result = finish(tmp_path, "gated", "--shards", 3)
    assert (status, [finding["instance"] for finding in result["findings"]]) == (1, [{"values": [0, 1, 0]}])
    assert run("replay", "report.json", cwd=tmp_path).returncode == 1


@pytest.mark.long
def test_a_full_disk_loses_nothing(tmp_path):
    _, first = finish(tmp_path, "right", "--shards", 1)
    with start(tmp_path, "right", "--shards", 2, file_size_limit=4096) as process:
        _, errors = process.communicate()
    assert process.returncode == 2
    assert "the same command resumes" in errors
    assert "Traceback" not in errors
    _, result = finish(tmp_path, "right", "--shards", 2)
    assert result["shards"] == 2
    assert query(tmp_path, "SELECT cases FROM shards") == [
        (first["cases"],),
        (result["cases"] - first["cases"],),
    ]


def test_a_failure_that_needs_earlier_cases_is_flaky_and_replays(tmp_path):
    status, result = finish(tmp_path, "tired", "--shards", 1, "--shrink-time", "1ms")
    (finding,) = result["findings"]
    assert (status, finding["kind"], len(finding["after"])) == (1, "flaky", 39)
    assert run("replay", "campaign", cwd=tmp_path).returncode == 1


def test_a_stored_campaign_opens_and_only_under_its_own_plan(tmp_path):
    shutil.copytree(STORED / "campaign-1", tmp_path / "campaign")
    status, result = finish(tmp_path, "wrong", "--shards", 1)
    assert (status, result["shards"], result["findings"][0]["instance"]) == (1, 1, {"values": [0, 1, 0]})
    assert result["cases"] == query(tmp_path, "SELECT cases FROM shards")[0][0]
    done = run(*arguments(tmp_path, "wrong", "--seed", 5), cwd=tmp_path)
    assert done.returncode == 2
    assert "began with --seed 0" in done.stderr
    with closing(sqlite3.connect(tmp_path / "campaign" / "campaign.sqlite")) as database:
        database.execute("PRAGMA user_version = 99")
    assert "has format 99" in run("replay", "campaign", cwd=tmp_path).stderr


def test_a_terminal_gets_the_live_view(tmp_path):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "bitwitness", *map(str, arguments(tmp_path, "right", "--shards", 1))]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(command, cwd=tmp_path, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    cases = json.loads((tmp_path / "report.json").read_text())["results"][0]["cases"]
    assert all(
        word.encode() in shown for word in (f"{cases:,} cases in all", "a second", "branches", "findings")
    )


@pytest.mark.long
def test_memory_stays_flat(tmp_path):
    def resident(process):
        return sum(each.memory_info().rss for each in (psutil.Process(process.pid), *workers_of(process)))

    with start(tmp_path, "right", "--jobs", 1, "--time", "1h") as process:
        wait_for(lambda: shards(tmp_path) >= 20)
        early = resident(process)
        for goal in range(40, 201, 20):
            wait_for(lambda goal=goal: shards(tmp_path) >= goal)
        late = resident(process)
        process.kill()
        process.communicate()
    assert late - early < 8 << 20
