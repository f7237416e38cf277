"""NUMBA_DISABLE_JIT=1 is for the user's own functions, and leaves the packed tier working."""

import os
import subprocess
import sys

import pytest

LIBRARY = """
import inspect, numba
from bitwitness import Bits, packed

members = packed.ChoiceDict(100)
members.insert(63)
print(members.choice(), packed.RankSelect(Bits("1101")).select(3), packed.gamma_encode([1, 2, 3]))
print(inspect.isfunction(numba.njit(lambda: 0)))
"""


def run(cache, *arguments):
    # An empty cache, since loading a kernel asks less of Numba than compiling it.
    env = os.environ | {"NUMBA_DISABLE_JIT": "1", "NUMBA_CACHE_DIR": str(cache)}
    done = subprocess.run([sys.executable, *arguments], cwd=cache, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_library_is_right_and_the_users_function_stays_python(tmp_path):
    assert run(tmp_path, "-c", LIBRARY).split() == ["63", "3", "1010011", "True"]


@pytest.mark.parametrize("problems", [["min-rotation"], pytest.param([], marks=pytest.mark.long)])
def test_the_built_ins_pass_a_check(tmp_path, problems):
    output = run(tmp_path, "-m", "bitwitness", "check", *problems, "--impl", "packed", "--cases", "50")
    assert "min-rotation" in output
