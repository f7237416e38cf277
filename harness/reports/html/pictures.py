"""Chooses a finding's picture from the shapes of its instance and answer. The answer may be any JSON."""

from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.engine.results import Finding
from bitwitness.model import shapes
from bitwitness.model.bits import Bits
from bitwitness.model.errors import brief
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance
from bitwitness.reports.html import culprits, strips
from bitwitness.reports.html.drawings import Drawing, draw
from bitwitness.reports.html.strips import Strip, TraceRow

_BITS_WINDOW = 40


@dataclass
class Picture:
    drawings: list[Drawing] = field(default_factory=list)
    strips: list[Strip] = field(default_factory=list)
    trace: list[TraceRow] = field(default_factory=list)
    legend: str = ""


def picture(finding: Finding) -> Picture:
    signature = PROBLEMS[finding.problem].signature
    instance = signature.load(finding.instance)
    answers = {"a right answer": finding.expected}
    if finding.rule.startswith(f"{finding.problem}.") and _is_well_typed(signature.answer, finding.answer):
        answers = {"its answer": finding.answer} | answers
    if "ops" in instance:
        return _trace(finding, instance)
    if "a" in instance:
        return _pair(finding, instance, answers)
    if "graph" in instance:
        return _search(finding, instance, answers)
    return _sequence(finding, instance, answers)


def _is_well_typed(shape: shapes.Shape, answer: Any) -> bool:
    try:
        shape.load(answer)
    except shapes.ShapeError:
        return False
    return True


def _search(finding: Finding, instance: Instance, answers: dict[str, Any]) -> Picture:
    graph: Graph = instance["graph"]
    shape = PROBLEMS[finding.problem].signature.answer
    start = instance.get("source", instance.get("root", next(iter(instance.get("roots", ())), None)))
    marked = culprits.named_vertices(finding.message) if "its answer" in answers else []
    legend = ["Red marks what the sentence names."] * bool(marked) + ["A double ring is the start."] * (
        start is not None
    )
    drawn = Picture(legend=" ".join(legend))
    overlays = {caption: _overlay(shape, answer) for caption, answer in answers.items()}
    focus = marked + _placed_differently(*overlays.values())
    for caption, (layers, badges) in overlays.items():
        own = marked if caption == "its answer" else []
        drawn.drawings.append(
            draw(graph, caption, start=start, marked=own, layers=layers, badges=badges, focus=focus)
        )
    if isinstance(shape, shapes.ListOf):
        place = strips.first_difference(*answers.values()) if len(answers) == 2 else 0
        drawn.strips = [
            strips.strip(caption, [(_words(item), "") for item in answer or ()], [place][: len(answers) - 1])
            for caption, answer in answers.items()
        ]
    return drawn


def _placed_differently(*overlays: tuple[dict[int, int] | None, dict[int, str]]) -> list[int]:
    """A few vertices that a partial drawing must include, though the sentence may not name them."""
    given, right = (layers or badges for layers, badges in (overlays[0], overlays[-1]))
    return list(islice((v for v in right if given.get(v) != right[v]), 2))


def _words(item: Any) -> str:
    return (
        " ".join(map(str, item[:3]))
        if isinstance(item, list) and item and isinstance(item[0], str)
        else brief(item)
    )


def _overlay(shape: shapes.Shape, answer: Any) -> tuple[dict[int, int] | None, dict[int, str]]:
    """The level of each vertex, if the answer has levels, and a word to put beside it."""
    badges: dict[int, str] = {}

    def add(vertex: int, word: str) -> None:
        if len(badges.get(vertex, "")) < 12:
            badges[vertex] = f"{badges[vertex]},{word}" if vertex in badges else word

    match shape:
        case _ if answer is None:
            pass
        case shapes.ListOf(shapes.ListOf()):
            times = [vertex for layer in answer for vertex in layer]
            levels = {vertex: level for level, layer in enumerate(answer) for vertex in layer}
            repeated = {v: "twice" for v in levels if len(times) > len(levels) and times.count(v) > 1}
            return levels, repeated
        case shapes.ListOf(shapes.Row()):
            for vertex, parent, _ in answer:
                add(vertex, "root" if parent is None else f"↑{brief(parent)}")
            return {vertex: max(-1, min(depth, 10**9)) for vertex, _, depth in answer}, badges
        case shapes.ListOf(shapes.Tagged()):
            for place, event in enumerate(event for event in answer if event[0] == "label"):
                add(event[1], f"#{place}")
        case shapes.ListOf():
            for place, vertex in enumerate(answer):
                add(vertex, f"#{place}")
        case shapes.Record():
            for number, block in enumerate(answer["blocks"]):
                for vertex in block:
                    add(vertex, f"B{number}")
            for vertex in answer["cuts"]:
                add(vertex, "cut")
    return None, badges


