"""Imports a tier's module from an edited copy of its code.

The copy is a package in the user's cache folder. It has to be real files, away from the originals,
because Numba keys its compiled kernels by file.
"""

import ast
import hashlib
import shutil
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

from platformdirs import user_cache_path

_IMPLS = Path(__file__).resolve().parents[1]
_PACKAGE = "bitwitness.impls."


def import_edited(target: str, module: str, old: str, new: str) -> ModuleType:
    """Module `target` as it is when `module`, which it uses, has `new` in the place of `old`."""
    sources = _with_imports(target)
    edited = _file_of(module)
    if edited not in sources or sources[edited].count(old) != 1:
        raise LookupError(f"{target} does not use a module {module} that holds {old!r} exactly once")
    sources[edited] = sources[edited].replace(old, new)
    digest = hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()
    name = f"bitwitness_mutant_{digest[:16]}"
    spec = ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [str(_written(name, sources))]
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
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(dir=folder.parent))
        for file, text in sources.items():
            (draft / file).parent.mkdir(parents=True, exist_ok=True)
            (draft / file).write_text(text.replace(_PACKAGE, f"{folder.name}."), encoding="utf-8")
        # Another process may have been quicker.
        with suppress(OSError):
            draft.rename(folder)
        shutil.rmtree(draft, ignore_errors=True)
    return folder
