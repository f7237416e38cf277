"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bitwitness.model.errors import InputError

ProblemName = Annotated[str, Argument(metavar="PROBLEM", help="A problem that `bitwitness list` shows.")]

Impl = Annotated[str | None, Option("--impl", metavar="NAME", help="Candidate: a built-in, or a whole tier.")]
Python = Annotated[
    str | None,
    Option("--python", metavar="FILE.py:FUNC", help="Candidate: a function of the instance's fields."),
]
Exec = Annotated[
    str | None, Option("--exec", metavar="COMMAND", help="Candidate: a program that speaks JSON Lines.")
]
Interpreter = Annotated[
    str | None, Option("--interpreter", metavar="PATH", help="Run --python in this interpreter (3.8+).")
]
GraphAs = Annotated[
    str | None, Option("--graph-as", metavar="json|adj|networkx", help="How --python receives graphs.")
]

Seed = Annotated[int, Option("--seed", metavar="N", help="One seed always gives one result.")]
Ties = Annotated[
    str,
    Option("--ties", metavar="adjacency|any", help="With 'any', accept any order of the adjacency lists."),
]
Without = Annotated[
    list[str] | None,
    Option("--without", metavar="A,B", help="Leave out: directed, loops, parallel, empty, huge, ..."),
]
Timeout = Annotated[str | None, Option("--timeout", metavar="5s", help="Time limit for one case.")]
Memory = Annotated[str | None, Option("--memory", metavar="2G", help="Memory limit for the candidate.")]
JsonReport = Annotated[Path | None, Option("--json", metavar="FILE", help="Write the report as JSON.")]

FromFormat = Annotated[
    str | None, Option("--from", metavar="FORMAT", help="The files' format, if not as detected.")
]
Directed = Annotated[bool, Option("--directed", help="Read graph files as directed.")]
Undirected = Annotated[bool, Option("--undirected", help="Read graph files as undirected.")]


def direction(directed: bool, undirected: bool) -> bool | None:
    if directed and undirected:
        raise InputError("give --directed or --undirected, not both")
    return directed if directed or undirected else None
