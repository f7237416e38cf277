"""The bits that a textbook solution in 32-bit arrays takes, by counting its entries. Nothing is run.

No array has spare room, so a real program takes at least this. docs/theorems.md names the arrays.
"""

from bitwitness.catalog.problems import PROBLEMS
from bitwitness.model.signature import Instance

# For each vertex, number or entry. An isomorphism's vertices are those of one graph.
_WORDS_AN_ITEM = {
    **dict.fromkeys(("bfs", "bfs-forest", "bfs-order", "bfs-events", "bds-hs"), 2),
    **dict.fromkeys(("dfs-order", "dfs-events", "bds-jiang"), 2),
    **dict.fromkeys(("gamma-encode", "gamma-decode", "min-rotation"), 0),
    **dict.fromkeys(("gamma-sort", "gamma-argsort"), 2),
    **dict.fromkeys(("dense-rank", "competitive-rank", "rank-index"), 3),
    **dict.fromkeys(("tree-heights", "tree-center"), 2),
    **dict.fromkeys(("blocks", "outer-cycle"), 4),
    **dict.fromkeys(("rooted-tree-iso", "tree-iso", "forest-iso"), 6),
    **dict.fromkeys(("maximal-outerplanar-iso", "biconnected-outerplanar-iso"), 8),
    "outerplanar-iso": 14,
    "tree-canon": 3,
    "outerplanar-canon": 7,
}


def plain_bits(problem: str, instance: Instance) -> int:
    return 32 * _words(problem, instance)


def _words(problem: str, instance: Instance) -> int:
    signature = PROBLEMS[problem].signature
    if problem in _WORDS_AN_ITEM:
        return _WORDS_AN_ITEM[problem] * signature.size(instance)
    if problem == "rank-select":
        return len(instance["bits"]) // 32 + str(instance["bits"]).count("1")
    if problem == "parens":
        return len(instance["bits"]) + len(instance["bits"]) // 2
    if problem in ("base-array", "choice-dict"):
        return instance["size"] * (1 if problem == "base-array" else 2)
    entries = signature.measures["entries"](instance)
    match problem:
        case "vla":
            return 2 * instance["size"] + signature.measures["content"](instance) // 32
        case "vld":
            return 2 * entries
        case "dynamic-graph":
            return instance["size"] + 2 * entries
        case "ordered-set":
            return 3 * entries
        case "cardinal-tree":
            return len(instance["slots"]) + sum(instance["slots"])
        case "mesh":
            simplices = {tuple(sorted(op[1])) for op in instance["ops"] if op[0] == "insert"}
            return 2 * (instance["dimension"] + 1) * len(simplices)
    raise ValueError(f"no plain layout is known for {problem}")
