"""Options that several commands share."""

import sys
from collections.abc import Callable
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from bitwitness.model.errors import InputError

ProblemName = Annotated[
    str, Argument(metavar="PROBLEM", help="A problem that `bitwitness list` shows, or FILE.py:NAME.")
]

_CANDIDATE_OPTIONS = {
    "impl": ("NAME", "Candidate: a built-in, or a whole tier; NAME:tau=8 sets a parameter."),
    "python": ("FILE.py:FUNC", "Candidate: a function of the instance's fields, or a class with ops."),
    "exec": ("COMMAND", "Candidate: a program that answers on standard output."),
    "lib": ("NAME", "Candidate: a library, or one function as LIBRARY.FUNCTION."),
    "interpreter": ("PATH", "Run --python or --lib in this interpreter (3.8+)."),
    "graph_as": ("json|adj|networkx", "How --python receives graphs."),
    "wire": ("json|plain", "How --exec reads and writes."),
    "presentation": ("NAME", "Hand --lib its instances in this way only."),
}

Seed = Annotated[int | None, Option("--seed", metavar="N", help="One seed always gives one result.")]
Ties = Annotated[
    str | None,
    Option("--ties", metavar="adjacency|any", help="With 'any', accept any order of the adjacency lists."),
]
Without = Annotated[
    list[str] | None,
    Option("--without", metavar="A,B", help="Leave out an op, or: directed, loops, empty, huge, ..."),
]
Include = Annotated[
    list[str] | None,
    Option("--include", metavar="A,B", help="Optional ops, codes and ranges that the candidate has, or all."),
]
Conventions = Annotated[
    list[str] | None,
    Option(
        "--convention", metavar="A,B", help="How the candidate counts or answers: distances, minus-one, ..."
    ),
]
IntBits = Annotated[
    int | None, Option("--int-bits", metavar="N", help="The candidate's integers are below 2^N.")
]
Accept = Annotated[
    list[str] | None,
    Option("--accept", metavar="RULE", help="Count a known finding, and go on; may be repeated."),
]
MaxSize = Annotated[int | None, Option("--max-size", metavar="N", help="Cap vertices, numbers or ops.")]
Thorough = Annotated[
    bool | None,
    Option("--thorough/--no-thorough", help="Minutes, not seconds: more cases, and sizes into the millions."),
]
Constants = Annotated[
    list[str] | None,
    Option("--constants", metavar="A,B", help="Try these, and their neighbours, as sizes and values."),
]
ShrinkTime = Annotated[
    str | None, Option("--shrink-time", metavar="10s", help="Time cap for shrinking a finding.")
]
Timeout = Annotated[str | None, Option("--timeout", metavar="5s", help="Time limit for one case.")]
Memory = Annotated[str | None, Option("--memory", metavar="2G", help="Memory limit for the candidate.")]

Strict = Annotated[
    bool | None,
    Option("--strict/--no-strict", help="Refuse a pass unless every case of the plan was judged."),
]

FromFormat = Annotated[
    str | None, Option("--from", metavar="FORMAT", help="The files' format, if not as detected.")
]
Directed = Annotated[bool, Option("--directed", help="Read graph files as directed.")]
Undirected = Annotated[bool, Option("--undirected", help="Read graph files as undirected.")]


def direction(directed: bool, undirected: bool) -> bool | None:
    if directed and undirected:
        raise InputError("give --directed or --undirected, not both")
    return directed if directed or undirected else None


# Options that commands take together. A parameter named after a group gets those that were given.
_GROUPS: dict[str, dict[str, Any]] = {
    "candidate": {
        name: Annotated[list[str] | None, Option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)]
        for name, (metavar, text) in _CANDIDATE_OPTIONS.items()
    },
    "plan": {"seed": Seed, "ties": Ties, "without": Without, "max_size": MaxSize},
    "effort": {"thorough": Thorough, "constants": Constants},
    "terms": {"include": Include, "convention": Conventions, "int_bits": IntBits},
    "limits": {"timeout": Timeout, "memory": Memory},
    "on_finding": {"shrink_time": ShrinkTime, "accept": Accept},
    "reports": {
        name: Annotated[Path | None, Option(f"--{name}", metavar="FILE", help=f"Write the report as {form}.")]
        for name, form in (("json", "JSON"), ("junit", "JUnit XML"), ("html", "one HTML page"))
    },
}
Group = dict[str, Any]


def _place_on_command_line(option: str) -> int:
    """The parser forgets the order of different options, and profiles compare with the first candidate."""
    flags = [argument.partition("=")[0] for argument in sys.argv]
    flag = f"--{option.replace('_', '-')}"
    return flags.index(flag) if flag in flags else len(flags)


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Put each group's options in the place of the command's parameter of that name."""
    declared = signature(command).parameters

    @wraps(command)
    def wrapper(*leading: Any, **arguments: Any) -> None:
        for group in _GROUPS.keys() & declared.keys():
            values = {name: arguments.pop(name, None) for name in _GROUPS[group]}
            arguments[group] = {name: value for name, value in values.items() if value is not None}
        if "candidate" in arguments:
            arguments["candidate"] = dict(
                sorted(arguments["candidate"].items(), key=lambda option: _place_on_command_line(option[0]))
            )
        command(*leading, **arguments)

    parameters = []
    for parameter in declared.values():
        parameters += [
            Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            for name, annotation in _GROUPS.get(parameter.name, {}).items()
        ] or [parameter]
    vars(wrapper)["__signature__"] = Signature(parameters)
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
