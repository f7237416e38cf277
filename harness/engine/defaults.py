"""A project's default options, from `[tool.bitwitness]` in the nearest pyproject.toml."""

import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from bitwitness.catalog.names import unknown_name
from bitwitness.model.errors import InputError, brief


def project_defaults(names: Collection[str]) -> tuple[dict[str, Any], Path | None]:
    """The options by their Python names, and the file that holds them."""
    here = Path.cwd()
    path = next(
        (file for folder in (here, *here.parents) if (file := folder / "pyproject.toml").is_file()), None
    )
    if path is None:
        return {}, None
    try:
        data = path.read_bytes()
        # Another tool's trouble with this file is not ours to report.
        tools = tomllib.loads(data.decode("utf-8-sig")).get("tool", {}) if b"bitwitness" in data else {}
        table = tools.get("bitwitness", {}) if isinstance(tools, dict) else {}
        if not isinstance(table, dict):
            raise InputError(f"tool.bitwitness is {brief(table)}, not a table")
        for key in table:
            if key.replace("-", "_") not in names:
                raise unknown_name(
                    "[tool.bitwitness] option", key, [name.replace("_", "-") for name in names]
                )
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None
    return {key.replace("-", "_"): value for key, value in table.items()}, path
