"""Serves a function in any interpreter: python script.py TARGET SETTINGS"""

import sys

if __name__ == "__main__" and not getattr(sys.flags, "safe_path", False):
    # Our neighbours in this folder must not shadow the candidate's modules.
    del sys.path[0]

import json
import os
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from typing import Any

_PACKAGE = "bitwitness_worker"


def main() -> None:
    spec: Any = spec_from_file_location(_PACKAGE, os.path.join(os.path.dirname(__file__), "__init__.py"))
    sys.modules[_PACKAGE] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[_PACKAGE])
    functions, serving = (import_module(f"{_PACKAGE}.{name}") for name in ("functions", "serving"))
    target, settings = sys.argv[1], json.loads(sys.argv[2])
    sys.argv[:] = [target]
    serving.run(lambda: functions.function_solver(functions.import_target(target), **settings))


if __name__ == "__main__":
    main()
