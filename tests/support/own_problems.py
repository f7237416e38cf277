"""Users' problems with every shape, under field names that the built-in problems use for other things."""

from bitwitness import Problem, shapes

DIGIT = shapes.integer(0, 9)


def nested_total(a, ops, roots, code):
    return sum(x * len(bits) for x, _, bits in a if x is not None) + ops + sum(map(sum, roots)) + len(code)


nested = Problem(
    "nested",
    fields={
        "a": shapes.list_of(
            shapes.row(shapes.nullable(shapes.integer(-5, 5)), shapes.boolean(), shapes.bits())
        ),
        "ops": DIGIT,
        "roots": shapes.list_of(shapes.list_of(DIGIT)),
        "code": shapes.choice("short", "longer"),
    },
    answer=shapes.integer(),
    reference=nested_total,
    max_size=70,
)


def range_sums(values, ranges):
    return [sum(values[start:stop]) for start, stop in ranges]


ranges = Problem(
    "ranges",
    fields={
        "values": shapes.list_of(shapes.integer()),
        "ranges": shapes.list_of(shapes.row(shapes.index("values"), shapes.index("values", past_end=True))),
    },
    answer=shapes.list_of(shapes.integer()),
    reference=range_sums,
    max_size=70,
)


def heavier_neighbours(tree, start, weights):
    return sorted(v for v in tree["adj"][start] if weights[v] > weights[start])


weighted = Problem(
    "weighted",
    fields={"tree": shapes.graph("tree"), "start": shapes.vertex("tree"), "weights": shapes.list_of(DIGIT)},
    answer=shapes.list_of(shapes.vertex("tree")),
    reference=heavier_neighbours,
    valid=lambda tree, start, weights: len(weights) == len(tree["adj"]),
    max_size=70,
)


def larger_graph(left, right):
    return left if len(left["adj"]) >= len(right["adj"]) else right


pair = Problem(
    "pair",
    fields={"left": shapes.graph(), "right": shapes.graph("connected")},
    answer=shapes.graph(),
    reference=larger_graph,
    max_size=70,
)


def greatest_divisor(x, y):
    return greatest_divisor(y, x % y) if y else x


numbers = Problem(
    "numbers",
    fields={"x": shapes.integer(0, 2**40), "y": shapes.integer(1, 2**40)},
    answer=shapes.integer(),
    reference=greatest_divisor,
)


class Groups:
    def __init__(self, size):
        self.group = list(range(size))

    def union(self, x, y):
        old, new = self.group[x], self.group[y]
        self.group = [new if each == old else each for each in self.group]
        return self

    def same(self, x, y):
        return self.group[x] == self.group[y]


def run_groups(size, ops, kind=Groups):
    groups = kind(size)
    return [
        getattr(groups, name)(x, y) if name == "same" else groups.union(x, y) and None for name, x, y in ops
    ]


MEMBER = shapes.index("size")
union_find = Problem(
    "union-find",
    fields={
        "size": shapes.integer(0, 100),
        "ops": shapes.ops(
            union=shapes.op(MEMBER, MEMBER), same=shapes.op(MEMBER, MEMBER, result=shapes.boolean())
        ),
    },
    reference=Groups,
    max_size=70,
)

SOLVED = {
    nested: nested_total,
    ranges: range_sums,
    weighted: heavier_neighbours,
    pair: larger_graph,
    numbers: greatest_divisor,
    union_find: run_groups,
}
