"""The files in `format-1` were written by release 0.1.0, on its `mine.py`. They never change."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from commands import run

SMALLEST = {"values": [0, 1, 0]}


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(Path(__file__).parent / "format-1", tmp_path / "project")


def resume(project, folder, function, shards):
    options = ("--python", f"mine.py:{function}", "--max-size", 12, "--shards", shards, "--json", "new.json")
    done = run("fuzz", "min-rotation", "--dir", folder, *options, cwd=project)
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
