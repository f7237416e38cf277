"""When a result is a pass, and how thin a pass it is."""

from bitwitness.engine.notes import Reason, Unfinished
from bitwitness.engine.results import Result
from bitwitness.model.words import counted

_REASONS = {
    Reason.UNSUPPORTED: "unsupported",
    Reason.TIMED_OUT: "timed out",
    Reason.GIVEN_TIMED_OUT: "of your own timed out",
    Reason.OUT_OF_MEMORY: "over the memory limit",
    Reason.BEYOND_REACH: "skipped as beyond its reach",
    Reason.AFTER_CRASHES: "skipped after known crashes or hangs",
}


def why_no_pass(result: Result) -> str | None:
    """What makes the whole run inconclusive, if this result does, though it has no finding."""
    if unfinished := result.records.of_type(Unfinished):
        return unfinished[0].why
    if timeouts := result.unjudged.get(Reason.GIVEN_TIMED_OUT):
        return f"{counted(timeouts, 'case')} from --input or a saved finding timed out"
    if result.cases and not result.right:
        return "no answer was right"
    if result.strict and (result.unjudged or not result.cases):
        return "--strict needs every case to be judged"
    return None


def status(result: Result) -> str:
    if result.findings:
        return "FAIL"
    if not result.cases:
        return "NOTHING JUDGED"
    return "INCONCLUSIVE" if why_no_pass(result) else "PASS"


def unjudged_share(result: Result) -> str:
    unjudged = sum(result.unjudged.values())
    percent = 100 * unjudged / max(1, unjudged + result.cases)
    # Rounding must not say none or all.
    return "under 1%" if percent < 1 else "over 99%" if 99 < percent < 100 else f"{percent:.0f}%"


def thinness(result: Result) -> str | None:
    """How much of the plan went unjudged and why, if any did."""
    unjudged = sum(result.unjudged.values())
    if not unjudged:
        return None
    reasons = ", ".join(f"{count:,} {_REASONS[reason]}" for reason, count in result.unjudged.items())
    return f"{unjudged:,} of {unjudged + result.cases:,} unjudged ({unjudged_share(result)}): {reasons}"
