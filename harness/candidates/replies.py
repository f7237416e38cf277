"""What can come back from a candidate for one case, and how a reply line is read."""

import re
import signal
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bitwitness.model import jsontext
from bitwitness.model.errors import InputError, brief
from bitwitness.worker import BRANCHES

CRASH = "crash"
TIMEOUT = "timeout"
MEMORY = "memory"
WRONG_ID = "protocol.wrong-id"


@dataclass(slots=True)
class Answer:
    value: Any
    branches: Sequence[int] = ()
    """In a campaign: the branches that the process has not reported before."""
    seconds: float = 0.0
    """How long it was waited for."""
    bits: Any = None
    """The working bits that a program declares, as it wrote them."""
    comparisons: bytes = b""
    """From a program that is traced: what `tracing.read_comparisons` reads."""


@dataclass(frozen=True)
class Unsupported:
    reason: str


@dataclass(frozen=True)
class Failure:
    """A case that went wrong. A fatal one cost the process; `answer` is set if an oracle rejected it."""

    kind: str
    rule: str
    message: str
    fatal: bool = False
    trace: str = ""
    answer: Any = None
    vertices: Sequence[int] = ()
    items: Sequence[int] = ()
    """The culprits, as a `Violation` gives them."""
    timed_out: bool = False
    """Whether it took the whole time limit to show."""
    repeats_id: bool = False
    """Whether the reply had the id of the case before, which may then be the one at fault."""
    is_reported: bool = False
    """Whether a sanitizer or a runtime reported it. `trace` then has the gist of that report."""
    stack: Sequence[str] = ()
    """What tells that report from others, even without source lines. Empty if nothing does."""
    is_late: bool = False
    """Whether it came beside or after the replies, and not in place of one."""
    at_end: bool = False
    """Whether it showed only once the input was closed."""
    may_be_its_way_to_end: bool = False
    """Whether a failed read at the end of the input could explain it."""


@dataclass(frozen=True)
class NumbaNotice:
    """From our own worker: Numba started or finished loading or compiling a kernel."""

    activity: str
    busy: bool


Reply = Answer | Unsupported | Failure


def protocol_failure(rule: str, message: str) -> Failure:
    return Failure("malformed", f"protocol.{rule}", message, fatal=True)


def death(status: int | None) -> Failure:
    if status is None:
        return Failure(CRASH, "crash.exit", "the process closed its output without a reply", fatal=True)
    # A shell reports its command's fatal signal as 128 plus the signal's number.
    number = -status if status < 0 else status - 128
    if number in set(signal.Signals):
        name = signal.Signals(number).name
        message = f"the process was killed by {name} ({signal.strsignal(number)})"
        return Failure(CRASH, f"crash.{name}", message, fatal=True)
    return Failure(
        CRASH, "crash.exit", f"the process exited with status {status} before replying", fatal=True
    )


def read_reply(line: bytes, request_id: int) -> Reply | NumbaNotice:
    """Interpret a line that starts with a brace."""
    try:
        reply = jsontext.loads(line.decode())
    except (InputError, UnicodeDecodeError) as error:
        reason = str(error).removeprefix("line 1, ")
        return protocol_failure("not-json", f"the reply {quote(line)} cannot be read: {reason}")
    found = reply.get("id")
    if found != request_id or type(found) is not int:
        if reply.keys() == {"numba", "busy"}:
            return NumbaNotice(str(reply["numba"]), bool(reply["busy"]))
        return wrong_id(line, found, request_id)
    if len(reply) == 2 and "answer" in reply:
        return Answer(reply["answer"])
    # Serialisers of fixed records write the unused fields as null.
    given = [field for field in ("unsupported", "error", "answer") if reply.get(field) is not None]
    if given == ["answer"] or (not given and "answer" in reply):
        branches = reply.get(BRANCHES)
        return Answer(reply["answer"], branches if isinstance(branches, list) else (), bits=reply.get("bits"))
    if given == ["unsupported"]:
        return Unsupported(_text(reply["unsupported"]))
    if given == ["error"]:
        return reported_error(reply)
    return protocol_failure(
        "fields", f"the reply {quote(line)} needs just one of answer, unsupported and error"
    )


def wrong_id(line: bytes, found: object, request_id: int) -> Failure:
    if type(found) is int and 0 < found == request_id - 1:
        message = f"the reply {quote(line)} is the second with the id {found}"
        return Failure("malformed", WRONG_ID, message, fatal=True, repeats_id=True)
    return protocol_failure("wrong-id", f"the reply {quote(line)} lacks the request's id, {request_id}")


def reported_error(reply: dict[str, Any]) -> Failure:
    message, exception, trace = _text(reply["error"]), reply.get("exception"), _text(reply.get("trace", ""))
    if exception == "":
        return Failure("malformed", "protocol.no-json-form", message)
    if exception == "MemoryError":
        return Failure(MEMORY, MEMORY, f"it raised {message}", trace=trace)
    if isinstance(exception, str) and re.fullmatch(r"\w{1,80}", exception, re.ASCII):
        return Failure(CRASH, f"crash.{exception}", f"it raised {message}", trace=trace)
    return Failure(CRASH, "crash.error", f"it reported an error: {message}")


def _text(value: Any) -> str:
    return value[:2000] if isinstance(value, str) else brief(value)


def quote(line: bytes) -> str:
    return brief(line[:200].decode(errors="replace"))
