"""Instances and shrink moves for gamma codes, sorting and ranking."""
