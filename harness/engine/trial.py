"""One candidate on one problem: sends it the cases, and routes each reply."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, islice

from bitwitness.candidates.replies import Answer, Failure, Reply, Unsupported
from bitwitness.candidates.runner import Runner
from bitwitness.catalog.problem import Problem
from bitwitness.engine.batching import Batches
from bitwitness.engine.failures import FailureHandler
from bitwitness.engine.judge import judge
from bitwitness.engine.late_reports import LateReports
from bitwitness.engine.plan import Case
from bitwitness.engine.results import Observer
from bitwitness.engine.tally import Tally
from bitwitness.engine.timeouts import TimeoutPolicy

Listener = Callable[[Case, Reply], None]


class Trial:
    """Runs the main loop of a check or a shard. `assembly.Rig` makes it.

    No case is left half done: one that a shortened limit or the budget cuts off is sent again.
    """

    def __init__(
        self,
        problem: Problem,
        runner: Runner,
        policy: TimeoutPolicy,
        failures: FailureHandler,
        late_reports: LateReports,
        tally: Tally,
        observer: Observer,
    ) -> None:
        self._problem = problem
        self._runner = runner
        self._policy = policy
        self._failures = failures
        self._late_reports = late_reports
        self._tally = tally
        self._observer = observer
        self._presentations: Iterator[str] = iter(())
        self._previous: Case | None = None

    def present(self, presentations: Sequence[str]) -> None:
        """From now on, let these take turns, batch by batch."""
        self._presentations = cycle(presentations)

    def feed(
        self,
        cases: Iterator[Case],
        seconds: float = math.inf,
        *,
        until_finding: bool = False,
        listener: Listener | None = None,
    ) -> None:
        """Run cases until they or the `seconds` run out. The listener hears each reply."""
        batches = Batches(cases, self._skips)
        # A listener's next cases depend on the replies, so they cannot be made ahead.
        meanwhile = None if listener else batches.prepare_next
        self._policy.set_budget(seconds)
        while (
            not self._tally.has_given_up and not self._policy.is_out_of_time() and (batch := batches.take())
        ):
            self._runner.presentation = next(self._presentations, self._runner.presentation)
            answered = self._run(batch, meanwhile, listener)
            batches.put_back(batch[answered:])
            self._policy.heard_replies()
            self._observer.advanced(answered)
            if until_finding and self._tally.result.findings:
                return

    def end_process(self) -> None:
        """Close a program's input and heed how it ends. Further cases get a new process."""
        self._late_reports.end_process()

    def _skips(self, case: Case) -> bool:
        reason = self._failures.reason_to_skip(case)
        if reason is not None:
            self._tally.unjudged(reason)
            self._observer.advanced(1)
        return reason is not None

    def _run(self, batch: list[Case], meanwhile: Callable[[], None] | None, listener: Listener | None) -> int:
        """Deal with the first cases of the batch, at least one, and tell how many."""
        seconds = self._policy.seconds_for_batch(batch)
        payloads = [case.payload for case in batch]
        replies = self._runner.ask(
            payloads, seconds=seconds, deadline=self._policy.deadline, meanwhile=meanwhile
        )
        last = replies[-1] if replies else None
        if isinstance(last, Failure) and last.fatal:
            is_cut_off = last.timed_out and self._policy.seconds_for(batch[len(replies) - 1]) > seconds
            done = len(replies) - is_cut_off
        else:
            # The budget may have ended in the middle of a hang.
            is_cut_off, done = len(replies) < len(batch), len(replies)
        for index in range(done):
            self._route(batch[index], replies[index], len(replies) - index, listener)
        self._late_reports.after_batch(is_cut_off=is_cut_off)
        if is_cut_off:
            case = batch[done]
            (reply,) = self._runner.ask([case.payload], seconds=self._policy.seconds_for(case))
            self._route(case, reply, 1, listener)
            self._late_reports.after_batch()
        return done + is_cut_off

    def _route(self, case: Case, reply: Reply, place_from_end: int, listener: Listener | None) -> None:
        """`place_from_end` is the case's place in what the process has been sent, counting back from 1."""
        if listener is not None:
            listener(case, reply)
        if isinstance(reply, Failure):
            settled = self._failures.settle_limit(case, reply)
            if settled is None:
                self._late_reports.sent(case, is_right=False)
                return
            reply = settled
        outcome = judge(self._problem, case.instance, reply)
        if isinstance(reply, Answer):
            self._failures.answered(case, reply)
        if isinstance(outcome, Unsupported):
            self._tally.unsupported(case, outcome.reason)
        elif outcome is not None:
            history = self._runner.history
            earlier = islice(history, max(0, len(history) - place_from_end))
            self._failures.failed(case, outcome, self._previous, earlier)
        elif isinstance(reply, Answer):
            self._tally.right(case)
            self._tally.classify(reply.value)
        self._late_reports.sent(case, is_right=outcome is None)
        self._previous = case
