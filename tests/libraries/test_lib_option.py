"""`--lib` and `--presentation`: names, hints, and presentations from the plan to the replay."""

import json
import venv
from pathlib import Path

import pytest

import bitwitness
from bitwitness.candidates.selection import select
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.replaying import replay
from bitwitness.engine.results import Observer
from bitwitness.engine.settings import read_settings
from bitwitness.libraries.catalog import libraries
from bitwitness.libraries.library import Adapter, Library
from bitwitness.reports.storage import saved_findings

WAYS = ("usual", "second", "broken", "fourth")
SMALL = {"lib": "toy", "cases": 60, "max_size": 5}

TOY = """
def center(graph, presentation):
    with open(__file__ + ".log", "a") as log:
        print(presentation, file=log)
    left = set(range(len(graph["adj"])))
    while len(left) > 2 and presentation != "broken":
        left = {v for v in left if len(left.intersection(graph["adj"][v])) > 1}
    return left
"""


@pytest.fixture
def log(tmp_path, monkeypatch):
    """Declares a library that is wrong in one presentation, and logs those it is given."""
    file = tmp_path / "for_toy.py"
    file.write_text(TOY)

    class Toy(Library):
        adapter_file = file

    adapter = Adapter(name="center", problem="tree-center", function="center", presentations=WAYS)
    monkeypatch.setitem(libraries(), "toy", Toy("toy", "pytest", [adapter]))
    return Path(f"{file}.log")


def test_presentations_take_turns_by_the_seed(log):
    def turns(seed):
        log.write_text("")
        bitwitness.check(**SMALL, seed=seed, shrink_time=0.01)
        return tuple(dict.fromkeys(log.read_text().split()))

    first = turns(1)
    assert sorted(first) == sorted(WAYS)
    assert turns(1) == first != turns(2)


def test_a_finding_records_its_presentation_and_comes_back_in_it(log, tmp_path):
    folder = tmp_path / "findings"
    report = bitwitness.check(**SMALL | {"cases": 300}, seed=1, findings=folder)
    finding = report.findings[0]
    assert finding.options == {"lib": "toy.center", "presentation": "broken"}
    assert "broken" in json.dumps(json.loads(Path(finding.path).read_text()))

    saved = saved_findings(folder)[0]
    (candidate,) = select(lib="toy").candidates(PROBLEMS["tree-center"])
    assert [
        found.rule
        for found in replay(PROBLEMS["tree-center"], saved, candidate, read_settings(), Observer()).findings
    ] == [saved.rule]

    log.write_text("")
    assert bitwitness.check(**SMALL | {"cases": 1}, seed=2, findings=folder).verdict == "fail"
    assert log.read_text().split()[0] == "broken"


def test_a_named_presentation_is_the_only_one(log):
    assert bitwitness.check(**SMALL, seed=1, presentation="second").verdict == "pass"
    assert set(log.read_text().split()) == {"second"}


def test_the_worker_runs_a_shipped_adapter():
    report = bitwitness.check("dfs-events", lib="networkx", seed=1, cases=100, max_size=10)
    assert (report.verdict, report.results[0].candidate) == ("pass", "networkx.dfs_labeled_edges")


def test_a_missing_library_gets_the_install_hint(tmp_path):
    venv.create(tmp_path, symlinks=True)
    interpreter = str(tmp_path / "bin" / "python")
    with pytest.raises(bitwitness.InputError) as refusal:
        bitwitness.check(lib="pynauty", interpreter=interpreter)
    assert f"{interpreter} -m pip install pynauty" in str(refusal.value)


@pytest.mark.parametrize(
    ("problem", "options", "words"),
    [
        ("bfs", {"lib": "networx"}, "networkx"),
        ("bfs", {"lib": "networkx.bfs_layer"}, "bfs_layers"),
        ("gamma-sort", {"lib": "networkx"}, "no adapter for gamma-sort"),
        ("bfs", {"lib": "networkx.center"}, "only for tree-center"),
        ("bfs", {"lib": "networkx", "presentation": "string"}, "strings"),
        ("bfs", {"impl": "naive", "presentation": "strings"}, "goes with --lib"),
    ],
)
def test_bad_names_are_refused(problem, options, words):
    with pytest.raises(bitwitness.InputError, match=words):
        bitwitness.check(problem, **options)
