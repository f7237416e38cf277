"""Two problems of one's own: `bitwitness check examples/own_problem.py:toposort --python mine.py:order`."""

from graphlib import TopologicalSorter

from bitwitness import Problem, Violation, shapes


def certify_order(order, graph):
    if sorted(order) != list(range(len(graph["adj"]))):
        return Violation("not-a-permutation", "the order must hold each vertex once")
    place = {vertex: index for index, vertex in enumerate(order)}
    for u, targets in enumerate(graph["adj"]):
        for v in targets:
            if place[u] > place[v]:
                return Violation(
                    "backward-arc", f"{v} comes before {u}, which has an arc to it", vertices=[u, v]
                )
    return None


toposort = Problem(
    "toposort",
    summary="the vertices in an order that every arc follows",
    fields={"graph": shapes.graph("dag")},
    answer=shapes.list_of(shapes.vertex("graph")),
    certify=certify_order,
    # Optional beside a certifier: it gives findings and test vectors a right answer.
    reference=lambda graph: list(TopologicalSorter(dict(enumerate(graph["adj"]))).static_order())[::-1],
    max_size=65_537,
)


class PlainMinStack:
    def __init__(self):
        self.items = []

    def push(self, value):
        self.items.append(value)

    def pop(self):
        return self.items.pop() if self.items else None

    def least(self):
        return min(self.items, default=None)


number = shapes.integer(0, 1000)
min_stack = Problem(
    "min-stack",
    summary="a stack that knows its least item",
    fields={
        "ops": shapes.ops(
            push=shapes.op(number),
            pop=shapes.op(result=shapes.nullable(number)),
            least=shapes.op(result=shapes.nullable(number)),
        )
    },
    reference=PlainMinStack,
)
