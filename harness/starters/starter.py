"""Fills a language's template with a problem's types."""

import json
import re
import shlex
import textwrap
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import jinja2

from bitwitness.catalog.problem import Problem
from bitwitness.model import shapes
from bitwitness.model.derived.values import shapes_in
from bitwitness.model.signature import Signature
from bitwitness.model.variant import Variant
from bitwitness.profiling.native import meter_log
from bitwitness.starters.datatypes import DataType, Namer, distinct_parts
from bitwitness.starters.identifiers import pascal, variable_names, variant_names
from bitwitness.starters.including import included_path
from bitwitness.starters.languages import Language

UNFILLED = "solve is not filled in"


@dataclass(frozen=True)
class Starter:
    text: str
    build: str | None
    run: str
    check: str
    other_builds: dict[str, str]
    space: list[str]
    """The commands that measure and certify its space, if it has a meter."""


def _template_source(name: str) -> str:
    source = (files(__package__) / "templates" / f"{name}.jinja").read_text()
    # A line that starts with % is a statement. Jinja's own line statements swallow blank lines after them.
    return re.sub(r"^% (.*)\n", r"{% \1 %}", source, flags=re.MULTILINE)


@cache
def _template(language: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_template_source),
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["pascal"] = pascal
    return environment.get_template(language)


def _every_shape(signature: Signature) -> list[shapes.Shape]:
    return [*shapes_in(signature.fields), *shapes_in(signature.answer)]


def _has_only_indices(signature: Signature) -> bool:
    """Whether every number is a vertex, a place or a depth. Any other has a range, or the trait `huge`."""
    has_range = any(
        isinstance(each, shapes.Integer) and each.most is not None for each in _every_shape(signature)
    )
    return signature.unit == "vertices" and "huge" not in signature.traits and not has_range


def _comment(language: Language, lines: list[str]) -> str:
    """A summary or a path may hold anything, and must stay inside its comment."""
    text = "\n".join(
        f"{language.comment} {''.join(char if char.isprintable() else ' ' for char in line)}".rstrip()
        for line in lines
    )
    if language.name == "java":
        # javac reads \u even in a comment, and may take the file for ASCII.
        text = re.sub(r"\\+(?=u)", r"\g<0>\g<0>", text)
        text = re.sub(r"[^\0-~]", lambda char: json.dumps(char[0]).strip('"'), text)
    # In C and C++, these would join the next line to the comment.
    return re.sub(r"(\\|\?\?/)$", rf"\1 {language.comment}", text, flags=re.MULTILINE)


def _task(signature: Signature, types: list[DataType], hides_numbers: bool) -> list[str]:
    """What the problem asks, and what the types alone do not say."""
    kinds = {each.kind for each in types}
    lines = [f"{signature.name}: {signature.summary.rstrip().removesuffix('.')}."]
    for word in filter(signature.variant.includes, signature.ranges):
        lines.append(f"With `--include {word}`, {signature.ranges[word].summary}.")
    if any(isinstance(shape, shapes.GraphShape) for shape in _every_shape(signature)):
        lines.append("Vertices are numbered from 0, and adj lists each one's neighbours in order.")
    for each in types:
        lines += [f"{each.name}.{name} is empty if there is none to give." for name in each.optional]
    if "outcome" in kinds:
        lines.append("Give one result for each op, in order, updates included.")
    if "bits" in kinds:
        lines.append("Bits are a string of the characters 0 and 1.")
    if "text" in kinds:
        lines.append("A string may hold any characters, spaces too.")
    if hides_numbers:
        lines.append(
            "The bits may hold numbers of any size. `--int-bits` keeps them within a machine word; "
            "leave it out once solve handles larger ones, or reports them as unsupported."
        )
    lines += [
        f"Solve {signature.conventions[name].summary}." for name in sorted(signature.variant.conventions)
    ]
    return lines


