"""The `certify` command, and `replay` on a certificate."""

import os
import shlex
import sys
from collections.abc import Iterable
from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer
from typer import Argument, Option

from bitwitness.cli import options
from bitwitness.model.errors import InputError

if TYPE_CHECKING:
    from bitwitness.certificates.running import Outcome, Work

_DIFFERENCES_SHOWN = 8


@options.with_groups
def certify(
    problems: Annotated[list[str], Argument(metavar="PROBLEM...", help="Names, or FILE.py:NAME.")],
    *,
    candidate: options.Group,
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE.json", help="Write the certificate here.")
    ],
    html: Annotated[Path | None, Option(metavar="FILE", help="Write it as a page too.")] = None,
    max_bits: Annotated[
        str | None, Option(metavar="FORMULA", help="Certify a claim on space, such as '4*n + 4096'.")
    ] = None,
    max_time: Annotated[
        str | None, Option(metavar="FORMULA", help="Certify a claim on how time grows, such as 'n + m'.")
    ] = None,
    family: Annotated[
        list[str] | None, Option(metavar="NAME", help="Profile only this family; may be repeated.")
    ] = None,
    profile_size: Annotated[
        int | None, Option(metavar="N", help="Profile up to this size. The default is --max-size.")
    ] = None,
    hashed: Annotated[
        list[str] | None,
        Option("--hash", metavar="PATH", help="A further file or folder of the candidate; may be repeated."),
    ] = None,
    inputs: Annotated[
        list[str] | None,
        Option("--input", metavar="FILE", help="Check on this file of graphs, numbers or instances."),
    ] = None,
    from_format: options.FromFormat = None,
    directed: options.Directed = False,
    undirected: options.Undirected = False,
    plan: options.Group,
    effort: options.Group,
    terms: options.Group,
    cases: Annotated[
        int | None, Option(metavar="N", help="Generate this many cases for each candidate.")
    ] = None,
    time: Annotated[str | None, Option(metavar="30s", help="Generate cases for this long in all.")] = None,
    limits: options.Group,
    shrink_time: options.ShrinkTime = None,
    findings: Annotated[
        Path | None, Option(metavar="DIR", help="Where findings are saved, to run first next time.")
    ] = None,
    json: Annotated[Path | None, Option(metavar="FILE", help="Write the check's report as JSON.")] = None,
    junit: Annotated[
        Path | None, Option(metavar="FILE", help="Write the check's report as JUnit XML.")
    ] = None,
    # A command line may be shared with `check`.
    accept: Annotated[list[str] | None, Option(hidden=True)] = None,
    strict: Annotated[bool, Option("--strict/--no-strict", hidden=True)] = True,
) -> None:
    """Run a strict check, profile any claim, and write a certificate if all is well."""
    from bitwitness.candidates.selection import KINDS
    from bitwitness.catalog.loading import find_problems
    from bitwitness.certificates import document
    from bitwitness.certificates import options as stored
    from bitwitness.certificates.outputs import CertificateFiles
    from bitwitness.certificates.running import Work
    from bitwitness.engine.settings import FINDINGS, read_settings
    from bitwitness.reports.html.page import certificate_page
    from bitwitness.reports.outputs import Outputs

    if not candidate.keys() & KINDS:
        raise InputError("name the candidate, with --exec, --python, --lib or --impl")
    if not strict:
        raise InputError("a certificate needs every case to be judged, so --no-strict does not apply")
    if not inputs and (from_format or directed or undirected):
        raise InputError("--from, --directed and --undirected go with --input")
    has_claim = max_bits is not None or max_time is not None
    if not has_claim and (family or profile_size is not None):
        raise InputError("--family and --profile-size go with --max-bits or --max-time")
    for path in hashed or ():
        if not os.path.isfile(path) and not os.path.isdir(path):
            raise InputError(f"--hash: there is no file or folder {path}")
    given = {"cases": cases, "time": time, "findings": findings, "accept": accept, "shrink_time": shrink_time}
    settings = read_settings(find_problems(problems), **given, **plan, **effort, **terms, **limits)
    if has_claim:
        cap, is_default = settings.domain.max_size, "max_size" not in plan
        profile_size = stored.profile_size(profile_size, cap, cap_is_default=is_default)
    asked = stored.Options(
        problems=list(map(stored.from_here, problems)),
        candidate=stored.candidate_pairs(candidate),
        check=stored.check_keywords(settings),
        inputs=list(map(stored.from_here, inputs or ())),
        from_format=from_format,
        directed=options.direction(directed, undirected),
        max_bits=max_bits,
        max_time=max_time,
        families=list(dict.fromkeys(family or ())),
        profile_size=profile_size,
        hash=list(map(stored.from_here, hashed or ())),
    )
    folder = settings.findings or FINDINGS
    work = Work(asked, folder)
    paths = [os.path.realpath(path) for path in (output, html, json, junit) if path is not None]
    if len(set(paths)) < len(paths):
        raise InputError("--output, --html, --json and --junit must name different files")
    files, reports = CertificateFiles(filter(None, [output, html]), folder), Outputs(json, junit)

    if settings.accepted:
        _say(
            [f"note: a certificate accepts no finding, so not {', '.join(sorted(settings.accepted))} either"]
        )
    moves = files.set_aside()
    try:
        outcome = _run(work, save_to=folder)
        reports.write_report(outcome.report, work.problems)
        if reason := outcome.why_failed:
            _say([f"NOT CERTIFIED  {reason}"])
            raise typer.Exit(1)
        if reason := outcome.why_inconclusive:
            raise InputError(f"no certificate, since {reason}")
        certificate = document.make(asked, outcome, document.folder_from(output))
        files.write([document.as_text(certificate), *([certificate_page(certificate)] if html else [])])
    except BaseException:
        _say((f"note: the earlier {path} is now {aside.name}" for path, aside in moves), sys.stderr)
        raise
    for check in certificate["checks"]:
        word = "CERTIFIED (NARROWED)" if check["narrowed"] else "CERTIFIED"
        _say([f"{word}  {check['problem']}  {check['candidate']}"])
        _say(f"  {line}" for line in check["claimed"])
        _say(f"  narrowed: {line}" for line in check["narrowed"])
    written = " and ".join(map(str, filter(None, [output, html])))
    _say([f"Wrote {written}. To confirm it: bitwitness replay {shlex.quote(str(output))}"])


