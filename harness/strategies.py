"""Hypothesis strategies and state machines for your own property tests."""

from bitwitness.engine.machines import state_machine
from bitwitness.generators.support.graphs.strategies import graphs

__all__ = ["graphs", "state_machine"]
