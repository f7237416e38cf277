"""Traces on a set of integers with successor and finger search."""
