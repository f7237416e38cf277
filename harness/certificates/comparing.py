"""How a repeated run differs from its certificate. Timings are never compared."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from bitwitness.certificates.document import Document
from bitwitness.model.errors import brief

# How far two readings of the same code may lie apart: a share of the smaller, and some bits more.
_TOLERANCES = {"native": (0.02, 8 * 256), "traced": (0.1, 8 << 12), "process": (0.1, 8 << 20)}


def candidate_differences(recorded: Document, now: Document, *, is_whole: bool) -> Iterator[str]:
    """A run that is not whole may have ended before the candidate had loaded all of its files."""
    if len(recorded["candidates"]) != len(now["candidates"]):
        yield f"there were {len(recorded['candidates'])} candidates, and now {len(now['candidates'])}"
    for before, after in zip(recorded["candidates"], now["candidates"], strict=False):
        differences = list(file_differences(before["files"], after["files"], is_whole=is_whole))
        yield from differences
        if not differences and before["call"] != after["call"]:
            yield f"{after['name']} is called in another way than {before['name']}"


def file_differences(
    before: Sequence[Document], after: Sequence[Document], *, is_whole: bool
) -> Iterator[str]:
    """By content, so that a file may move."""
    old, new = ({row["path"]: row["sha256"] for row in rows} for rows in (before, after))
    old_hashes, new_hashes = set(old.values()), set(new.values())
    for path, digest in new.items():
        if old.get(path, digest) != digest:
            yield f"{path} has changed"
        elif digest not in old_hashes:
            yield f"{path} is not among the certified files"
    for path, digest in old.items():
        if is_whole and path not in new and digest not in new_hashes:
            yield f"{path} is missing, or no longer used"


def outcome_differences(recorded: Document, now: Document) -> Iterator[str]:
    for before, after in zip(recorded["checks"], now["checks"], strict=True):
        differences = [*_check_differences(before, after), *_profile_differences(before, after)]
        # The words follow from the figures, so they are worth a mention only if the figures agree.
        for field in ("problem", "claimed", "narrowed", "covered"):
            if not differences and before[field] != after[field]:
                differences.append(f"under '{field}', the certificate does not say what this run says")
        yield from (f"{after['problem']}: {difference}" for difference in differences)


def _check_differences(before: Document, after: Document) -> Iterator[str]:
    if before["cases"] != after["cases"]:
        yield f"{before['cases']:,} cases were certified, and {after['cases']:,} were judged now"
        return
    old, new = (
        sorted((row["kind"], row["label"], row["cases"], row["planned"], row["largest"]) for row in rows)
        for rows in (before["coverage"], after["coverage"])
    )
    if old != new:
        kind, label, *_ = min(set(old) ^ set(new), default=max(old, key=old.count, default=("", "")))
        yield f"the coverage differs, first in the {kind} cases ({label})"


def _profile_differences(before: Document, after: Document) -> Iterator[str]:
    old, new = ([curve["family"] for curve in check["profile"]] for check in (before, after))
    if old != new:
        yield f"the families profiled were {', '.join(old) or 'none'}, and now {', '.join(new) or 'none'}"
        return
    for was, now in zip(before["profile"], after["profile"], strict=True):
        if difference := _curve_difference(was, now):
            yield f"on {now['family']}, {difference}"


def _curve_difference(was: Document, now: Document) -> str | None:
    for field in ("measure", "claim", "time_claim"):
        if was[field] != now[field]:
            return f"the {field.replace('_', ' ')} was {brief(was[field])}, and now {brief(now[field])}"
    share, allowance = _TOLERANCES.get(now["measure"], (0, 0))
    for old, new in zip_longest(was["points"], now["points"]):
        if old is None or new is None or old["n"] != new["n"]:
            return "other sizes were measured"
        if abs(old["bits"] - new["bits"]) > share * min(old["bits"], new["bits"]) + allowance:
            return (
                f"at size {new['n']:,}, {old['bits']:,} bits were certified, and now it takes {new['bits']:,}"
            )
        if _rounded(old["bound"]) != _rounded(new["bound"]):
            return f"at size {new['n']:,}, the recorded bound is not what the claim gives"
    return None


def _rounded(bound: float | None) -> str | None:
    """Logarithms may differ in their last digit between platforms."""
    return None if bound is None else f"{bound:.12g}"
