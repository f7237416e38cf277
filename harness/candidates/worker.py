"""The process in which Python code under test runs, behind the JSON Lines protocol.

This file is also run as a script by interpreters that lack the package, so it needs nothing but the
standard library of Python 3.8.
"""

from __future__ import annotations

import sys

if __name__ == "__main__" and not getattr(sys.flags, "safe_path", False):
    # Our neighbours in this folder must not shadow the candidate's modules.
    del sys.path[0]

import faulthandler
import gc
import json
import math
import os
import time
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any, Callable, NoReturn

Solver = Callable[[str, Any], Any]

# Set by the harness, and inherited by everything its child starts, even a daemon.
MARKER = "BITWITNESS_WORKER"
# A field that `profile` adds to an instance, to get "seconds" or "bytes" in place of the answer.
MEASURE = "$measure"
# A field that a campaign adds to an instance, to get the branches reached beside the answer.
BRANCHES = "$branches"

_TRACE_FRAMES = 6
_DEEPEST_ANSWER = 50
_SCALARS = frozenset((int, bool, str, type(None)))
_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode


class CannotStart(Exception):
    """The candidate cannot be loaded or called; the message says why."""


class NotJson(Exception):
    """A value that has no JSON form; the message says what is in the way."""


class _Converter:
    def __init__(self, most_items: float) -> None:
        self.items_left = most_items

    def convert(self, value: Any, depth: int) -> Any:
        if type(value) in _SCALARS or isinstance(value, (int, str)):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else str(value)
        if depth > _DEEPEST_ANSWER:
            raise NotJson(f"is nested more than {_DEEPEST_ANSWER} deep, or contains itself")
        for method in ("to_json", "tolist"):
            if hasattr(type(value), method):
                return self.convert(getattr(value, method)(), depth + 1)
        if hasattr(value, "items"):
            return {str(key): self.convert(item, depth + 1) for key, item in value.items()}
        if isinstance(value, (bytes, bytearray)) or not hasattr(type(value), "__iter__"):
            raise NotJson(f"holds a value of type {type(value).__name__}, which has no JSON form")
        if isinstance(value, (list, tuple)) and set(map(type, value)) <= _SCALARS:
            self._spend(len(value))
            return list(value)
        if isinstance(value, list) and set(map(type, value)) == {list}:
            self._spend(len(value) + sum(map(len, value)))
            if set(map(type, chain.from_iterable(value))) <= _SCALARS:
                return [row.copy() for row in value]
        # Each item is converted as it comes, since a generator may reuse the list it yields.
        items = []
        for item in value:
            self._spend(1)
            items.append(self.convert(item, depth + 1))
        return items

    def _spend(self, items: int) -> None:
        self.items_left -= items
        if self.items_left < 0:
            raise NotJson("does not end, or is far longer than any right answer")


def json_value(value: Any, most_items: float = math.inf) -> Any:
    """Turn tuples, sets, generators and NumPy values into JSON types."""
    return _Converter(most_items).convert(value, 0)


def _describe(error: BaseException) -> str:
    try:
        text = str(error)[:500]
    except Exception:
        text = ""
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def _candidate_frames(error: BaseException) -> list[Any]:
    import traceback

    frames = traceback.extract_tb(error.__traceback__, limit=-_TRACE_FRAMES)
    return [frame for frame in frames if frame.filename != __file__ and frame.filename[:7] != "<frozen"]


