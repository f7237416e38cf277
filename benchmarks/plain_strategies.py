"""The baseline's instances: what someone would write with Hypothesis for each problem in a few lines."""

from functools import partial

from hypothesis import strategies as st

from bitwitness.catalog.problems import PROBLEMS

MOST_VERTICES = 30
MOST_INDICES = 300
MOST_LABELS = 10

words = st.text("01", max_size=64)


def graph_of(n, edges, directed=False, colors=None):
    adj = [[] for _ in range(n)]
    for u, v in edges:
        adj[u].append(v)
        if u != v and not directed:
            adj[v].append(u)
    return {"directed": directed, "adj": adj} | ({} if colors is None else {"colors": colors})


def any_edges(draw, n):
    vertex = st.integers(0, n - 1)
    return draw(st.lists(st.tuples(vertex, vertex)))


def simple_edges(draw, n):
    return list({(min(edge), max(edge)): None for edge in any_edges(draw, n) if edge[0] != edge[1]})


def tree_edges(draw, n):
    return [(draw(st.integers(0, v - 1)), v) for v in range(1, n)]


def polygon_edges(draw, n, *, every_chord=False):
    sides, chords = [(0, 1), (1, 2), (2, 0)], []
    for ear in range(3, n):
        u, v = sides.pop(draw(st.integers(0, len(sides) - 1)))
        sides += [(u, ear), (ear, v)]
        chords += [(u, v)] if every_chord or draw(st.booleans()) else []
    return sides + chords


def some_of(edges_of):
    return lambda draw, n: [edge for edge in edges_of(draw, n) if draw(st.integers(0, 4))]


def relabelled(draw, n, edges, directed=False, colors=None):
    name = draw(st.permutations(range(n)))
    renamed = colors and [colors[name.index(v)] for v in range(n)]
    return graph_of(n, [(name[u], name[v]) for u, v in edges], directed, renamed), name


@st.composite
def searches(draw, *, forest=False):
    n = draw(st.integers(1, MOST_VERTICES))
    graph = graph_of(n, any_edges(draw, n), draw(st.booleans()))
    start = {"roots": st.permutations(range(n))} if forest else {"source": st.integers(0, n - 1)}
    return {"graph": graph, **draw(st.fixed_dictionaries(start))}


@st.composite
def singles(draw, edges_of, least=1, *, rooted=False):
    n = draw(st.integers(least, MOST_VERTICES))
    graph, name = relabelled(draw, n, edges_of(draw, n))
    return {"graph": graph} | ({"root": name[0]} if rooted else {})


@st.composite
def pairs(draw, edges_of, least=1, *, rooted=False, may_be_directed=False):
    """A graph beside a relabelled copy of itself, or of another of its size."""
    n = draw(st.integers(least, MOST_VERTICES))
    directed = may_be_directed and draw(st.booleans())
    colorings = st.lists(st.integers(min_value=0), min_size=n, max_size=n)
    edges, colors = edges_of(draw, n), draw(st.none() | colorings)
    a = graph_of(n, edges, directed, colors)
    edges = edges if draw(st.booleans()) else edges_of(draw, n)
    colors = colors and draw(st.just(colors) | colorings)
    b, name = relabelled(draw, n, edges, directed, colors)
    return {"a": a, "b": b} | ({"root_a": 0, "root_b": name[0]} if rooted else {})


def graph_lists(of_pairs):
    return st.lists(of_pairs, max_size=4).map(lambda some: {"graphs": [g for p in some for g in p.values()]})


@st.composite
def sequences(draw, *, encoded=True, may_be_cut=False, queried=False):
    code = draw(st.sampled_from(["elias", "zero"]))
    values = draw(st.lists(st.integers(min_value=int(code == "elias"))))
    if not encoded:
        return {"code": code, "values": values}
    flag = "1" * (code == "zero")
    bits = "".join(f"{flag}{'0' * (x.bit_length() - 1)}{x:b}" if x else "0" for x in values)
    if queried:
        ops = st.tuples(st.sampled_from(["dense", "competitive"]), st.sampled_from(values or [0])).map(list)
        return {"code": code, "bits": bits, "ops": draw(st.lists(ops)) if values else []}
    return {"code": code, "bits": bits + (draw(st.text("01")) if may_be_cut else "")}


