"""The rule and the message of a reported fault."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bitwitness.candidates.faults.formats import LEAK, PANIC, STACK_OVERFLOW, Fault
from bitwitness.candidates.replies import CRASH, Answer, Failure, Reply, death

SANITIZER = "sanitizer"
LEAK_RULE = f"{SANITIZER}.{LEAK}"
AT_END = "at-end"

_ERROR_RULE = "crash.error"
_LONGEST_LINE = 300


def explained(failure: Failure, fault: Fault) -> Failure:
    """A crash under a narrower rule. The rule that it has without the report stays as the first part."""
    return _described(replace(failure, rule=f"{failure.rule}:{fault.kind}"), fault)


def survived(fault: Fault) -> Failure:
    """A report from a process that went on, or that was ending anyway."""
    kind = SANITIZER if fault.is_from_sanitizer else CRASH
    return _described(
        Failure(kind, f"{kind}.{fault.kind}", "", is_late=True, at_end=fault.kind == LEAK), fault
    )


def bad_ending(status: int, cause: Fault | None) -> Failure:
    """For a process that answered everything, and did not exit with 0 once its input was closed."""
    failure = replace(death(status), fatal=False, is_late=True, at_end=True)
    if cause is not None:
        # A program may meet the end of its input by a failed assertion or an unwrap, but not by an overflow.
        return replace(explained(failure, cause), may_be_its_way_to_end=not cause.is_from_sanitizer)
    message = f"{failure.message.removesuffix(' before replying')} after its input was closed"
    # Python, Java and Node exit with 1 on an uncaught exception, such as EOFError.
    return replace(
        failure, rule=f"{failure.rule}:{AT_END}", message=message, may_be_its_way_to_end=status == 1
    )


def with_caught_panics(replies: list[Reply], panics: Sequence[Fault]) -> tuple[list[Reply], Sequence[Fault]]:
    """Gives each panic to the `error` or `unsupported` reply that it became. Also those that are left."""
    refusals = [at for at, reply in enumerate(replies) if not isinstance(reply, Answer)]
    errors = [at for at in refusals if getattr(replies[at], "rule", None) == _ERROR_RULE]
    if len(panics) not in (len(errors), len(refusals)):
        return replies, panics if len(panics) > len(refusals) else ()
    replies = list(replies)
    for at, panic in zip(errors if len(panics) == len(errors) else refusals, panics, strict=True):
        reply = replies[at]
        if isinstance(reply, Failure) and reply.rule == _ERROR_RULE:
            replies[at] = explained(reply, panic)
    return replies, ()


def _described(failure: Failure, fault: Fault) -> Failure:
    frame, rule, message = fault.frame, failure.rule, fault.headline[:_LONGEST_LINE]
    if frame is not None:
        has_function = frame.line is not None and frame.name
        function = f" in {frame.name[:60]}" if has_function else ""
        message += f", at {frame.place}{function}"
        # Where the stack runs out is chance.
        if fault.kind != STACK_OVERFLOW:
            rule += ":" + re.sub(r"[^\w.+:-]+", "-", frame.place.replace("::", "."))[:100].strip("-")
    lines = [*fault.before, message, *fault.details]
    is_placed = bool(fault.frames) or fault.kind != PANIC or (frame is not None and not frame.is_runtime)
    return replace(
        failure,
        rule=rule,
        message=message,
        trace="\n".join(line[:_LONGEST_LINE] for line in lines),
        stack=(rule, *map(str, fault.frames[:12])) if is_placed else (),
        is_reported=True,
    )
