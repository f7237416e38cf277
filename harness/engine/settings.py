"""The options of a check, read and validated in one place for the command and the Python API."""

import inspect
import math
import os
import re
import signal
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from bitwitness.candidates.candidate import Candidate
from bitwitness.candidates.session import Limits
from bitwitness.candidates.wires import WIRES
from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.defaults import project_defaults
from bitwitness.engine.rules import AcceptedRules, is_of_a_report
from bitwitness.model.domain import Domain
from bitwitness.model.errors import InputError, brief
from bitwitness.model.variant import EVERYTHING, INT_BITS, TIES, Variant

FINDINGS = Path("bitwitness-findings")

_SIGNAL_RULES = [f"crash.{number.name}" for number in signal.Signals]
_PROTOCOL_RULES = [
    *(f"protocol.{name}" for name in ("no-json-form", "wrong-id", "fields", "endless-output")),
    *(f"protocol.{wire.garbage_rule}" for wire in WIRES.values()),
]
_TRAITS = frozenset(word for problem in PROBLEMS.values() for word in problem.signature.traits)
_NOTHING = ()
_DEFAULT_MEMORY_BYTES = 2 << 30
_DEFAULT_SHRINK_SECONDS = 10.0
# Linear work in Python takes several seconds on a million vertices.
_THOROUGH_SECONDS = 30.0
_MOST_CONSTANTS = 1_000
_SECONDS = {"": 1.0, "ms": 0.001, "s": 1.0, "m": 60.0, "min": 60.0, "h": 3600.0}
_BYTES = {"": 1.0} | {
    prefix + suffix: float(1 << shift)
    for prefix, shift in (("k", 10), ("m", 20), ("g", 30), ("t", 40))
    for suffix in ("", "b", "ib")
}
# Below this not even an interpreter starts, so the unit was probably left out.
_LEAST_MEMORY_BYTES = 16 << 20


@dataclass(frozen=True)
class Settings:
    seed: int
    cases: int | None
    seconds: float | None
    timeout: float | None
    memory_bytes: int | None
    shrink_seconds: float
    variant: Variant
    domain: Domain
    accepted: AcceptedRules
    """Rules whose breaking is known, and is counted but not reported."""
    findings: Path | None
    strict: bool
    thorough: bool
    constants: tuple[int, ...]

    @property
    def has_budget(self) -> bool:
        """Whether the user said how long to go on, in place of the fixed plan."""
        return self.cases is not None or self.seconds is not None

    def variant_for(self, candidate: Candidate) -> Variant:
        return candidate.terms(self.variant)

    def limits(self, candidate: Candidate) -> Limits:
        default_seconds = max(candidate.default_seconds, _THOROUGH_SECONDS if self.thorough else 0)
        return Limits(self.timeout or default_seconds, self.memory_bytes or _DEFAULT_MEMORY_BYTES)


def read_settings(problems: Iterable[Problem] = (), /, **given: Any) -> Settings:
    """The options that are given, over the project's defaults. None and () mean not given."""
    problems = list(problems)
    own = {problem.name for problem in problems if not problem.is_built_in}
    given = {name: value for name, value in given.items() if value is not None and value is not _NOTHING}
    defaults, path = project_defaults(inspect.signature(settings_from).parameters)
    if path is not None and isinstance(defaults.get("findings"), str) and "\0" not in defaults["findings"]:
        defaults["findings"] = os.path.relpath(path.parent / defaults["findings"])
    try:
        # The file may accept rules of the project's own problems, whichever are being checked now.
        of_project = settings_from(**defaults)
        _require_rules(of_project.accepted, lambda name: name in own or _is_no_misspelling(name))
        _require_words(of_project.variant, [*PROBLEMS.values(), *problems])
    except InputError as error:
        raise InputError(f"{path}: in [tool.bitwitness], {error}") from None
    if "cases" in given or "time" in given:
        defaults |= {"cases": None, "time": None}
    _require_rules(_split(given.get("accept", ())), own.__contains__)
    asked = settings_from(**given).variant
    _require_words(asked, [*PROBLEMS.values(), *problems])
    _require_applicable(asked, problems)
    return settings_from(**defaults | given)


