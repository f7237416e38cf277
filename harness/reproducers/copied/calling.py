"""What a Python test needs in order to call a candidate as the worker does."""

from __future__ import annotations

import importlib.util
import inspect
import json
import os
import resource
import sys
import threading
import time
from typing import Any


def load_file(path: str) -> Any:
    """The file is looked for from the working folder, and then beside this test."""
    here = os.path.dirname(os.path.abspath(__file__))
    name = os.path.basename(path)
    path = next(filter(os.path.isfile, [path, os.path.join(here, path), os.path.join(here, name)]), path)
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    spec: Any = importlib.util.spec_from_file_location(name[:-3] + "_" * (name[:-3] in sys.modules), path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def as_json(value: Any, most_items: int) -> Any:
    """Turns tuples, sets, generators and NumPy values into lists and numbers."""
    if value is None or isinstance(value, (int, float, str)):
        return value if type(value) is int else json.loads(json.dumps(value))
    for method in ("to_json", "tolist"):
        if hasattr(type(value), method):
            return as_json(getattr(value, method)(), most_items)
    if hasattr(value, "items"):
        return {str(key): as_json(item, most_items) for key, item in value.items()}
    assert not isinstance(value, (bytes, bytearray)), "bytes have no JSON form"
    items = [as_json(item, most_items) for _, item in zip(range(most_items), value)]
    assert len(items) < most_items, "the answer does not end"
    return items


def signature_of(structure: Any) -> Any:
    try:
        return inspect.signature(structure)
    except ValueError:
        return inspect.signature(lambda *in_order: None)


def construct(structure: Any, parameters: dict[str, Any]) -> Any:
    """By name if the constructor takes those names, or else in order, or else with none."""
    for in_order, by_name in (([], parameters), (list(parameters.values()), {})):
        try:
            signature_of(structure).bind(*in_order, **by_name)
        except TypeError:
            continue
        return structure(*in_order, **by_name)
    return structure()


def run_ops(target: Any, queries: list[str], /, ops: list[list[Any]], **parameters: Any) -> Any:
    """A class has a method for each op. A function takes all the ops at once."""
    if not isinstance(target, type) or "ops" in signature_of(target).parameters:
        return target(ops=ops, **parameters)
    built = construct(target, parameters)
    results = ((name, getattr(built, name)(*arguments)) for name, *arguments in ops)
    return (result if name in queries else None for name, result in results)


def watch_memory(most_bytes: int) -> Any:
    """Ends the process once it has used more. Returns a function that looks at once."""

    def peak() -> int:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

    # On Linux, the peak starts at that of the parent process.
    limit = max(most_bytes, peak() + 2**20)

    def look() -> None:
        if peak() > limit:
            print(f"it used more than {most_bytes >> 20} MiB", file=sys.stderr, flush=True)
            os._exit(1)

    def keep_looking() -> None:
        while True:
            look()
            time.sleep(0.02)

    threading.Thread(target=keep_looking, daemon=True).start()
    return look
