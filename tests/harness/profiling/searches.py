"""Right depth-first searches of a path from its end, which differ in where they keep their memory."""

import ctypes
import functools
import mmap
import subprocess
import sys
import threading
import time
from collections import deque

sys.setrecursionlimit(100_000)


def streamed(graph, source):
    """One bit a vertex. With no stack it can only follow a path."""
    adj, seen = graph["adj"], bytearray(len(graph["adj"]) // 8 + 1)
    u = source
    while u is not None:
        seen[u >> 3] |= 1 << (u & 7)
        yield u
        row, u = adj[u], None
        for v in row:
            if not (seen[v >> 3] >> (v & 7)) & 1:
                u = v


def returned(graph, source):
    order = []
    for u in streamed(graph, source):
        order.append(u + 0)
    return order


def lazy_import(graph, source):
    if len(graph["adj"]) > 200:
        import decimal  # noqa: F401
    return streamed(graph, source)


def recursive(graph, source):
    adj, seen, order = graph["adj"], bytearray(len(graph["adj"]) // 8 + 1), []

    def visit(u):
        seen[u >> 3] |= 1 << (u & 7)
        order.append(u)
        i = 0
        while i < len(adj[u]):
            if not (seen[adj[u][i] >> 3] >> (adj[u][i] & 7)) & 1:
                visit(adj[u][i])
            i += 1

    visit(source)
    return order


def recursive_in_a_thread(graph, source):
    answers = []
    thread = threading.Thread(target=lambda: answers.append(recursive(graph, source)))
    thread.start()
    thread.join()
    return answers.pop()


def recursive_generator(graph, source, parent=None):
    yield source
    for v in graph["adj"][source]:
        if v != parent:
            yield from recursive_generator(graph, v, source)


GROWN = []


def grown_global(graph, source):
    GROWN.extend([0] * (len(graph["adj"]) - len(GROWN)))
    return streamed(graph, source)


@functools.cache
def buffer_for(n):
    return [0] * n


def cached_buffer(graph, source):
    buffer_for(len(graph["adj"]))
    return streamed(graph, source)


def early_scratch(graph, source):
    scratch = bytearray(6 * len(graph["adj"]))
    del scratch
    return returned(graph, source)


def drained_scratch(graph, source):
    queue = deque(streamed(graph, source))
    return [queue.popleft() for _ in range(len(queue))]


class Lazy:
    def __init__(self, graph, source):
        self.graph, self.source = graph, source

    def __iter__(self):
        self.scratch = [0] * len(self.graph["adj"])
        return streamed(self.graph, self.source)


def marks_in_the_input(graph, source):
    for u in streamed(graph, source):
        yield u
        graph["adj"][u].append(u)
    for row in graph["adj"]:
        row.pop()


def mapped(graph, source):
    with mmap.mmap(-1, 8 * len(graph["adj"])):
        yield from streamed(graph, source)


def allocated_in_c(graph, source):
    libc, size = ctypes.pythonapi, 1024 * len(graph["adj"])
    libc.malloc.restype = ctypes.c_void_p
    block = ctypes.c_void_p(libc.malloc(size))
    ctypes.memset(block, 1, size)
    yield from streamed(graph, source)
    libc.free(block)


def starts_a_process(graph, source):
    subprocess.run(["true"], check=True)
    return streamed(graph, source)


def hangs(graph, source):
    if len(graph["adj"]) > 300:
        time.sleep(60)
    return streamed(graph, source)


def runs_out_of_memory(graph, source):
    if len(graph["adj"]) > 300:
        scratch = b"x" * (100 << 20)
        time.sleep(60)
        del scratch
    return streamed(graph, source)


def gives_up(graph, source):
    if len(graph["adj"]) > 300:
        raise NotImplementedError("too large")
    return streamed(graph, source)


SIZES = set()


def right_once(graph, source):
    if len(graph["adj"]) in SIZES:
        return [source]
    SIZES.add(len(graph["adj"]))
    return streamed(graph, source)
