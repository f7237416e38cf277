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
        "faulty.dictionaries.graphs:unlinked_first_arc",
        "dynamic-graph.neighbors",
        "a first arc is not linked",
    ),
    fault(
        "faulty.dictionaries.graphs:stale_head",
        "dynamic-graph.neighbors",
        "a list's head outlives its last arc",
    ),
    fault(
        "faulty.dictionaries.graphs:readded_to_front",
        "dynamic-graph.neighbors",
        "adding a present arc moves it",
    ),
    fault("faulty.dictionaries.graphs:short_differences", "dynamic-graph.neighbors", "16-bit differences"),
    fault(
        "faulty.dictionaries.graphs:swapped_out",
        "dynamic-graph.neighbors",
        "a deletion reorders a long list",
    ),
    fault(
        "faulty.dictionaries.graphs:stale_first",
        "dynamic-graph.first",
        "a deleted arc stays the newest",
        includes=["first"],
    ),
    fault(
        "faulty.dictionaries.graphs:stale_cursor",
        "dynamic-graph.next",
        "an arc that was read ahead outlives its deletion",
        includes=["next"],
    ),
    fault(
        "faulty.dictionaries.graphs:zero_ends_list",
        "dynamic-graph.next",
        "vertex 0 ends a list",
        includes=["next"],
    ),
    fault(
        "faulty.dictionaries.sets:summed_gaps",
        "ordered-set.next",
        "two 32-bit gaps overflow when they merge",
    ),
    fault(
        "faulty.dictionaries.sets:forward_finger",
        "ordered-set.finger",
        "a finger search only goes right",
    ),
    fault("faulty.dictionaries.sets:wrapping_successor", "ordered-set.next", "x + 1 wraps at 2^64"),
    fault(
        "faulty.dictionaries.sets:tagged_members",
        "ordered-set.contains",
        "a 32-bit member loses its top 8 bits",
    ),
    fault(
        "faulty.dictionaries.sets:signed_halves",
        "ordered-set.next",
        "the upper halves of 32-bit members are signed",
    ),
    fault(
        "faulty.dictionaries.sets:wrapping_predecessor",
        "ordered-set.prev",
        "x - 1 wraps at 0",
        includes=["prev"],
    ),
    fault(
        "faulty.dictionaries.sets:lowest_of_bucket",
        "ordered-set.prev",
        "an earlier bucket gives its least member",
        includes=["prev"],
    ),
    fault(
        "faulty.dictionaries.sets:counted_repeats",
        "ordered-set.size",
        "a repeated insertion raises the count",
        includes=["size"],
    ),
    fault(
        "faulty.dictionaries.sets:stale_ranks",
        "ordered-set.rank",
        "the index for rank outlives a deletion",
        includes=["rank"],
    ),
    fault(
        "faulty.dictionaries.sets:byte_bucket_counts",
        "ordered-set.rank",
        "a full bucket's 8-bit count wraps to 0",
        includes=["rank"],
    ),
    fault(
        "faulty.dictionaries.sets:select_past_end",
        "ordered-set.select",
        "the place after the last member is read",
        includes=["select"],
    ),
    fault(
        "faulty.dictionaries.sets:narrow_ordinal",
        "ordered-set.select",
        "k is cut to 32 bits",
        includes=["select"],
    ),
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
    fault(
        "faulty.dictionaries.satellite_data:revived_data",
        "ordered-set.get",
        "data return with their member",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.satellite_data:cleared_by_insert",
        "ordered-set.get",
        "inserting a member again clears its data",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.satellite_data:successor_without_data",
        "ordered-set.get",
        "a deletion moves the successor, but not its data",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.satellite_data:lost_in_split",
        "ordered-set.get",
        "a split loses one member's data",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.satellite_data:marked_length",
        "ordered-set.get",
        "64 bits of data lose the 1 that marks their length",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.satellite_data:data_in_slot",
        "cardinal-tree.get",
        "data stay in a slot when its node goes",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.satellite_data:bare_root",
        "cardinal-tree.get",
        "the root has no room for data",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.satellite_data:overwritten_in_place",
        "cardinal-tree.get",
        "shorter data keep the old tail",
        includes=["data"],
    ),
    fault(
        "faulty.dictionaries.ranges:one_word_strings",
        "vla.get",
        "a string is cut to 64 bits",
        includes=["long"],
    ),
    fault("faulty.dictionaries.ranges:byte_lengths", "vla.get", "8-bit lengths", includes=["long"]),
    fault(
        "faulty.dictionaries.ranges:stale_overflow",
        "vla.get",
        "a long string outlives a short overwrite",
        includes=["long"],
    ),
    fault(
        "faulty.dictionaries.ranges:two_word_keys",
        "vld.get",
        "only 128 bits of a key are compared",
        includes=["long"],
    ),
    fault(
        "faulty.dictionaries.ranges:folded_keys",
        "vld.get",
        "a long key is the xor of its words",
        includes=["long"],
    ),
    fault(
        "faulty.dictionaries.ranges:two_word_data",
        "vld.get",
        "data keep their last 128 bits",
        includes=["long"],
    ),
    fault(
        "faulty.dictionaries.ranges:three_corners",
        "mesh.find",
        "a face's key has three corners",
        includes=["high-dimensions"],
    ),
    fault(
        "faulty.dictionaries.ranges:packed_faces",
        "mesh.find",
        "a face's key has 128 bits",
        includes=["high-dimensions"],
    ),
    *MUTANTS,
)