def _pair(finding: Finding, instance: Instance, answers: dict[str, Any]) -> Picture:
    graphs: dict[str, Graph] = {name: instance[name] for name in ("a", "b")}
    palette = sorted({color for graph in graphs.values() for color in graph.colors or [0]} | {0})
    if any(graph.colors for graph in graphs.values()) and all(
        graph.colors and 0 not in graph.colors for graph in graphs.values()
    ):
        palette.remove(0)
    owner, mapping = next(
        (
            (name, answer["mapping"])
            for name, answer in answers.items()
            if isinstance(answer, dict) and answer.get("mapping")
        ),
        ("", []),
    )
    badges = {"a": {v: f"→{brief(image)}" for v, image in enumerate(mapping)}, "b": {}}
    # A sentence about the candidate's mapping starts from a's vertices.
    named = culprits.named_vertices(finding.message) if owner == "its answer" else []
    marked = {"a": named, "b": [mapping[v] for v in named if v < len(mapping) and mapping[v] >= 0]}
    legend = [f"Arrows beside a's vertices are the mapping of {owner}."] * bool(mapping)
    legend += ["c is a vertex's colour."] * (len(palette) > 1) + ["A double ring is the root."] * (
        "root_a" in instance
    )
    return Picture(
        [
            draw(
                graph,
                f"graph {name}",
                start=instance.get(f"root_{name}"),
                marked=marked[name],
                badges=badges[name],
                palette=palette,
            )
            for name, graph in graphs.items()
        ],
        legend=" ".join(legend),
    )


def _sequence(finding: Finding, instance: Instance, answers: dict[str, Any]) -> Picture:
    def items(value: Any) -> list[tuple[str, str]]:
        if isinstance(value, str | Bits) and "code" in instance:
            return strips.code_items(instance["code"], str(value))
        return [(brief(item), "") for item in (value if isinstance(value, list) else [value])]

    rows = {caption: items(answer) for caption, answer in answers.items()}
    differing = [strips.first_difference(*rows.values())] if len(rows) == 2 else []
    named = culprits.named_items(finding.message) if differing else []
    given = [
        strips.strip(f"{instance['code']} code" if "code" in instance else name, items(value), named)
        for name, value in instance.items()
        if name != "code"
    ]
    return Picture(strips=[*given, *(strips.strip(caption, row, differing) for caption, row in rows.items())])


def _trace(finding: Finding, instance: Instance) -> Picture:
    ops = instance["ops"]
    named = culprits.named_items(finding.message) if finding.rule.startswith(f"{finding.problem}.") else []
    failing = next((index for index in named if index < len(ops)), None)
    drawn = Picture(trace=strips.trace_rows(ops, finding.answer, finding.expected, failing))
    parameters = {name: value for name, value in instance.items() if name != "ops"}
    for name, value in parameters.items():
        if isinstance(value, Bits):
            places = (
                [argument for argument in ops[failing][1:] if type(argument) is int]
                if failing is not None
                else []
            )
            drawn.strips.append(strips.strip(name, [(bit, "") for bit in str(value)], places, _BITS_WINDOW))
    drawn.legend = "; ".join(
        f"{name}: {brief(value)}" for name, value in parameters.items() if not isinstance(value, Bits)
    )
    return drawn
