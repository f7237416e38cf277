"""Reports in each tool's format, and the rule and lines that come of them."""

import pytest

from bitwitness.candidates.faults import failures
from bitwitness.candidates.faults.formats import cause_of_death, read_faults
from bitwitness.candidates.faults.log import FaultLog
from bitwitness.candidates.faults.options import sanitizer_environment
from bitwitness.candidates.replies import death
from bitwitness.engine.settings import read_settings
from bitwitness.model.errors import InputError

OVERFLOW = """\
=================================================================
==7==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x6020 at pc 0x7f01 bp 0x7ffe sp 0x7ffd
WRITE of size 11 at 0x6020 thread T0
    #0 0x7f01 in __interceptor_memset ../../src/libsanitizer/sanitizer_common/interceptors.inc:799
    #1 0x5501 in fill(char*, int) /home/a user/walk.cpp:10:3
    #2 0x5502 in main /home/a user/walk.cpp:19
    #3 0x7f02 in __libc_start_call_main ../sysdeps/nptl/libc_start_call_main.h:58

0x6020 is located 0 bytes to the right of 2-byte region [0x601e,0x6020)
allocated by thread T0 here:
    #0 0x5503 in malloc (/home/a user/walk+0xa415e) (BuildId: 33c7)
    #1 0x5504 in main /home/a user/walk.cpp:8

SUMMARY: AddressSanitizer: heap-buffer-overflow interceptors.inc:799 in __interceptor_memset
Shadow byte legend (one shadow byte represents 8 application bytes):
  Addressable:           00
==7==ABORTING
"""
LEAKS = """\
==7==ERROR: LeakSanitizer: detected memory leaks

Direct leak of 24 byte(s) in 1 object(s) allocated from:
    #0 0x7f01 in operator new(unsigned long) (/usr/lib/libasan.so.8+0xb94c8)
    #1 0x5501 in std::__new_allocator<int>::allocate(unsigned long) /usr/include/c++/12/bits/new.h:137
    #2 0x5502 in solve src/a.cpp:8

Direct leak of 3 byte(s) in 1 object(s) allocated from:
    #0 0x7f01 in __interceptor_malloc (/usr/lib/libasan.so.8+0xb89cf)
    #1 0x5502 in helper (/tmp/a+0x24ea)

Indirect leak of 8 byte(s) in 1 object(s) allocated from:
    #0 0x5503 in solve src/a.cpp:9

SUMMARY: AddressSanitizer: 35 byte(s) leaked in 3 allocation(s).
"""
RACE = """\
WARNING: ThreadSanitizer: data race (pid=7)
  Write of size 4 at 0x55 by main thread:
    #0 solve /src/a.c:{}:48 (a+0xd0269)

  Previous write of size 4 at 0x55 by thread T1:
    #0 work /src/a.c:{}:25 (a+0xd011f)

SUMMARY: ThreadSanitizer: data race /src/a.c:15:48 in solve
"""
ABORT = """\
==7==ERROR: AddressSanitizer: ABRT on unknown address 0x2d86 (pc 0x7f94 bp 0x7f94 sp 0x7ffc T0)
    #0 0x7f01 in __GI_abort stdlib/abort.c:79
    #1 0x5501 in solve /src/a.cpp:12
SUMMARY: AddressSanitizer: ABRT
"""
VECTOR = (
    "/usr/include/c++/12/bits/stl_vector.h:1123: T& std::vector<T>::at(): Assertion '__n < size()' failed.\n"
)
THROWN = "terminate called after throwing an instance of 'std::out_of_range'\n  what():  too far\n"
IN_STD = """\
thread 'main' (7) panicked at /rustc/59/library/core/src/num/mod.rs:5:1:
attempt to negate with overflow
stack backtrace:
   0: core::panicking::panic_fmt
             at /rustc/59/library/core/src/panicking.rs:80:14
   1: walk::solve
             at ./src/walk.rs:31:9
"""
JOINED = """\
thread '<unnamed>' panicked at a.rs:3:1:
too deep
thread 'main' panicked at a.rs:9:1:
called `Result::unwrap()` on an `Err` value: Any { .. }
"""


def crash(text):
    return failures.explained(death(1), cause_of_death(read_faults(text)))


