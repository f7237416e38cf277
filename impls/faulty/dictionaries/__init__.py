"""Wrong dictionaries and applications: lost lengths, narrow fields, and state that outlives a deletion."""

from bitwitness.impls.faulty.dictionaries.mutants import MUTANTS
from bitwitness.impls.faulty.support.declaring import fault

IMPLEMENTATIONS = (
    fault("faulty.dictionaries.strings:six_bit_lengths", "vla.get", "a length of 64 wraps to 0"),
    fault(
        "faulty.dictionaries.strings:stale_tail", "vla.get", "old bits return when a string shrinks and grows"
    ),
    fault(
        "faulty.dictionaries.strings:short_pool_offsets", "vla.get", "14-bit offsets into a pool of strings"
    ),
    fault("faulty.dictionaries.strings:integer_keys", "vld.get", "keys are integers without their length"),
    fault(
        "faulty.dictionaries.strings:lost_length_marker",
        "vld.get",
        "a 64-bit key loses the 1 that marks its length",
    ),
    fault("faulty.dictionaries.strings:cut_probe_chain", "vld.get", "a deletion cuts a probe chain"),
    fault(
        "faulty.dictionaries.strings:revived_on_growth",
        "vld.get",
        "deleted entries return when a large table grows",
    ),
    fault(
        "faulty.dictionaries.strings:lost_on_shrinking",
        "vld.get",
        "an entry is lost when a large table shrinks",
    ),
    fault(
        "faulty.dictionaries.applications:unlinked_first_arc",
        "dynamic-graph.neighbors",
        "a first arc is not linked",
    ),
    fault(
        "faulty.dictionaries.applications:stale_head",
        "dynamic-graph.neighbors",
        "a list's head outlives its last arc",
    ),
    fault(
        "faulty.dictionaries.applications:readded_to_front",
        "dynamic-graph.neighbors",
        "adding a present arc moves it",
    ),
    fault(
        "faulty.dictionaries.applications:short_differences", "dynamic-graph.neighbors", "16-bit differences"
    ),
    fault(
        "faulty.dictionaries.applications:swapped_out",
        "dynamic-graph.neighbors",
        "a deletion reorders a long list",
    ),
    fault(
        "faulty.dictionaries.applications:summed_gaps",
        "ordered-set.next",
        "two 32-bit gaps overflow when they merge",
    ),
    fault(
        "faulty.dictionaries.applications:forward_finger",
        "ordered-set.finger",
        "a finger search only goes right",
    ),
    fault("faulty.dictionaries.applications:wrapping_successor", "ordered-set.next", "x + 1 wraps at 2^64"),
    fault(
        "faulty.dictionaries.applications:stale_parent",
        "cardinal-tree.parent",
        "a detached node keeps its parent",
    ),
    fault("faulty.dictionaries.applications:byte_slots", "cardinal-tree.child", "8-bit slot numbers"),
    fault("faulty.dictionaries.applications:zero_for_no_vertex", "mesh.find", "0 stands for no vertex"),
    fault(
        "faulty.dictionaries.applications:rotated_faces",
        "mesh.find",
        "a face's corners are rotated, not sorted",
    ),
    *MUTANTS,
)
