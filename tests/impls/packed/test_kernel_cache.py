"""A kernel is compiled once, with a word to the user, wherever the package is installed."""

import os
import subprocess
import sys

import pytest

MODULE = """
from bitwitness.impls.packed.words import kernel, popcount

@kernel
def ones(word):
    return popcount(word)
"""
CALL = "import mine; print(mine.ones(7), len(mine.ones.stats.cache_misses))"


def environment(**changes):
    return {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"} | changes


def test_two_processes_compile_once_beside_code_that_cannot_be_written_to(tmp_path):
    (tmp_path / "mine.py").write_text(MODULE)
    # Permissions would not stop root.
    (tmp_path / "__pycache__").touch()
    env = environment(HOME=str(tmp_path / "home"), XDG_CACHE_HOME=str(tmp_path / "home" / "cache"))
    command = [sys.executable, "-c", CALL]
    both = [subprocess.Popen(command, cwd=tmp_path, env=env, stdout=subprocess.PIPE, text=True) for _ in "ab"]
    assert sorted(process.communicate()[0] for process in both) == ["3 0\n", "3 1\n"]
    assert list((tmp_path / "home").rglob("*.nbc"))


@pytest.mark.parametrize(
    "command", [["check", "--cases", "20"], ["solve", "values.json"]], ids=lambda c: c[0]
)
def test_only_the_first_run_says_that_it_compiles(tmp_path, command):
    (tmp_path / "values.json").write_text('{"values": [2, 1]}')
    arguments = [
        sys.executable,
        "-m",
        "bitwitness",
        command[0],
        "min-rotation",
        *command[1:],
        "--impl",
        "packed",
    ]
    env = environment(NUMBA_CACHE_DIR=str(tmp_path / "kernels"))
    first, second = (
        subprocess.run(arguments, cwd=tmp_path, env=env, capture_output=True, text=True, check=True)
        for _ in range(2)
    )
    assert "compiling, this once" in first.stderr
    assert second.stderr == ""


def test_a_check_of_outside_code_never_imports_numba():
    code = (
        "import sys, bitwitness\n"
        "assert bitwitness.check('bfs', lambda graph, source: [[source]], cases=200).findings\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
