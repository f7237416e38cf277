"""Pairs, graphs and shrink moves for the isomorphism problems."""
