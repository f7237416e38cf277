"""Textbook algorithms on lists and dicts: Θ(n log n) bits."""
