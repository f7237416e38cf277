"""examples/native, built with its own CMakeLists.txt."""

import json
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from commands import EXAMPLES, ROOT, run

NATIVE = EXAMPLES / "native"
PROGRAMS = re.findall(r"bitwitness_program\((\w+)", (NATIVE / "CMakeLists.txt").read_text())
INCLUDE = Path("/usr/include")
HEADERS = {
    "sdsl": "sdsl/int_vector.hpp",
    "roaring": "roaring/roaring.h",
    "boost": "boost/graph/isomorphism.hpp",
}


def tool(*command):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=1800)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """Builds a program and gives its path. The build type None is unoptimised, and quick to compile."""

    @cache
    def configured(option):
        folder = tmp_path_factory.mktemp("native") / "my build"
        tool("cmake", "-S", NATIVE, "-B", folder, option)
        return folder

    def build(program, option="-DCMAKE_BUILD_TYPE=None"):
        header = HEADERS[program.split("_")[0]]
        if not all(map(shutil.which, ["cmake", "make", "cc", "c++"])) or not (INCLUDE / header).exists():
            pytest.skip(f"needs CMake, make, compilers and {header}")
        tool("cmake", "--build", configured(option), "--target", program)
        return configured(option) / program

    return build


def needs_boost_1_74():
    version = INCLUDE / "boost/version.hpp"
    if not version.exists() or '"1_74"' not in version.read_text():
        pytest.skip("these are faults of Boost 1.74")


def test_the_default_check_finds_that_boost_maps_a_lone_vertex_nowhere(build):
    needs_boost_1_74()
    folder = build("boost_isomorphism").parent
    done = run("check", "graph-iso", "--exec", "./boost_isomorphism", "--wire", "plain", cwd=folder)
    assert done.returncode == 1
    findings = [json.loads(file.read_text()) for file in folder.glob("bitwitness-findings/*.json")]
    [lone] = [each for each in findings if each["rule"] == "graph-iso.mapping-range"]
    assert lone["instance"]["a"]["adj"] == lone["instance"]["b"]["adj"] == [[]]
    assert lone["answer"] == {"isomorphic": True, "mapping": [-1]}


def test_rank_support_v5_measures_a_sixteenth_over_its_bits(build):
    folder = build("sdsl_rank").parent
    candidate = ["rank-select", "--without", "select", "--exec", "./sdsl_rank", "--wire", "plain"]
    options = [
        "--family",
        "even",
        "--max-size",
        8192,
        "--json",
        "rank.json",
        "--max-bits",
        "1.0625*N + 4096",
    ]
    assert run("profile", *candidate, *options, cwd=folder).returncode == 0
    [curve] = json.loads((folder / "rank.json").read_text())["results"]
    largest = curve["points"][-1]
    assert (curve["measure"], largest["measures"]["N"]) == ("native", 2**17)
    assert 1.0625 <= largest["bits"] / 2**17 <= 1.066


@pytest.mark.long
@pytest.mark.parametrize("sanitize", ["OFF", "ON"])
@pytest.mark.parametrize("program", PROGRAMS)
def test_ctest_passes(build, program, sanitize):
    folder = build(program, f"-DBITWITNESS_SANITIZE={sanitize}").parent
    tool("ctest", "--test-dir", folder, "-R", rf"^{program}\.", "--output-on-failure", "--no-tests=error")


@pytest.mark.long
def test_the_manual_shows_what_boost_prints(tmp_path):
    needs_boost_1_74()
    [source] = re.findall(r"^```cpp\n(.*?)^```", (ROOT / "docs/libraries.md").read_text(), re.M | re.S)
    (tmp_path / "shown.cpp").write_text(source)
    tool("c++", "-o", tmp_path / "shown", tmp_path / "shown.cpp")
    printed = subprocess.check_output(tmp_path / "shown", text=True)
    assert printed.split() == re.findall(r";  // (-?\d+)$", source, re.M) == ["1", "-1", "1"]
