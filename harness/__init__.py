"""Differential testing and certification of space-efficient algorithms."""
