"""Runs pytest on a project of its own, which finds the plugin by its entry point."""

import os
import subprocess
import sys

import pytest

import bitwitness

HEAD = """
import bitwitness

def ranks(code, bits):
    print("chatter")
    return [7]
"""


@pytest.fixture
def run_pytest(tmp_path):
    (tmp_path / "tests").mkdir()
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}

    def run(body, *arguments, settings=""):
        (tmp_path / "pyproject.toml").write_text(f"[tool.pytest.ini_options]\n[tool.bitwitness]\n{settings}")
        (tmp_path / "tests/test_mine.py").write_text(HEAD + body)
        command = [sys.executable, "-m", "pytest", "-p", "no:hypothesispytest", *arguments]
        return subprocess.run(
            command, cwd=tmp_path / "tests", env=environment, capture_output=True, text=True, timeout=300
        )

    return run


def test_nothing_of_the_engine_loads_until_a_test_asks(run_pytest):
    body = """
import sys
def test_unused():
    loaded = {name for name in sys.modules if name.startswith(("bitwitness", "numpy"))}
    assert loaded == {"bitwitness", "bitwitness.pytest_plugin"}
test_ranks = bitwitness.as_test("dense-rank", ranks)
"""
    done = run_pytest(body, "-k", "unused")
    assert "1 passed, 1 deselected" in done.stdout, done.stdout


def test_workers_fail_with_the_shrunk_case_and_save_under_the_rootdir(run_pytest, tmp_path):
    body = """
test_ranks = bitwitness.as_test(["dense-rank", "competitive-rank"], ranks, cases=1)
test_again = bitwitness.as_test(["dense-rank", "competitive-rank"], ranks, cases=1)
"""
    done = run_pytest(body, "-n", "2")
    assert "4 failed" in done.stdout, done.stdout
    assert "test_again[competitive-rank]" in done.stdout
    assert '"bits": ""}' in done.stdout
    assert not any(word in done.stdout for word in ("pytest_plugin", "api.py", "Traceback", "Captured"))
    saved = list((tmp_path / "bitwitness-findings").iterdir())
    assert len(saved) == 2
    assert all('"candidate": "tests/test_mine.py:ranks"' in path.read_text() for path in saved)


def test_the_command_line_wins_and_mistakes_are_named(run_pytest, tmp_path):
    body = """
def rotation(values):
    return min(range(len(values)), key=lambda at: values[at:] + values[:at])

class TestRotation:
    test_right = bitwitness.as_test("min-rotation", rotation, time="1h")
test_wrong = bitwitness.as_test("dense-rank", ranks, seed=1)
test_typo = bitwitness.as_test("dense-rank", ranks, case=1)
test_nothing = bitwitness.as_test("dense-rank")
"""
    arguments = ("-s", "--bitwitness-cases=3", "--bitwitness-seed=9")
    output = run_pytest(body, *arguments, settings='findings = "kept"').stdout
    assert "3 failed, 1 passed" in output, output
    for words in ("rotation: 3 cases", "seed: 9", "Did you mean 'cases'", "name the code to test"):
        assert words in output
    assert len(list((tmp_path / "kept").iterdir())) == 1


def test_a_bad_budget_is_a_usage_error(run_pytest):
    done = run_pytest("", "--bitwitness-time=soon")
    assert done.returncode == pytest.ExitCode.USAGE_ERROR
    assert "--bitwitness-time must be a positive amount" in done.stderr


def test_no_problem_is_no_silent_skip():
    with pytest.raises(bitwitness.InputError, match="at least one problem"):
        bitwitness.as_test([], len)


def test_a_thin_pass_warns_and_fails_if_strict(run_pytest):
    body = """
def rotation(values):
    if len(values) > 2:
        raise NotImplementedError
    return values.index(min(values))

test_thin = bitwitness.as_test("min-rotation", rotation, cases=40)
test_strict = bitwitness.as_test("min-rotation", rotation, cases=40, strict=True)
"""
    output = run_pytest(body).stdout
    assert "1 failed, 1 passed, 1 warning" in output, output
    assert "of 40 unjudged" in output.partition("ThinPassWarning")[2]


def test_the_plugin_loads_without_the_names_that_pytest_6_lacks():
    program = "import pytest; del pytest.Parser, pytest.Config; import bitwitness.pytest_plugin"
    subprocess.run([sys.executable, "-c", program], check=True)
