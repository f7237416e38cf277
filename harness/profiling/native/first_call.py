"""Counts the working memory of a native program's first `solve`, from its log and its pages."""

import mmap
from collections.abc import Iterable
from dataclasses import dataclass, field

from bitwitness.profiling.native.heap import Heap
from bitwitness.profiling.native.meter_log import MOST_EVENTS, Event, Record
from bitwitness.profiling.native.pages import ProgramPages
from bitwitness.profiling.readings import Allowance, Reading

# A constant number of frames, the allocator's and the meter's among them.
_FREE_STACK_BYTES = 4 << 10
# A few scalars can lie on this much, since static storage is seen in whole pages.
_FREE_STATIC_BYTES = 2 * mmap.PAGESIZE
_FREE_EARLY_BYTES = 8 << 10
# The frames that paint the stack lie above the paint, and a compiler may probe below it.
_BELOW_PAINT_BYTES = 2 * mmap.PAGESIZE


@dataclass
class _Call:
    heap: Heap = field(default_factory=Heap)
    early_bytes: int = 0
    """Of the heap that was allocated before `main`, and is still held."""
    mapped_bytes: int = 0
    events: int = 0
    top_frame: int = 0
    lowest_painted: int = 0
    deepest: int = 0


def _replay(records: Iterable[Record]) -> _Call:
    call = _Call()
    for event, first, second, third in records:
        call.events += Event.ALLOCATED <= event <= Event.MAPPED
        if event == Event.ALLOCATED:
            call.heap.allocated(first, second, third)
        elif event == Event.FREED:
            call.heap.freed(first, third)
        elif event == Event.ANSWER:
            call.heap.is_answer(first)
        elif event == Event.COMPARED:
            call.heap.compared(first, second, bool(third))
        elif event == Event.GREW:
            call.heap.grew(first, second)
        elif event == Event.INPUT:
            call.heap.is_input(first)
        elif event == Event.MAPPED:
            call.mapped_bytes += second
        elif event == Event.BEGAN:
            call.early_bytes, call.heap, call.top_frame = call.heap.live_bytes(), Heap(), first
        elif event == Event.ENDED:
            call.lowest_painted, call.deepest = second, third
    return call


def count_first_call(records: Iterable[Record], pages: ProgramPages, reading: Reading) -> None:
    """`records` are all of the log so far."""
    written = pages.newly_written_static_bytes()
    static = max(0, written - _FREE_STATIC_BYTES)
    stack_range, call = pages.stack(), _replay(records)

    def depth(frame: int) -> int:
        return call.top_frame - frame if frame in stack_range else 0

    def stack_bytes(frame: int) -> int:
        return max(0, depth(frame) - _FREE_STACK_BYTES)

    went_below_paint = stack_range.start < call.lowest_painted - _BELOW_PAINT_BYTES
    deepest = stack_range.start if went_below_paint else call.deepest
    stack = stack_bytes(deepest)
    heap, together, with_doubtful = 0, stack, 0
    for scratch, doubtful, frame in call.heap.history():
        heap = max(heap, scratch)
        together = max(together, scratch + stack_bytes(frame))
        with_doubtful = max(with_doubtful, scratch + doubtful)
    if call.events >= MOST_EVENTS:
        # The answer's blocks may be missing from the log, so nothing on the heap is known to be scratch.
        heap, together, with_doubtful = 0, stack, 0
        reading.unseen.append(f"its heap, since it made over {MOST_EVENTS:,} calls of the allocator")
    reading.bits = 8 * (together + static)
    reading.parts = {"heap": 8 * heap, "stack": 8 * stack, "static storage": 8 * static}
    reading.allowances = {
        "stack": Allowance(8 * depth(deepest), 8 * _FREE_STACK_BYTES),
        "static storage": Allowance(8 * written, 8 * _FREE_STATIC_BYTES),
    }
    doubtful_bytes = {
        "stack or heap, if both were at their peak at once": heap + stack - together,
        "blocks that may be earlier copies of the answer; reserve its size first": with_doubtful - heap,
        "heap that it allocates before main": max(0, call.early_bytes - _FREE_EARLY_BYTES),
        "memory from mmap": call.mapped_bytes,
    }
    reading.doubtful_bits = {phrase: 8 * count for phrase, count in doubtful_bytes.items() if count}
    if call.top_frame not in stack_range or pages.has_had_other_threads():
        reading.unseen.append("the stacks of its other threads")
