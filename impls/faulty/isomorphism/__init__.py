"""Wrong isomorphism tests and steps: invariants taken for proofs, missed symmetries, and plain slips."""

from bitwitness.model.implementation import Implementation


def _fault(name: str, problem: str, rule: str, module: str, fault: str) -> Implementation:
    return Implementation(
        name=f"faulty.{name}",
        problem=problem,
        target=f"faulty.isomorphism.{module}:{name.replace('-', '_')}",
        source=f"wrong on purpose: {fault}",
        time="exponential in the worst case" if module == "general" else "O((n + m) log² n)",
        space="polynomial" if module == "general" else "O((n + m) log n) bits, and the colours",
        breaks=rule if "." in rule else f"{problem}.{rule}",
    )


_ROOTED, _OUTERPLANAR = "rooted-tree-iso", "outerplanar-iso"
_MAXIMAL, _BICONNECTED = "maximal-outerplanar-iso", "biconnected-outerplanar-iso"

IMPLEMENTATIONS = (
    _fault("recursive-numbers", _ROOTED, "crash.RecursionError", "trees", "one call per level"),
    _fault("level-profiles", _ROOTED, "false-yes", "trees", "only the degrees at each depth are compared"),
    _fault("inverse-mapping", _ROOTED, "mapping-edge", "trees", "the mapping goes from b to a"),
    _fault("one-center", "tree-iso", "false-no", "trees", "a second centre is not tried"),
    _fault("short-colors", "tree-iso", "false-yes", "trees", "32-bit colours"),
    _fault("set-of-trees", "forest-iso", "false-yes", "trees", "equal trees are not counted"),
    _fault("missed-reflection", _MAXIMAL, "false-no", "outerplanar", "the cycle is read one way only"),
    _fault("degree-sequences", _BICONNECTED, "false-yes", "outerplanar", "degrees stand for the chords"),
    _fault("literal-theorem-32", _OUTERPLANAR, "false-no", "theorem_32", "Theorem 32 as printed"),
    _fault(
        "unordered-attachments", _OUTERPLANAR, "false-yes", "outerplanar", "a block's subtrees are sorted"
    ),
    _fault("merged-edges", "graph-iso", "false-yes", "general", "parallel edges count as one"),
    _fault("skipped-loops", "graph-iso", "false-yes", "general", "loops are counted but not placed"),
    _fault("undirected-arcs", "graph-iso", "false-yes", "general", "arcs lose their direction"),
    _fault("refinement-only", "graph-iso", "false-yes", "general", "no backtracking follows refinement"),
    _fault("lone-center", "tree-center", "missing-vertex", "steps", "a second centre is removed"),
    _fault("depths-for-heights", "tree-heights", "wrong-height", "steps", "levels go by depth"),
    _fault("root-as-cut", "blocks", "false-cut", "steps", "a search's root needs no second child"),
    _fault("greedy-cycle", "outer-cycle", "no-such-edge", "steps", "the walk goes by least degree"),
    _fault("first-minimum", "min-rotation", "not-least", "steps", "ties for the least value go to the first"),
)
