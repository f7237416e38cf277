import json
import shlex
import sys

import pytest
from commands import EXAMPLES, run

from bitwitness.catalog.builtins import builtins_for
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.generators.rng import Rng
from bitwitness.model import jsontext

BITMAP_BFS = """
def bfs(graph, source):
    seen = bytearray(len(graph["adj"]) // 8 + 1)
    seen[source >> 3] |= 1 << (source & 7)
    layer = [source]
    while layer:
        yield layer
        below = []
        for u in layer:
            for v in graph["adj"][u]:
                if not seen[v >> 3] >> (v & 7) & 1:
                    seen[v >> 3] |= 1 << (v & 7)
                    below.append(v)
        layer = below

def returned(graph, source):
    return list(bfs(graph, source))
"""


def profile(folder, *arguments):
    done = run("profile", *arguments, "--json", "profile.json", cwd=folder)
    return done, json.loads((folder / "profile.json").read_text())["results"]


def test_a_built_in_is_measured_against_its_bound(tmp_path):
    done, (curve,) = profile(
        tmp_path, "bfs", "--impl", "packed.bitmaps", "--family", "grid", "--max-size", 2048
    )
    assert done.returncode == 0
    assert (curve["candidate"], curve["family"], curve["within_bound"]) == ("packed.bitmaps", "grid", True)
    assert [(point["n"], point["bits"]) for point in curve["points"]] == [
        (n, 3 * n) for n in (256, 512, 1024, 2048)
    ]
    assert all(point["seconds"] > 0 for point in curve["points"])


@pytest.mark.parametrize(
    "cheat",
    [builtin for builtin in builtins_for(PROBLEMS["bfs"], "faulty") if builtin.breaks.startswith("profile.")],
    ids=lambda builtin: builtin.name,
)
def test_space_beyond_the_claim_is_caught(tmp_path, cheat):
    done, (curve,) = profile(tmp_path, "bfs", "--impl", cheat.name, "--family", "star", "--max-size", 16384)
    assert done.returncode == 1
    assert list(curve["failures"]) == [cheat.breaks]
    assert curve["within_bound"] is (None if cheat.breaks == "profile.repeat" else False)


@pytest.mark.parametrize(("family", "status"), [("path", 0), ("star", 1)])
def test_a_functions_own_claim_is_checked_by_tracing(tmp_path, family, status):
    (tmp_path / "mine.py").write_text(BITMAP_BFS)
    claim = ("--max-bits", "2*n + 16384", "--max-size", 4096)
    done, (curve,) = profile(tmp_path, "bfs", "--python", "mine.py:bfs", "--family", family, *claim)
    assert (done.returncode, curve["within_bound"], curve["measure"]) == (status, not status, "traced")
    assert curve["points"][-1]["bits"] > 4096
    assert "traced" in done.stdout


def test_a_returned_answer_is_not_working_space(tmp_path):
    (tmp_path / "mine.py").write_text(BITMAP_BFS)
    _, (curve,) = profile(
        tmp_path, "bfs", "--python", "mine.py:returned", "--family", "path", "--max-size", 8192
    )
    assert curve["within_bound"] is None
    assert curve["points"][-1]["bits"] < 16 * 8192


def test_a_program_is_measured_as_a_whole_process(tmp_path):
    serve = shlex.join([sys.executable, "-m", "bitwitness", "serve", "--impl", "naive"])
    done, (curve,) = profile(tmp_path, "bfs", "--exec", serve, "--family", "path", "--max-size", 256)
    assert (done.returncode, curve["measure"]) == (0, "process")
    assert all(point["bits"] > 8 * 5_000_000 for point in curve["points"])
    assert "whole-process" in done.stdout


def test_a_wrong_answer_is_no_proof_of_small_space(tmp_path):
    done, (curve,) = profile(
        tmp_path, "bfs", "--python", f"{EXAMPLES}/wrong_bfs.py:bfs", "--family", "random"
    )
    assert done.returncode == 1
    assert [rule.partition(".")[0] for rule in curve["failures"]] == ["bfs"]


def test_nothing_measured_is_no_pass(tmp_path):
    done, _ = profile(tmp_path, "bfs", "--impl", "naive.queue", "--without", "undirected")
    assert done.returncode == 2


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_problem_has_valid_workloads_of_about_the_size_asked(name):
    problem = PROBLEMS[name]
    assert problem.supply.workloads
    for build in problem.supply.workloads.values():
        for size in (64, 300):
            instance = problem.signature.load(jsontext.exchange_form(build(size, Rng(0))))
            assert size // 2 <= problem.signature.size(instance) <= size


@pytest.mark.long
@pytest.mark.parametrize("name", PROBLEMS)
def test_every_stated_bound_holds(tmp_path, name):
    done, curves = profile(tmp_path, name)
    assert done.returncode == 0, done.stdout
    assert all(curve["within_bound"] for curve in curves if curve["claim"] and curve["points"])
