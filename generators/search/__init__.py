"""Instances and shrink moves for the graph searches."""
