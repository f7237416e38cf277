"""Wrong isomorphism tests and steps: invariants taken for proofs, missed symmetries, and plain slips."""

from bitwitness.impls.faulty.declaring import fault

_GENERAL = "faulty.isomorphism.general"
_OUTERPLANAR = "faulty.isomorphism.outerplanar"
_STEPS = "faulty.isomorphism.steps"
_THEOREM_32 = "faulty.isomorphism.theorem_32"
_TREES = "faulty.isomorphism.trees"

IMPLEMENTATIONS = (
    fault(
        f"{_TREES}:recursive_numbers", "crash.RecursionError", "one call per level", problem="rooted-tree-iso"
    ),
    fault(
        f"{_TREES}:level_profiles", "rooted-tree-iso.false-yes", "only the degrees at each depth are compared"
    ),
    fault(f"{_TREES}:summed_children", "rooted-tree-iso.false-yes", "children's numbers are added up"),
    fault(f"{_TREES}:nibble_counts", "rooted-tree-iso.false-yes", "equal children are counted in 4 bits"),
    fault(f"{_TREES}:inverse_mapping", "rooted-tree-iso.mapping-edge", "the mapping goes from b to a"),
    fault(f"{_TREES}:one_center", "tree-iso.false-no", "a second centre is not tried"),
    fault(f"{_TREES}:short_colors", "tree-iso.false-yes", "32-bit colours"),
    fault(f"{_TREES}:byte_color_ranks", "tree-iso.false-yes", "8-bit ranks of colours"),
    fault(f"{_TREES}:set_of_trees", "forest-iso.false-yes", "equal trees are not counted"),
    fault(
        f"{_OUTERPLANAR}:missed_reflection",
        "maximal-outerplanar-iso.false-no",
        "the cycle is read one way only",
    ),
    fault(
        f"{_OUTERPLANAR}:degree_sequences",
        "biconnected-outerplanar-iso.false-yes",
        "degrees stand for the chords",
    ),
    fault(f"{_THEOREM_32}:literal_theorem_32", "outerplanar-iso.false-no", "Theorem 32 as printed"),
    fault(
        f"{_OUTERPLANAR}:unordered_attachments", "outerplanar-iso.false-yes", "a block's subtrees are sorted"
    ),
    fault(f"{_GENERAL}:merged_edges", "graph-iso.false-yes", "parallel edges count as one"),
    fault(f"{_GENERAL}:skipped_loops", "graph-iso.false-yes", "loops are counted but not placed"),
    fault(f"{_GENERAL}:undirected_arcs", "graph-iso.false-yes", "arcs lose their direction"),
    fault(f"{_GENERAL}:refinement_only", "graph-iso.false-yes", "no backtracking follows refinement"),
    fault(f"{_GENERAL}:one_fixed_vertex", "graph-iso.false-yes", "backtracking stops after one level"),
    fault(f"{_STEPS}:lone_center", "tree-center.missing-vertex", "a second centre is removed"),
    fault(f"{_STEPS}:depths_for_heights", "tree-heights.wrong-height", "levels go by depth"),
    fault(f"{_STEPS}:root_as_cut", "blocks.false-cut", "a search's root needs no second child"),
    fault(f"{_STEPS}:greedy_cycle", "outer-cycle.no-such-edge", "the walk goes by least degree"),
    fault(f"{_STEPS}:first_minimum", "min-rotation.not-least", "ties for the least value go to the first"),
)
