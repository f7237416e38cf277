"""For each problem, a small instance with a right answer and a wrong one, worked out from its definition."""

from typing import Any, NamedTuple


class Example(NamedTuple):
    instance: dict[str, Any]
    right: Any
    wrong: Any
    rule: str
    """The rule that the wrong answer breaks."""
    vertices: tuple[int, ...] = ()
    items: tuple[int, ...] = ()


def graph(n: int, edges: str, *, directed: bool = False) -> dict[str, Any]:
    """From edges written as pairs of digits, "01 12". Each list has its entries in the edges' order."""
    adj: list[list[int]] = [[] for _ in range(n)]
    for u, v in (map(int, edge) for edge in edges.split()):
        adj[u].append(v)
        if not directed:
            adj[v].append(u)
    return {"directed": directed, "adj": adj}


def yes(*mapping: int) -> dict[str, Any]:
    return {"isomorphic": True, "mapping": list(mapping)}


# The four visiting orders of this digraph all differ.
_SEARCH = {"graph": graph(6, "01 02 03 14 31 35", directed=True), "source": 0}
# The codes of 5, 1, 5 and 2.
_NUMBERS = {"code": "elias", "bits": "00101" + "1" + "00101" + "010"}
# The path 0-1-2-3-4, with the leaf 5 on vertex 1.
_TREE = graph(6, "01 12 23 34 15")
_HEXAGON = "01 12 23 34 45 50"

