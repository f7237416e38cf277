"""Drafters, which draw valid ops one at a time for the Hypothesis state machines."""
