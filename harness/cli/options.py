"""Options that several commands share."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from bitwitness.model.errors import InputError

ProblemName = Annotated[str, Argument(metavar="PROBLEM", help="A problem that `bitwitness list` shows.")]

_CANDIDATE_OPTIONS = {
    "impl": ("NAME", "Candidate: a built-in, or a whole tier."),
    "python": ("FILE.py:FUNC", "Candidate: a function of the instance's fields."),
    "exec": ("COMMAND", "Candidate: a program that answers on standard output."),
    "lib": ("NAME", "Candidate: a library, or one function as LIBRARY.FUNCTION."),
    "interpreter": ("PATH", "Run --python or --lib in this interpreter (3.8+)."),
    "graph_as": ("json|adj|networkx", "How --python receives graphs."),
    "wire": ("json|plain", "How --exec reads and writes."),
    "presentation": ("NAME", "Hand --lib its instances in this way only."),
}

# The candidate options that were given, by name.
Candidate = dict[str, Any]


def takes_candidate(command: Callable[..., None]) -> Callable[..., None]:
    """Put the options that name a candidate in the place of the command's parameter `candidate`."""

    @wraps(command)
    def wrapper(**arguments: Any) -> None:
        named = {name: arguments.pop(name) for name in _CANDIDATE_OPTIONS}
        command(candidate={name: value for name, value in named.items() if value is not None}, **arguments)

    parameters = list(signature(command).parameters.values())
    place = [parameter.name for parameter in parameters].index("candidate")
    parameters[place : place + 1] = [
        Parameter(
            name,
            Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                str | None, Option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)
            ],
        )
        for name, (metavar, text) in _CANDIDATE_OPTIONS.items()
    ]
    vars(wrapper)["__signature__"] = Signature(parameters)
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


Seed = Annotated[int | None, Option("--seed", metavar="N", help="One seed always gives one result.")]
Ties = Annotated[
    str | None,
    Option("--ties", metavar="adjacency|any", help="With 'any', accept any order of the adjacency lists."),
]
Without = Annotated[
    list[str] | None,
    Option("--without", metavar="A,B", help="Leave out: directed, loops, parallel, empty, huge, ..."),
]
Accept = Annotated[
    list[str] | None,
    Option("--accept", metavar="RULE", help="Count a known finding, and go on; may be repeated."),
]
MaxSize = Annotated[int | None, Option("--max-size", metavar="N", help="Cap vertices, numbers or ops.")]
ShrinkTime = Annotated[
    str | None, Option("--shrink-time", metavar="10s", help="Time cap for shrinking a finding.")
]
Timeout = Annotated[str | None, Option("--timeout", metavar="5s", help="Time limit for one case.")]
Memory = Annotated[str | None, Option("--memory", metavar="2G", help="Memory limit for the candidate.")]
JsonReport = Annotated[Path | None, Option("--json", metavar="FILE", help="Write the report as JSON.")]
JunitReport = Annotated[Path | None, Option("--junit", metavar="FILE", help="Write it as JUnit XML.")]
HtmlReport = Annotated[Path | None, Option("--html", metavar="FILE", help="Write it as one HTML page.")]

FromFormat = Annotated[
    str | None, Option("--from", metavar="FORMAT", help="The files' format, if not as detected.")
]
Directed = Annotated[bool, Option("--directed", help="Read graph files as directed.")]
Undirected = Annotated[bool, Option("--undirected", help="Read graph files as undirected.")]


def direction(directed: bool, undirected: bool) -> bool | None:
    if directed and undirected:
        raise InputError("give --directed or --undirected, not both")
    return directed if directed or undirected else None
