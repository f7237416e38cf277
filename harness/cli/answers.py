"""The commands that give or judge single answers: `solve` and `verify`."""

import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError

if TYPE_CHECKING:
    from bitwitness.model.signature import Signature
    from bitwitness.model.variant import Variant

# `solve` runs one case of the user's choosing, so it sets no limit of its own.
_NO_LIMIT = 1 << 60

_Code = Annotated[
    str | None,
    Option(
        "--code", metavar="elias|zero|delta|omega", help="For a list of numbers: elias, unless a 0 occurs."
    ),
]


def _require_asked(signature: "Signature", asked: "Variant", instance: dict[str, Any], name: str) -> None:
    for word in sorted(signature.on_request):
        all_others = replace(signature.variant, include=signature.variant.include - {word})
        if not asked.includes(word) and signature.lacking(all_others, instance):
            raise InputError(f"this instance reaches {name} only with --include {word}")


@options.with_groups
def solve(
    problem: options.ProblemName,
    files: Annotated[
        list[str], Argument(metavar="FILE...", help="A JSON instance, graphs or numbers; - is stdin.")
    ],
    *,
    candidate: options.Group,
    source: Annotated[
        str | None, Option(metavar="V", help="The start vertex, by its label in the file.")
    ] = None,
    code: _Code = None,
    from_format: options.FromFormat = None,
    directed: options.Directed = False,
    undirected: options.Undirected = False,
    labels: Annotated[
        bool, Option("--labels", help="Print each vertex's label in the file beside the answer.")
    ] = False,
    include: options.Include = None,
    limits: options.Group,
) -> None:
    """Print a candidate's answer as JSON. The default is the first naive built-in, or the reference."""
    from bitwitness.candidates.candidate import Builtin
    from bitwitness.candidates.replies import Failure, Unsupported
    from bitwitness.candidates.runner import Runner
    from bitwitness.candidates.session import Limits
    from bitwitness.candidates.several import Several, select_any
    from bitwitness.catalog.builtins import right_answer, run_builtin
    from bitwitness.catalog.loading import find_problem
    from bitwitness.cli.compiling import announce_compilation
    from bitwitness.engine.inputs import InputFile, one_instance
    from bitwitness.engine.settings import read_settings
    from bitwitness.model import jsontext
    from bitwitness.model.labels import graphs_in, is_renumbered, labels_of
    from bitwitness.model.variant import EVERYTHING, Variant
    from bitwitness.reports.text import printable

    found = find_problem(problem).under(Variant(include=frozenset({EVERYTHING})))
    settings = read_settings([found], include=include, **limits)
    selection = select_any(candidate)
    if isinstance(selection, Several):
        raise InputError("solve takes one candidate")
    chosen = None if found.reference and not candidate else selection.candidates(found)[0]
    as_directed = options.direction(directed, undirected)
    inputs = [InputFile.read(path, format=from_format, directed=as_directed) for path in files]
    instance = one_instance(found, inputs, source, code)
    graphs = graphs_in(instance)
    if labels and not graphs:
        raise InputError(f"--labels goes with graphs, and {found.name} takes none")
    if chosen is not None and not isinstance(chosen, Builtin):
        _require_asked(found.signature, settings.variant, instance, chosen.name)
    answer: Any
    if chosen is None:
        answer = right_answer(found, instance)
    elif isinstance(chosen, Builtin) and not limits:
        announce_compilation(chosen)
        try:
            answer = run_builtin(chosen.implementation, instance)
        except NotImplementedError as error:
            raise InputError(f"{chosen.name} does not support this instance: {error}") from None
    else:
        its_limits = Limits(settings.timeout or _NO_LIMIT, settings.memory_bytes or _NO_LIMIT)
        with Runner(chosen, found.signature, its_limits) as runner:
            (reply,) = runner.ask([jsontext.dumps(instance)], then_end_input=True)
        if isinstance(reply, Unsupported):
            raise InputError(f"{chosen.name} does not support this instance: {reply.reason}")
        if isinstance(reply, Failure):
            lines = [f"{reply.rule}: {reply.message}", *runner.stderr.splitlines(), *reply.trace.splitlines()]
            print("\n  ".join(map(printable, lines)), file=sys.stderr)
            raise typer.Exit(1)
        answer = reply.value
    if labels:
        answer = {"answer": answer, "labels": {field: labels_of(graph) for field, graph in graphs.items()}}
    print(jsontext.dumps(answer, spaced=True), flush=True)
    if not labels and any(map(is_renumbered, graphs.values())):
        print("note: vertices are numbered from 0; --labels shows their labels in the file", file=sys.stderr)


def verify(
    problem: options.ProblemName,
    instance_file: Annotated[str, Argument(metavar="INSTANCE.json")],
    answer_file: Annotated[str, Argument(metavar="ANSWER.json")],
    ties: options.Ties = "adjacency",
    convention: options.Conventions = None,
    source: Annotated[
        str | None, Option(metavar="V", help="The start vertex, if the instance is a graph file.")
    ] = None,
    code: _Code = None,
    from_format: options.FromFormat = None,
    directed: options.Directed = False,
    undirected: options.Undirected = False,
) -> None:
    """Judge one answer with the oracle alone."""
    from bitwitness.catalog.loading import find_problem
    from bitwitness.engine.inputs import InputFile, one_instance
    from bitwitness.engine.settings import under_conventions
    from bitwitness.model import jsontext
    from bitwitness.model.formats.text import read_text
    from bitwitness.model.labels import graphs_in, is_renumbered
    from bitwitness.reports.text import printable

    found = under_conventions(find_problem(problem), ties or "adjacency", convention or ())
    file = InputFile.read(instance_file, format=from_format, directed=options.direction(directed, undirected))
    instance = one_instance(found, [file], source, code)
    text = read_text(answer_file)
    try:
        answer = jsontext.loads(text)
    except InputError as error:
        raise InputError(f"{answer_file}: {error}") from None
    violation = found.oracle.judge(instance, answer)
    print("RIGHT" if violation is None else printable(f"{violation.kind.upper()}  {violation}"))
    if violation and any(map(is_renumbered, graphs_in(instance).values())):
        print("note: an answer numbers the vertices from 0; `convert --labels` shows how", file=sys.stderr)
    raise typer.Exit(0 if violation is None else 1)
