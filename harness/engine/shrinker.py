"""Makes a failing instance as light as it can, for any problem."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from bitwitness.generators.supply import Move
from bitwitness.model import jsontext
from bitwitness.model.domain import Domain
from bitwitness.model.signature import Instance, Signature

# Tells which is the first of some instances to fail in the way being kept.
FirstFailing = Callable[[Sequence[Instance]], int | None]

# Items tried since the last gain before giving up. Unlike the time cap, it ends every run alike.
_PATIENCE_ITEMS = 600_000
_PATIENCE_TRIES = 12
_SWEEP_BATCH = 256


class _OutOfBudget(Exception):
    pass


class Shrinker:
    """Applies moves until none helps, then looks through the exhaustive cases for a lighter one.

    Moves alone can end in a local minimum. The sweep makes the result a true minimum whenever that
    lies among the exhaustive cases.
    """

    def __init__(
        self,
        signature: Signature,
        domain: Domain,
        first_failing: FirstFailing,
        deadline: float,
        start: Instance,
        clock: Callable[[], float] | None = None,
    ) -> None:
        self._clock = clock or time.monotonic
        self._signature = signature
        self._domain = domain
        self._first_failing = first_failing
        self._deadline = deadline
        self._rejected: set[int] = set()
        self._keep(start)

    def shrink(self, moves: Sequence[Move], exhaustive: Callable[[], Iterable[Instance]]) -> bool:
        """Improve `best`. False if a cap ended the work."""
        settled = False
        with suppress(_OutOfBudget):
            self._descend(moves)
            settled = True
        with suppress(_OutOfBudget):
            # Merely listing the exhaustive cases takes time.
            self._require_time()
            if self._sweep(exhaustive()):
                settled = False
                self._descend(moves)
                settled = True
            return settled
        return False

    def bisect(self, moves: Sequence[Move]) -> bool:
        """Improve `best` by the cheap tries alone, which find a size threshold. False if time ran out."""
        with suppress(_OutOfBudget):
            self._longest_prefixes([move for move in moves if not move.one_at_a_time])
            return True
        return False

    def _keep(self, instance: Instance) -> None:
        self.best = instance
        self._weight = self._signature.weight(instance)
        self._idle_items = self._idle_tries = 0

    def _descend(self, moves: Sequence[Move]) -> None:
        runs = [move for move in moves if not move.one_at_a_time]
        before = None
        while before is not self.best:
            before = self.best
            self._longest_prefixes(runs)
            # All moves get their long runs before any gets its short ones, which cost the most tries.
            pieces = 2
            while pieces < 2 * max((move.parts(self.best) for move in runs), default=0):
                level_start = self.best
                for move in runs:
                    parts = move.parts(self.best)
                    if pieces < 2 * parts:
                        self._each_run(move, -(-parts // pieces))
                if self.best is not level_start:
                    self._longest_prefixes(runs)
                pieces *= 2
            for move in moves:
                if move.one_at_a_time:
                    self._each_run(move, 1)

    def _longest_prefixes(self, moves: Sequence[Move]) -> None:
        """The cheap tries, repeated because one move's gain often frees another's."""
        before = None
        while before is not self.best:
            before = self.best
            for move in moves:
                self._longest_prefix(move)

    def _longest_prefix(self, move: Move) -> None:
        """Bisect for the longest first run that can go, which finds a size threshold in log time."""
        base = self.best
        works, fails = 0, move.parts(base) + 1
        # A case that is already at its threshold should cost one try, not a bisection.
        for length in (fails - 1, 1):
            if works < length < fails:
                works, fails = (length, fails) if self._try(move.apply(base, 0, length)) else (works, length)
        while fails - works > 1:
            length = (works + fails) // 2
            works, fails = (length, fails) if self._try(move.apply(base, 0, length)) else (works, length)

    def _each_run(self, move: Move, length: int) -> None:
        start = 0
        while start < (parts := move.parts(self.best)):
            # Only here: a bisection may fail many times in a row and still end in a gain.
            if self._idle_items > _PATIENCE_ITEMS and self._idle_tries > _PATIENCE_TRIES:
                raise _OutOfBudget
            if not self._try(move.apply(self.best, start, min(start + length, parts))):
                start += length

    def _require_time(self) -> None:
        if self._clock() >= self._deadline:
            raise _OutOfBudget

    def _try(self, instance: Instance | None) -> bool:
        self._require_time()
        self._idle_items += self._weight[1]
        if instance is None or not self._signature.allows(instance):
            return False
        if self._signature.weight(instance) >= self._weight or self._domain.exclusion(
            self._signature, instance
        ):
            return False
        key = hash(jsontext.dumps(instance))
        if key in self._rejected:
            return False
        self._idle_tries += 1
        if self._first_failing([instance]) is None:
            self._rejected.add(key)
            return False
        self._keep(instance)
        return True

    def _sweep(self, exhaustive: Iterable[Instance]) -> bool:
        size, weight = self._signature.size, self._signature.weight
        weighed = [
            (weight(instance), instance) for instance in exhaustive if size(instance) <= self._weight[0]
        ]
        weighed.sort(key=lambda pair: pair[0])
        lighter = [instance for its_weight, instance in weighed if its_weight[:2] < self._weight[:2]]
        for start in range(0, len(lighter), _SWEEP_BATCH):
            self._require_time()
            found = self._first_failing(lighter[start : start + _SWEEP_BATCH])
            if found is not None:
                self._keep(lighter[start + found])
                return True
        return False