def _options(variant: Variant, int_bits: int | None) -> str:
    """Those of a check that gives the starter just what it can read."""
    words = {
        "--without": variant.without_ops,
        "--include": variant.include,
        "--convention": variant.conventions,
    }
    options = "".join(f" {flag} {','.join(sorted(given))}" for flag, given in words.items() if given)
    widths = [bits for bits in (int_bits, variant.int_bits) if bits is not None]
    return options + (f" --int-bits {min(widths)}" if widths else "")


def _space_commands(problem: Problem, subject: str) -> list[str]:
    if not problem.supply.workloads_under(problem.variant):
        return []
    claim = "0.1*N + 4096" if "N" in problem.signature.measures else "64*n + 4096"
    return [
        f"bitwitness profile {subject}",
        f"bitwitness certify {subject} --max-bits '{claim}' --output cert.json --html cert.html",
    ]


def _meter_terms(language: Language) -> dict[str, object]:
    return {
        "events": [event.name for event in meter_log.Event],
        "variable": meter_log.VARIABLE,
        "version": meter_log.VERSION,
        "most_events": meter_log.MOST_EVENTS,
        "painted_bytes": meter_log.PAINTED_BYTES,
        "recent_blocks": meter_log.RECENT_BLOCKS,
        "is_cpp": language.name == "cpp",
    }


def make_starter(
    problem: Problem,
    language: Language,
    file: Path,
    example: tuple[str, str] | None = None,
    solve: Path | None = None,
) -> Starter:
    signature = problem.signature.narrowed()
    # A user's choice is named after its field, and `String` or SIZE_MAX would be taken.
    namer = Namer(choice_suffix="" if problem.is_built_in else "Choice")
    arguments = {name: namer.derive(shape, name) for name, shape in signature.fields.fields.items()}
    answer = namer.derive(signature.answer, "answer")
    outcome = answer.item if answer.item and answer.item.kind == "outcome" else None
    types, reads = distinct_parts([*arguments.values(), answer]), distinct_parts(arguments.values())
    functions = [f"{verb}_{each.snake}" for each in types for verb in ("read", "write", "push")]
    parameters = variable_names(arguments, language.name, functions)
    int_bits = language.int_bits if "huge" in signature.traits else None
    # Numbers inside a bit string never pass the reader's test of range.
    hides_numbers = int_bits is not None and bool(signature.fields.named(shapes.Codes))
    build, run = language.commands(file)
    named = shlex.quote(problem.definition or problem.name)
    subject = f"{named} --exec {shlex.quote(run)} --wire plain{_options(problem.variant, int_bits)}"
    check = f"bitwitness check {subject}"
    task = _task(signature, types, hides_numbers)
    if example:
        task += [f"Example, as JSON: {example[0]}", f"A right answer: {example[1]}"]
    header = [f"A bitwitness candidate for {signature.name}. Fill in solve; the rest reads and writes.", ""]
    header += [*[f"Build: {build}"] * bool(build), f"Check: {check}"]
    other_builds = language.other_build_commands(file)
    header += [f"Build with {label}: {command}" for label, command in other_builds.items()]
    text = _template(language.name).render(
        header=_comment(language, header),
        task=_comment(
            language, [part for line in task for part in textwrap.wrap(line, 100, subsequent_indent="    ")]
        ),
        problem=signature.name,
        arguments={parameters[name]: each for name, each in arguments.items()},
        member=variable_names(
            (name for each in types for name in each.members), language.name, functions
        ).get,
        variant=variant_names(word for each in types for word in each.cases).get,
        answer=answer,
        outcome=outcome,
        types=types,
        reads=reads,
        writes=distinct_parts([outcome or answer]),
        indices=_has_only_indices(signature),
        has_bits=any(each.kind == "bits" for each in arguments.values()),
        meter=_meter_terms(language),
        unfilled=UNFILLED,
        solve_file=solve and included_path(solve, file, language),
        not_plain="this is no plain request; check with --wire plain",
    )
    space = _space_commands(problem, subject) if language.is_native else []
    return Starter(text, build, run, check, other_builds, space)
