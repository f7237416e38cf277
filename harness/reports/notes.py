"""What a run covered, and what narrowed it, in words."""

from collections import defaultdict

from bitwitness.engine import notes
from bitwitness.engine.coverage import Covered
from bitwitness.engine.results import Result
from bitwitness.model.errors import brief
from bitwitness.model.words import counted, sized

_EXPLANATIONS_SHOWN = 3
_NAMES_SHOWN = 3


def describe(rows: list[Covered], unit: str) -> list[str]:
    """One phrase for each thing covered. "Every" is said only of a source that was all answered rightly."""
    by_kind: dict[str, list[Covered]] = defaultdict(list)
    for row in rows:
        by_kind[row.kind].append(row)
    phrases = [
        f"{counted(row.cases, 'case')} from {row.label}, {_up_to([row], unit)}" for row in by_kind["input"]
    ]
    for row in by_kind["exhaustive"]:
        if row.cases == row.planned and not row.failed:
            phrases.append(f"every {row.label} ({counted(row.cases, 'case')})")
        else:
            article = "an" if row.label[0] in "aeiou" else "a"
            phrases.append(
                f"{row.cases:,} of the {row.planned:,} cases of {article} {row.label}{_failed([row])}"
            )
    if random := by_kind["random"]:
        families = len({row.label for row in random})
        phrases.append(
            f"{counted(sum(row.cases for row in random), 'random case')} "
            f"in {families} {'family' if families == 1 else 'families'}, {_up_to(random, unit)}"
        )
    for kind in ("extra", "boundary", "sweep", "cut-off", "constant", "large", "repeat", "derived"):
        if group := by_kind[kind]:
            aspects = ", ".join(dict.fromkeys(row.label for row in group))
            cases = counted(sum(row.cases for row in group), f"{kind} case")
            phrases.append(f"{cases} ({aspects}), {_up_to(group, unit)}")
    return phrases


def _up_to(rows: list[Covered], unit: str) -> str:
    return f"up to {sized(max(row.largest for row in rows), unit)}{_failed(rows)}"


def _failed(rows: list[Covered]) -> str:
    failed = sum(row.failed for row in rows if row.failed != notes.FAILURES_UNKNOWN)
    return f"; {failed:,} of them failed" if failed else ""


def note_lines(result: Result, unit: str) -> list[str]:
    lines = [] if result.shards is None else [f"{counted(result.shards, 'shard')}, over all runs"]
    lines += filter(None, (sentence(note, unit) for note in result.records))
    lines += [
        f"{counted(count, 'case')} broke the accepted rule {rule}" for rule, count in result.accepted.items()
    ]
    if result.unsupported:
        commonest = sorted(result.records.of_type(notes.Declined), key=lambda note: -note.count)
        explanations = "; ".join(brief(note.explanation) for note in commonest[:_EXPLANATIONS_SHOWN])
        lines.append(f"{counted(result.unsupported, 'case')} unsupported: {explanations}".removesuffix(": "))
    return lines


def _some(names: tuple[str, ...]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more:,} more" if more > 0 else "")


