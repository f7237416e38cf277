"""Wherever a candidate keeps its memory, `profile` counts it or says that it cannot."""

import json
import shlex
import sys
from pathlib import Path

import pytest
from commands import run

from bitwitness.catalog.builtins import builtins_for
from bitwitness.catalog.problems import PROBLEMS

SEARCHES = Path(__file__).with_name("searches.py")
CLAIM = ("--max-bits", "4*n + 16384")
BUILT_IN = builtins_for(PROBLEMS["dfs-order"], "compact")[0].name
OUTCOMES = {
    "pass": (0, "WITHIN BOUND", True),
    "fail": (1, "FAIL", False),
    "inconclusive": (2, "INCONCLUSIVE", None),
}

MADE_AT_IMPORT = """
from searches import streamed
MARKS = {}(20_000)

def dfs(graph, source):
    for u in streamed(graph, source):
        {}
        yield u
"""

PROGRAM = """
import json, subprocess, sys
for line in sys.stdin:
    request = json.loads(line)
    if sys.argv[1] == "child":
        subprocess.run(["true"])
    order = list(range(len(request["instance"]["graph"]["adj"])))
    if sys.argv[1] == "once" and request["id"] > 2:
        order.pop()
    print(json.dumps({"id": request["id"], "answer": order}), flush=True)
"""


def profile(folder, *arguments, size=1024):
    options = ("--family", "path", "--max-size", size, "--json", "profile.json")
    done = run("profile", "dfs-order", *arguments, *options, cwd=folder)
    report = json.loads((folder / "profile.json").read_text())
    return done, report["verdict"], report["results"][0]


def require(outcome, verdict, words=""):
    done, found, curve = outcome
    first_words = done.stdout.partition("  ")[0]
    assert (found, done.returncode, first_words, curve["within_bound"]) == (verdict, *OUTCOMES[verdict]), done
    assert bool(curve["unmeasured"]) == (verdict == "inconclusive")
    assert words in " ".join([*curve["unmeasured"], *curve["failures"]])


@pytest.mark.parametrize(
    ("function", "verdict", "words"),
    [
        ("streamed", "pass", ""),
        ("returned", "pass", ""),
        ("lazy_import", "pass", ""),
        ("recursive", "fail", "profile.bound"),
        ("recursive_in_a_thread", "fail", "profile.bound"),
        ("grown_global", "fail", "profile.bound"),
        ("cached_buffer", "fail", "profile.bound"),
        ("early_scratch", "fail", "profile.bound"),
        ("drained_scratch", "fail", "profile.bound"),
        ("Lazy", "inconclusive", "part of the answer"),
        ("marks_in_the_input", "inconclusive", "its input"),
        ("mapped", "inconclusive", "mmap"),
        ("allocated_in_c", "inconclusive", "malloc"),
        ("gives_up", "inconclusive", "unsupported at 512"),
    ],
)
@pytest.mark.long
def test_a_functions_claim(tmp_path, function, verdict, words):
    require(profile(tmp_path, "--python", f"{SEARCHES}:{function}", *CLAIM), verdict, words)


def test_generators_that_recurse_are_counted(tmp_path):
    require(profile(tmp_path, "--python", f"{SEARCHES}:recursive_generator", *CLAIM, size=256), "fail")


def test_recursion_keeps_a_claim_that_allows_for_its_frames(tmp_path):
    outcome = profile(tmp_path, "--python", f"{SEARCHES}:recursive", "--max-bits", "2000*n + 16384", size=256)
    require(outcome, "pass")
    assert outcome[2]["points"][-1]["bits"] > 800 * 256


def test_a_process_started_by_a_function_leaves_any_claim_open(tmp_path):
    outcome = profile(tmp_path, "--python", f"{SEARCHES}:starts_a_process", "--max-bits", "10^9", size=256)
    require(outcome, "inconclusive", "processes")


@pytest.mark.parametrize(
    ("kind", "use", "verdict"),
    [
        ("bytearray", "MARKS[u] = 1", "fail"),
        ("bytearray", "MARKS[u] = 1; MARKS[u] = 0", "inconclusive"),
        ("bytes", "MARKS[u]", "pass"),
    ],
)
@pytest.mark.long
def test_a_buffer_made_at_import(tmp_path, kind, use, verdict):
    (tmp_path / "searches.py").write_text(SEARCHES.read_text())
    (tmp_path / "mine.py").write_text(MADE_AT_IMPORT.format(kind, use))
    require(profile(tmp_path, "--python", "mine.py:dfs", *CLAIM, size=256), verdict)


@pytest.mark.parametrize(
    ("function", "limit", "words"),
    [("hangs", ("--timeout", "0.5"), "no reply"), ("runs_out_of_memory", ("--memory", "64M"), "64 MiB")],
)
def test_a_limit_leaves_a_claim_open(tmp_path, function, limit, words):
    outcome = profile(tmp_path, "--python", f"{SEARCHES}:{function}", *CLAIM, *limit, "--html", "p.html")
    require(outcome, "inconclusive", words)
    page = (tmp_path / "p.html").read_text()
    assert words in page
    assert 'class="tag pass"' not in page


def test_an_early_end_with_no_claim_is_only_noted(tmp_path):
    done, verdict, curve = profile(tmp_path, "--python", f"{SEARCHES}:hangs", "--timeout", "0.5")
    assert (done.returncode, verdict, curve["unmeasured"]) == (0, "pass", [])
    assert done.stdout.startswith("MEASURED")
    assert "note: the climb ended at 512 vertices" in done.stdout


def test_every_call_of_a_function_is_judged(tmp_path):
    done, _, curve = profile(tmp_path, "--python", f"{SEARCHES}:right_once", *CLAIM)
    assert (done.returncode, list(curve["failures"]), curve["within_bound"]) == (1, ["profile.repeat"], None)


def profile_program(folder, mode):
    (folder / "program.py").write_text(PROGRAM)
    # The first command stands for a launcher's work, which is no part of a request.
    command = "/bin/sh -c true && " + shlex.join([sys.executable, "program.py", mode])
    return profile(folder, "--exec", command, "--max-bits", "10^10", size=256)


@pytest.mark.parametrize(
    ("mode", "verdict", "words"), [("alone", "pass", ""), ("child", "inconclusive", "child processes")]
)
def test_a_programs_claim(tmp_path, mode, verdict, words):
    require(profile_program(tmp_path, mode), verdict, words)


def test_every_reply_of_a_program_is_judged(tmp_path):
    done, _, curve = profile_program(tmp_path, "once")
    assert (done.returncode, list(curve["failures"])) == (1, ["profile.repeat"])


@pytest.mark.parametrize(("timeout", "verdict"), [("1ms", "inconclusive"), ("60s", "pass")])
def test_a_built_in_is_held_to_the_timeout(tmp_path, timeout, verdict):
    size = 1 << (20 if verdict == "inconclusive" else 8)
    outcome = profile(tmp_path, "--impl", BUILT_IN, "--timeout", timeout, size=size)
    require(outcome, verdict, "no reply within 0.001 s" if verdict == "inconclusive" else "")
