"""The meter that goes with each kind of candidate."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bitwitness.candidates.candidate import Builtin, Candidate, Program
from bitwitness.candidates.runner import Runner
from bitwitness.candidates.session import Limits
from bitwitness.catalog.builtins import FAULTY
from bitwitness.engine.settings import Settings
from bitwitness.model.signature import Signature
from bitwitness.profiling.builtin_calls import serve_measurements
from bitwitness.profiling.meters.base import Meter
from bitwitness.profiling.meters.program import ProgramMeter
from bitwitness.profiling.meters.python import BuiltinMeter, FunctionMeter

_NO_LIMITS = Limits(seconds=1e6, memory_bytes=1 << 60)


def meter_for(
    candidate: Candidate, signature: Signature, settings: Settings, on_compile: Callable[[bool], None]
) -> Meter:
    limits = settings.limits(candidate)
    if isinstance(candidate, Program):
        return ProgramMeter(candidate, signature, limits)
    if not isinstance(candidate, Builtin):
        return FunctionMeter(Runner(candidate, signature, limits, on_compile))
    builtin = candidate.implementation
    if builtin.tier != FAULTY:
        # These always end, and --max-size promises to wait for them.
        limits = Limits(
            settings.timeout or _NO_LIMITS.seconds, settings.memory_bytes or _NO_LIMITS.memory_bytes
        )
    measured = replace(candidate, launch=partial(serve_measurements, builtin, signature))
    return BuiltinMeter(Runner(measured, signature, limits, on_compile), builtin.bound is not None)
