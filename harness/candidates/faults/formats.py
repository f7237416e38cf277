"""Each tool's way of reporting a fault, read into one record."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from bitwitness.candidates.faults.frames import Frame, first_stack, own_frames, read_frame, rust_stack

LEAK, PANIC, STACK_OVERFLOW, ABORT = "leak", "panic", "stack-overflow", "ABRT"
UBSAN, RUST, LIBRARY = "UndefinedBehaviorSanitizer", "Rust", "library"

_TOP_FRAMES = 5
_OTHER_FRAMES = 2
_MOST_DETAILS = 14
# The words by which UBSan's messages differ. It prints its own name for a check only on request.
_UNDEFINED = {
    "unsigned integer overflow": "unsigned-integer-overflow",
    "signed integer overflow|negation of|division of": "signed-integer-overflow",
    "division by zero": "division-by-zero",
    "shift": "shift",
    "out of bounds|insufficient space": "out-of-bounds",
    "misaligned": "misaligned-pointer",
    "null pointer": "null-pointer",
    "pointer index|offset": "pointer-overflow",
    "not a valid value": "invalid-value",
    "outside the range": "float-cast-overflow",
    "implicit conversion": "implicit-conversion",
    "passing zero": "invalid-builtin-use",
    "execution reached": "unreachable",
}
_DETAIL = re.compile(
    r"\s*((previous )?(atomic )?(read|write) of size|(previously )?(allocated|freed) by|the signal is caused"
    r"|hint: address|(address )?0x\w+ is located|\[\d+, \d+\) .*<==|location is|uninitialized value was)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Fault:
    tool: str
    kind: str
    """A few joined words, such as `heap-buffer-overflow`."""
    headline: str
    frames: Sequence[Frame] = ()
    source: Frame | None = None
    """The line that the report itself names."""
    details: Sequence[str] = ()
    """The lines worth showing under the headline."""
    before: Sequence[str] = ()
    """The last lines that the program wrote before the report."""
    is_recoverable: bool = False
    """Whether the program usually goes on after it."""

    @property
    def frame(self) -> Frame | None:
        """Where it happened: in the program's own code, if the report tells."""
        own = own_frames(self.frames)
        if self.source is not None and not self.source.is_runtime:
            return self.source
        with_lines = (frame for frame in own if frame.line is not None)
        return next(with_lines, None) or next(iter(own), None) or self.source

    @property
    def is_from_sanitizer(self) -> bool:
        return self.tool not in (RUST, LIBRARY)


def _listed(frames: Sequence[Frame], most: int) -> list[str]:
    """The top frames of the program's own code. A recursion is shown once."""
    shown = [frame for frame, _ in groupby(own_frames(frames) or frames)]
    return [f"  #{number} {frame}" for number, frame in enumerate(shown[:most])]


def _undefined(head: re.Match[str], body: Sequence[str]) -> list[Fault]:
    kind = next((name for words, name in _UNDEFINED.items() if re.search(words, head["text"])), "undefined")
    # A note and a dump of memory may come before the stack, but the program's later output may too.
    frames = first_stack(body) if any(map(read_frame, body[:6])) else []
    source = None
    if head["file"]:
        # Debugging output with no line end may have run into the file's name.
        names = (
            frame.file for frame in frames if head["file"].endswith(frame.file.rpartition("/")[2] or "/")
        )
        source = Frame(file=next(names, head["file"]), line=int(head["line"]))
    headline, details = f"runtime error: {head['text']}", _listed(frames, _TOP_FRAMES)
    return [Fault(UBSAN, kind, headline, frames, source, details, is_recoverable=True)]


