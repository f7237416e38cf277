"""Wrong isomorphism tests and steps: invariants taken for proofs, missed symmetries, and plain slips."""

from bitwitness.impls.faulty.isomorphism.mutants import MUTANTS
from bitwitness.impls.faulty.support.declaring import fault

IMPLEMENTATIONS = (
    fault(
        "faulty.isomorphism.trees:recursive_numbers",
        "crash.RecursionError",
        "one call per level",
        problem="rooted-tree-iso",
    ),
    fault(
        "faulty.isomorphism.trees:level_profiles",
        "rooted-tree-iso.false-yes",
        "only the degrees at each depth are compared",
    ),
    fault(
        "faulty.isomorphism.trees:summed_children",
        "rooted-tree-iso.false-yes",
        "children's numbers are added up",
    ),
    fault(
        "faulty.isomorphism.trees:nibble_counts",
        "rooted-tree-iso.false-yes",
        "equal children are counted in 4 bits",
    ),
    fault(
        "faulty.isomorphism.trees:inverse_mapping",
        "rooted-tree-iso.mapping-edge",
        "the mapping goes from b to a",
    ),
    fault("faulty.isomorphism.trees:one_center", "tree-iso.false-no", "a second centre is not tried"),
    fault("faulty.isomorphism.trees:short_colors", "tree-iso.false-yes", "32-bit colours"),
    fault("faulty.isomorphism.trees:byte_color_ranks", "tree-iso.false-yes", "8-bit ranks of colours"),
    fault("faulty.isomorphism.trees:set_of_trees", "forest-iso.false-yes", "equal trees are not counted"),
    fault(
        "faulty.isomorphism.outerplanar:missed_reflection",
        "maximal-outerplanar-iso.false-no",
        "the cycle is read one way only",
    ),
    fault(
        "faulty.isomorphism.outerplanar:degree_sequences",
        "biconnected-outerplanar-iso.false-yes",
        "degrees stand for the chords",
    ),
    fault(
        "faulty.isomorphism.theorem_32:literal_theorem_32",
        "outerplanar-iso.false-no",
        "Theorem 32 as printed",
    ),
    fault(
        "faulty.isomorphism.outerplanar:unordered_attachments",
        "outerplanar-iso.false-yes",
        "a block's subtrees are sorted",
    ),
    fault("faulty.isomorphism.general:merged_edges", "graph-iso.false-yes", "parallel edges count as one"),
    fault(
        "faulty.isomorphism.general:skipped_loops", "graph-iso.false-yes", "loops are counted but not placed"
    ),
    fault("faulty.isomorphism.general:undirected_arcs", "graph-iso.false-yes", "arcs lose their direction"),
    fault(
        "faulty.isomorphism.general:refinement_only",
        "graph-iso.false-yes",
        "no backtracking follows refinement",
    ),
    fault(
        "faulty.isomorphism.general:one_fixed_vertex",
        "graph-iso.false-yes",
        "backtracking stops after one level",
    ),
    fault(
        "faulty.isomorphism.forms:first_center", "tree-canon.unequal-forms", "a second centre is not tried"
    ),
    fault(
        "faulty.isomorphism.forms:private_numbers", "tree-canon.equal-forms", "each tree has its own numbers"
    ),
    fault("faulty.isomorphism.forms:byte_classes", "tree-canon.equal-forms", "8-bit numbers for the classes"),
    fault("faulty.isomorphism.forms:cut_forms", "tree-canon.equal-forms", "a long form is cut short"),
    fault(
        "faulty.isomorphism.forms:refinement_hashes",
        "outerplanar-canon.equal-forms",
        "colour refinement is trusted",
    ),
    fault(
        "faulty.isomorphism.forms:unsorted_components",
        "outerplanar-canon.unequal-forms",
        "components go by label",
    ),
    fault(
        "faulty.isomorphism.forms:lost_isolated",
        "outerplanar-canon.equal-forms",
        "isolated vertices are left out",
    ),
    fault("faulty.isomorphism.steps:lone_center", "tree-center.missing-vertex", "a second centre is removed"),
    fault("faulty.isomorphism.steps:depths_for_heights", "tree-heights.wrong-height", "levels go by depth"),
    fault(
        "faulty.isomorphism.steps:root_as_cut", "blocks.false-cut", "a search's root needs no second child"
    ),
    fault(
        "faulty.isomorphism.steps:greedy_cycle", "outer-cycle.no-such-edge", "the walk goes by least degree"
    ),
    fault(
        "faulty.isomorphism.steps:first_minimum",
        "min-rotation.not-least",
        "ties for the least value go to the first",
    ),
    *MUTANTS,
)
