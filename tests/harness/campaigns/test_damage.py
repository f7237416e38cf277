import shutil
import sqlite3
from contextlib import closing

import pytest
from campaigns import arguments, finish
from commands import run


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    finish(folder, "wrong", "--shards", 1)
    return folder


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("UPDATE plan SET json = json_remove(json, '$.seed')", "lacks the field seed"),
        ("UPDATE totals SET json = json_set(json, '$.coverage[0].cases', 'x')", "coverage[0].cases cannot"),
        pytest.param(
            """UPDATE totals SET json = json_set(json, '$.records', json('[{"type":"X"}]'))""",
            "unknown type",
            marks=pytest.mark.long,
        ),
        pytest.param("DELETE FROM totals", "does not count the cases", marks=pytest.mark.long),
        ("UPDATE findings SET json = json_set(json, '$.instance.values', 1)", "findings row"),
        ("UPDATE branches SET instance = '{'", "not JSON"),
        pytest.param("UPDATE shards SET shard = 'x'", "its shard cannot be", marks=pytest.mark.long),
        pytest.param("UPDATE code SET json = '[]'", "code row", marks=pytest.mark.long),
    ],
)
def test_a_damaged_row_is_named_and_nothing_is_written(sound, tmp_path, damage, cause):
    project = shutil.copytree(sound, tmp_path / "project")
    path = project / "campaign" / "campaign.sqlite"
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(damage)
    before = path.read_bytes()
    done = run(*arguments(project, "wrong", "--shards", 2), cwd=project)
    if "findings" in damage:
        assert "campaign.sqlite: a finding is damaged" in run("replay", "campaign", cwd=project).stderr
    assert done.returncode == 2
    assert "campaign.sqlite: " in done.stderr
    assert cause in done.stderr
    assert path.read_bytes() == before
