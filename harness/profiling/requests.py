"""What a user asks a profile to do, for `profile` and `certify` alike."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from bitwitness.candidates.candidate import Candidate
from bitwitness.catalog.names import unknown_name
from bitwitness.catalog.problem import Problem
from bitwitness.engine.settings import Settings
from bitwitness.model.errors import InputError
from bitwitness.model.variant import Variant
from bitwitness.profiling import curves
from bitwitness.profiling.claims import Claim, Claims
from bitwitness.profiling.records import Curve


class ProfileRequest:
    """Making one refuses bad options, and runs nothing. With no `families`, it takes all of `variant`."""

    def __init__(
        self,
        problem: Problem,
        *,
        max_bits: str | None = None,
        max_time: str | None = None,
        families: Sequence[str] = (),
        max_size: int | None = None,
        variant: Variant | None = None,
    ) -> None:
        if max_size is not None and not curves.SMALLEST <= max_size <= curves.MOST:
            raise InputError(f"--max-size of a profile must be from {curves.SMALLEST} to {curves.MOST:,}")
        workloads = problem.supply.workloads_under(variant or Variant())
        for name in (name for name in families if name not in workloads):
            for word, further in problem.supply.optional_workloads.items():
                if name in further:
                    raise InputError(f"--family {name} needs --include {word}")
            raise unknown_name(f"{problem.name} family", name, workloads)
        names = ["n", *problem.signature.measures]
        self.problem = problem
        self.claims = Claims(
            bits=None if max_bits is None else Claim(max_bits, names, "--max-bits"),
            time=None if max_time is None else Claim(max_time, names, "--max-time"),
        )
        self.families = list(dict.fromkeys(families or workloads))
        self.max_size = max_size

    def run(
        self,
        candidates: Sequence[Candidate],
        settings: Settings,
        on_step: Callable[[str, int], object] = lambda family, size: None,
        on_compile: Callable[[str, bool], None] = lambda candidate, busy: None,
    ) -> Iterator[Curve]:
        """A curve for each family and candidate, as it is finished."""
        # A project's cap on its checks is no wish to climb that far.
        settings = replace(settings, domain=replace(settings.domain, max_size=self.max_size))
        return curves.profile(
            self.problem, candidates, self.families, settings, self.claims, on_step, on_compile
        )
