"""The default check finds known faults of networkx releases, and passes the releases without them."""

import pytest
from environments import environment

import bitwitness

pytestmark = pytest.mark.releases


def check(problem, function, interpreter, **options):
    return bitwitness.check(problem, lib=f"networkx.{function}", interpreter=interpreter, seed=1, **options)


def test_rooted_tree_isomorphism_overflows_the_stack_in_3_4_2(tmp_path_factory):
    interpreter = environment(tmp_path_factory, "networkx==3.4.2")
    (finding,) = check("rooted-tree-iso", "rooted_tree_isomorphism", interpreter).findings
    assert finding.kind == "crash"
    assert "RecursionError" in finding.message
    assert finding.size > 900


def test_rooted_tree_isomorphism_is_mended_in_3_5(tmp_path_factory):
    interpreter = environment(tmp_path_factory, "networkx==3.5")
    report = check("rooted-tree-iso", "rooted_tree_isomorphism", interpreter)
    assert report.verdict == "pass"
    assert (report.results[0].reach or 2_000) >= 2_000


def test_vf2pp_tells_two_empty_graphs_apart_in_3_7(tmp_path_factory):
    interpreter = environment(tmp_path_factory, "networkx==3.7", python="3.12")
    findings = check("graph-iso", "vf2pp_is_isomorphic", interpreter).findings
    wrong = [finding for finding in findings if finding.kind == "wrong"]
    assert [(f.instance["a"]["adj"], f.instance["b"]["adj"], f.answer) for f in wrong] == [([], [], False)]


@pytest.mark.parametrize(
    ("release", "without", "size", "entries"),
    [("3.6.1", ["directed", "parallel"], 1, {0, 1}), ("3.7", ["undirected", "parallel"], 2, {1, 2})],
    ids=["a loop in 3.6.1", "an opposite arc in 3.7"],
)
def test_ismags_overlooks_an_edge(tmp_path_factory, release, without, size, entries):
    interpreter = environment(tmp_path_factory, f"networkx=={release}", python="3.12")
    options = {"without": without, "max_size": 6}
    (finding,) = check("graph-iso", "ISMAGS.is_isomorphic", interpreter, **options).findings
    assert (finding.rule, finding.size) == ("graph-iso.false-yes", size)
    assert {sum(map(len, finding.instance[field]["adj"])) for field in "ab"} == entries


def test_an_old_release_runs_under_python_3_8_and_lacks_newer_functions(tmp_path_factory):
    interpreter = environment(tmp_path_factory, "networkx==2.5", python="3.8")
    options = {"interpreter": interpreter, "seed": 1, "cases": 200, "max_size": 40}
    assert bitwitness.check("dfs-events", lib="networkx", **options).verdict == "pass"
    with pytest.raises(bitwitness.InputError, match="has no bfs_layers"):
        bitwitness.check("bfs", lib="networkx.bfs_layers", **options)