@pytest.mark.parametrize(
    ("text", "rule", "words"),
    [
        (OVERFLOW, "heap-buffer-overflow:walk.cpp:10", "at walk.cpp:10 in fill"),
        (OVERFLOW.replace("fill", "(anonymous namespace)::f"), "heap-buffer-overflow:walk.cpp:10", "10 in f"),
        (OVERFLOW.replace("\n", "\r\n"), "heap-buffer-overflow:walk.cpp:10", "AddressSanitizer"),
        (OVERFLOW.replace("==7==E", "\x1b[1m==7==\x1b[31mE"), "heap-buffer-overflow:walk.cpp:10", "fill"),
        (OVERFLOW.replace("heap-buffer", "stack"), "stack-overflow", "walk.cpp:10"),
        ("==7==ERROR: AddressSanitizer: attempting double-free on 0x60 in", "double-free", "double-free"),
        (
            "==7==WARNING: MemorySanitizer: use-of-uninitialized-value\n    #0 0x55 in f /a.c:16:4\n",
            "use-of-uninitialized-value:a.c:16",
            "MemorySanitizer",
        ),
        (RACE.format(15, 26), "data-race:a.c:15", "data race"),
        (RACE.format(26, 15), "data-race:a.c:15", "data race"),
        ("src/a.c:9:11: runtime error: shift exponent 41 is too large\n", "shift:a.c:9", "exponent 41"),
        (
            "...a.c:9:1: runtime error: division by zero\n #0 0x5 in f /a.c:9",
            "division-by-zero:a.c:9",
            "zero",
        ),
        ("a: a.c:12: solve: Assertion `k != 4' failed.\n", "assertion:a.c:12", "k != 4"),
        ("Assertion failed: k != 4 (a.c: solve: 12)\n", "assertion:a.c:12", "k != 4"),
        ("Assertion failed: (k), function solve, file a.c, line 12.\n", "assertion:a.c:12", "`k'"),
        (VECTOR, "assertion:stl_vector.h:1123", "__n < size()"),
        (VECTOR + ABORT, "assertion:a.cpp:12", "__n < size()"),
        (THROWN, "uncaught-out_of_range", "std::out_of_range: too far"),
        (THROWN + ABORT, "uncaught-out_of_range:a.cpp:12", "too far"),
        ("thread 'main' panicked at 'it's\nbad', src/a.rs:2:5\nnote: run", "panic:a.rs:2", "it's bad"),
        (
            "thread 'main' panicked at src/a.rs:2:5:\nleft: 1\nright: 2\nnote: run",
            "panic:a.rs:2",
            "1 right: 2",
        ),
        (IN_STD, "panic:walk.rs:31", "attempt to negate"),
        (JOINED, "panic:a.rs:3", "too deep"),
        ("thread 'main' has overflowed its stack\n", "stack-overflow", "overflowed"),
    ],
)
def test_a_report_gives_its_kind_and_place(text, rule, words):
    failure = crash(text)
    assert failure.rule == f"crash.exit:{rule}"
    assert words in failure.message


def test_the_trace_has_the_programs_own_frames_and_no_legend():
    assert crash("visiting 3\n" + OVERFLOW).trace.splitlines() == [
        "visiting 3",
        "AddressSanitizer: heap-buffer-overflow, at walk.cpp:10 in fill",
        "WRITE of size 11 at 0x6020 thread T0",
        "  #0 fill(char*, int) walk.cpp:10",
        "  #1 main walk.cpp:19",
        "0x6020 is located 0 bytes to the right of 2-byte region [0x601e,0x6020)",
        "allocated by thread T0 here:",
        "  #0 main walk.cpp:8",
    ]


def test_each_direct_leak_is_a_fault_and_no_cause_of_death():
    faults = read_faults(LEAKS)
    assert [failures.survived(each).rule for each in faults] == [
        "sanitizer.leak:a.cpp:8",
        "sanitizer.leak:helper",
    ]
    assert cause_of_death(faults) is None


@pytest.mark.parametrize(
    "text",
    [
        "runtime error: none so far",
        "debug: runtime error: 0",
        "12:30:45: runtime error: none",
        "solver.py:12: runtime error: none",
        "panic: runtime error: index out of range",
        "built with AddressSanitizer: yes",
        "ERROR: AddressSanitizer: is off",
        "thread 'main' panicked at nothing",
        "Assertion passed",
    ],
)
def test_talk_of_errors_is_no_report(text):
    assert read_faults(f"{text}\n") == []


def test_a_report_is_handed_out_once_and_whole_however_it_arrives():
    log, faults = FaultLog(), []
    for byte in OVERFLOW.encode():
        log.add(bytes([byte]))
        faults += log.take()
    assert [(fault.kind, len(fault.details)) for fault in faults] == [("heap-buffer-overflow", 6)]


def test_a_report_outlasts_megabytes_of_other_output():
    log = FaultLog()
    log.add(b"a.c:9:11: runtime error: division by zero\n")
    for _ in range(100):
        log.add((b"x" * 999 + b"\n") * 100)
    assert [fault.kind for fault in log.take()] == ["division-by-zero"]


def test_the_users_own_options_come_last(monkeypatch):
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
    options = sanitizer_environment("./a", 256 << 20, symbolize=True)["ASAN_OPTIONS"]
    assert options == "handle_abort=1:quarantine_size_mb=32:detect_leaks=0"
    assert sanitizer_environment("./a 2>log", 2 << 30, symbolize=True).get("ASAN_OPTIONS") is None


def test_an_accepted_rule_covers_those_that_narrow_it():
    rule = "crash.SIGABRT:assertion:a.c:12"
    for word in ("crash.SIGABRT", "crash.SIGABRT:assertion", "crash.SIGABRT:assertion:a.c", rule):
        assert rule in read_settings(accept=word).accepted
    for word in ("crash.exit", "crash.SIGABRT:assertion:a.c:1", "sanitizer.leak"):
        assert rule not in read_settings(accept=word).accepted
    for word in ("crash.SIGNONE:assertion", "sanitizer.", "crash.exit:", "timeout:a.c"):
        with pytest.raises(InputError):
            read_settings(accept=word)
