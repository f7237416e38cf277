"""Oracles for the graph searches."""
