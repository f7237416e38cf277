"""Turns users' files into instances. The problem decides whether a file holds numbers or graphs."""

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.generators.rng import Rng
from bitwitness.generators.supply import GraphInput, NumberInput
from bitwitness.model.errors import InputError, brief
from bitwitness.model.formats import numbers
from bitwitness.model.formats.json_graphs import Document
from bitwitness.model.formats.reading import READERS, read_documents
from bitwitness.model.formats.text import naming, read_text
from bitwitness.model.graph import Graph
from bitwitness.model.labels import vertex_labelled
from bitwitness.model.signature import Instance

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class InputFile:
    """A file that is parsed when a problem asks."""

    name: str
    streamed: str | None
    """The text of standard input or a pipe, which can be read only once."""
    format: str | None = None
    directed: bool | None = None

    @classmethod
    def read(cls, path: Path, *, format: str | None = None, directed: bool | None = None) -> "InputFile":
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"an input is the path of a file, not {brief(path)}")
        if format not in (formats := [None, *READERS, numbers.FORMAT]):
            raise InputError(f"the format {brief(format)} is not one of " + ", ".join(filter(None, formats)))
        is_file = path != "-" and os.path.isfile(path)
        return cls(os.fspath(path), None if is_file else read_text(path), format, directed)

    @cached_property
    def _text(self) -> str:
        return self.streamed or read_text(self.name)

    def _read_documents(self) -> list[Document]:
        if self.streamed is None:
            return read_documents(self.name, format=self.format, directed=self.directed)
        # The mark overrides any encoding that the text declares.
        with tempfile.NamedTemporaryFile("w", encoding="utf-8-sig") as copy, naming(self.name):
            print(self.streamed, end="", file=copy, flush=True)
            try:
                return read_documents(copy.name, format=self.format, directed=self.directed)
            except InputError as error:
                raise InputError(str(error).removeprefix(f"{copy.name}: ")) from None

    # A refusal is kept too, since each problem in turn may ask.
    @cached_property
    def _documents(self) -> Sequence[Document] | InputError:
        try:
            return self._read_documents()
        except InputError as error:
            return error

    @cached_property
    def _numbers(self) -> numbers.Numbers | InputError:
        text = self._text
        try:
            with naming(self.name):
                if self.directed is not None:
                    raise InputError("--directed and --undirected go with graphs, not with numbers")
                return numbers.read_numbers(text)
        except InputError as error:
            return error

    def number_list(self) -> numbers.Numbers:
        if isinstance(self._numbers, InputError):
            raise self._numbers
        return self._numbers

    def holds_numbers_for(self, problem: Problem) -> bool:
        if problem.supply.number_input is None:
            if self.format == numbers.FORMAT:
                raise InputError(f"{self.name}: {problem.name} does not take a list of numbers")
            return False
        if self.format in (None, "json"):
            return not numbers.holds_json_objects(self._text)
        return self.format == numbers.FORMAT

    def contents(self, problem: Problem) -> tuple[list[Graph], list[Instance]]:
        """The graphs, and the JSON instances: bare, or in a request or a saved finding."""
        if isinstance(self._documents, InputError):
            raise self._documents
        objects = [document for document in self._documents if not isinstance(document, Graph)]
        instances = []
        for number, document in enumerate(objects, 1):
            try:
                instances.append(problem.signature.load(document.get("instance", document)))
            except InputError as error:
                place = self.name if len(objects) == 1 else f"{self.name}, object {number}"
                raise InputError(f"{place}: {error}") from None
        return [document for document in self._documents if isinstance(document, Graph)], instances

    def cases(self, problem: Problem, seed: int) -> list[Instance]:
        if self.holds_numbers_for(problem) and (hook := problem.supply.number_input):
            listed = self.number_list()
            with naming(self.name):
                return [hook.pose(listed.values, code) for code in _fitting_codes(hook, listed, None)]
        graphs, cases = self.contents(problem)
        if graphs:
            with naming(self.name):
                for instance in _graph_input(problem).cases(graphs, Rng(seed, problem.name, "input")):
                    problem.signature.validate(instance)
                    cases.append(instance)
        if not cases:
            raise InputError(f"{self.name} holds no instance of {problem.name}")
        return cases


def _graph_input(problem: Problem) -> GraphInput:
    if problem.supply.graph_input is None:
        fields = ", ".join(problem.signature.fields.fields)
        either = "a list of numbers or " if problem.supply.number_input else ""
        raise InputError(
            f"{problem.name} takes {either}a JSON instance with the fields {fields}, not a graph"
        )
    return problem.supply.graph_input


def _fitting_codes(hook: NumberInput, listed: numbers.Numbers, wanted: str | None) -> Sequence[str | None]:
    """The codes that can hold the numbers, the default first. There is at least one."""
    if not hook.codes:
        return [None]
    codes = hook.codes if wanted is None else {wanted: hook.codes[wanted]}
    least = min(listed.values, default=max(codes.values()))
    if fitting := [code for code, start in codes.items() if start <= least]:
        return fitting
    widest = min(codes, key=codes.__getitem__)
    index = next(index for index, value in enumerate(listed.values) if value < codes[widest])
    advice = next((f"; use --code {code}" for code, start in hook.codes.items() if start <= least), "")
    holder = "no code holds" if wanted is None else f"the {wanted} code does not hold"
    raise InputError(
        f"line {listed.line_of(index)}: {holder} {brief(listed.values[index])}, "
        f"which is below {codes[widest]}{advice}"
    )


def one_instance(
    problem: Problem, files: Sequence[InputFile], start: str | None, code: str | None = None
) -> Instance:
    """The instance that some files pose: in JSON, as numbers, or as graphs with a start vertex's label."""
    names = ", ".join(file.name for file in files)
    hook = problem.supply.number_input
    if any(file.holds_numbers_for(problem) for file in files) and hook:
        if len(files) > 1:
            raise InputError(f"{names}: {problem.name} takes one list of numbers, not {len(files)} files")
        if start is not None:
            raise InputError(f"--source goes with a graph file, and {problem.name} takes numbers")
        return _posed_numbers(problem, hook, files[0], code)
    if code is not None:
        raise InputError(f"--code goes with a list of numbers, and {names} is not read as one")
    contents = [file.contents(problem) for file in files]
    graphs = [(file, graph) for file, (found, _) in zip(files, contents, strict=True) for graph in found]
    instances = [instance for _, found in contents for instance in found]
    if instances:
        if len(instances) + len(graphs) > 1:
            raise InputError(f"{names}: expected one instance, found {len(instances) + len(graphs)}")
        if start is not None:
            raise InputError(f"--source goes with a graph file, and {names} is a whole instance")
        return instances[0]
    starts = []
    for file, graph in graphs:
        with naming(file.name):
            starts.append(0 if start is None else vertex_labelled(graph, start))
    with naming(names):
        instance = _graph_input(problem).pose([graph for _, graph in graphs], starts)
        problem.signature.validate(instance)
    return instance


def _posed_numbers(problem: Problem, hook: NumberInput, file: InputFile, code: str | None) -> Instance:
    if code is not None and code not in hook.codes:
        if not hook.codes:
            raise InputError(f"{problem.name} takes its numbers as they are, with no --code")
        raise unknown_name("code", code, hook.codes)
    listed = file.number_list()
    with naming(file.name):
        return hook.pose(listed.values, _fitting_codes(hook, listed, code)[0])
