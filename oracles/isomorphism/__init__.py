"""Oracles for the isomorphism problems and their steps."""
