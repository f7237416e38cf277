"""A kernel is compiled once, with a word to the user, wherever the package is installed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from commands import ROOT

from bitwitness.impls.packed.support.kernel_cache import kernel_sources

MODULE = """
from bitwitness.impls.packed.support.words import kernel, popcount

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


CALLER = """
from bitwitness.impls.packed.callee import inner
from bitwitness.impls.packed.support.words import kernel
from bitwitness.model.constant import STEP

@kernel
def outer():
    return inner() + STEP + 0
"""
CALLEE = """
from bitwitness.impls.packed.support.words import kernel

@kernel
def inner():
    return {}
"""
IMPORTS = {
    "original": "from bitwitness.impls.packed import caller",
    "mutant": "from bitwitness.impls.faulty.support.copies import import_edited\n"
    "caller = import_edited('packed.caller', 'packed.caller', '+ 0', '- 0')",
}


@pytest.mark.parametrize(
    ("code", "place"),
    [
        ("original", "beside the code"),
        pytest.param("original", "NUMBA_CACHE_DIR", marks=pytest.mark.long),
        pytest.param("original", "the user's folder", marks=pytest.mark.long),
        pytest.param("mutant", "beside the code", marks=pytest.mark.long),
        pytest.param("mutant", "NUMBA_CACHE_DIR", marks=pytest.mark.long),
    ],
)
def test_an_upgrade_of_other_files_replaces_the_machine_code(tmp_path, code, place):
    package = tmp_path / "bitwitness"
    for folder in "impls", "model":
        shutil.copytree(ROOT / folder, package / folder, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "__init__.py").touch()
    tier = package / "impls" / "packed"
    (tier / "caller.py").write_text(CALLER)
    (package / "model" / "constant.py").write_text("from bitwitness.model import step\nSTEP = step.STEP")
    env = environment(HOME=str(tmp_path / "home"), XDG_CACHE_HOME=str(tmp_path / "home" / "cache"))
    if place == "NUMBA_CACHE_DIR":
        env[place] = str(tmp_path / "kernels")
    elif place == "the user's folder":
        (tier / "__pycache__").touch()

    def answer_and_compilations(inner, step):
        (tier / "callee.py").write_text(CALLEE.format(inner))
        (package / "model" / "step.py").write_text(f"STEP = {step}")
        script = f"{IMPORTS[code]}\nprint(caller.outer(), len(caller.outer.stats.cache_misses))"
        return subprocess.check_output([sys.executable, "-Bc", script], cwd=tmp_path, env=env, text=True)

    assert answer_and_compilations(1, 10) == "11 1\n"
    files = len(list(tmp_path.rglob("*")))
    assert answer_and_compilations(2, 10) == "12 1\n"
    assert answer_and_compilations(2, 20) == "22 1\n"
    (package / "model" / "formats" / "gml.py").write_text("# No kernel imports this module.")
    assert answer_and_compilations(2, 20) == "22 0\n"
    assert len(list(tmp_path.rglob("*"))) == files


IMPORT_THE_TIER = """
import importlib, pkgutil, sys
from bitwitness.impls import packed

for module in pkgutil.walk_packages(packed.__path__, "bitwitness.impls.packed."):
    importlib.import_module(module.name)
for name, module in sys.modules.items():
    if name.startswith(("bitwitness.model", "bitwitness.impls.packed")) and hasattr(module, "__file__"):
        print(module.__file__)
"""


def test_the_key_covers_every_file_that_the_tier_loads():
    output = subprocess.check_output([sys.executable, "-c", IMPORT_THE_TIER], text=True)
    loaded = {Path(line) for line in output.splitlines()}
    assert {"words.py", "csr.py"} <= {path.name for path in loaded}
    assert loaded <= set(kernel_sources())


def test_code_with_and_without_bounds_checks_is_kept_apart(tmp_path):
    (tmp_path / "mine.py").write_text(MODULE)
    outputs = [
        subprocess.check_output(
            [sys.executable, "-c", CALL], cwd=tmp_path, env=environment(NUMBA_BOUNDSCHECK=switch), text=True
        )
        for switch in "0101"
    ]
    assert outputs == ["3 1\n", "3 1\n", "3 0\n", "3 0\n"]


@pytest.mark.parametrize(
    "command", [["check", "--cases", "20"], ["solve", "values.json"]], ids=lambda c: c[0]
)
@pytest.mark.long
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
