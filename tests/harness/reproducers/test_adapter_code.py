"""An adapter that is cut down to one presentation still answers as the whole one does."""

import ast
import builtins
import copy
import importlib.util
import runpy

import pytest
from samples import solved_samples

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.libraries.catalog import find_adapters, libraries
from bitwitness.reproducers.adapter_code import adapter_code
from bitwitness.reproducers.copied.calling import as_json
from bitwitness.reproducers.excerpts import names_bound, names_used


def source_of(library, adapter, presentation, unused_ops=()):
    code = adapter_code(library, adapter, presentation, unused_ops)
    return "\n".join([code.import_lines(), *code.blocks])


def outcome(function, **instance):
    try:
        return as_json(function(**copy.deepcopy(instance)), 10**6)
    except Exception as error:
        return type(error).__name__


def test_it_calls_the_library_by_name_and_holds_nothing_else():
    library, [adapter] = find_adapters("networkx.bfs_layers")
    source = source_of(library, adapter, "strings")
    assert "nx.bfs_layers(shown.graph, shown.labels[source])" in source
    assert not [word for word in ("presentation", "shuffle", "_find", "dfs", "Any") if word in source]


@pytest.mark.long
@pytest.mark.parametrize("name", libraries())
def test_every_presentation_of_every_adapter(name, monkeypatch):
    library = libraries()[name]
    monkeypatch.syspath_prepend(library.adapter_file.parent)
    whole = runpy.run_path(str(library.adapter_file)) if importlib.util.find_spec(name) else None
    for adapter in {adapter.function: adapter for adapter in library.adapters}.values():
        for presentation in adapter.presentations or [None]:
            source = source_of(library, adapter, presentation)
            statements = ast.parse(source, feature_version=(3, 8)).body
            bound = set(vars(builtins)).union(*map(names_bound, statements))
            assert set().union(*map(names_used, statements)) <= bound, source
            if whole is None:
                continue
            exec(source, cut := {})
            more = {"presentation": presentation} if presentation else {}
            small = [each for each, _ in solved_samples(adapter.problem) if len(str(each)) < 200]
            for instance in small[1:40:8]:
                expected = outcome(whole[adapter.function], **instance, **more)
                answer = outcome(cut[adapter.function], **instance)
                if expected not in (answer, "NotImplementedError"):
                    # A library's order may differ from call to call.
                    problem = PROBLEMS[adapter.problem]
                    assert problem.oracle.judge(problem.signature.load(instance), answer) is None, source
