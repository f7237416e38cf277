"""Oracles for rank-select, parentheses, the choice dictionary and the base-C array."""