def sentence(note: notes.Note, unit: str) -> str | None:
    """None for a note that is shown in another place."""
    match note:
        case notes.LibraryVersion():
            return f"{note.distribution} {note.version}"
        case notes.LightPlan(after_finding=True):
            return "after the first finding, the run went on with the light plan"
        case notes.LightPlan():
            return "light plan; name the problem for the full one"
        case notes.ThoroughPlan():
            return "--thorough"
        case notes.Constants():
            named = ",".join(map(str, note.values))
            return f"--constants {named}, each tried where a size or value can be that large"
        case notes.FewValidCases():
            drawn = f"only {note.drawn:,} of {note.planned:,} planned cases could be drawn"
            return f"{drawn}; give the problem `sources`"
        case notes.Without():
            return f"without: {', '.join(note.words)}"
        case notes.HugeLeftOut():
            return "if only its integers' width is the limit, --int-bits N checks more than --without huge"
        case notes.Included():
            return f"including: {', '.join(note.words)}"
        case notes.Methods():
            missing = f"; not checked: {', '.join(note.missing)}" if note.missing else ""
            return f"ops, from its methods: {', '.join(note.present)}{missing}"
        case notes.OnRequest():
            return f"its methods {' and '.join(note.ops)} are checked only with --include {note.word}"
        case notes.Conventions():
            return f"--convention {','.join(note.names)}"
        case notes.IntBits():
            return f"--int-bits {note.bits}"
        case notes.OpsDeclined():
            ops = ",".join(note.ops)
            return f"it answered no case with {ops}; --without {ops} gives the full plan on the other ops"
        case notes.SizeCap(set_by="user"):
            return f"--max-size {note.size}"
        case notes.SizeCap(set_by="built-in"):
            return f"this slow built-in is checked up to {sized(note.size, unit)}"
        case notes.SizeCap():
            return f"checked up to {sized(note.size, unit)}"
        case notes.AnyTies(by_user=True):
            return "--ties any"
        case notes.AnyTies():
            return "--ties any, since it promises no order among neighbours"
        case notes.StrictTiesOfSaved():
            return (
                f"{counted(note.count, 'saved finding')} judged under --ties adjacency, as when saved; "
                "delete a finding's file to retire it"
            )
        case notes.Presentations():
            return f"presentations, taking turns: {', '.join(note.names)}"
        case notes.LeftOut(file=None):
            return f"{counted(note.count, 'saved finding')} left out by {note.option}"
        case notes.LeftOut():
            return f"{counted(note.count, 'case')} of {note.file} left out by {note.option}"
        case notes.Unjudged(notes.Reason.AFTER_CRASHES):
            return f"{counted(note.count, 'case')} skipped, since their sources kept losing the process"
        case notes.Reach():
            is_file = note.source_kind == "input"
            source = note.source if is_file else f"{note.source_kind} cases ({note.source})"
            reach = sized(note.reach, note.unit)
            return f"its reach is {reach} in {source}: on {note.failed_at:,}, {note.message}"
        case notes.OtherShape():
            difference = (
                f"that --without {note.lacks} keeps" if note.lacks else f"at {note.place or 'no known line'}"
            )
            return (
                f"{note.rule} also had failures of another shape, which may be a second fault: "
                f"{counted(note.count, 'case')} {difference}, from {sized(note.smallest, unit)}"
            )
        case notes.Stalls():
            return f"{counted(note.count, 'case')} timed out once, then passed"
        case notes.MemoryRestarts():
            return f"restarted {counted(note.count, 'time')} as memory built up over many cases"
        case notes.StrayLines():
            return f"{counted(note.count, 'stray line')} on its standard output ignored"
        case notes.EndsWithError():
            return f"it ends in an error ({note.rule}) at the end of any input, even an empty one; not judged"
        case notes.NoExit():
            return "it did not exit when its input was closed, so leaks were not looked for"
        case notes.StoppedEarly(lost_processes=None):
            return "stopped early: its failures do not repeat"
        case notes.StoppedEarly():
            return f"stopped early: its process was lost {note.lost_processes} times"
        case notes.SlowCasesSaved():
            return f"{counted(note.count, 'case')} that met a limit saved in {note.folder}, for --input"
        case notes.NotSaved():
            return f"not saved: {note.error}"
        case notes.Branches():
            return f"{note.count:,} branches and branch counts reached"
        case notes.CodeChanged():
            parts = f" ({_some(note.parts)})" if note.parts else ""
            return f"the candidate changed{parts}, so its findings were rerun and the counts began again"
        case notes.UnidentifiedCode():
            return f"{counted(note.count, 'case')} of earlier runs ran on code that could not be identified"
        case notes.AcceptDropped():
            return f"cases had broken {note.rule} under --accept, so the counts began again without it"
        case notes.FindingsNowPass():
            return f"no longer failing, and kept for replay: {counted(note.count, 'finding')} of {note.rule}"
        case notes.FindingAccepted():
            return f"a stored finding breaks the accepted rule {note.rule}"
        case notes.OutputFiles():
            return f"not counted as its code, since it writes there: {_some(note.names)}"
        case notes.LocalCopyDiffers():
            return f"this speaks of the workers' copy, and the one here differs ({_some(note.parts)})"
        case notes.Unfinished():
            return f"unfinished: {note.why}"
        case notes.Unjudged() | notes.Declined() | notes.Replayed():
            return None
    raise TypeError(f"{type(note).__name__} has no wording")
