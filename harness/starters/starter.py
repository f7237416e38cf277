"""Fills a language's template with a problem's types."""

import re
import shlex
import textwrap
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import jinja2

from bitwitness.catalog.problem import Problem
from bitwitness.model.signature import Signature
from bitwitness.starters.datatypes import DataType, Namer, distinct_parts, pascal
from bitwitness.starters.languages import Language

UNFILLED = "solve is not filled in"


@dataclass(frozen=True)
class Starter:
    text: str
    build: str | None
    run: str
    check: str


@cache
def _template(language: str) -> jinja2.Template:
    environment = jinja2.Environment(keep_trailing_newline=True, undefined=jinja2.StrictUndefined)
    environment.filters["pascal"] = pascal
    source = (files(__package__) / "templates" / f"{language}.jinja").read_text()
    # A line that starts with % is a statement. Jinja's own line statements swallow blank lines after them.
    return environment.from_string(re.sub(r"^% (.*)\n", r"{% \1 %}", source, flags=re.MULTILINE))


def _task(signature: Signature, types: list[DataType], hides_numbers: bool) -> list[str]:
    """What the problem asks, and what the types alone do not say."""
    kinds = {each.kind for each in types}
    lines = [f"{signature.name}: {signature.summary}."]
    for each in types:
        if "adj" in each.members:
            lines.append("Vertices are numbered from 0, and adj lists each one's neighbours in order.")
        lines += [f"{each.name}.{name} is empty if there is none to give." for name in each.optional]
    if "outcome" in kinds:
        lines.append("Give one result for each op, in order, updates included.")
    if "bits" in kinds:
        lines.append("Bits are a string of the characters 0 and 1.")
    if hides_numbers:
        lines.append(
            "The bits may hold numbers of any size. `--without huge` keeps them below 2^53; "
            "leave it out once solve handles larger ones, or reports them as unsupported."
        )
    return lines


def make_starter(
    problem: Problem, language: Language, file: Path, example: tuple[str, str] | None = None
) -> Starter:
    signature = problem.signature
    namer = Namer()
    arguments = {name: namer.derive(shape, name) for name, shape in signature.fields.fields.items()}
    answer = namer.derive(signature.answer, "answer")
    outcome = answer.item if answer.item and answer.item.kind == "outcome" else None
    types, reads = distinct_parts([*arguments.values(), answer]), distinct_parts(arguments.values())
    has_huge = "huge" in signature.traits
    # Numbers inside a bit string never pass the reader's test of range.
    hides_numbers = has_huge and not language.has_long_integers and all(each.kind != "int" for each in reads)
    build, run = language.commands(file)
    named = shlex.quote(problem.definition or problem.name)
    check = f"bitwitness check {named} --exec {shlex.quote(run)} --wire plain"
    check += " --without huge" * hides_numbers

    def comment(lines: list[str]) -> str:
        return "\n".join(f"{language.comment} {line}".rstrip() for line in lines)

    task = _task(signature, types, hides_numbers)
    if example:
        task += [f"Example, as JSON: {example[0]}", f"A right answer: {example[1]}"]
    header = [f"A bitwitness candidate for {signature.name}. Fill in solve; the rest reads and writes.", ""]
    text = _template(language.name).render(
        header=comment([*header, *[f"Build: {build}"] * bool(build), f"Check: {check}"]),
        task=comment([part for line in task for part in textwrap.wrap(line, 100, subsequent_indent="    ")]),
        problem=signature.name,
        arguments=arguments,
        answer=answer,
        outcome=outcome,
        types=types,
        reads=reads,
        writes=distinct_parts([outcome or answer]),
        # Every number is a vertex or a depth, so the type that indexes arrays will do.
        indices=signature.unit == "vertices" and not has_huge,
        unfilled=UNFILLED,
        not_plain="this is no plain request; check with --wire plain",
    )
    return Starter(text, build, run, check)
