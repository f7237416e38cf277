import json

import numpy as np
import pytest

import bitwitness
from bitwitness.catalog.builtins import builtins_for
from bitwitness.catalog.problems import PROBLEMS

BUILTINS = [(name, builtin.name) for name, problem in PROBLEMS.items() for builtin in builtins_for(problem)]


def only_the_source(graph, source):
    return [[source]]


def test_the_public_names():
    assert dir(bitwitness) == sorted(bitwitness.__all__)
    assert all(getattr(bitwitness, name).__doc__ for name in bitwitness.__all__)


def test_a_finding_raises_with_the_shrunk_case_and_saves_nothing_unasked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = bitwitness.check("bfs", only_the_source, seed=7, cases=50)
    with pytest.raises(AssertionError, match=r'"adj": \[\[1\], \[\]\]'):
        report.raise_for_findings()
    assert not list(tmp_path.iterdir())


def test_one_seed_gives_one_report(tmp_path):
    def stored(name):
        bitwitness.check("bfs", only_the_source, seed=3, cases=200, json=tmp_path / name)
        report = json.loads((tmp_path / name).read_text())
        del report["results"][0]["seconds"]
        return report

    assert stored("first.json") == stored("second.json")


def test_a_narrowed_check_passes_and_says_how():
    report = bitwitness.check("bfs", only_the_source, max_size=1, without="loops")
    report.raise_for_findings()
    assert {"without: loops", "--max-size 1"} <= set(report.results[0].notes)


@pytest.mark.parametrize(("problem", "impl"), BUILTINS)
@pytest.mark.long
def test_every_built_in_passes_the_default_check(problem, impl):
    bitwitness.check(problem, impl=impl).raise_for_findings()


def test_a_large_answer_stays_in_arrays_and_the_graph_is_not_copied():
    n = 20_000
    indptr, indices = np.minimum(np.arange(n + 1), n - 1), np.arange(1, n)
    graph = bitwitness.Graph.from_csr(indptr, indices, directed=True)
    assert np.shares_memory(graph.csr.indices, indices)
    answer = bitwitness.solve("bfs", impl="packed.bitmaps", graph=graph, source=0)
    assert isinstance(answer[n - 1], np.ndarray)
    assert bitwitness.verify("bfs", {"graph": graph, "source": 0}, answer) is None
    assert bitwitness.verify("bfs", {"graph": graph, "source": 1}, answer) is not None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bitwitness.check("bfs", 5), "must be a function"),
        (lambda: bitwitness.check("bfs", only_the_source, seed="7"), "--seed must be an integer"),
        (lambda: bitwitness.solve("bfs", source=0), "lacks the field 'graph'"),
        (lambda: bitwitness.verify("bfs", [], []), "an instance is a dict"),
    ],
)
def test_bad_arguments_raise_the_one_error_type(call, message):
    with pytest.raises(bitwitness.InputError, match=message):
        call()
