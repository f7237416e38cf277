"""The versions that a report records."""

import platform
from importlib.metadata import version


def versions() -> dict[str, str]:
    return {"bitwitness": version("bitwitness"), "python": platform.python_version()} | {
        name: version(name) for name in ("numpy", "numba")
    }
