"""The environment in which a program's sanitizers and Rust's runtime say what we need."""

import os

_VARIABLES = ("ASAN_OPTIONS", "UBSAN_OPTIONS", "LSAN_OPTIONS", "TSAN_OPTIONS", "MSAN_OPTIONS")
_USUAL_QUARANTINE_MIB = 256
# With its red zones and shadow, a quarantine takes several times its own size.
_QUARANTINE_SHARE = 8


def _users_options() -> str:
    return " ".join(os.environ.get(name, "") for name in _VARIABLES)


def traces_aborts(command: str) -> bool:
    """Whether we have AddressSanitizer add a stack to an abort.

    It then exits with 1, and only its report tells that the program died of SIGABRT. So we must see that.
    """
    given = f"{command} {_users_options()}"
    return not any(word in given for word in ("2>", "log_path", "handle_abort"))


def sanitizer_environment(command: str, memory_bytes: int, *, symbolize: bool) -> dict[str, str]:
    """Our options come before the user's own, which therefore win."""
    ours: dict[str, list[str]] = {name: [] for name in _VARIABLES}
    ours["UBSAN_OPTIONS"].append("print_stacktrace=1")
    if traces_aborts(command):
        ours["ASAN_OPTIONS"].append("handle_abort=1")
    quarantine = (int(min(memory_bytes, 1 << 60)) >> 20) // _QUARANTINE_SHARE
    if quarantine < _USUAL_QUARANTINE_MIB:
        ours["ASAN_OPTIONS"].append(f"quarantine_size_mb={quarantine}")
    # Suppressions go by the names of functions.
    if not symbolize and "suppressions" not in f"{command} {_users_options()}":
        for options in ours.values():
            options.append("symbolize=0")
    environment = {
        name: ":".join(filter(None, [*options, os.environ.get(name)]))
        for name, options in ours.items()
        if options
    }
    return environment | {"RUST_BACKTRACE": os.environ.get("RUST_BACKTRACE", "1") if symbolize else "0"}
