"""Everything that decides the work behind a certificate, in the form in which it is stored."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from bitwitness.candidates.selection import KINDS, takes_option
from bitwitness.engine.settings import Settings, settings_from
from bitwitness.model.errors import InputError
from bitwitness.profiling import curves


@dataclass(frozen=True, kw_only=True)
class Options:
    """The project's defaults are already merged in, so a replay needs none."""

    problems: list[str]
    candidate: list[list[str]]
    """Pairs of an option and its value, in order."""
    check: dict[str, Any]
    """Keywords of `bitwitness.check`."""
    inputs: list[str]
    from_format: str | None
    directed: bool | None
    max_bits: str | None
    max_time: str | None
    families: list[str]
    profile_size: int | None
    """None if each curve climbs until it gets slow."""
    hash: list[str]
    """Further files and folders that are part of the candidate."""

    @property
    def has_claim(self) -> bool:
        return self.max_bits is not None or self.max_time is not None

    def settings(self) -> Settings:
        """Strict, and with no rule accepted."""
        return settings_from(**self.check, strict=True)

    def candidate_options(self) -> dict[str, list[str]]:
        options: dict[str, list[str]] = {}
        for name, value in self.candidate:
            options.setdefault(name, []).append(value)
        return options

    def with_candidate(self, given: Mapping[str, list[str]]) -> "Options":
        """A candidate that is named anew keeps the recorded options that it takes, such as `wire`."""
        kept = self.candidate_options()
        if kinds := given.keys() & KINDS:
            kept = {
                name: values
                for name, values in kept.items()
                if name not in KINDS and any(takes_option(kind, name) for kind in kinds)
            }
        return replace(self, candidate=candidate_pairs(kept | dict(given)))


def candidate_pairs(options: Mapping[str, list[str]]) -> list[list[str]]:
    return [[name, from_here(value)] for name, values in options.items() for value in values]


def from_here(text: str) -> str:
    """Make paths below the working folder relative, so that a copy of the folder runs its own files."""
    here = os.getcwd()
    if here == os.sep or re.search(r"\b(cd|pushd) ", text):
        return text
    return re.sub(rf"""(?<![^\s"'(=]){re.escape(here)}/""", "./", text)


def check_keywords(settings: Settings) -> dict[str, Any]:
    variant = settings.variant
    return {
        "seed": settings.seed,
        "cases": settings.cases,
        "time": settings.seconds,
        "timeout": settings.timeout,
        "memory": settings.memory_bytes,
        "shrink_time": settings.shrink_seconds,
        "ties": variant.ties,
        "without": sorted(settings.domain.without | variant.without_ops),
        "max_size": settings.domain.max_size,
        "include": sorted(variant.include),
        "convention": sorted(variant.conventions),
        "int_bits": variant.int_bits,
        "thorough": settings.thorough,
        "constants": list(settings.constants),
    }


def profile_size(asked: int | None, cap: int | None, *, cap_is_default: bool) -> int | None:
    """How far the profile climbs. A project's cap on its checks can lower that, and never raises it."""
    if asked is None and cap_is_default and (cap is None or cap >= curves.LARGEST):
        return None
    size = cap if asked is None else asked
    if size is not None and not curves.SMALLEST <= size <= curves.MOST:
        advice = "" if asked is not None else "; --profile-size sets that apart from --max-size"
        raise InputError(
            f"a profile climbs to a size from {curves.SMALLEST} to {curves.MOST:,}, not {size:,}{advice}"
        )
    return size
