"""Keeps compiled kernels on disk, for as long as every source that went into them stays the same.

A kernel's machine code holds its callees and the constants that it reads, but Numba's own cache looks
only at the kernel's file. Numba still chooses the folder, which is one for each folder of sources.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core import config
from numba.core.caching import FunctionCache, IndexDataCacheFile

from bitwitness import model


@cache
def _sources_digest() -> str:
    """Covers this tier, or the mutant's copy that this file is in, and the model, whose constants it uses."""
    digest = hashlib.sha256()
    for folder in Path(__file__).parent, Path(model.__file__).parent:
        for path in sorted(folder.rglob("*.py")):
            # An editor's lock file may be a link to nothing.
            if path.is_file():
                digest.update(f"\0{path.relative_to(folder)}\0".encode() + path.read_bytes())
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
