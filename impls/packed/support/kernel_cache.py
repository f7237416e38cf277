"""Keeps compiled kernels on disk, for as long as every source that went into them stays the same.

A kernel's machine code holds its callees and the constants that it reads, but Numba's own cache looks
only at the kernel's file. Numba still chooses the folder, which is one for each folder of sources.
"""

import hashlib
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import config
from numba.core.caching import FunctionCache, IndexDataCacheFile

from bitwitness import model

_TIER = Path(__file__).parents[1]
"""The packed tier, or the mutant's copy of it that this file is in."""
_MODEL = Path(model.__file__).parent

# Parsing every source would slow each start. A false match only adds a file to the key.
_MODEL_IMPORT = re.compile(r"bitwitness\.model([\w.]*)(?: import (\([^)]*\)|.*))?")


def _model_files_imported_by(source: Path) -> Iterator[Path]:
    """Each module of the model that `source` names, and the packages above it."""
    for module, names in _MODEL_IMPORT.findall(source.read_text(encoding="utf-8")):
        path = _MODEL
        yield path / "__init__.py"
        for part in re.findall(r"\w+", module):
            path /= part
            yield from (path / "__init__.py", path.with_suffix(".py"))
        for name in re.findall(r"\w+", names):
            yield from (path / name / "__init__.py", path / f"{name}.py")


def kernel_sources() -> list[Path]:
    """The files of the tier, then those of the model that they import, directly or not."""
    # An editor's lock file may be a link to nothing.
    tier = sorted(path for path in _TIER.rglob("*.py") if path.is_file())
    imported: set[Path] = set()
    waiting = list(tier)
    while waiting:
        found = {path for path in set(_model_files_imported_by(waiting.pop())) - imported if path.is_file()}
        imported |= found
        waiting += found
    return tier + sorted(imported)


@cache
def _sources_digest() -> str:
    digest = hashlib.sha256()
    for path in kernel_sources():
        name = path.relative_to(_TIER if path.is_relative_to(_TIER) else _MODEL)
        digest.update(f"\0{name}\0".encode() + path.read_bytes())
    return digest.hexdigest()[:16]


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Raises `RuntimeError` if no cache folder is writable."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # In the names, so that an interrupted save cannot leave a new index that points at old code.
        name = f"{self._impl.filename_base}.{_sources_digest()}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, self._impl.locator.get_source_stamp())

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        # Code with bounds checks and code without are kept side by side.
        return *super()._index_key(signature, codegen), bool(config.BOUNDSCHECK)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Save one kernel, and delete those beside it that came from other sources."""
        super().save_overload(signature, compiled)
        for path in Path(self.cache_path).glob("*.nb[ic]"):
            if _sources_digest() not in path.name:
                with suppress(OSError):
                    path.unlink()