def replay_certificate(
    path: Path,
    recorded: dict[str, Any],
    candidate: options.Group,
    limits: options.Group,
    reports: options.Group,
) -> NoReturn:
    from bitwitness.candidates.selection import KINDS
    from bitwitness.certificates import comparing, document
    from bitwitness.certificates.options import Options
    from bitwitness.certificates.outputs import is_certificate_or_page
    from bitwitness.certificates.running import Work
    from bitwitness.reports.outputs import Outputs

    for file in filter(is_certificate_or_page, reports.values()):
        raise InputError(f"{file} is a certificate or its page; name another file for the report")
    outputs = Outputs(**{name: file.absolute() for name, file in reports.items()})
    asked = Options(**recorded["options"])
    asked = replace(asked.with_candidate(candidate), check=asked.check | limits)
    folder = Path.cwd() if candidate.keys() & KINDS else _folder_with_its_files(path, recorded)
    _say([f"Repeating the certificate of {recorded['date']} in {folder}"])
    with chdir(folder):
        if not candidate.keys() & KINDS and (missing := _missing_files(recorded)):
            _say([f"note: {missing[0]} is not here; if the candidate has moved, name it anew"], sys.stderr)
        work = Work(asked, None, recorded)
        outcome = _run(work, save_to=None)
        outputs.write_report(outcome.report, work.problems)
        now = document.make(asked, outcome)

    no_pass = outcome.why_failed or outcome.why_inconclusive
    differences = {"candidate": list(comparing.candidate_differences(recorded, now, is_whole=not no_pass))}
    if recorded["inputs"] or now["inputs"]:
        differences["inputs"] = list(
            comparing.file_differences(recorded["inputs"], now["inputs"], is_whole=True)
        )
    differences["outcome"] = [no_pass] if no_pass else list(comparing.outcome_differences(recorded, now))
    is_same = not any(differences.values())
    _say([f"{'CONFIRMED' if is_same else 'NOT CONFIRMED'}  {path}"])
    for subject, lines in differences.items():
        _say([f"  {subject}: {'different' if lines else 'the same'}"])
        _say(f"    {line}" for line in lines[:_DIFFERENCES_SHOWN])
        if len(lines) > _DIFFERENCES_SHOWN:
            _say([f"    and {len(lines) - _DIFFERENCES_SHOWN:,} more"])
    if is_same:
        _say(f"  narrowed: {line}" for line in dict.fromkeys(_narrowings(now)))
    if limits:
        _say([f"  note: this run had its own {' and '.join(f'--{name}' for name in limits)}"])
    if (release := recorded["versions"]["bitwitness"]) != now["versions"]["bitwitness"]:
        _say([f"  note: it was issued by bitwitness {release}, whose plan may differ from this release's"])
    if recorded["platform"] != now["platform"]:
        _say([f"  note: it was issued on {recorded['platform']}"])
    if not outcome.why_failed and (reason := outcome.why_inconclusive):
        raise InputError(f"the certificate is not confirmed, since {reason}")
    raise typer.Exit(0 if is_same else 1)


def _missing_files(certificate: dict[str, Any]) -> list[str]:
    rows = [
        row for each in certificate["candidates"] if each["call"][:1] != ["impl"] for row in each["files"]
    ]
    own = [row["path"] for row in rows if not row["path"].startswith("site-packages/")]
    return [path for path in own if not os.path.exists(path)]


def _narrowings(certificate: dict[str, Any]) -> list[str]:
    return [line for check in certificate["checks"] for line in check["narrowed"]]


def _folder_with_its_files(path: Path, recorded: dict[str, Any]) -> Path:
    """The working folder, unless more of the files lie where they did beside the certificate."""
    folders = [Path.cwd()]
    if recorded["folder"] is not None:
        folders.append(Path(os.path.realpath(path.resolve().parent / recorded["folder"])))
    rows = [*recorded["inputs"], *(row for each in recorded["candidates"] for row in each["files"])]
    return max(folders, key=lambda folder: sum(os.path.isfile(folder / row["path"]) for row in rows))


def _run(work: "Work", save_to: Path | None) -> "Outcome":
    from bitwitness.cli.display import Display
    from bitwitness.reports.profiles import curve_lines

    with Display(save_to=save_to) as display:
        outcome = work.run(display, lambda curve: print("", *curve_lines(curve), sep="\n", flush=True))
    print()
    return outcome


def _say(lines: Iterable[str], stream: Any = None) -> None:
    from bitwitness.reports.text import printable

    for line in lines:
        print(printable(line), file=stream, flush=True)
