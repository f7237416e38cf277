"""Writing a file whole or not at all."""

import os
from pathlib import Path

from bitwitness.model.errors import InputError


def require_writable(path: Path) -> None:
    """Refuse an output file now, not after a long run. Only trying tells, since root may do anything."""
    try:
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        if path.is_file() or not path.exists():
            draft = _draft_of(path.resolve())
            try:
                draft.write_text("\n")
            finally:
                draft.unlink(missing_ok=True)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot write {path}: {getattr(error, 'strerror', None) or error}") from None


def _draft_of(target: Path) -> Path:
    target.parent.mkdir(parents=True, exist_ok=True)
    return target.with_name(f".{target.name[:100]}.{os.getpid()}.part")


def write_whole(path: Path, text: str) -> None:
    """Write all of a file or leave it as it was."""
    try:
        if path.exists() and not path.is_file():
            path.write_text(text, encoding="utf-8")
            return
        target = path.resolve()
        draft = _draft_of(target)
        try:
            draft.write_text(text, encoding="utf-8")
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
