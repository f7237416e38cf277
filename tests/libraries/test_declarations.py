"""The declarations, checked without the libraries."""

import ast
import sys
import tomllib

import pytest
from commands import ROOT

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.libraries.catalog import libraries

HELPERS = {"gamma_codes", "number_arrays"}


# The adapters of the two left out take their fields as **instance.
@pytest.fixture(params=sorted(libraries().keys() - {"networkx", "pynauty"}))
def library(request):
    return libraries()[request.param]


def parsed(file):
    return ast.parse(file.read_text(), feature_version=(3, 8))


def test_each_function_takes_the_fields_of_its_problem(library):
    functions = {
        node.name: node.args
        for node in parsed(library.adapter_file).body
        if isinstance(node, ast.FunctionDef)
    }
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


def test_the_declared_terms_are_those_of_the_problem(library):
    """A problem ignores terms that it lacks, so a misspelt one would go unseen."""
    for adapter in library.adapters:
        signature = PROBLEMS[adapter.problem].signature
        assert set(adapter.includes) <= set(signature.optional), adapter
        assert set(adapter.without_ops) <= set(signature.op_names), adapter
        assert set(adapter.conventions) <= set(signature.conventions), adapter


def imports(file):
    imported = set()
    for node in ast.walk(parsed(file)):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add(node.module.partition(".")[0])
    return imported - sys.stdlib_module_names


def test_the_adapter_file_needs_only_its_library(library):
    imported = imports(library.adapter_file)
    for helper in imported & HELPERS:
        imported |= imports(library.adapter_file.with_name(f"{helper}.py"))
    brought_along = {"numpy"} if library.name in ("scipy", "pandas") else set()
    assert imported - HELPERS - brought_along == {library.name}


def test_the_library_is_an_optional_extra(library):
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
    assert extras[library.name] == [library.distribution]
