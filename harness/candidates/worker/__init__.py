"""The process in which Python code under test runs, behind the JSON Lines protocol.

Interpreters that lack the package run it too, so it needs nothing but the standard library of Python 3.8,
and its imports are relative.
"""

import os

FOLDER = os.path.dirname(os.path.abspath(__file__)) + os.sep
SCRIPT = FOLDER + "script.py"

# Set by the harness, and inherited by everything its child starts, even a daemon.
MARKER = "BITWITNESS_WORKER"
# A field that `profile` adds to an instance, to get "seconds" or "bytes" in place of the answer.
MEASURE = "$measure"
# A field that a campaign adds to an instance, to get the branches reached beside the answer.
BRANCHES = "$branches"