@st.composite
def traces(draw, problem, parameters, ops_for):
    """Random ops, less those that the problem forbids at that point."""
    signature, fixed = PROBLEMS[problem].signature, draw(st.fixed_dictionaries(parameters))
    choices = [st.tuples(st.just(name), *arguments).map(list) for name, *arguments in ops_for(**fixed)]
    instance = signature.fields.load({**fixed, "ops": []})
    for op in draw(st.lists(st.one_of(choices))):
        instance["ops"].append(op)
        if not signature.allows(instance):
            instance["ops"].pop()
    return {**fixed, "ops": instance["ops"]}


def below(limit):
    return st.integers(0, max(0, limit - 1))


def on_each(argument, *names):
    return [(name, argument) for name in names]


def corners(count, size):
    return st.lists(below(size), min_size=count, max_size=count, unique=True)


sizes = st.integers(1, MOST_INDICES)
balanced = st.recursive(st.just("10"), lambda inner: st.lists(inner).map(lambda kids: f"1{''.join(kids)}0"))
TRACES = {
    "rank-select": ({"bits": st.text("01")}, lambda bits: on_each(below(len(bits) + 1), "rank", "select")),
    "parens": (
        {"bits": balanced},
        lambda bits: on_each(below(len(bits)), "findclose", "findopen", "enclose"),
    ),
    "choice-dict": (
        {"size": sizes},
        lambda size: [*on_each(below(size), "insert", "remove", "contains"), ("choice",), ("iterate",)],
    ),
    "base-array": (
        {"size": sizes, "base": st.integers(min_value=2)},
        lambda size, base: [("set", below(size), below(base)), ("get", below(size))],
    ),
    "vla": ({"size": sizes}, lambda size: [("set", below(size), words), ("get", below(size))]),
    "vld": ({}, lambda: [("put", words, words), *on_each(words, "get", "delete")]),
    "dynamic-graph": (
        {"size": st.integers(2, MOST_LABELS)},
        lambda size: [
            *((name, below(size), below(size)) for name in ("add", "delete", "adjacent")),
            ("neighbors", below(size)),
        ],
    ),
    "ordered-set": (
        {"universe": sizes | st.integers(1, 1 << 64)},
        lambda universe: [
            *on_each(below(universe), "insert", "delete", "contains", "next"),
            ("finger", below(universe), below(universe)),
        ],
    ),
    "cardinal-tree": (
        {"slots": st.lists(st.integers(1, 4), min_size=2, max_size=MOST_LABELS), "root": st.just(0)},
        lambda slots, root: [
            ("attach", below(len(slots)), below(max(slots)), below(len(slots))),
            ("child", below(len(slots)), below(max(slots))),
            *on_each(below(len(slots)), "detach", "parent"),
        ],
    ),
    "mesh": (
        {"dimension": st.integers(2, 3), "size": st.integers(4, MOST_LABELS)},
        lambda dimension, size: [
            *on_each(corners(dimension + 1, size), "insert", "delete"),
            ("find", corners(dimension, size)),
        ],
    ),
}

STRATEGIES = {
    **dict.fromkeys(
        ("bfs", "bfs-order", "bfs-events", "dfs-order", "dfs-events", "bds-jiang", "bds-hs"), searches()
    ),
    "bfs-forest": searches(forest=True),
    "gamma-encode": sequences(encoded=False),
    "gamma-decode": sequences(may_be_cut=True),
    **dict.fromkeys(("gamma-sort", "gamma-argsort", "dense-rank", "competitive-rank"), sequences()),
    "rank-index": sequences(queried=True),
    **{problem: traces(problem, *parts) for problem, parts in TRACES.items()},
    "rooted-tree-iso": pairs(tree_edges, rooted=True),
    "tree-iso": pairs(tree_edges),
    "forest-iso": pairs(some_of(tree_edges)),
    "maximal-outerplanar-iso": pairs(partial(polygon_edges, every_chord=True), 3),
    "biconnected-outerplanar-iso": pairs(polygon_edges, 3),
    "outerplanar-iso": pairs(some_of(polygon_edges), 3),
    "graph-iso": pairs(any_edges, may_be_directed=True),
    "tree-canon": graph_lists(pairs(tree_edges)),
    "outerplanar-canon": graph_lists(pairs(some_of(polygon_edges), 3)),
    "tree-center": singles(tree_edges),
    "tree-heights": singles(tree_edges, rooted=True),
    "blocks": singles(simple_edges),
    "outer-cycle": singles(polygon_edges, 3),
    "min-rotation": st.fixed_dictionaries({"values": st.lists(st.integers(), min_size=1)}),
}
