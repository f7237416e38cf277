"""The declarations of scipy, igraph, rustworkx and networkit, checked without the libraries."""

import ast
import sys
import tomllib

import pytest
from commands import ROOT

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.libraries.catalog import libraries


@pytest.fixture(params=["scipy", "igraph", "rustworkx", "networkit"])
def library(request):
    return libraries()[request.param]


def parsed(library):
    return ast.parse(library.adapter_file.read_text(), feature_version=(3, 8))


def test_each_function_takes_the_fields_of_its_problem(library):
    functions = {node.name: node.args for node in parsed(library).body if isinstance(node, ast.FunctionDef)}
    for adapter in library.adapters:
        fields = {*PROBLEMS[adapter.problem].signature.fields.fields, "presentation"}
        arguments = functions[adapter.function]
        if arguments.kwarg:
            fields -= {"root_a", "root_b"}
        assert {argument.arg for argument in arguments.args} == fields, adapter
        assert adapter.presentations
    public = {name for name in functions if not name.startswith("_")}
    assert public == {adapter.function for adapter in library.adapters}


def test_candidates_are_distinct_and_their_domains_known(library):
    assert len({(adapter.name, adapter.problem) for adapter in library.adapters}) == len(library.adapters)
    words = {word for problem in PROBLEMS.values() for word in problem.signature.traits}
    assert all(adapter.without <= words for adapter in library.adapters)


def test_the_adapter_file_stands_alone(library):
    imported = set()
    for node in ast.walk(parsed(library)):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add(node.module.partition(".")[0])
    assert imported - sys.stdlib_module_names - {"numpy"} == {library.name}


def test_the_library_is_an_optional_extra(library):
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    assert extras[library.name] == [library.distribution]
