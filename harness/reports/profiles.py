"""A profile as lines of text and as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from bitwitness.model.words import sized
from bitwitness.profiling.records import Curve, Point, Ratios
from bitwitness.reports.text import printable
from bitwitness.reports.versions import versions

PROFILE_FORMAT = 1

_MEASURES = {
    "ledger": "working bits, by the ledger, audited by tracemalloc",
    "traced": "memory traced by tracemalloc, with frames and kept buffers, less the input and the answer",
    "native": "peak heap, stack and static storage of solve, less the input and the answer",
    "declared": "working bits as declared by the program itself, and not measured",
    "process": "whole-process peak memory, with the runtime, the input and the answer",
}
_GROWTH = {
    "quadratic": "time grows as n^{}: QUADRATIC or worse",
    "subquadratic": "time grows as n^{}",
    "noisy": "the machine was too noisy to tell how time grows",
    "unknown": "too few sizes to tell how time grows",
}
_ROWS_SHOWN = 4


def profile_verdict(curves: Sequence[Curve]) -> str:
    if any(curve.failures for curve in curves):
        return "fail"
    if any(curve.unmeasured for curve in curves):
        return "inconclusive"
    measured = {curve.candidate for curve in curves if curve.points}
    return "pass" if measured == {curve.candidate for curve in curves} and measured else "inconclusive"


def profile_json(curves: Sequence[Curve], seed: int) -> dict[str, Any]:
    return {
        "format": PROFILE_FORMAT,
        "report": "profile",
        "versions": versions(),
        "verdict": profile_verdict(curves),
        "seed": seed,
        "results": [asdict(curve) for curve in curves],
    }


def curve_status(curve: Curve) -> str:
    if curve.failures:
        return "FAIL"
    if curve.unmeasured:
        return "INCONCLUSIVE"
    if not curve.points:
        return "NOT MEASURED"
    return "WITHIN BOUND" if curve.within_bound or curve.time_claim else "MEASURED"


def curve_measure(curve: Curve) -> str:
    return _MEASURES[curve.measure] + (f"; bound: {curve.claim}" if curve.claim else "")


def curve_growth(curve: Curve) -> str:
    sentence = _GROWTH[curve.growth].format(curve.exponent)
    if curve.time_factor is None or curve.failures or curve.unmeasured:
        return sentence
    return f"{sentence}; no clear evidence against the claim {curve.time_claim}"


def ratios_sentence(ratios: Ratios, unit: str) -> str:
    bits = "" if ratios.bits is None else f" and {ratios.bits:,.3g}x the bits"
    caveat = "" if ratios.same_measure else ", though the two are measured in different ways"
    return f"at {sized(ratios.n, unit)}, {ratios.seconds:,.3g}x the time{bits} of {ratios.to}{caveat}"


def curve_lines(curve: Curve) -> list[str]:
    lines = [f"{curve_status(curve)}  {curve.problem}  {curve.candidate}  on {curve.family}"]
    lines += [f"  {rule}: {sentence}" for rule, sentence in curve.failures.items()]
    lines += [f"  {reason}" for reason in curve.unmeasured]
    if curve.points:
        lines.append(f"  {curve_measure(curve)}")
        rows = [_row(point, curve.unit) for point in curve.points[-_ROWS_SHOWN:]]
        table = [[heading for heading, _ in rows[0]], *([cell for _, cell in row] for row in rows)]
        lines += ["".join(f"{cell:>14}" for cell in row) for row in table]
        last = curve.points[-1]
        if last.final_bound is not None:
            lines.append(f"  after the last op: {last.final_bits:,} bits, bound {last.final_bound:,.0f}")
        lines.append(f"  {curve_growth(curve)}")
    if curve.ratios is not None:
        lines.append(f"  {ratios_sentence(curve.ratios, curve.unit)}")
    return [printable(line) for line in lines + [f"  note: {note}" for note in curve.notes]]


def _row(point: Point, unit: str) -> list[tuple[str, str]]:
    """Cells with their headings. Where there is a bit string, claims are about its length, N."""
    length = point.measures.get("N")
    cells = [
        (unit, f"{point.n:,}"),
        ("N", None if length is None else f"{length:,}"),
        ("bits", f"{point.bits:,}"),
        ("bound", "-" if point.bound is None else f"{point.bound:,.0f}"),
        ("bits each", f"{point.bits / max(1, point.n):,.2f}"),
        ("bits / N", None if length is None else f"{point.bits / max(1, length):,.4f}"),
        ("seconds", f"{point.seconds:.3g}"),
    ]
    return [(heading, cell) for heading, cell in cells if cell is not None]
