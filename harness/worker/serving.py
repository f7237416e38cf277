"""The loop that answers requests."""

from __future__ import annotations

import faulthandler
import gc
import json
import os
import sys
from typing import IO, Any, Callable, NoReturn

from . import BRANCHES, CONTROL, FOLDER, MARKER, SOURCES
from .branches import Branches
from .notices import notices
from .sources import list_sources
from .values import NotJson, encode, json_value

# Takes a request's problem, instance and control fields.
Solver = Callable[[str, Any, Any], Any]

_TRACE_FRAMES = 6
_LONGEST_TRACED_REQUEST = 4_000
_branches = Branches()


class CannotStart(Exception):
    """The candidate cannot be loaded or called; the message says why."""


def _describe(error: BaseException) -> str:
    try:
        text = str(error)[:500]
    except Exception:
        text = ""
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def _candidate_frames(error: BaseException) -> list[Any]:
    import traceback

    frames = traceback.extract_tb(error.__traceback__, limit=-_TRACE_FRAMES)
    return [frame for frame in frames if not frame.filename.startswith((FOLDER, "<frozen"))]


def _outcome(solve: Solver, request: dict[str, Any], request_length: int) -> str:
    """The fields of a reply that follow its id."""
    try:
        answer = solve(request["problem"], request["instance"], request.get(CONTROL, {}))
        try:
            return '"answer":' + encode(answer)
        except (TypeError, ValueError, RecursionError):
            pass
        # A right answer can be quadratic in the request, as when a trace lists a set again and again.
        most_items = 200_000 + min(request_length**2 // 16, 20_000_000) + 8 * request_length
        return '"answer":' + encode(json_value(answer, most_items))
    except NotImplementedError as error:
        fields = {"unsupported": str(error) or "NotImplementedError"}
    except NotJson as error:
        fields = {"error": f"the answer {error}", "exception": "", "trace": ""}
    except BaseException as error:
        places = [f"{f.filename}:{f.lineno} in {f.name}: {f.line}" for f in _candidate_frames(error)]
        kind = "MemoryError" if isinstance(error, MemoryError) else type(error).__name__
        fields = {"error": _describe(error), "exception": kind, "trace": "\n".join(places)}
    return encode(fields)[1:-1]


def _traced_outcome(solve: Solver, request: dict[str, Any], request_length: int) -> str:
    control = request.get(CONTROL)
    is_wanted = isinstance(control, dict) and control.get(BRANCHES)
    if not is_wanted or request_length > _LONGEST_TRACED_REQUEST:
        return _outcome(solve, request, request_length)
    _branches.start()
    fields = _outcome(solve, request, request_length)
    new = _branches.stop()
    return f'{fields},"{BRANCHES}":{encode(new)}' if new else fields


def _read_request(line: bytes) -> dict[str, Any]:
    # Collections during the parse of a large graph would cost more than the parse.
    collecting = gc.isenabled()
    gc.disable()
    try:
        request = json.loads(line)
    finally:
        if collecting:
            gc.enable()
    if not isinstance(request, dict) or not {"id", "problem", "instance"} <= request.keys():
        raise ValueError("a request is an object with the fields id, problem and instance")
    return request


def serve(solve: Solver, requests: IO[bytes], replies: IO[bytes]) -> None:
    """Answer each request line with one reply line, until the input ends."""
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    # Other clients of the protocol expect nothing but replies.
    notices.stream = replies if MARKER in os.environ else None
    for number, line in enumerate(requests, 1):
        if line.isspace():
            continue
        notices.watch_numba()
        try:
            request = _read_request(line)
        except (ValueError, RecursionError) as error:
            reply = encode({"id": None, "error": f"line {number} is no request: {error}"})
        else:
            reply = f'{{"id":{encode(request["id"])},{_traced_outcome(solve, request, len(line))}}}'
        replies.write(reply.encode() + b"\n")
        replies.flush()


def run(load: Callable[[], Solver]) -> NoReturn:
    """Load a candidate and serve it, with the protocol's streams out of its reach."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdin = os.fdopen(0, closefd=False)
    sys.stdout = sys.stderr = os.fdopen(2, "w", 1, "utf-8", "backslashreplace", closefd=False)
    faulthandler.enable(2, all_threads=False)
    if SOURCES in os.environ:
        list_sources(os.environ.pop(SOURCES))
    try:
        solve = load()
    except CannotStart as error:
        print(error)
        os._exit(2)
    except BaseException as error:
        places = [f"{frame.filename}:{frame.lineno}: " for frame in _candidate_frames(error)]
        print(f"{''.join(places[-1:])}{_describe(error)}")
        os._exit(2)
    serve(solve, requests, replies)
    os._exit(0)
