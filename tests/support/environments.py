"""Scratch virtual environments that hold given releases of other libraries."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def environment(tmp_path_factory, *requirements, python=None):
    """The interpreter of a new environment with `requirements` installed.

    `python` is a version such as "3.12", by default the running one. The test skips if it is missing.
    """
    base = sys.executable if python is None else _find_python(python)
    folder = tmp_path_factory.mktemp("environment")
    interpreter = str(folder / "bin" / "python")
    subprocess.run([base, "-m", "venv", folder], check=True)
    subprocess.run([interpreter, "-m", "pip", "install", "-q", "--no-compile", *requirements], check=True)
    return interpreter


def _find_python(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    installed = sorted(pyenv.glob(f"versions/{version}.*/bin/python"))
    for path in (shutil.which(version), shutil.which(f"python{version}"), *installed):
        # A pyenv shim is on the path even where it cannot run.
        if path and subprocess.run([path, "-c", ""], capture_output=True).returncode == 0:
            return str(path)
    pytest.skip(f"needs Python {version}")
