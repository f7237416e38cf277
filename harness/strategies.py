"""Hypothesis strategies for your own property tests."""

from bitwitness.generators.graphs.strategies import graphs

__all__ = ["graphs"]
