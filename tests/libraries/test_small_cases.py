"""Each adapter against its oracle on small cases, in this process."""

import json
from functools import cache
from importlib import import_module
from itertools import cycle, islice

import pytest

from bitwitness.candidates.selection import select
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.plan import interleave
from bitwitness.generators.supply import Scope
from bitwitness.libraries.catalog import libraries
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.variant import Variant
from bitwitness.worker.values import json_value

CASES = 200
LIBRARIES = ("networkx", "pynauty", "bitarray", "numpy", "pandas", "pyroaring", "sortedcontainers")

# Where the library itself is at fault in some releases.
FAULTS = {
    "vf2pp_is_isomorphic": {"empty"},
    "vf2pp_isomorphism": {"empty"},
    "ISMAGS.is_isomorphic": {"directed", "loops", "parallel"},
    "ISMAGS.isomorphisms_iter": {"directed", "loops", "parallel"},
    "canon_graph": {"empty"},
}


@pytest.fixture(autouse=True)
def _adapters_find_their_helpers(monkeypatch):
    """The worker, too, puts the folder of the file that it loads on the path."""
    monkeypatch.syspath_prepend(libraries()["numpy"].adapter_file.parent)


def adapter_module(name):
    pytest.importorskip(name)
    return import_module(f"bitwitness.libraries.adapters.for_{name}")


@cache
def small_cases(name, variant, without):
    problem = PROBLEMS[name].under(variant)
    # A trace needs more ops to hold something than a graph needs vertices.
    domain = Domain(without, 30 if problem.signature.op_names else 6, problem.variant)
    sources = list(problem.supply.sources(Scope(1, domain, True)))
    return list(islice(interleave(problem.signature, sources, domain, endless=True), CASES))


@pytest.mark.parametrize(
    ("name", "adapter"),
    [
        pytest.param(name, adapter, id=f"{name}.{adapter.name}-{adapter.problem}")
        for name in LIBRARIES
        for adapter in libraries()[name].adapters
    ],
)
def test_adapter_is_right_on_small_cases(name, adapter):
    function = getattr(adapter_module(name), adapter.function)
    (candidate,) = select(lib=f"{name}.{adapter.name}").candidates(PROBLEMS[adapter.problem])
    variant = candidate.terms(Variant())
    problem = PROBLEMS[adapter.problem].under(variant)
    cases = small_cases(adapter.problem, variant, adapter.without | FAULTS.get(adapter.name, set()))
    assert len(cases) == CASES
    for case, presentation in zip(cases, cycle(adapter.presentations)):
        fields = json.loads(jsontext.dumps(case.instance))
        try:
            answer = json_value(function(**fields, presentation=presentation))
        except NotImplementedError as lack:
            pytest.skip(str(lack))
        assert problem.oracle.judge(case.instance, answer) is None, (fields, presentation)


def test_networkx_presentations_differ_but_keep_the_neighbour_order():
    # No order of insertion gives these lists.
    adj = [[1, 2], [2, 0], [0, 1], [], []]
    node_orders = set()
    presentations = libraries()["networkx"].adapters[0].presentations
    for presentation in presentations:
        shown = adapter_module("networkx")._Presented({"directed": False, "adj": adj}, presentation)
        assert [shown.vertices(shown.graph[label]) for label in shown.labels] == adj
        assert len(shown.graph) == len(adj)
        node_orders.add(tuple(shown.graph))
    assert len(node_orders) == len(presentations)


def test_numpy_presentations_differ_but_keep_the_numbers():
    presentations = libraries()["numpy"].adapters[0].presentations
    arrays = [adapter_module("numpy")._array("zero", "1011011", way) for way in presentations]
    assert all(array.tolist() == [3, 0, 1] for array in arrays)
    assert len({(array.dtype, array.strides) for array in arrays}) == len(presentations)


def test_a_function_that_the_release_lacks_is_unsupported(monkeypatch):
    monkeypatch.delattr("networkx.bfs_layers")
    with pytest.raises(NotImplementedError, match="has no bfs_layers"):
        adapter_module("networkx").bfs_layers({"directed": False, "adj": [[]]}, 0, "integers")
