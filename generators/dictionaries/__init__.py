"""Traces and shrink moves for the dictionary problems."""
