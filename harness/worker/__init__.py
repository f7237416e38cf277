"""The process in which Python code under test runs, behind the JSON Lines protocol.

Interpreters that lack the package run it too, so it needs nothing but the standard library of Python 3.8,
and its imports are relative.
"""

import os

FOLDER = os.path.dirname(os.path.abspath(__file__)) + os.sep
SCRIPT = FOLDER + "script.py"

# Set by the harness, and inherited by everything its child starts, even a daemon.
MARKER = "BITWITNESS_WORKER"
# Set by a campaign: the file in which to list the code that is loaded.
SOURCES = "BITWITNESS_SOURCES"

# The field of a request, beside its instance, that holds the keys below. Only our own worker is sent it.
CONTROL = "control"
# From `profile`: what to measure of the call. The figures come back with the answer.
MEASURE = "measure"
# From a campaign: list the branches that were reached, in a field of the reply with this same name.
BRANCHES = "$branches"
# From a selection: give the ops that a class has methods for, or null for a function, in place of an answer.
METHODS = "methods"
# From a plan: give the integers in the candidate's code, in place of an answer.
CONSTANTS = "constants"
# For a library adapter: how to hand the instance to the library.
PRESENTATION = "presentation"
