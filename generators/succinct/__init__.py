"""Instances and shrink moves for the four small structures."""