def _sanitizer(head: re.Match[str], body: Sequence[str]) -> list[Fault]:
    end = next((at for at, line in enumerate(body) if line.startswith("SUMMARY: ")), len(body))
    if head["text"].startswith("detected memory leaks"):
        return _leaks(body[:end])
    text = re.split(r" (?:on (?:unknown )?address|on 0x|at pc|\(pid=|\(pc )", head["text"])[0]
    summary = re.match(r"SUMMARY: \w+: ([A-Za-z][\w-]+)", body[end]) if end < len(body) else None
    words = re.match(r"[A-Za-z_ -]*", text.removeprefix("attempting "))
    kind = "-".join(words[0].split()[:4] if words else ()) or "error"
    if summary and head["tool"] != "ThreadSanitizer":
        kind = summary[1]
    details: list[str] = []
    most = _TOP_FRAMES
    for is_stack, lines in groupby(body[:end], key=lambda line: read_frame(line) is not None):
        if not is_stack:
            stripped = (re.sub(r"^==\d+==", "", line).strip() for line in lines)
            details += filter(_DETAIL.match, stripped)
        elif most == _TOP_FRAMES or (details and details[-1].endswith((":", "frame", "allocation"))):
            details += _listed(first_stack(list(lines)), most)
            most = _OTHER_FRAMES
    frames, is_race = first_stack(body[:end]), "WARNING: ThreadSanitizer" in head[0]
    previous = next((at for at, line in enumerate(body[:end]) if line.lstrip().startswith("Previous ")), None)
    if is_race and previous is not None:
        # Which of the two accesses comes first is chance.
        stacks = (frames, first_stack(body[previous:end]))
        frames = min(stacks, key=lambda stack: [frame.place for frame in own_frames(stack)] or ["~"])
    headline = f"{head['tool']}: {text}"
    return [
        Fault(head["tool"], kind, headline, frames, None, details[:_MOST_DETAILS], is_recoverable=is_race)
    ]


def _leaks(body: Sequence[str]) -> list[Fault]:
    """One for each place of allocation. What only a leaked block points to is no leak of its own."""
    found: dict[str, list[Fault]] = {"Direct": [], "Indirect": []}
    for at, line in enumerate(body):
        if leak := re.match(r"(Direct|Indirect) (leak of .*) allocated from:", line):
            frames = first_stack(body[at + 1 : at + 100])
            details = ["allocated from:", *_listed(frames, _TOP_FRAMES)]
            fault = Fault("LeakSanitizer", LEAK, f"LeakSanitizer: {leak[2]}", frames, details=details)
            found[leak[1]].append(fault)
    unplaced = Fault("LeakSanitizer", LEAK, "LeakSanitizer: detected memory leaks")
    return found["Direct"] or found["Indirect"] or [unplaced]


def _panic(head: re.Match[str], body: Sequence[str]) -> list[Fault]:
    end = next((at for at, line in enumerate(body) if line.startswith(("stack backtrace:", "note: "))), None)
    lines = [head["rest"], *body[: 1 if end is None else end]]
    if head["rest"].startswith("'"):
        # Before Rust 1.73 the message came first, in quotes, and could span lines.
        found = re.match(
            r"'(.*?)', ([^\n']+):(\d{1,9}):\d+$", "\n".join([head["rest"], *body[:20]]), re.S | re.M
        )
        text, file, line = found.groups() if found else (None, None, None)
    else:
        found = re.match(r"([^\n]+):(\d{1,9}):\d+:$\n?(.*)", "\n".join(lines[:6]), re.S | re.M)
        file, line, text = found.groups() if found else (None, None, None)
    if file is None or line is None:
        return []
    frames = rust_stack(body[end + 1 :]) if end is not None and body[end].startswith("stack") else []
    headline = f"panicked: {' '.join((text or '').split())}"
    return [
        Fault(RUST, PANIC, headline, frames, Frame(file=file, line=int(line)), _listed(frames, _TOP_FRAMES))
    ]


def _rust_overflow(head: re.Match[str], body: Sequence[str]) -> list[Fault]:
    return [Fault(LIBRARY, STACK_OVERFLOW, "a thread has overflowed its stack")]


def _assertion(head: re.Match[str], body: Sequence[str]) -> list[Fault]:
    source = Frame(file=head["file"], line=int(head["line"]))
    return [Fault(LIBRARY, "assertion", f"Assertion `{head['text']}' failed", source=source)]


def _debug_mode(head: re.Match[str], body: Sequence[str]) -> list[Fault]:
    """libstdc++ under _GLIBCXX_DEBUG, which wraps its message."""
    text = " ".join(" ".join([head["text"], *body[:3]]).partition("Objects involved")[0].split())
    return [Fault(LIBRARY, "assertion", f"Error: {text}")]


def _exception(head: re.Match[str], body: Sequence[str]) -> list[Fault]:
    what = body[0].strip().removeprefix("what():").strip() if body and "what():" in body[0] else ""
    name = re.sub(r"\W+", "-", head["type"].partition("<")[0].rpartition("::")[2]).strip("-")
    what = what or head.groupdict().get("what") or ""
    return [Fault(LIBRARY, f"uncaught-{name}", f"uncaught {head['type']}: {what}".removesuffix(": "))]


