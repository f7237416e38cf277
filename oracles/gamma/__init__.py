"""Oracles for gamma codes, sorting and ranking."""
