"""The functions of the Python API. Import them from `bitwitness`."""

import os
from collections.abc import Callable, Iterable, Sequence, Sized
from typing import Any

from bitwitness.candidates.selection import select
from bitwitness.candidates.several import select_any
from bitwitness.catalog.builtins import first_builtin, run_builtin
from bitwitness.catalog.loading import find_problem, find_problems
from bitwitness.catalog.problem import Problem
from bitwitness.engine.inputs import InputFile
from bitwitness.engine.settings import read_settings, under_conventions
from bitwitness.model.bits import Bits
from bitwitness.model.collector import rare_collections
from bitwitness.model.errors import InputError, brief
from bitwitness.model.events import Events
from bitwitness.model.forest import Forest
from bitwitness.model.graph import Graph
from bitwitness.model.layers import Layers
from bitwitness.model.shapes import load_input
from bitwitness.model.signature import Instance
from bitwitness.oracles.oracle import Violation
from bitwitness.pipeline import conclude, run_check
from bitwitness.reports.outputs import Outputs
from bitwitness.reports.report import Report
from bitwitness.reports.saving import Saver
from bitwitness.worker.values import NotJson, json_value

_FilePath = str | os.PathLike[str]
_OneOrMore = str | Sequence[str]

# Up to this size, `solve` gives plain lists whichever tier answered.
_PLAIN_UP_TO = 10_000


class Unsupported(InputError, NotImplementedError):
    """A built-in does not take this instance."""


def check(
    problem: str | Problem | Iterable[str | Problem] = (),
    candidate: Callable[..., Any] | Sequence[Callable[..., Any]] | None = None,
    *,
    impl: _OneOrMore | None = None,
    python: _OneOrMore | None = None,
    exec: _OneOrMore | None = None,
    lib: _OneOrMore | None = None,
    interpreter: _OneOrMore | None = None,
    graph_as: _OneOrMore | None = None,
    wire: _OneOrMore | None = None,
    presentation: _OneOrMore | None = None,
    input: _FilePath | Iterable[_FilePath] = (),
    seed: int | None = None,
    cases: int | None = None,
    time: float | str | None = None,
    timeout: float | str | None = None,
    memory: int | str | None = None,
    shrink_time: float | str | None = None,
    ties: str | None = None,
    without: str | Iterable[str] = (),
    include: str | Iterable[str] = (),
    convention: str | Iterable[str] = (),
    int_bits: int | None = None,
    max_size: int | None = None,
    thorough: bool | None = None,
    constants: int | str | Iterable[int | str] = (),
    accept: str | Iterable[str] = (),
    findings: _FilePath | None = None,
    strict: bool | None = None,
    json: _FilePath | None = None,
    junit: _FilePath | None = None,
    html: _FilePath | None = None,
) -> Report:
    """Check a candidate, with the options of `bitwitness check` as keywords.

    A list gives several candidates. A function, or for a data structure a class,
    runs in a fork of this process, or in a new interpreter if threads make a fork fail.
    Findings are saved, and run first next time, only if `findings` names a folder.
    `[tool.bitwitness]` in pyproject.toml gives the defaults.
    Raises `InputError` for bad options, a candidate that cannot start, or an inconclusive run.

    >>> report = check("bfs", lambda graph, source: [[source]], cases=100)
    >>> report.verdict, report.findings[0].rule, report.findings[0].instance
    ('fail', 'bfs.missing-vertex', {'graph': {'directed': True, 'adj': [[1], []]}, 'source': 0})
    """
    problems = find_problems(_listed(problem))
    settings = read_settings(
        problems,
        seed=seed,
        cases=cases,
        time=time,
        timeout=timeout,
        memory=memory,
        shrink_time=shrink_time,
        ties=ties,
        without=without,
        include=include,
        convention=convention,
        int_bits=int_bits,
        max_size=max_size,
        thorough=thorough,
        constants=constants,
        accept=accept,
        findings=findings,
        strict=strict,
    )
    kinds = {"function": candidate, "impl": impl, "python": python, "exec": exec, "lib": lib}
    others = {"interpreter": interpreter, "graph_as": graph_as, "wire": wire, "presentation": presentation}
    selection = select_any(kinds | others)
    outputs = Outputs(json, junit, html)
    files = [InputFile.read(path) for path in _listed(input)]
    report = run_check(problems, selection, files, settings, Saver(settings.findings))
    conclude(report, outputs, problems, quoting=True)
    return report


@rare_collections()
def verify(
    problem: str | Problem,
    instance: dict[str, Any],
    answer: Any,
    *,
    ties: str = "adjacency",
    convention: str | Iterable[str] = (),
) -> Violation | None:
    """The rule that `answer` breaks, or None if it is right.

    >>> instance = {"graph": {"directed": False, "adj": [[1], [0]]}, "source": 0}
    >>> verify("bfs", instance, [[0], [1]]) is None
    True
    >>> print(verify("bfs", instance, [[0]]))
    bfs.missing-vertex: vertex 1 is in no layer, but its neighbour 0 is in layer 0
    """
    found = under_conventions(find_problem(problem), ties, convention)
    loaded = _typed_fields(found, instance)
    found.signature.validate(loaded)
    try:
        plain = answer.tolist() if isinstance(answer, Events | Forest | Layers) else json_value(answer)
    except NotJson as error:
        return Violation(f"{found.name}.malformed", f"the answer {error}", "malformed")
    return found.oracle.judge(loaded, plain)


@rare_collections()
def solve(problem: str | Problem, *, impl: str = "naive", **instance: Any) -> Any:
    """A built-in's or reference's answer, from this process. `impl` is a name, or a tier for its first.

    The keywords are the instance's fields, and any of the built-in's parameters, such as `tau`.

    Past 10,000 vertices, bits, values or ops, an answer may stay in arrays or `Bits`, which `verify`
    takes as they are, and `tolist()` or `str` converts.

    >>> solve("bfs", impl="compact", graph=Graph([[1], [0, 2], [1]]), source=0)
    [[0], [1], [2]]
    """
    found = find_problem(problem)
    if found.reference is not None:
        loaded = _typed_fields(found, instance)
        found.signature.validate(loaded)
        return found.reference(loaded)
    builtin = first_builtin(found, select(impl=impl).options().get("impl", "naive"), instance)
    instance = {name: value for name, value in instance.items() if name not in builtin.parameters}
    loaded = _typed_fields(found, instance)
    is_large = any(_length(value) > _PLAIN_UP_TO for value in loaded.values())
    if not (is_large and builtin.checks_input):
        found.signature.validate(loaded)
    try:
        answer = run_builtin(builtin, loaded)
    except NotImplementedError as error:
        raise Unsupported(str(error)) from None
    return answer if is_large else json_value(answer)


def _length(field: object) -> int:
    return field.n if isinstance(field, Graph) else len(field) if isinstance(field, Sized) else 0


def _typed_fields(problem: Problem, fields: dict[str, Any]) -> Instance:
    if not isinstance(fields, dict):
        raise InputError(f"an instance is a dict of its fields, not {brief(fields)}")
    plain = {}
    for name, value in fields.items():
        try:
            plain[name] = value.rechecked() if isinstance(value, Graph | Bits) else json_value(value)
        except NotJson as error:
            raise InputError(f"instance.{name} {error}") from None
        except InputError as error:
            raise InputError(f"instance.{name}: {error}") from None
    typed: Instance = load_input(problem.signature.fields, plain, "instance")
    return typed


def _listed(value: Any) -> list[Any]:
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | dict) else [value]
