"""Faults in state that outlives a call are found, and their findings replay."""

import pytest
from plans import whole_plan

import bitwitness


def stamped_bfs(bits, first_stamp):
    """It marks vertices with a stamp that wraps round, and never clears the marks."""
    marks, stamp = [], 0

    def bfs(graph, source):
        nonlocal stamp
        stamp = (stamp + 1) % (1 << bits) or first_stamp
        marks.extend([None] * (len(graph["adj"]) - len(marks)))
        marks[source] = stamp
        layers = [[source]]
        while layers[-1]:
            layers.append([])
            for v in (v for u in layers[-2] for v in graph["adj"][u]):
                if marks[v] != stamp:
                    marks[v] = stamp
                    layers[-1].append(v)
        return layers[:-1]

    return bfs


@pytest.mark.long
@pytest.mark.parametrize("first_stamp", [0, 1])
@pytest.mark.parametrize("bits", [8, 16])
def test_a_stamp_that_wraps_is_found_and_found_again(tmp_path, bits, first_stamp):
    bfs = stamped_bfs(bits, first_stamp)
    options = {"max_size": 20, "shrink_time": 1, "findings": tmp_path}
    finding = bitwitness.check("bfs", bfs, thorough=bits == 16, **options).findings[0]
    assert finding.is_flaky
    assert len(finding.after) >= (1 << bits) - 2
    assert bitwitness.check("bfs", bfs, cases=1, **options).findings[0].rule == finding.rule


@pytest.mark.parametrize("first_stamp", [0, 1])
def test_the_repeat_cases_alone_show_a_stamp_of_8_bits(first_stamp):
    bfs = stamped_bfs(8, first_stamp)
    instances = (case.instance for case in whole_plan("bfs", kinds=["repeat"]))
    assert any(
        bitwitness.verify("bfs", each, bfs(each["graph"].to_json(), each["source"])) for each in instances
    )
