"""What a certificate says in words: what it claims, what narrowed it, and what it does not claim."""

from collections.abc import Sequence

from bitwitness.certificates.options import Options
from bitwitness.certificates.running import Outcome
from bitwitness.engine import notes
from bitwitness.engine.results import Result
from bitwitness.model.words import counted, sized
from bitwitness.profiling.records import Curve
from bitwitness.reports.notes import sentence

_BITS = {
    "declared": "by its own word, which was not measured, it uses",
    "process": "its whole process, with the runtime, the input and the answer, used",
}


def claimed(options: Options, result: Result, curves: Sequence[Curve]) -> list[str]:
    lines = [f"it answered all {counted(result.cases, 'case')} rightly, and none went unjudged"]
    for measure in dict.fromkeys(curve.measure for curve in curves if curve.points):
        measured = [curve for curve in curves if curve.points and curve.measure == measure]
        tops = [curve.points[-1].n for curve in measured]
        reach = sized(min(tops), result.unit) + (" or more" if min(tops) < max(tops) else "")
        if lengths := [
            curve.points[-1].measures["N"] for curve in measured if "N" in curve.points[-1].measures
        ]:
            reach += f", with N = {min(lengths):,}" + (" or more" if min(lengths) < max(lengths) else "")
        families = "1 family" if len(measured) == 1 else f"{len(measured)} families"
        where = f"on {families} of instances, up to {reach}"
        if options.max_bits is not None:
            opening = _BITS.get(measure, "beyond its input and its answer, it used")
            lines.append(f"{opening} at most {options.max_bits} bits, {where}")
        if options.max_time is not None:
            lines.append(f"its time was not seen to grow faster than {options.max_time}, {where}")
    return lines


def narrowed(options: Options, result: Result, curves: Sequence[Curve]) -> list[str]:
    """Every way in which the work was less than the standard one."""
    lines = []
    cases, seconds = options.check["cases"], options.check["time"]
    if cases is not None:
        lines.append(f"--cases {cases}: that many generated cases ran, in place of the standard plan")
    elif seconds is not None:
        lines.append(
            f"--time {seconds:g}s: cases were generated for that long, in place of the standard plan"
        )
    if options.inputs:
        others = "and no generated ones" if cases is None and seconds is None else "before the generated ones"
        lines.append(f"--input {', '.join(options.inputs)}: these cases ran, {others}")
    lines += filter(None, (_narrowing(note, result.unit) for note in result.records))
    if options.families:
        lines.append(f"--family {', '.join(options.families)}: no other family was profiled")
    lines += [
        f"the family {curve.family} was not profiled: {'; '.join(curve.notes)}"
        for curve in curves
        if not curve.points
    ]
    return lines


def _narrowing(note: notes.Note, unit: str) -> str | None:
    match note:
        case notes.Without():
            return f"--without {','.join(note.words)}: such instances or ops were left out"
        case notes.SizeCap():
            return f"{sentence(note, unit)}: no case of the check had more than {sized(note.size, unit)}"
        case notes.IntBits():
            return f"--int-bits {note.bits}: every integer was below 2^{note.bits}"
        case notes.AnyTies():
            return "--ties any: it may visit neighbours in any order, not only in that of the input"
        case notes.Methods() if note.missing:
            return sentence(note, unit)
        case notes.LeftOut() | notes.FewValidCases():
            return sentence(note, unit)
    return None


def not_claimed(options: Options, outcome: Outcome) -> list[str]:
    lines = [
        "This is evidence from tests, and no proof. Nothing is claimed for an instance that was not run."
    ]
    if options.max_bits is None:
        lines.append("Nothing is claimed about memory.")
    else:
        lines.append("The bound on bits is claimed only at the listed sizes of the listed families.")
        measured = [curve for curves in outcome.curves for curve in curves if curve.points]
        lines += dict.fromkeys(escape for curve in measured for escape in curve.escapes)
    if options.max_time is None:
        lines.append("Nothing is claimed about speed.")
    else:
        lines.append("A claim on time fails only on clear evidence, so a slowly growing factor can pass.")
    return [
        *lines,
        "Only the listed files are identified, and not others such as system libraries or data.",
        "Nothing is claimed about another build, compiler or platform, or about safety on hostile input.",
        "It is not signed, so it does not show who issued it. Only a replay confirms it.",
    ]
