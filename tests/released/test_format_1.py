"""The files in `format-1` were written by release 0.1.0, on its `mine.py`. They never change."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from campaigns import said
from commands import run

SMALLEST = {"values": [0, 1, 0]}


@pytest.fixture
def project(tmp_path):
    project = shutil.copytree(Path(__file__).parent / "format-1", tmp_path / "project")
    make_old(project / "mine.py")
    return project


def make_old(path):
    os.utime(path, (0, 0))


def resume(project, folder, function, shards, *more):
    options = ("--python", f"mine.py:{function}", "--max-size", 12, "--shards", shards, "--json", "new.json")
    done = run("fuzz", "min-rotation", "--dir", folder, *options, *more, cwd=project)
    (result,) = json.loads((project / "new.json").read_text())["results"]
    return done.returncode, result


def stored_cases(project, folder):
    with closing(sqlite3.connect(project / folder / "campaign.sqlite")) as database:
        return database.execute("SELECT sum(cases) FROM shards").fetchone()[0]


@pytest.mark.parametrize(
    "path", ["finding.json", "report.json", "failed-campaign", "failed-campaign/findings"]
)
def test_a_finding_replays_until_the_code_is_mended(project, path):
    again = run("replay", path, cwd=project)
    assert again.returncode == 1
    assert json.dumps(SMALLEST) in again.stdout
    assert run("replay", path, "--python", "mine.py:right", cwd=project).returncode == 0


def test_a_campaign_resumes_with_its_finding(project):
    status, result = resume(project, "failed-campaign", "wrong", 3)
    assert (status, result["shards"]) == (1, 3)
    assert [finding["instance"] for finding in result["findings"]] == [SMALLEST]


def test_a_campaign_resumes_with_its_totals(project):
    before = stored_cases(project, "passed-campaign")
    status, result = resume(project, "passed-campaign", "right", 3)
    assert (status, result["shards"]) == (0, 3)
    assert result["cases"] > before > 0
    assert said(result, f"{before:,} cases of earlier runs ran on code that could not be identified")


@pytest.mark.parametrize("looks_old", [False, True])
def test_code_that_went_wrong_does_not_pass_on_old_totals(project, looks_old):
    with (project / "mine.py").open("a") as file:
        file.write("right = wrong\n")
    if looks_old:
        make_old(project / "mine.py")
    status, result = resume(project, "passed-campaign", "right", 2)
    assert (status, said(result, "the candidate changed")) == (1, True)


def test_a_newer_file_counts_as_a_change(project):
    (project / "mine.py").touch()
    status, result = resume(project, "passed-campaign", "right", 1)
    assert (status, result["shards"], said(result, "the candidate changed")) == (0, 1, True)


def test_accepted_cases_pass_only_under_accept_and_never_as_every_case(project):
    status, result = resume(project, "accepted-campaign", "wrong", 1, "--accept", "min-rotation.not-least")
    assert (status, said(result, "could not be identified")) == (0, True)
    assert not any("every" in phrase for phrase in result["covered"])
    assert resume(project, "accepted-campaign", "wrong", 1)[0] == 1


def test_neither_a_replay_nor_a_failed_migration_writes(project):
    path = project / "failed-campaign" / "campaign.sqlite"
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE plan SET json = '{}'")
    before = path.read_bytes()
    assert run("replay", "failed-campaign", cwd=project).returncode == 1
    done = run("fuzz", "min-rotation", "--dir", "failed-campaign", "--python", "mine.py:wrong", cwd=project)
    assert (done.returncode, "the plan is damaged" in done.stderr) == (2, True)
    assert path.read_bytes() == before