def settings_from(
    *,
    seed: int = 0,
    cases: int | None = None,
    time: float | str | None = None,
    timeout: float | str | None = None,
    memory: int | str | None = None,
    shrink_time: float | str | None = None,
    ties: str = "adjacency",
    without: str | Iterable[str] = (),
    max_size: int | None = None,
    accept: str | Iterable[str] = (),
    findings: str | os.PathLike[str] | None = None,
    strict: bool = False,
    include: str | Iterable[str] = (),
    convention: str | Iterable[str] = (),
    int_bits: int | None = None,
    thorough: bool = False,
    constants: int | str | Iterable[int | str] = (),
) -> Settings:
    for option, value in (("--strict", strict), ("--thorough", thorough)):
        if not isinstance(value, bool):
            raise InputError(f"{option} is true or false, not {brief(value)}")
    if findings is not None and (not isinstance(findings, str | os.PathLike) or "\0" in str(findings)):
        raise InputError(f"--findings is the path of a folder, not {brief(findings)}")
    if cases is not None and time is not None:
        raise InputError("give --cases or --time, not both")
    memory_bytes = None if memory is None else int(_amount("--memory", memory, _BYTES, "512M or 2G"))
    if memory_bytes is not None and memory_bytes < _LEAST_MEMORY_BYTES:
        raise InputError(f"--memory must be at least 16M, not {brief(memory)}")
    return Settings(
        seed=_integer("--seed", seed, None),
        cases=None if cases is None else _integer("--cases", cases, 1),
        seconds=_duration("--time", time),
        timeout=_duration("--timeout", timeout),
        memory_bytes=memory_bytes,
        shrink_seconds=_duration("--shrink-time", shrink_time) or _DEFAULT_SHRINK_SECONDS,
        variant=replace(
            read_variant(ties, convention),
            include=frozenset(_split(include)),
            without_ops=frozenset(_split(without)) - _TRAITS,
            int_bits=None if int_bits is None else _int_bits(int_bits),
        ),
        domain=Domain(
            frozenset(_split(without)) & _TRAITS,
            None if max_size is None else _integer("--max-size", max_size, 1),
        ),
        accepted=AcceptedRules(_split(accept)),
        findings=None if findings is None else Path(findings),
        strict=strict,
        thorough=thorough,
        constants=_constants(constants),
    )


def read_variant(ties: str, convention: str | Iterable[str] = ()) -> Variant:
    if ties not in TIES:
        raise unknown_name("--ties rule", ties, TIES)
    known = [name for problem in PROBLEMS.values() for name in problem.signature.conventions]
    for name in _split(convention):
        if name not in known:
            raise unknown_name("convention", name, known)
    return Variant(ties, conventions=frozenset(_split(convention)))


def under_conventions(problem: Problem, ties: str, convention: str | Iterable[str]) -> Problem:
    """For judging one answer, whatever ops or code its instance has."""
    variant = replace(read_variant(ties, convention), include=frozenset({EVERYTHING}))
    _require_applicable(variant, [problem])
    return problem.under(variant)


def _int_bits(value: object) -> int:
    bits = _integer("--int-bits", value, None)
    if bits not in INT_BITS:
        raise InputError(f"--int-bits must be from {INT_BITS[0]} to {INT_BITS[-1]}, not {brief(value)}")
    return bits


def _constants(value: int | str | Iterable[int | str]) -> tuple[int, ...]:
    constants = set()
    for word in _split(value):
        # Up to 40 digits hold any integer of 128 bits.
        if not re.fullmatch(r"\d[\d_]{0,40}|0[xX][\da-fA-F][\da-fA-F_]{0,40}", word, re.ASCII):
            raise InputError(f"--constants takes whole numbers such as 1000,0xFFFF, not {brief(word)}")
        constants.add(int(word.replace("_", ""), 16 if "x" in word.lower() else 10))
    if len(constants) > _MOST_CONSTANTS:
        raise InputError(f"--constants takes at most {_MOST_CONSTANTS:,} numbers, not {len(constants):,}")
    return tuple(sorted(constants))


