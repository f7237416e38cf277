"""Imports a tier's module from an edited copy of its code.

The copy is a package in the user's cache folder. It has to be real files, away from the originals,
because Numba keys its compiled kernels by file. A mutant keeps its folder through upgrades, so that new
copies and kernels take the place of the old.
"""

import ast
import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec
from importlib.util import cache_from_source, module_from_spec
from pathlib import Path
from types import ModuleType

from platformdirs import user_cache_path

_IMPLS = Path(__file__).resolve().parents[2]
_PACKAGE = "bitwitness.impls."


def import_edited(target: str, module: str, old: str, new: str, folder: Path | None = None) -> ModuleType:
    """Module `target` as it is when `module`, which it uses, has `new` in the place of `old`.

    The copy goes to `folder`, if one is given, and has its name. Targets with the same edit may share it.
    """
    sources = _with_imports(target)
    edited = _file_of(module)
    if edited not in sources or sources[edited].count(old) != 1:
        raise LookupError(f"{target} does not use a module {module} that holds {old!r} exactly once")
    sources[edited] = sources[edited].replace(old, new)
    digest = hashlib.sha256(repr((str(_IMPLS), target, module, old, new)).encode()).hexdigest()
    name = folder.name if folder else f"bitwitness_mutant_{digest[:16]}"
    spec = ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [str(_write(folder, sources) if folder else _written(name, sources))]
    invalidate_caches()
    sys.modules.setdefault(name, module_from_spec(spec))
    return import_module(f"{name}.{target}")


def _file_of(module: str) -> str | None:
    stem = module.replace(".", "/")
    return next((file for file in (f"{stem}.py", f"{stem}/__init__.py") if (_IMPLS / file).is_file()), None)


def _with_imports(target: str) -> dict[str, str]:
    """The text of `target` and of all that it imports from its tier, by file."""
    sources: dict[str, str] = {}
    waiting = [target]
    while waiting:
        file = _file_of(waiting.pop())
        if file is None or file in sources:
            continue
        sources[file] = (_IMPLS / file).read_text(encoding="utf-8")
        for node in ast.walk(ast.parse(sources[file])):
            if isinstance(node, ast.ImportFrom) and node.module and node.module.startswith(_PACKAGE):
                parent = node.module.removeprefix(_PACKAGE)
                children = [f"{parent}.{alias.name}" for alias in node.names]
                waiting += [child if _file_of(child) else parent for child in children]
    return sources


def _written(name: str, sources: dict[str, str]) -> Path:
    try:
        return _write(user_cache_path("bitwitness") / name, sources)
    except OSError:
        return _write(Path(tempfile.mkdtemp()) / name, sources)


def _write(folder: Path, sources: dict[str, str]) -> Path:
    for file, text in sources.items():
        _update(folder / file, text.replace(_PACKAGE, f"{folder.name}.").encode())
    return folder


def _update(path: Path, content: bytes) -> None:
    with suppress(FileNotFoundError):
        if path.read_bytes() == content:
            return
    path.parent.mkdir(parents=True, exist_ok=True)
    # Another process may be reading the file, or writing the same.
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
        draft.write(content)
    os.replace(draft.name, path)
    # Python would keep the bytecode of a file with the same length, written in the same second.
    Path(cache_from_source(str(path))).unlink(missing_ok=True)
