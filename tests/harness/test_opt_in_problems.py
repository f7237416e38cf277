"""A problem that is newer than a program or a campaign reaches it only by name."""

import json
import shlex
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace

import pytest
from commands import run

import bitwitness
from bitwitness.campaigns.campaign import later_problems, require_same_plan
from bitwitness.campaigns.store import opened
from bitwitness.candidates.several import select_any
from bitwitness.catalog.problems import OPT_IN, PROBLEMS
from bitwitness.engine.settings import read_settings

PROGRAM = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    print(request["problem"], file=open(sys.argv[1], "a"))
    print(json.dumps({"id": request["id"], "unsupported": "not yet"}), flush=True)
"""


def names(named=(), **options):
    return {problem.name for problem in select_any(options).problems([PROBLEMS[name] for name in named])}


def test_built_ins_get_every_problem_and_programs_the_first_35():
    assert names() == names(impl="naive") == set(PROBLEMS)
    assert (
        names(exec="a") == names(exec=["a", "b"]) == names(exec="a", impl="naive") == set(PROBLEMS) - OPT_IN
    )
    assert len(names(exec="a")) == 35


@pytest.mark.parametrize("name", sorted(OPT_IN))
def test_a_named_one_reaches_a_program_beside_a_built_in(name):
    assert names([name], exec="a") == {name}
    assert len(select_any({"exec": "a", "impl": "naive"}).candidates(PROBLEMS[name])) == 2


@pytest.mark.long
def test_a_program_is_never_sent_one_unasked(tmp_path):
    log = tmp_path / "log"
    with pytest.raises(bitwitness.InputError):
        bitwitness.check(exec=shlex.join([sys.executable, "-c", PROGRAM, str(log)]), cases=3, max_size=4)
    assert set(log.read_text().split()) == set(PROBLEMS) - OPT_IN


def test_a_campaign_remembers_the_problems_of_its_start(tmp_path):
    with opened(tmp_path / "new", writing=True) as new, opened(tmp_path / "old", writing=True) as old:
        require_same_plan(new, read_settings())
        old.set_plan(replace(new.plan(), opt_in=[]))
        require_same_plan(old, read_settings())
        assert (later_problems(new), later_problems(old)) == (set(), OPT_IN)


@pytest.mark.long
def test_an_older_campaign_gains_one_only_by_name(tmp_path):
    def fuzzed(*named):
        options = ("--impl", "naive.ahu", "--max-size", 2, "--time", "0.01s", "--jobs", 1)
        run("fuzz", *named, *options, "--dir", "campaign", "--json", "report.json", cwd=tmp_path)
        return {result["problem"] for result in json.loads((tmp_path / "report.json").read_text())["results"]}

    assert "tree-canon" in fuzzed()
    with closing(sqlite3.connect(tmp_path / "campaign" / "campaign.sqlite")) as database, database:
        database.execute("UPDATE plan SET json = json_remove(json, '$.opt_in')")
    assert fuzzed() == {"rooted-tree-iso", "tree-iso", "forest-iso"}
    assert fuzzed("tree-canon") == {"tree-canon"}
