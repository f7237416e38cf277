"""Wrong dictionaries and applications: lost lengths, narrow fields, and state that outlives a deletion."""

from bitwitness.model.implementation import Implementation


def _fault(target: str, breaks: str, fault: str) -> Implementation:
    return Implementation(
        name=f"faulty.{target.partition(':')[2].replace('_', '-')}",
        problem=breaks.partition(".")[0],
        target=f"faulty.dictionaries.{target}",
        source=f"wrong on purpose: {fault}",
        time="at most linear for each op",
        space="linear in words",
        breaks=breaks,
    )


IMPLEMENTATIONS = (
    _fault("strings:six_bit_lengths", "vla.get", "a length of 64 wraps to 0"),
    _fault("strings:stale_tail", "vla.get", "old bits return when a string shrinks and grows"),
    _fault("strings:short_pool_offsets", "vla.get", "14-bit offsets into a pool of strings"),
    _fault("strings:integer_keys", "vld.get", "keys are integers without their length"),
    _fault("strings:lost_length_marker", "vld.get", "a 64-bit key loses the 1 that marks its length"),
    _fault("strings:cut_probe_chain", "vld.get", "a deletion cuts a probe chain"),
    _fault("applications:unlinked_first_arc", "dynamic-graph.neighbors", "a first arc is not linked"),
    _fault("applications:stale_head", "dynamic-graph.neighbors", "a list's head outlives its last arc"),
    _fault("applications:readded_to_front", "dynamic-graph.neighbors", "adding a present arc moves it"),
    _fault("applications:short_differences", "dynamic-graph.neighbors", "16-bit differences"),
    _fault("applications:forward_finger", "ordered-set.finger", "a finger search only goes right"),
    _fault("applications:wrapping_successor", "ordered-set.next", "x + 1 wraps at 2^64"),
    _fault("applications:stale_parent", "cardinal-tree.parent", "a detached node keeps its parent"),
    _fault("applications:byte_slots", "cardinal-tree.child", "8-bit slot numbers"),
    _fault("applications:zero_for_no_vertex", "mesh.find", "0 stands for no vertex"),
    _fault("applications:rotated_faces", "mesh.find", "a face's corners are rotated, not sorted"),
)