def _outcome(solve: Solver, request: dict[str, Any], request_length: int) -> str:
    """The fields of a reply that follow its id."""
    try:
        answer = solve(request["problem"], request["instance"])
        try:
            return '"answer":' + _encode(answer)
        except (TypeError, ValueError, RecursionError):
            pass
        # A right answer can be quadratic in the request, as when a trace lists a set again and again.
        most_items = 200_000 + min(request_length**2 // 16, 20_000_000) + 8 * request_length
        return '"answer":' + _encode(json_value(answer, most_items))
    except NotImplementedError as error:
        fields = {"unsupported": str(error) or "NotImplementedError"}
    except NotJson as error:
        fields = {"error": f"the answer {error}", "exception": "", "trace": ""}
    except BaseException as error:
        places = [f"{f.filename}:{f.lineno} in {f.name}: {f.line}" for f in _candidate_frames(error)]
        kind = "MemoryError" if isinstance(error, MemoryError) else type(error).__name__
        fields = {"error": _describe(error), "exception": kind, "trace": "\n".join(places)}
    return _encode(fields)[1:-1]


class _Branches:
    """Records steps from line to line outside the standard library, with roughly how often each ran."""

    # Tracing is slow, and must not make a case time out.
    _MOST_STEPS = 50_000

    def __init__(self) -> None:
        self._reported: set[int] = set()
        self._files: dict[str, int | None] = {}
        self._counts: dict[tuple[int, int, int], int] = {}
        self._steps = 0

    def _file_number(self, path: str) -> int | None:
        import zlib

        is_standard = path.startswith(os.path.dirname(os.__file__)) and "-packages" not in path
        if is_standard or path == __file__ or path.startswith("<frozen"):
            return None
        return zlib.crc32(os.fsencode(os.path.basename(path)))

    def _on_call(self, frame: Any, event: str, _: Any) -> Any:
        path = frame.f_code.co_filename
        if path not in self._files:
            self._files[path] = self._file_number(path)
        file, counts, last = self._files[path], self._counts, frame.f_lineno
        if file is None:
            return None

        def on_line(frame: Any, event: str, _: Any) -> Any:
            nonlocal last
            step = (file, last, frame.f_lineno or 0)
            counts[step] = counts.get(step, 0) + 1
            last = step[2]
            self._steps += 1
            if self._steps > self._MOST_STEPS:
                sys.settrace(None)
            return on_line

        return on_line

    def start(self) -> None:
        self._counts, self._steps = {}, 0
        sys.settrace(self._on_call)

    def stop(self) -> list[int]:
        """Those not reported before. A tuple of integers hashes alike in every process."""
        sys.settrace(None)
        reached = {
            hash((*step, min(count, 2 + count.bit_length(), 9))) for step, count in self._counts.items()
        }
        new = sorted(reached - self._reported)
        self._reported |= reached
        return new


_branches = _Branches()
_LONGEST_TRACED_REQUEST = 4_000


def _traced_outcome(solve: Solver, request: dict[str, Any], request_length: int) -> str:
    instance = request["instance"]
    is_wanted = isinstance(instance, dict) and instance.pop(BRANCHES, False)
    if not is_wanted or request_length > _LONGEST_TRACED_REQUEST:
        return _outcome(solve, request, request_length)
    _branches.start()
    fields = _outcome(solve, request, request_length)
    new = _branches.stop()
    return f'{fields},"{BRANCHES}":{_encode(new)}' if new else fields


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
            reply = _encode({"id": None, "error": f"line {number} is no request: {error}"})
        else:
            reply = f'{{"id":{_encode(request["id"])},{_traced_outcome(solve, request, len(line))}}}'
        replies.write(reply.encode() + b"\n")
        replies.flush()


class _Notices:
    """Tells the harness while Numba loads or compiles a kernel, so that the case's clock stops."""

    def __init__(self) -> None:
        self.stream: IO[bytes] | None = None
        self._watching = False
        self._depths = {"loading": 0, "compiling": 0}

    def load(self, importer: Callable[[], object]) -> None:
        """Call `importer`, which may import Numba, with the clock stopped."""
        self._nest("loading", 1)
        try:
            importer()
        finally:
            self._nest("loading", -1)
        self.watch_numba()

    def watch_numba(self) -> None:
        event = None if self._watching else sys.modules.get("numba.core.event")
        if event is None:
            return
        self._watching = True
        nest = self._nest

        class Announcer(event.Listener):  # type: ignore[misc, name-defined]
            def __init__(self, activity: str) -> None:
                self.activity = activity

            def on_start(self, _: object) -> None:
                nest(self.activity, 1)

            def on_end(self, _: object) -> None:
                nest(self.activity, -1)

        event.register("numba:compiler_lock", Announcer("loading"))
        event.register("numba:compile", Announcer("compiling"))

    def _nest(self, activity: str, step: int) -> None:
        was_busy = self._depths[activity] > 0
        self._depths[activity] += step
        busy = self._depths[activity] > 0
        if self.stream is not None and busy != was_busy:
            self.stream.write(_encode({"numba": activity, "busy": busy}).encode() + b"\n")
            self.stream.flush()


notices = _Notices()


def run(load: Callable[[], Solver]) -> NoReturn:
    """Load a candidate and serve it, with the protocol's streams out of its reach."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdin = os.fdopen(0, closefd=False)
    sys.stdout = sys.stderr = os.fdopen(2, "w", 1, "utf-8", "backslashreplace", closefd=False)
    faulthandler.enable(2, all_threads=False)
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


def _as_networkx(graph: dict[str, Any]) -> Any:
    import networkx

    adj, directed = graph["adj"], graph["directed"]
    if any(len(set(row)) < len(row) for row in adj):
        converted = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    else:
        converted = networkx.DiGraph() if directed else networkx.Graph()
    converted.add_nodes_from(range(len(adj)))
    networkx.set_node_attributes(converted, dict(enumerate(graph.get("colors", ()))), "color")
    converted.add_edges_from((u, v) for u, row in enumerate(adj) for v in row if directed or u <= v)
    if not directed:
        # No order of insertion gives every set of undirected lists, so reorder networkx's own dicts.
        for u, row in enumerate(adj):
            neighbours = converted._adj[u]
            for v in dict.fromkeys(row):
                neighbours[v] = neighbours.pop(v)
    return converted


_GRAPH_FORMS: dict[str, Callable[[dict[str, Any]], Any]] = {
    "json": lambda graph: graph,
    "adj": lambda graph: graph["adj"],
    "networkx": _as_networkx,
}


def drain(answer: Any) -> None:
    """Use up an answer that comes as a stream, keeping none of it."""
    if isinstance(answer, Iterator):
        for piece in answer:
            if hasattr(piece, "__next__"):
                for _ in piece:
                    pass


def _cpu_seconds(call: Callable[[], Any]) -> float:
    start = time.process_time()
    drain(call())
    return max(time.process_time() - start, 1e-7)


def traced_bytes(call: Callable[[], Any]) -> int:
    """The peak memory of a call, less what is freed by dropping its answer."""
    import tracemalloc

    gc.collect()
    tracemalloc.start()
    try:
        answer = call()
        drain(answer)
        with_answer, peak = tracemalloc.get_traced_memory()
        del answer
        return peak - max(0, with_answer - tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()


def function_solver(function: Any, fields: list[str], graph_fields: list[str], graph_as: str) -> Solver:
    """Call `function` with an instance's fields as keywords."""
    import inspect

    if not callable(function):
        raise CannotStart(f"it is a {type(function).__name__}, not a function")
    try:
        inspect.signature(function).bind(**dict.fromkeys(fields))
    except TypeError as error:
        raise CannotStart(f"it must take the keyword arguments {', '.join(fields)} ({error})") from None
    except ValueError:
        pass  # Compiled functions may have no signature to check.
    convert = _GRAPH_FORMS[graph_as]
    convert({"directed": False, "adj": []})  # A missing networkx shows now, not as a crash on a case.

    def solve(problem: str, instance: Any) -> Any:
        for field in graph_fields:
            instance[field] = convert(instance[field])
        measure = instance.pop(MEASURE, None)
        if measure is None:
            return function(**instance)
        return (traced_bytes if measure == "bytes" else _cpu_seconds)(lambda: function(**instance))

    return solve


def _import_target(target: str) -> Any:
    import importlib
    import importlib.util

    place, _, name = target.rpartition(":")
    # Cached bytecode can outlive an edit made within the same second.
    sys.dont_write_bytecode = True
    sys.path.insert(0, os.getcwd())
    if place.endswith(".py"):
        if not os.path.isfile(place):
            raise CannotStart(f"there is no file {place}")
        sys.path.insert(0, os.path.dirname(os.path.abspath(place)))
        stem = os.path.basename(place)[:-3]
        spec: Any = importlib.util.spec_from_file_location(stem + "_" if stem in sys.modules else stem, place)
        found = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(found)
    else:
        found = importlib.import_module(place)
    for part in name.split("."):
        if not hasattr(found, part):
            raise CannotStart(f"{place} defines no {name}")
        found = getattr(found, part)
    return found


if __name__ == "__main__":
    _target, _settings = sys.argv[1], json.loads(sys.argv[2])
    sys.argv[:] = [_target]
    run(lambda: function_solver(_import_target(_target), **_settings))
