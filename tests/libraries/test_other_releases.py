"""Known faults of releases other than networkx's, and every adapter against pinned current releases."""

import json
import subprocess

import pytest
from commands import run
from environments import environment

import bitwitness

pytestmark = pytest.mark.releases

CURRENT = {
    "scipy": "1.17.1",
    "igraph": "1.0.0",
    "rustworkx": "0.18.1",
    "networkit": "11.3",
    "bitarray": "3.13.0",
    "numpy": "2.4.6",
    "pandas": "3.1.2",
    "pyroaring": "1.2.0",
    "sortedcontainers": "2.4.0",
}
FAULTY = {("dfs-order", "networkit.DFSfrom"), ("dfs-order", "networkit.DFSEdgesFrom")}


def warmed(interpreter, *modules):
    """Workers write no bytecode, so each would compile these modules again."""
    subprocess.run([interpreter, "-E", "-c", f"import {', '.join(modules)}"], check=True)
    return interpreter


@pytest.fixture(scope="module")
def current(tmp_path_factory):
    pins = [f"{name}=={version}" for name, version in CURRENT.items()]
    return warmed(environment(tmp_path_factory, *pins), "scipy.stats", *CURRENT)


@pytest.fixture(scope="module")
def old_scipy(tmp_path_factory):
    return warmed(environment(tmp_path_factory, "scipy==1.11.2", "numpy<2", python="3.11"), "scipy.stats")


@pytest.mark.parametrize(
    ("problem", "function"), [("bfs-order", "breadth_first_order"), ("dfs-order", "depth_first_order")]
)
def test_scipy_1_11_2_returns_an_empty_order_for_64_bit_indices(old_scipy, problem, function):
    report = bitwitness.check(problem, lib=f"scipy.{function}", interpreter=old_scipy, seed=1)
    assert [(f.kind, f.answer, f.options["presentation"]) for f in report.findings] == [
        ("wrong", [], "csr-int64")
    ]
    assert report.findings[0].size <= 2


def test_networkit_11_3_visits_in_no_depth_first_order(current):
    (finding,) = bitwitness.check("dfs-order", lib="networkit.DFSfrom", interpreter=current, seed=1).findings
    assert (finding.rule, finding.ties, finding.size) == ("dfs-order.out-of-turn", "any", 4)


@pytest.mark.parametrize(
    ("problem", "function"), [("dfs-order", "scipy.depth_first_order"), ("tree-heights", "rustworkx.layers")]
)
def test_a_function_takes_quadratic_time_on_stars(current, tmp_path, problem, function):
    options = ["--lib", function, "--interpreter", current, "--seed", 1, "--json", "profile.json"]
    run("profile", problem, *options, "--family", "star", "--family", "path", cwd=tmp_path)
    curves = json.loads((tmp_path / "profile.json").read_text())["results"]
    assert [curve["family"] for curve in curves if curve["growth"] == "quadratic"] == ["star"]


@pytest.mark.parametrize("library", CURRENT)
def test_every_adapter_passes_but_for_known_faults(current, library):
    report = bitwitness.check(lib=library, interpreter=current, seed=1, cases=300, max_size=60)
    failed = {(finding.problem, finding.candidate) for finding in report.findings}
    assert failed == {pair for pair in FAULTY if pair[1].startswith(library)}
    assert all(result.cases >= 150 for result in report.results)