def _integer(option: str, value: object, least: int | None) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{option} must be an integer, not {brief(value)}")
    if least is not None and int(value) < least:
        raise InputError(f"{option} must be at least {least}, not {brief(value)}")
    return int(value)


def _duration(option: str, value: float | str | None) -> float | None:
    return None if value is None else _amount(option, value, _SECONDS, "500ms, 30s, 5m or 1h")


def _amount(option: str, value: object, units: Mapping[str, float], examples: str) -> float:
    amount = math.nan
    if isinstance(value, str):
        match = re.fullmatch(r"(\d+\.?\d*|\.\d+) *([a-z]*)", value.strip().lower(), re.ASCII)
        if match and match[2] in units:
            amount = float(match[1]) * units[match[2]]
    elif isinstance(value, Real) and not isinstance(value, bool):
        amount = float(value)
    if not 0 < amount < math.inf:
        raise InputError(f"{option} must be a positive amount such as {examples}, not {brief(value)}")
    return amount


def _split(value: object) -> list[str]:
    parts = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return [word.strip() for part in parts for word in str(part).split(",") if word.strip()]


def _require_words(variant: Variant, problems: Sequence[Problem]) -> None:
    ops = [op for problem in problems for op in problem.signature.op_names]
    for word in sorted(variant.without_ops.difference(ops)):
        raise unknown_name("--without word", word, [*sorted(_TRAITS), *ops])
    optional = [EVERYTHING, *(word for problem in problems for word in problem.signature.optional)]
    for word in sorted(variant.include.difference(optional)):
        raise unknown_name("--include word", word, optional)


def _require_applicable(variant: Variant, named: Sequence[Problem]) -> None:
    """An option that asks for more, and would silently do nothing, is a mistake."""
    signatures = [problem.signature for problem in named]
    for option, asked, offered in (
        (
            "--include",
            variant.include - {EVERYTHING},
            [word for each in signatures for word in each.optional],
        ),
        ("--convention", variant.conventions, [name for each in signatures for name in each.conventions]),
    ):
        if named and (unused := asked.difference(offered)):
            names = ", ".join(problem.name for problem in named)
            choices = ", ".join(dict.fromkeys(offered)) or "none"
            raise InputError(f"{option} {min(unused)} does not apply to {names}; the choices are: {choices}")


def _is_no_misspelling(name: str) -> bool:
    return not get_close_matches(name, [*PROBLEMS, "crash", "protocol"], n=1, cutoff=0.65)


def _require_rules(rules: Iterable[str], is_own_problem: Callable[[str], bool]) -> None:
    for given in rules:
        # What follows a colon is a program's own kind of fault and place.
        rule = given.partition(":")[0] if is_of_a_report(given) and all(given.split(":")) else given
        owner, _, name = rule.partition(".")
        if name and is_own_problem(owner):
            continue
        if owner in PROBLEMS:
            known = [f"{owner}.{name}" for name in (*(PROBLEMS[owner].oracle.rules or ()), "malformed")]
            if rule not in known:
                raise unknown_name("rule", rule, known)
        elif owner == "protocol":
            if rule not in _PROTOCOL_RULES:
                raise unknown_name("rule", rule, _PROTOCOL_RULES)
        elif re.fullmatch(r"crash\.(SIG[A-Z\d]*|sig[a-z\d]*)", rule):
            if rule not in _SIGNAL_RULES:
                raise unknown_name("rule", rule, _SIGNAL_RULES)
        elif not re.fullmatch(r"timeout|memory|crash\.\w+|sanitizer\.[\w-]+", rule):
            raise InputError(
                f"--accept takes a rule as a finding shows it, such as crash.SIGSEGV, not {brief(rule)}"
            )
