"""Chooses a finding's picture from the shapes of its instance and answer. The answer may be any JSON."""

from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from bitwitness.catalog.problem import Problem
from bitwitness.catalog.user_code import UserFunction
from bitwitness.engine.results import Finding
from bitwitness.model import jsontext, shapes
from bitwitness.model.bits import Bits
from bitwitness.model.derived.values import parts, present
from bitwitness.model.errors import ProblemError, brief
from bitwitness.model.graph import Graph
from bitwitness.model.signature import Instance, Signature
from bitwitness.reports.html import strips
from bitwitness.reports.html.drawings import Drawing, draw
from bitwitness.reports.html.overlays import Overlay, in_one_spelling, overlay
from bitwitness.reports.html.strips import Strip, TraceRow

_BITS_WINDOW = 40
_MOST_GRAPHS = 4
_LONGEST_TEXT = 4_000
_GIVEN, _RIGHT = "its answer", "a right answer"


@dataclass
class Picture:
    drawings: list[Drawing] = field(default_factory=list)
    strips: list[Strip] = field(default_factory=list)
    trace: list[TraceRow] = field(default_factory=list)
    texts: dict[str, list[str]] = field(default_factory=dict)
    """The lines of a problem's own picture, by caption."""
    legend: str = ""


def picture(problem: Problem, finding: Finding) -> Picture:
    signature = problem.under(finding.variant).signature
    instance = signature.load(finding.instance)
    answers = {_RIGHT: finding.expected} if finding.has_expected else {}
    if finding.is_wrong_answer and _is_well_typed(signature.answer, finding.answer):
        answers = {_GIVEN: finding.answer} | answers
    graphs = signature.fields.named(shapes.GraphShape)
    lists = [name for name, shape in signature.fields.fields.items() if shapes.is_graph_list(shape)]
    if isinstance(signature.answer, shapes.Results):
        drawn = _trace(signature, finding, instance, signature.answer.of)
    elif lists:
        drawn = _graph_list(finding, instance[lists[0]], answers)
    elif len(graphs) == 1:
        drawn = _one_graph(signature, finding, instance, graphs[0], answers)
    elif graphs:
        drawn = _several_graphs(signature, finding, instance, graphs, answers)
    else:
        drawn = _sequence(signature, finding, instance, answers)
    if problem.picture is not None:
        _add_own(drawn, problem.picture, instance, answers)
    return drawn


def _is_well_typed(shape: shapes.Shape, answer: Any) -> bool:
    try:
        shape.load(answer)
    except shapes.ShapeError:
        return False
    return True


def _add_own(drawn: Picture, own: UserFunction, instance: Instance, answers: dict[str, Any]) -> None:
    for caption, answer in answers.items():
        try:
            shown = own.call(instance, jsontext.exchange_form(answer))
        except ProblemError as error:
            # A picture is not worth losing the report for.
            shown = str(error)
        if isinstance(shown, Graph):
            drawn.drawings.append(draw(shown, f"the problem's picture of {caption}"))
        else:
            drawn.texts[caption] = str(shown)[:_LONGEST_TEXT].splitlines()


def _start(signature: Signature, instance: Instance, graph: str) -> int | None:
    """The first vertex of that graph which another field names."""
    for name, shape in signature.fields.fields.items():
        if isinstance(shape, shapes.Vertex) and shape.of == graph:
            return int(instance[name])
        if isinstance(shape, shapes.VertexOrder) and shape.item.of == graph and instance[name]:
            return int(instance[name][0])
    return None


def _one_graph(
    signature: Signature, finding: Finding, instance: Instance, name: str, answers: dict[str, Any]
) -> Picture:
    graph: Graph = instance[name]
    start = _start(signature, instance, name)
    marked = [v for v in finding.vertices if 0 <= v < graph.n] if _GIVEN in answers else []
    legend = ["Red marks what the sentence names."] if marked else []
    legend += [] if start is None else ["A double ring is the start."]
    drawn = Picture(legend=" ".join(legend))
    overlays = {caption: overlay(signature.answer, answer, start) for caption, answer in answers.items()}
    overlays = overlays or {"the graph": Overlay()}
    focus = marked + _placed_differently(*overlays.values())
    for caption, (layers, badges) in overlays.items():
        own = marked if caption == _GIVEN else []
        drawn.drawings.append(
            draw(graph, caption, start=start, marked=own, layers=layers, badges=badges, focus=focus)
        )
    if isinstance(signature.answer, shapes.ListOf):
        compared = [in_one_spelling(signature.answer, answer, start) for answer in answers.values()]
        differing = [strips.first_difference(*compared)] if len(answers) == 2 else []
        drawn.strips = [
            strips.strip(caption, [(_words(item), "") for item in answer or ()], differing)
            for caption, answer in answers.items()
        ]
    return drawn


def _placed_differently(*overlays: Overlay) -> list[int]:
    """A few vertices that a partial drawing must include, though the sentence may not name them."""
    given, right = (layers or badges for layers, badges in (overlays[0], overlays[-1]))
    return list(islice((v for v in right if given.get(v) != right[v]), 2))