EXAMPLES = {
    "bfs": Example(
        _SEARCH, [[0], [3, 1, 2], [4, 5]], [[0], [1, 2, 3], [4]], "missing-vertex", vertices=(5, 3)
    ),
    "bfs-forest": Example(
        {"graph": graph(4, "01 12 30", directed=True), "roots": [1, 2, 3, 0]},
        [[1, None, 0], [2, 1, 1], [3, None, 0], [0, 3, 1]],
        [[1, None, 0], [2, 1, 1], [0, None, 0], [3, None, 0]],
        "wrong-root",
        vertices=(0, 3),
    ),
    "bfs-order": Example(_SEARCH, [0, 1, 2, 3, 4, 5], [0, 1, 2, 3, 5, 4], "out-of-turn", vertices=(5, 4, 1)),
    "dfs-order": Example(_SEARCH, [0, 1, 4, 2, 3, 5], [0, 2, 1, 4, 3, 5], "tie-order", vertices=(2, 0, 1)),
    "dfs-events": Example(
        {"graph": graph(2, "01"), "source": 1},
        [
            ["label", 1],
            ["tree", 1, 0],
            ["label", 0],
            ["nontree", 0, 1],
            ["scan", 0],
            ["retreat", 1, 0],
            ["scan", 1],
        ],
        [["label", 1], ["tree", 1, 0], ["label", 0], ["scan", 0], ["retreat", 1, 0], ["scan", 1]],
        "skipped-edge",
        vertices=(0, 1),
    ),
    "bfs-events": Example(
        {"graph": graph(2, "01"), "source": 1},
        [["label", 1], ["tree", 1, 0], ["label", 0], ["scan", 1], ["nontree", 0, 1], ["scan", 0]],
        [["label", 1], ["tree", 1, 0], ["label", 0], ["nontree", 0, 1], ["scan", 0], ["scan", 1]],
        "out-of-turn",
        vertices=(0, 1),
    ),
    # Jiang's search moves vertex 1 up the stack when it expands 3. Horowitz and Sahni's leaves it in place.
    "bds-jiang": Example(_SEARCH, [0, 3, 5, 1, 4, 2], [0, 3, 5, 2, 1, 4], "out-of-turn", vertices=(2, 3, 1)),
    "bds-hs": Example(_SEARCH, [0, 3, 5, 2, 1, 4], [0, 3, 5, 1, 4, 2], "tie-order", vertices=(1, 0, 2)),
    "gamma-encode": Example(
        {"code": "zero", "values": [0, 6]}, "0" + "100110", "0" + "100011", "wrong-code", items=(1,)
    ),
    "gamma-decode": Example(_NUMBERS, [5, 1, 5, 2], [5, 1, 4, 2], "wrong-value", items=(2,)),
    "gamma-sort": Example(
        _NUMBERS, "1" + "010" + "00101" + "00101", "1" + "010" + "00101", "changed-numbers"
    ),
    "gamma-argsort": Example(_NUMBERS, [1, 3, 0, 2], [1, 3, 2, 0], "unstable", items=(2, 0)),
    "dense-rank": Example(_NUMBERS, [2, 0, 2, 1], [2, 0, 3, 1], "unequal-ranks", items=(0, 2)),
    "competitive-rank": Example(
        {"code": "zero", "bits": "0" + "0" + "11"}, [0, 0, 2], [0, 0, 1], "wrong-rank", items=(2,)
    ),
    "rank-index": Example(
        {**_NUMBERS, "bits": _NUMBERS["bits"] + "1", "ops": [["dense", 5], ["competitive", 5], ["dense", 1]]},
        [2, 3, 0],
        [2, 2, 0],
        "competitive",
        items=(1,),
    ),
    "rank-select": Example(
        {"bits": "001101", "ops": [["rank", 3], ["select", 3], ["select", 4]]},
        [1, 5, None],
        [1, 6, None],
        "select",
        items=(1,),
    ),
    "parens": Example(
        {"bits": "11101000", "ops": [["findclose", 1], ["findopen", 5], ["enclose", 4], ["enclose", 0]]},
        [6, 4, 1, None],
        [6, 4, 2, None],
        "enclose",
        items=(2,),
    ),
    "choice-dict": Example(
        {"size": 9, "ops": [["insert", 8], ["insert", 2], ["iterate"], ["remove", 8], ["choice"]]},
        [None, None, [8, 2], None, 2],
        [None, None, [2, 8], None, 8],
        "choice",
        items=(4,),
    ),
    "base-array": Example(
        {"size": 4, "base": 7, "ops": [["set", 2, 6], ["get", 2], ["get", 3]]},
        [None, 6, 0],
        [None, 6, 6],
        "get",
        items=(2,),
    ),
    "vla": Example(
        {"size": 3, "ops": [["set", 1, "0010"], ["get", 1], ["get", 2]]},
        [None, "0010", ""],
        [None, "10", ""],
        "get",
        items=(1,),
    ),
    "vld": Example(
        {"ops": [["put", "01", ""], ["get", "1"], ["get", "01"], ["delete", "01"], ["get", "01"]]},
        [None, None, "", None, None],
        [None, "", "", None, None],
        "get",
        items=(1,),
    ),
    "dynamic-graph": Example(
        {"size": 5, "ops": [["add", 4, 0], ["add", 4, 2], ["adjacent", 0, 4], ["neighbors", 4]]},
        [None, None, False, [2, 0]],
        [None, None, False, [0, 2]],
        "neighbors",
        items=(3,),
    ),
    "ordered-set": Example(
        {
            "universe": 50,
            "ops": [["insert", 49], ["insert", 7], ["next", 7], ["finger", 49, 0], ["next", 49]],
        },
        [None, None, 49, 7, None],
        [None, None, 7, 7, None],
        "next",
        items=(2,),
    ),
    "cardinal-tree": Example(
        {
            "slots": [0, 3, 1],
            "root": 1,
            "ops": [["attach", 1, 2, 0], ["child", 1, 2], ["detach", 0], ["parent", 0]],
        },
        [None, 0, None, None],
        [None, 0, None, 1],
        "parent",
        items=(3,),
    ),
    "mesh": Example(
        {"dimension": 2, "size": 6, "ops": [["insert", [5, 1, 3]], ["insert", [3, 0, 5]], ["find", [5, 3]]]},
        [None, None, [1, 0]],
        [None, None, [0]],
        "find",
        items=(2,),
    ),
    "rooted-tree-iso": Example(
        {"a": graph(3, "01 12"), "b": graph(3, "02 21"), "root_a": 2, "root_b": 0},
        yes(1, 2, 0),
        yes(0, 2, 1),
        "mapping-root",
        vertices=(2,),
    ),
    # The trees have equal degrees. The fork's arms have 1, 1 and 3 edges in a, and 1, 2 and 2 in b.
    "tree-iso": Example(
        {"a": _TREE, "b": graph(6, "01 12 23 34 25")}, False, True, "false-yes", vertices=(3,)
    ),
    "forest-iso": Example(
        {"a": graph(4, "01 12"), "b": graph(4, "13 32")}, yes(1, 3, 2, 0), False, "false-no"
    ),
    "maximal-outerplanar-iso": Example(
        {"a": graph(4, "01 12 23 30 02"), "b": graph(4, "01 12 23 30 13")},
        yes(1, 2, 3, 0),
        yes(0, 1, 2, 3),
        "mapping-edge",
        vertices=(0, 2),
    ),
    # The chord cuts off a triangle in a, and a square in b.
    "biconnected-outerplanar-iso": Example(
        {"a": graph(6, f"{_HEXAGON} 02"), "b": graph(6, f"{_HEXAGON} 03")},
        False,
        True,
        "false-yes",
        vertices=(0, 5, 4, 3, 2, 1),
    ),
    "outerplanar-iso": Example(
        {"a": graph(4, "01 12 20 23"), "b": graph(4, "01 12 23 31")},
        yes(2, 3, 1, 0),
        yes(2, 3, 1, 3),
        "mapping-repeat",
        vertices=(1, 3),
    ),
    "graph-iso": Example(
        {"a": graph(3, "01 12 20", directed=True), "b": graph(3, "02 21 10", directed=True)},
        yes(0, 2, 1),
        yes(0, 1, 2),
        "mapping-direction",
        vertices=(0, 1),
    ),
    "tree-canon": Example(
        {"graphs": [graph(4, "01 12 23"), graph(4, "01 02 03"), graph(4, "20 03 31")]},
        ["a path", "a star", "a path"],
        ["((()))", "(()()())", "(()(()))"],
        "unequal-forms",
        items=(0, 2),
    ),
    "outerplanar-canon": Example(
        {"graphs": [graph(0, ""), graph(6, "01 12 20 34 45 53"), graph(6, _HEXAGON)]},
        ["", "3 3", "6"],
        ["", "2 2 2 2 2 2", "2 2 2 2 2 2"],
        "equal-forms",
        items=(1, 2),
    ),
    "tree-center": Example({"graph": _TREE}, [2], [1, 2], "not-central", vertices=(1, 4, 2)),
    "tree-heights": Example(
        {"graph": _TREE, "root": 0},
        [[4, 5], [3], [2], [1], [0]],
        [[4], [3], [2, 5], [1], [0]],
        "wrong-height",
        vertices=(5,),
    ),
    "blocks": Example(
        {"graph": graph(5, "01 12 20 23")},
        {"blocks": [[3, 2], [0, 1, 2]], "cuts": [2]},
        {"blocks": [[3, 2], [1, 2]], "cuts": [2]},
        "split-block",
        vertices=(0, 1, 2),
    ),
    "outer-cycle": Example(
        {"graph": graph(4, "02 21 13 30 01")}, [1, 2, 0, 3], [0, 1, 2, 3], "no-such-edge", vertices=(3, 2)
    ),
    "min-rotation": Example({"values": [4, 9, 4, 4, 7]}, 2, 3, "not-least", items=(2, 3)),
}
