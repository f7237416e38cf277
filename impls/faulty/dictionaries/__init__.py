"""Wrong dictionaries and applications: lost lengths, narrow fields, and state that outlives a deletion."""

from bitwitness.impls.faulty.declaring import fault

_APPLICATIONS = "faulty.dictionaries.applications"
_STRINGS = "faulty.dictionaries.strings"

IMPLEMENTATIONS = (
    fault(f"{_STRINGS}:six_bit_lengths", "vla.get", "a length of 64 wraps to 0"),
    fault(f"{_STRINGS}:stale_tail", "vla.get", "old bits return when a string shrinks and grows"),
    fault(f"{_STRINGS}:short_pool_offsets", "vla.get", "14-bit offsets into a pool of strings"),
    fault(f"{_STRINGS}:integer_keys", "vld.get", "keys are integers without their length"),
    fault(f"{_STRINGS}:lost_length_marker", "vld.get", "a 64-bit key loses the 1 that marks its length"),
    fault(f"{_STRINGS}:cut_probe_chain", "vld.get", "a deletion cuts a probe chain"),
    fault(f"{_STRINGS}:revived_on_growth", "vld.get", "deleted entries return when a large table grows"),
    fault(f"{_STRINGS}:lost_on_shrinking", "vld.get", "an entry is lost when a large table shrinks"),
    fault(f"{_APPLICATIONS}:unlinked_first_arc", "dynamic-graph.neighbors", "a first arc is not linked"),
    fault(f"{_APPLICATIONS}:stale_head", "dynamic-graph.neighbors", "a list's head outlives its last arc"),
    fault(f"{_APPLICATIONS}:readded_to_front", "dynamic-graph.neighbors", "adding a present arc moves it"),
    fault(f"{_APPLICATIONS}:short_differences", "dynamic-graph.neighbors", "16-bit differences"),
    fault(f"{_APPLICATIONS}:swapped_out", "dynamic-graph.neighbors", "a deletion reorders a long list"),
    fault(f"{_APPLICATIONS}:summed_gaps", "ordered-set.next", "two 32-bit gaps overflow when they merge"),
    fault(f"{_APPLICATIONS}:forward_finger", "ordered-set.finger", "a finger search only goes right"),
    fault(f"{_APPLICATIONS}:wrapping_successor", "ordered-set.next", "x + 1 wraps at 2^64"),
    fault(f"{_APPLICATIONS}:stale_parent", "cardinal-tree.parent", "a detached node keeps its parent"),
    fault(f"{_APPLICATIONS}:byte_slots", "cardinal-tree.child", "8-bit slot numbers"),
    fault(f"{_APPLICATIONS}:zero_for_no_vertex", "mesh.find", "0 stands for no vertex"),
    fault(f"{_APPLICATIONS}:rotated_faces", "mesh.find", "a face's corners are rotated, not sorted"),
)