Reader = Callable[[re.Match[str], Sequence[str]], list[Fault]]
SANITIZER_HEAD = r"(?:==\d+== ?(?:ERROR|WARNING)|WARNING(?=: Thread)): (?P<tool>\w+Sanitizer): (?P<text>.*)"
# A file's name ends in a letter, which a time of day does not.
_PLACE = r"(?P<file>[^\s:]*[A-Za-z+]):(?P<line>\d{1,9})"
_HEADS: list[tuple[re.Pattern[str], Reader]] = [
    (re.compile(pattern), reader)
    for pattern, reader in (
        (rf"(?:{_PLACE}:\d+|<unknown>|\+0x[0-9a-f]+\)): runtime error: (?P<text>.+)", _undefined),
        (r"(?P<file>[^\s:]+\.[ch]\w{0,2}):(?P<line>\d{1,9}): runtime error: (?P<text>.+)", _undefined),
        (SANITIZER_HEAD, _sanitizer),
        (r"thread '.*?' (?:\(\d+\) )?panicked at (?P<rest>.+)", _panic),
        (r"thread '.*?' (?:\(\d+\) )?has overflowed its stack", _rust_overflow),
        # glibc and libstdc++; then musl, macOS and the BSDs.
        (rf"{_PLACE}: (?:.*: )?[Aa]ssertion [`'](?P<text>.*)' failed", _assertion),
        (r"Assertion failed: (?P<text>.*) \((?P<file>[^:]+): .*: (?P<line>\d{1,9})\)$", _assertion),
        (r"Assertion failed: \((?P<text>.*)\), .*file (?P<file>.+), line (?P<line>\d{1,9})\.", _assertion),
        (r"^Error: (?P<text>attempt to .*)", _debug_mode),
        (r"terminate called after throwing an instance of '(?P<type>.+)'", _exception),
        (
            r"terminating (?:with|due to) uncaught exception of type (?P<type>\S+?)(?:: (?P<what>.*))?$",
            _exception,
        ),
    )
]
# Every head has one of these, and most output has none.
MARKS = re.compile(
    "runtime error: |Sanitizer: |panicked at |overflowed its|ssertion |Error: attempt|terminate called|"
    "uncaught exception"
)
_COLOR = re.compile(r"\x1b\[[\d;]*m")
_LONGEST_LINE = 3000
_LINES_BEFORE = 3
_NOISE = re.compile(r"=*$|\s*#\d+ |SUMMARY: |\w+Sanitizer:DEADLYSIGNAL")


def _head(line: str) -> tuple[re.Match[str], Reader] | None:
    if mark := MARKS.search(line):
        near = line[max(0, mark.start() - _LONGEST_LINE // 3) : mark.end() + _LONGEST_LINE // 3]
        for pattern, reader in _HEADS:
            if found := pattern.search(near):
                return found, reader
    return None


def read_faults(text: str) -> list[Fault]:
    """Those that a piece of standard error reports, in order."""
    if not MARKS.search(text):
        return []
    lines = _COLOR.sub("", text).replace("\r\n", "\n").split("\n")
    heads = {at: found for at, line in enumerate(lines) if (found := _head(line))}
    lines = [line[:_LONGEST_LINE] for line in lines]
    faults: list[Fault] = []
    for (start, (head, reader)), end in zip(heads.items(), [*heads, len(lines)][1:], strict=True):
        before = [line for line in lines[max(0, start - 20) : start] if not _NOISE.match(line)]
        for fault in reader(head, lines[start + 1 : end]):
            faults.append(replace(fault, before=before[-_LINES_BEFORE:]))
    return faults


def cause_of_death(faults: Sequence[Fault]) -> Fault | None:
    """Of the reports that came just before a process ended. Leaks come of any exit, and cause none."""
    causes = [fault for fault in faults if fault.kind != LEAK]
    if not causes:
        return None
    last = causes[-1]
    if last.kind == ABORT and len(causes) > 1 and not causes[-2].is_from_sanitizer:
        # An assertion or an exception says what happened, and the sanitizer's stack says where.
        return replace(causes[-2], frames=last.frames, details=_listed(last.frames, _TOP_FRAMES))
    # One panic may bring about another, as in a thread that waits for the first.
    follows = re.search(
        r"Any \{|scoped thread panicked|cannot unwind|during cleanup|PoisonError", last.headline
    )
    if last.kind == PANIC and follows:
        return next(fault for fault in causes if fault.kind == PANIC)
    return last
