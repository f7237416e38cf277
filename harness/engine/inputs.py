"""Turns users' files into instances."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bitwitness.catalog.problems import Problem
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import GraphInput
from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats.reading import read_documents
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class InputFile:
    """A file's graphs and JSON instances. It is read once, since it may be standard input."""

    name: str
    graphs: list[Graph]
    objects: list[dict[str, Any]]

    @classmethod
    def read(cls, path: Path, *, format: str | None = None, directed: bool | None = None) -> "InputFile":
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"an input is the path of a file, not {brief(path)}")
        documents = read_documents(path, format=format, directed=directed)
        graphs = [document for document in documents if isinstance(document, Graph)]
        objects = [document for document in documents if not isinstance(document, Graph)]
        return cls(os.fspath(path), graphs, objects)

    def instances(self, problem: Problem) -> list[Instance]:
        """The JSON instances, bare or in a request or a saved finding."""
        loaded = []
        for number, document in enumerate(self.objects, 1):
            try:
                loaded.append(problem.signature.load(document.get("instance", document)))
            except InputError as error:
                place = self.name if len(self.objects) == 1 else f"{self.name}, object {number}"
                raise InputError(f"{place}: {error}") from None
        return loaded

    def cases(self, problem: Problem, seed: int) -> list[Instance]:
        cases = self.instances(problem)
        if self.graphs:
            try:
                for instance in _graph_input(problem).cases(self.graphs, Rng(seed, problem.name, "input")):
                    problem.signature.validate(instance)
                    cases.append(instance)
            except InputError as error:
                raise InputError(f"{self.name}: {error}") from None
        if not cases:
            raise InputError(f"{self.name} holds no instance of {problem.name}")
        return cases


def _graph_input(problem: Problem) -> GraphInput:
    if problem.supply.graph_input is None:
        fields = ", ".join(problem.signature.fields.fields)
        raise InputError(f"{problem.name} takes a JSON instance with the fields {fields}, not a graph")
    return problem.supply.graph_input


def one_instance(problem: Problem, files: Sequence[InputFile], start: str | None) -> Instance:
    """The instance that some files pose: one JSON instance, or graphs with the label of a start vertex."""
    graphs = [graph for file in files for graph in file.graphs]
    instances = [instance for file in files for instance in file.instances(problem)]
    names = ", ".join(file.name for file in files)
    if instances:
        if len(instances) + len(graphs) > 1:
            raise InputError(f"{names}: expected one instance, found {len(instances) + len(graphs)}")
        if start is not None:
            raise InputError(f"--source goes with a graph file, and {names} is a whole instance")
        return instances[0]
    try:
        instance = _graph_input(problem).pose(graphs, 0 if start is None else _vertex(graphs[0], start))
        problem.signature.validate(instance)
    except InputError as error:
        raise InputError(f"{names}: {error}") from None
    return instance


def _vertex(graph: Graph, label: str) -> int:
    for vertex, own in enumerate(range(graph.n) if graph.labels is None else graph.labels):
        if str(own) == label:
            return vertex
    raise InputError(f"--source {brief(label)} is not one of the graph's {graph.n:,} vertices")
