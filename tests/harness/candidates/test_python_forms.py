"""What a Python function is given, what it may give back, and where it may run."""

import json
import os
import shlex
import shutil
import subprocess
import sys

import networkx
import pytest

import bitwitness
from bitwitness.worker.functions import function_solver


@pytest.mark.parametrize(
    ("way", "answer"),
    [
        ("python", "tuple(map(tuple, answer))"),
        ("python", "(set(layer) for layer in answer)"),
        ("python", "[__import__('numpy').array(layer, 'uint16') for layer in answer]"),
        ("callable", "map(frozenset, answer)"),
        ("callable", "[{__import__('numpy').int64(v) for v in layer} for layer in answer]"),
    ],
)
def test_answers_that_are_not_lists(bench, way, answer):
    bench.write(f"return {answer}", when="True")
    report = bitwitness.check("bfs", **bench.selection(way), cases=60, max_size=12, timeout=60)
    assert (report.verdict, report.results[0].cases) == ("pass", 60)


def test_a_generator_may_reuse_the_list_it_yields():
    def bfs(graph, source):
        found, layer = {source}, [source]
        while layer:
            yield layer
            layer[:] = {v for u in layer for v in graph[u]} - found
            found.update(layer)

    assert bitwitness.check("bfs", bfs, graph_as="adj", cases=100, max_size=12).verdict == "pass"


def test_networkx_graphs_keep_the_adjacency_order():
    def dfs(graph, source):
        return networkx.dfs_preorder_nodes(graph, source)

    assert bitwitness.check("dfs-order", dfs, graph_as="networkx", cases=400, max_size=20).verdict == "pass"


@pytest.mark.parametrize(
    ("directed", "adj", "kind", "edges"),
    [
        (False, [[0, 1], [0]], networkx.Graph, 2),
        (True, [[1], [0]], networkx.DiGraph, 2),
        (False, [[1, 1], [0, 0], []], networkx.MultiGraph, 2),
        (True, [[0, 0, 1], []], networkx.MultiDiGraph, 3),
    ],
)
def test_multigraph_classes_only_where_an_edge_repeats(directed, adj, kind, edges):
    solve = function_solver(lambda graph: graph, ["graph"], ["graph"], "networkx")
    graph = solve("bfs", {"graph": {"directed": directed, "adj": adj}}, {})
    assert (type(graph), len(graph), graph.number_of_edges()) == (kind, len(adj), edges)


@pytest.fixture(params=["bare", "python3.8"])
def interpreter(request, tmp_path):
    if request.param == "bare":
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
        return str(tmp_path / "bare/bin/python")
    found = shutil.which("python3.8")
    if not found or subprocess.run([found, "-c", ""], capture_output=True, check=False).returncode:
        pytest.skip("no working python3.8")
    return found


def test_an_interpreter_that_lacks_the_package(bench, interpreter, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    bench.write("import bitwitness")
    report = bench.check("python", interpreter=interpreter)
    assert [(f.rule, f.instance) for f in report.findings] == [("crash.ModuleNotFoundError", bench.culprit)]
    bench.write("return map(set, answer)", when="True")
    assert bench.check("python", python="mine:bfs", interpreter=interpreter).verdict == "pass"


@pytest.mark.parametrize("interpreter", ["bare"], indirect=True)
def test_an_interpreter_that_lacks_networkx_cannot_start(bench, interpreter):
    bench.write()
    with pytest.raises(bitwitness.InputError, match=r"cannot start.*networkx"):
        bench.check("python", interpreter=interpreter, graph_as="networkx")


def serve(impl):
    return [sys.executable, "-m", "bitwitness", "serve", "--impl", impl]


@pytest.mark.parametrize("impl", ["naive", "compact"])
def test_a_served_builtin_passes_through_exec(impl):
    report = bitwitness.check("bfs", exec=shlex.join(serve(impl)), cases=100, max_size=40, timeout=60)
    assert (report.verdict, report.results[0].cases, report.results[0].unsupported) == ("pass", 100, 0)


def test_a_served_builtin_sends_other_clients_nothing_but_replies(bench):
    requests = [{"id": 7, "problem": name, "instance": bench.culprit} for name in ("bfs", "other")]
    text = "\n".join(map(json.dumps, requests))
    environment = {name: value for name, value in os.environ.items() if name != "BITWITNESS_WORKER"}
    output = subprocess.check_output(serve("naive"), input=text, text=True, env=environment)
    answered, declined = map(json.loads, output.splitlines())
    assert answered == {"id": 7, "answer": [[0], [1], [2], [3], [4]]}
    assert declined.keys() == {"id", "unsupported"}


@pytest.mark.long
def test_a_served_kernel_compiles_off_the_clock(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    report = bitwitness.check("bfs", exec=shlex.join(serve("packed")), cases=50, max_size=20, timeout=1)
    assert (report.verdict, report.results[0].cases) == ("pass", 50)
