"""Imports a user's function, and calls it with an instance in the form that it wants."""

from __future__ import annotations

import os
import sys
from functools import lru_cache
from typing import Any, Callable

from . import CONSTANTS, MEASURE, METHODS, PRESENTATION
from .serving import CannotStart, Solver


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


def function_solver(
    function: Any,
    fields: list[str],
    graph_fields: list[str],
    graph_as: str,
    trace: dict[str, Any] | None = None,
) -> Solver:
    """Call `function` with an instance's fields as keywords. For a `trace` of ops, it may be a class."""
    import inspect

    from .structures import as_function, op_methods

    target = function
    methods = None if trace is None else op_methods(function, trace)
    if trace is not None and methods is not None:
        function = as_function(function, fields, trace)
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

    @lru_cache(maxsize=None)
    def measurer() -> Any:
        from .measuring import Measurer  # Only `profile` should wait for its imports.

        return Measurer(function)

    def solve(problem: str, instance: Any, control: dict[str, Any]) -> Any:
        if METHODS in control:
            return methods
        if CONSTANTS in control:
            from .constants import constants_in

            return constants_in(target)
        for field in graph_fields:
            graphs = instance[field]
            instance[field] = list(map(convert, graphs)) if isinstance(graphs, list) else convert(graphs)
        if PRESENTATION in control:
            instance[PRESENTATION] = control[PRESENTATION]
        if MEASURE not in control:
            return function(**instance)
        return measurer().measure(instance, control)

    return solve


def import_target(target: str) -> Any:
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