def _words(item: Any) -> str:
    is_event = isinstance(item, list) and item and isinstance(item[0], str)
    return " ".join(map(str, item[:3])) if is_event else brief(item)


def _several_graphs(
    signature: Signature, finding: Finding, instance: Instance, names: list[str], answers: dict[str, Any]
) -> Picture:
    """With the first answer that maps the first graph's vertices to the second's, if one does."""
    colors = {color for name in names for color in instance[name].colors or [0]}
    mappings = {caption: _mapping(signature.answer, answer, names[1]) for caption, answer in answers.items()}
    owner, mapping = next(((caption, found) for caption, found in mappings.items() if found), ("", []))
    culprits = [v for v in finding.vertices if v >= 0] if owner != _RIGHT else []
    marked = {
        names[0]: culprits,
        names[1]: [mapping[v] for v in culprits if v < len(mapping) and mapping[v] >= 0],
    }
    badges = {names[0]: {v: f"→{brief(image)}" for v, image in enumerate(mapping)}}
    starts = {name: _start(signature, instance, name) for name in names}
    legend = [f"Arrows beside {names[0]}'s vertices are the mapping of {owner}."] if mapping else []
    legend += ["c is a vertex's colour."] if len(colors) > 1 else []
    legend += ["A double ring is the root."] if set(starts.values()) != {None} else []
    drawings = [
        draw(
            instance[name],
            f"graph {name}",
            start=starts[name],
            marked=marked.get(name, ()),
            badges=badges.get(name),
            palette=sorted(colors),
        )
        for name in names
    ]
    return Picture(drawings, legend=" ".join(legend))


def _graph_list(finding: Finding, graphs: list[Graph], answers: dict[str, Any]) -> Picture:
    """The graphs that the sentence names, or else the first few, and what each answer says of them."""
    named = [index for index in finding.items if 0 <= index < len(graphs)]
    shown = (named or range(len(graphs)))[:_MOST_GRAPHS]
    palette = sorted({color for index in shown for color in graphs[index].colors or [0]})
    marked = {index: [v for v in finding.vertices if v >= 0] for index in named[:1]}
    return Picture(
        [
            draw(graphs[index], f"graph {index}", marked=marked.get(index, ()), palette=palette)
            for index in shown
        ],
        [
            strips.strip(caption, [(brief(item), "") for item in answer], named)
            for caption, answer in answers.items()
        ],
        legend="c is a vertex's colour." if len(palette) > 1 else "",
    )


def _mapping(shape: shapes.Shape, answer: Any, target: str) -> list[int]:
    """The answer's list of the target graph's vertices."""
    if isinstance(shape, shapes.Formed):
        answer, shape = shape.as_record(answer), shape.form
    lists = (
        part.value
        for part in parts(shape, answer)
        if present(part.shape) == shapes.ListOf(shapes.Vertex(of=target)) and part.value
    )
    return next(lists, [])


def _sequence(signature: Signature, finding: Finding, instance: Instance, answers: dict[str, Any]) -> Picture:
    def items(shape: shapes.Shape, value: Any) -> list[tuple[str, str]]:
        if isinstance(shape, shapes.Codes):
            return strips.code_items(instance[shape.code], str(value), shape.lsb_first)
        return [(brief(item), "") for item in (value if isinstance(value, list) else [value])]

    fields = signature.fields.fields
    rows = {caption: items(signature.answer, answer) for caption, answer in answers.items()}
    differing = [strips.first_difference(*rows.values())] if len(rows) == 2 else []
    # A word, such as the name of a code, is a setting and no sequence.
    words = signature.fields.named(shapes.Choice)
    given = [
        strips.strip(name, items(shape, instance[name]), finding.items if _GIVEN in answers else [])
        for name, shape in fields.items()
        if name not in words
    ]
    return Picture(
        strips=[*given, *(strips.strip(caption, row, differing) for caption, row in rows.items())],
        legend="; ".join(f"{name}: {instance[name]}" for name in words),
    )


def _trace(signature: Signature, finding: Finding, instance: Instance, trace_field: str) -> Picture:
    ops = instance[trace_field]
    failing = next((index for index in finding.items if 0 <= index < len(ops)), None)
    drawn = Picture(trace=strips.trace_rows(ops, finding.answer, finding.expected, failing))
    parameters = {name: value for name, value in instance.items() if name != trace_field}
    places = [] if failing is None else [argument for argument in ops[failing][1:] if type(argument) is int]
    for name, value in parameters.items():
        if isinstance(shape := signature.fields.fields[name], shapes.Codes):
            items = strips.code_items(instance[shape.code], str(value), shape.lsb_first)
            asked = set(map(brief, places))
            marked = [index for index, (_, number) in enumerate(items) if number in asked]
            drawn.strips.append(strips.strip(name, items, marked))
        elif isinstance(value, Bits):
            drawn.strips.append(strips.strip(name, [(bit, "") for bit in str(value)], places, _BITS_WINDOW))
    drawn.legend = "; ".join(
        f"{name}: {brief(value)}" for name, value in parameters.items() if not isinstance(value, Bits)
    )
    return drawn
